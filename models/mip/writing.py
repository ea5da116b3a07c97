"""LP and MPS files, with names that are readable, unique, and legal in both formats."""

import unicodedata
from pathlib import Path
from typing import Any

from pyomo.opt import WriterFactory

from .model import MipFormulation

_LONGEST_PART = 30


def write_model(formulation: MipFormulation, path: Path, layout: str, remark: str) -> None:
    """Write "lp" or "mps", with the objective in the problem's own units."""
    shop, model = formulation.shop, formulation.model
    model.objective.expr = float(shop.unit(shop.objectives[0])) * formulation.values[0]
    options: dict[str, object] = {"labeler": _Labeler()}
    if layout == "mps":
        options["skip_objective_sense"] = True  # GLPK refuses that section, and minimises anyway
    WriterFactory(layout)(model, str(path), lambda capability: True, options)
    comment = f"\\* {remark} *\\\n" if layout == "lp" else f"* {remark}\n"
    path.write_bytes(comment.encode("ascii") + path.read_bytes())


class _Labeler:
    """`start(shaft,turn)`. Each of the user's names has one spelling throughout the file."""

    def __init__(self) -> None:
        self._spellings: dict[str, str] = {}
        self._taken: set[str] = set()

    def __call__(self, component: Any) -> str:
        name, index = component.parent_component().local_name, component.index()
        if index is None:
            return str(name)
        parts = index if isinstance(index, tuple) else (index,)
        return f"{name}({','.join(self._spelling(str(part)) for part in parts)})"

    def _spelling(self, name: str) -> str:
        if name not in self._spellings:
            spelling = plain = "".join(map(_in_ascii, name))[:_LONGEST_PART]
            copies = 1
            while spelling in self._taken:
                copies += 1
                spelling = f"{plain}.{copies}"
            self._taken.add(spelling)
            self._spellings[name] = spelling
        return self._spellings[name]


def _in_ascii(character: str) -> str:
    base = unicodedata.normalize("NFKD", character)[0]
    if base.isascii() and base.isalnum():
        return base
    return f"u{ord(character):04x}" if character.isalnum() else "_"
