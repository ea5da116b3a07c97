"""The machines that a cell names: one, a group, or a list of them."""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress

from ..errors import InputError, shown, unknown
from .cells import read_name
from .sheets import Cell
from .table import Row, Table

_BETWEEN = re.compile(r"[,;|\n]")


def listed_parts(name: str) -> list[str]:
    """Brackets and quotes may stand around them, as programs print a list."""
    inner = name[1:-1] if name[0] + name[-1] in ("[]", "{}") else name
    return [part for piece in _BETWEEN.split(inner) if (part := piece.strip().strip("'\""))]


class MachineNames:
    """`listed` is None if no sheet lists the machines, so that any name is one."""

    def __init__(
        self, table: Table, listed: Collection[str] | None, groups: Mapping[str, Sequence[str]]
    ) -> None:
        self._table, self._listed, self._groups = table, listed, groups
        self._alone = set(listed or ())
        for cell in () if listed else table.cells_of("machine"):
            with suppress(InputError):
                self._alone.add(read_name(cell))

    def __call__(self, cell: Cell) -> Sequence[str]:
        name, setting = read_name(cell), self._table.context.machine_lists
        is_whole = name in (self._listed or ()) or name in self._groups or str(cell)[0] == '"'
        parts = [] if is_whole or setting is False else listed_parts(name)
        if parts not in ([], [name]):
            if self._listed or setting or all(part in self._alone for part in parts):
                self._table.note(f"{shown(name)} is read as a list of machines", "machine lists")
                return tuple(dict.fromkeys(each for part in parts for each in self._members(part)))
            text = f"{shown(name)} is read as one machine; if it is a list of machines"
            self._table.note(f"{text}, add --setting machine_lists=yes", "machine or list")
        return self._members(name)

    def _members(self, name: str) -> Sequence[str]:
        if self._listed is None or name in self._listed:
            if set(self._groups.get(name, ())) - {name}:
                text = f"{shown(name)} is read as the machine; for the group, give it another name"
                self._table.note(text, "machine or group")
            return (name,)
        if name not in self._groups:
            cause = unknown("machine", name, [*self._listed, *self._groups]).cause
            raise InputError(f"{cause} (the sheet 'machines' must list all, or none)")
        return self._groups[name]


def groups_of(rows: Mapping[str, Row]) -> dict[str, list[str]]:
    """From the rows of the machines. One may be in several groups."""
    groups: dict[str, list[str]] = {}
    for machine, row in rows.items():
        if whole := row.get("group", read_name):
            for group in dict.fromkeys([whole, *listed_parts(whole)]):
                groups.setdefault(group, []).append(machine)
    return groups
