"""The model's variables. Each is made with the way to read it from a plan, so hints are whole."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

from ortools.sat.python.cp_model import CpModel, Domain, IntervalVar, IntVar, LinearExpr

from .placement import Placement
from .scope import Scope
from .successions import NOBODY, Succession, ancestor_sets, has_changeovers, successions

Expression: TypeAlias = LinearExpr | int
Literal: TypeAlias = IntVar | bool


class Circuit(NamedTuple):
    """A machine's successions: those left to choose, and those between kept operations."""

    choices: dict[Succession, IntVar]
    certain: list[Succession]


class Variables:
    """Lists are by operation, and `chosen` and `interval` by mode. Times are in ticks.

    `begin` is where the changeover begins. What cannot vary is a number, or `True`.
    """

    def __init__(self, model: CpModel, scope: Scope, pause: Callable[[], None]) -> None:
        self.model, self.scope, self.shop = model, scope, scope.shop
        self._readers: list[tuple[int, Callable[[Placement], int]]] = []
        self._intervals: dict[int, IntervalVar] = {}
        self.start: list[IntVar] = []
        self.end: list[LinearExpr] = []
        self.duration: list[Expression] = []
        self.chosen: dict[int, Literal] = {}
        self.circuits: dict[int, Circuit] = {}
        # CP-SAT makes variables of True and False, and a whole hint includes them.
        self._read_by(lambda _: 0, model.new_constant(0))
        self._read_by(lambda _: 1, model.new_constant(1))
        for index in range(len(scope.modes)):
            pause()
            self._add_operation(index)
        self.changeover: list[Expression] = [0] * len(self.start)
        self.begin: list[LinearExpr] = list(self.start)
        self._add_circuits(pause)
        self._add_changeovers(pause)

    def integer(self, low: int, high: int, name: str, read: Callable[[Placement], int]) -> IntVar:
        if high < low:
            # CP-SAT calls an empty domain invalid, where it is the problem that is infeasible.
            self.model.add_bool_or([])
        return self._read_by(read, self.model.new_int_var(low, max(low, high), name))

    def interval(self, mode: int) -> IntervalVar:
        if mode not in self._intervals:
            index, duration = self.shop.modes[mode].operation, self.shop.modes[mode].duration
            self._intervals[mode] = self.model.new_optional_fixed_size_interval_var(
                self.start[index], duration, self.chosen[mode], ""
            )
        return self._intervals[mode]

    def if_chosen(self, amounts: Iterable[tuple[int, int]]) -> Expression:
        """The sum of the amounts, given by mode, whose modes are chosen."""
        literals, weights, certain = [], [], 0
        for mode, amount in amounts:
            literal = self.chosen[mode]
            if isinstance(literal, bool):
                certain += amount
            elif amount:
                literals.append(literal)
                weights.append(amount)
        return LinearExpr.weighted_sum(literals, weights) + certain if literals else certain

    def load(self, machine: int) -> Expression:
        modes = self.scope.modes_by_machine[machine]
        return self.if_chosen((mode, self.shop.modes[mode].duration) for mode in modes)

    def values(self, placement: Placement) -> Iterator[tuple[int, int]]:
        """Every variable's index, with its value in the placement."""
        for index, read in self._readers:
            yield index, int(read(placement))
        for machine, circuit in self.circuits.items():
            for (before, after, _), literal in circuit.choices.items():
                yield literal.index, int((machine, before, after) in placement.neighbours)

    def _read_by(self, read: Callable[[Placement], int], variable: IntVar) -> IntVar:
        self._readers.append((variable.index, read))
        return variable

    def _one_of(self, values: Iterable[int], name: str, read: Callable[[Placement], int]) -> IntVar:
        domain = Domain.from_values(list(values))
        return self._read_by(read, self.model.new_int_var_from_domain(domain, name))

    def _add_operation(self, index: int) -> None:
        modes, windows = self.scope.modes[index], self.scope.windows
        durations = {self.shop.modes[mode].duration for mode in modes}
        first, last = windows.earliest_start[index], windows.latest_end[index]
        start = self.integer(
            first, last - min(durations), f"start_{index}", lambda at: at.starts[index]
        )
        for mode in modes:
            self.chosen[mode] = len(modes) == 1 or self._choice(index, mode)
        if len(modes) > 1:
            self.model.add_exactly_one(self.chosen[mode] for mode in modes)
        duration: Expression = min(durations)
        end = start + duration
        if len(durations) > 1:
            duration = self._one_of(durations, f"duration_{index}", lambda at: at.durations[index])
            end = self.integer(
                windows.earliest_end[index], last, f"end_{index}", lambda at: at.ends[index]
            )
            self.model.add(
                duration == self.if_chosen((mode, self.shop.modes[mode].duration) for mode in modes)
            )
            self.model.new_interval_var(start, duration, end, "")
        self.start.append(start)
        self.duration.append(duration)
        self.end.append(end)

    def _choice(self, index: int, mode: int) -> IntVar:
        return self.integer(0, 1, f"mode_{mode}", lambda at: at.modes[index] == mode)

    def _add_circuits(self, pause: Callable[[], None]) -> None:
        ancestors: list[int] = []
        for machine, modes in enumerate(self.scope.modes_by_machine):
            if not has_changeovers(self.shop, machine, modes):
                continue
            ancestors = ancestors or ancestor_sets(self.shop)
            kept = [*self.scope.kept.get(machine, ()), NOBODY]
            free = self.scope.free_modes(machine)
            entered = {kept[gap] for mode in free for gap in self.scope.gaps_of(mode)}
            closed = set(kept) - entered
            circuit = self.circuits[machine] = Circuit({}, [])
            for succession in successions(self.scope, machine, ancestors):
                pause()
                if succession.after in closed:
                    circuit.certain.append(succession)
                else:
                    circuit.choices[succession] = self.model.new_bool_var("")

    def _add_changeovers(self, pause: Callable[[], None]) -> None:
        ways_in: dict[int, list[tuple[IntVar, int]]] = defaultdict(list)
        for circuit in self.circuits.values():
            pause()
            for _, after, time in circuit.certain:
                if time:
                    self.changeover[after], self.begin[after] = time, self.start[after] - time
            for (_, after, time), literal in circuit.choices.items():
                if time:
                    ways_in[after].append((literal, time))
        for index, ways in ways_in.items():
            pause()
            self._add_changeover(index, ways)

    def _add_changeover(self, index: int, ways: list[tuple[IntVar, int]]) -> None:
        literals, times = zip(*ways, strict=True)
        changeover = self.changeover[index] = self.integer(
            0, max(times), f"changeover_{index}", lambda at: at.changeovers[index]
        )
        self.model.add(changeover == LinearExpr.weighted_sum(literals, times))
        windows = self.scope.windows
        self.begin[index] = self.integer(
            max(0, windows.earliest_start[index] - max(times)),
            windows.latest_end[index],
            f"begin_{index}",
            lambda at: at.starts[index] - at.changeovers[index],
        )
        self.model.add(self.begin[index] + changeover == self.start[index])
