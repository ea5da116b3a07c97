"""Capital goods in the shape of Pongcharoen et al.: components, assemblies and products.

Times are minutes, and the penalties are per shift. Every part is due when the next one needs it.
"""

from collections import Counter
from dataclasses import dataclass, field
from math import isqrt
from typing import NamedTuple

from ..problem import Job, Machine, Mode, Operation, Problem
from .dice import Dice

_SHIFT = 480
_ASSEMBLY_LEVELS = 3  # the components are a fourth
_EARLINESS_WEIGHT = 500
_TARDINESS_WEIGHT = 1000


class AssemblySize(NamedTuple):
    products: int
    components: int
    machining_operations: int
    assembly_operations: int
    machines: int


@dataclass
class _Part:
    id: str
    parent: "_Part | None" = None
    level: int = 1
    feeders: list[str] = field(default_factory=list)
    operations: list[Operation] = field(default_factory=list)
    earliest_start: int = 0
    due: int = 0

    def add_feeder(self, name: str) -> "_Part":
        self.feeders.append(name)
        return _Part(name, self, self.level + 1)

    @property
    def own_time(self) -> int:
        return sum(_duration(op) + int(op.transfer_time) for op in self.operations)


def assembly_problem(dice: Dice, operations: int, machines: int | None) -> Problem:
    assembling = max(1, operations // 5)
    machining = operations - assembling
    size = AssemblySize(
        products=1 + operations // 34,
        components=min(machining, 1 + machining // 5),
        machining_operations=machining,
        assembly_operations=assembling,
        machines=machines or max(3, isqrt(2 * operations)),
    )
    return assembly_of_size(dice, size)


def assembly_of_size(dice: Dice, size: AssemblySize) -> Problem:
    machines = [
        Machine(f"M{n + 1}", ready=_SHIFT * dice.between(0, 2)) for n in range(size.machines)
    ]
    names = [machine.id for machine in machines]
    operations = size.assembly_operations + size.machining_operations
    benches = max(1, size.machines * size.assembly_operations // operations)
    assemblies = _assemblies(dice, size)
    components = _components(dice, size.components, assemblies)
    _add_operations(dice, assemblies, size.assembly_operations, names[:benches])
    _add_operations(dice, components, size.machining_operations, names[benches:] or names)
    parts = assemblies + components
    _set_due_dates(dice, parts, max(int(machine.ready) for machine in machines))
    jobs = [
        Job(
            part.id,
            part.operations,
            due=part.due,
            earliness_weight=_EARLINESS_WEIGHT,
            tardiness_weight=0 if part.parent else _TARDINESS_WEIGHT,
            after=part.feeders,
        )
        for part in parts
    ]
    return Problem(machines, jobs, objective=("earliness_tardiness",), penalty_period=_SHIFT)


def _assemblies(dice: Dice, size: AssemblySize) -> list[_Part]:
    """Products and assemblies, parents first: a line of full depth for each, then side branches."""
    parts = [_Part(f"product{n + 1}") for n in range(size.products)]
    depth = min(_ASSEMBLY_LEVELS, size.assembly_operations // size.products)
    for index in range((depth - 1) * size.products):
        parts.append(parts[index].add_feeder(f"assembly{index + 1}"))
    parents = [part for part in parts if part.level < _ASSEMBLY_LEVELS]
    spare = min(size.assembly_operations - len(parts), size.components - size.products)
    for _ in range(spare // 2):
        parts.append(dice.pick(parents).add_feeder(f"assembly{len(parts) - size.products + 1}"))
    return parts


def _components(dice: Dice, count: int, assemblies: list[_Part]) -> list[_Part]:
    parents = [part for part in assemblies if not part.feeders][:count]
    parents += [dice.pick(assemblies) for _ in range(count - len(parents))]
    return [parent.add_feeder(f"component{n + 1}") for n, parent in enumerate(parents)]


def _add_operations(dice: Dice, parts: list[_Part], count: int, machines: list[str]) -> None:
    if not parts:
        return
    in_turn = iter(dice.dealt(machines, count))
    for part, length in zip(parts, dice.split(count, len(parts)), strict=True):
        for step in range(length):
            mode = Mode(next(in_turn), 10 * dice.between(6, 90), setup=15 * dice.between(1, 8))
            transfer = 30 * dice.between(1, 4)
            part.operations.append(Operation(f"o{step + 1}", [mode], transfer_time=transfer))


def _set_due_dates(dice: Dice, parts: list[_Part], all_ready: int) -> None:
    """Products get a date. Their parts are planned backwards, as if no machine were busy."""
    loads: Counter[str] = Counter()
    for part in reversed(parts):
        for operation in part.operations:
            loads[operation.modes[0].machine] += _duration(operation)
        if part.parent:
            end = part.earliest_start + part.own_time
            part.parent.earliest_start = max(part.parent.earliest_start, end)
    busiest = max(loads.values())
    for part in parts:
        if part.parent:
            part.due = part.parent.due - part.parent.own_time
        else:
            part.due = all_ready + dice.due_date(part.earliest_start + part.own_time, busiest)


def _duration(operation: Operation) -> int:
    return int(operation.modes[0].setup + operation.modes[0].time)
