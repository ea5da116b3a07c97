"""The model's variables. Each is made with the way to read it from a plan, so hints are whole."""

from collections.abc import Callable, Iterable, Iterator
from operator import attrgetter
from typing import NamedTuple, TypeAlias

from ortools.sat.python.cp_model import CpModel, Domain, IntervalVar, IntVar, LinearExpr

from ...instances.shop import ShopMode
from .placement import Placement
from .scope import Scope
from .successions import Succession

Expression: TypeAlias = LinearExpr | int
Literal: TypeAlias = IntVar | bool

_DURATION = attrgetter("duration")


class Circuit(NamedTuple):
    """A machine's successions: those left to choose, and those between kept operations."""

    choices: dict[Succession, IntVar]
    certain: list[Succession]


class Variables:
    """Lists are by operation, and `chosen` and `interval` by mode. Times are in ticks.

    `begin` is where the changeover begins. What cannot vary is a number, or `True`. Only this
    class knows how an end follows from a start: rules read `end`, `end_in` or `interval`.
    """

    def __init__(self, model: CpModel, scope: Scope, keep_going: Callable[[], None]) -> None:
        self.model, self.scope, self.shop = model, scope, scope.shop
        self.keep_going = keep_going
        self._readers: list[tuple[int, Callable[[Placement], int]]] = []
        self._intervals: dict[int, IntervalVar] = {}
        self.start: list[IntVar] = []
        self.end: list[LinearExpr] = []
        self.chosen: dict[int, Literal] = {}
        self.circuits: dict[int, Circuit] = {}
        # CP-SAT makes variables of True and False, and a whole hint includes them.
        self._read_by(lambda _: 0, model.new_constant(0))
        self._read_by(lambda _: 1, model.new_constant(1))
        for index in range(len(scope.modes)):
            keep_going()
            self._add_operation(index)
        self.changeover: list[Expression] = [0] * len(self.start)
        self.begin: list[LinearExpr] = list(self.start)

    def integer(self, low: int, high: int, name: str, read: Callable[[Placement], int]) -> IntVar:
        if high < low:
            # CP-SAT calls an empty domain invalid, where it is the problem that is infeasible.
            self.model.add_bool_or([])
        return self._read_by(read, self.model.new_int_var(low, max(low, high), name))

    def end_in(self, mode: int) -> LinearExpr:
        """The operation's end if it takes this mode."""
        return self.start[self.shop.modes[mode].operation] + self.shop.modes[mode].duration

    def available(self, job: int) -> list[LinearExpr]:
        """The job completes at the latest of these."""
        lasts = self.shop.jobs[job].last_operations
        return [self.end[last] + self.shop.operations[last].transfer_time for last in lasts]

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

    def load(self, machine: int, of_mode: Callable[[ShopMode], int] = _DURATION) -> Expression:
        modes = self.scope.modes_by_machine[machine]
        return self.if_chosen((mode, of_mode(self.shop.modes[mode])) for mode in modes)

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

    def _add_operation(self, index: int) -> None:
        modes, windows = self.scope.modes[index], self.scope.windows
        durations = {self.shop.modes[mode].duration for mode in modes}
        first, last = windows.earliest_start[index], windows.latest_start[index]
        start = self.integer(first, last, f"start_{index}", lambda at: at.starts[index])
        for mode in modes:
            self.chosen[mode] = len(modes) == 1 or self._choice(index, mode)
        if len(modes) > 1:
            self.model.add_exactly_one(self.chosen[mode] for mode in modes)
        end = start + min(durations)
        if len(durations) > 1:
            domain = Domain.from_values(list(durations))
            duration = self.model.new_int_var_from_domain(domain, f"duration_{index}")
            self._read_by(lambda at: at.durations[index], duration)
            first, last = windows.earliest_end[index], windows.latest_end[index]
            end = self.integer(first, last, f"end_{index}", lambda at: at.ends[index])
            self.model.add(
                duration == self.if_chosen((mode, self.shop.modes[mode].duration) for mode in modes)
            )
            self.model.new_interval_var(start, duration, end, "")
        self.start.append(start)
        self.end.append(end)

    def _choice(self, index: int, mode: int) -> IntVar:
        return self.integer(0, 1, f"mode_{mode}", lambda at: at.modes[index] == mode)
