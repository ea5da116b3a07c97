"""The model's variables. Each is made with the way to read it from a plan, so hints are whole."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import attrgetter
from typing import Any, NamedTuple, TypeAlias

from ortools.sat.python.cp_model import CpModel, Domain, IntervalVar, IntVar, LinearExpr

from ...instances.shop import ShopMode
from ..building import may_stay
from .placement import Placement
from .scope import Scope
from .successions import Succession
from .teams import Post

Expression: TypeAlias = LinearExpr | int
Literal: TypeAlias = IntVar | bool

_DURATION = attrgetter("duration")


class Circuit(NamedTuple):
    """A machine's successions: those left to choose, and those between kept operations."""

    choices: dict[Succession, IntVar]
    certain: list[Succession]


class Way(NamedTuple):
    """A mode, with staff who make it work by this clock."""

    mode: int
    clock: int
    literal: Literal


class Hold(NamedTuple):
    """An amount of a resource, held in those moments of an interval at which a clock works."""

    interval: IntervalVar
    amount: int
    clock: int
    is_setup: bool = False


def bounds_of(variable: IntVar) -> tuple[int, int]:
    return variable.domain.min(), variable.domain.max()


def negated(literal: Literal) -> Any:
    return not literal if isinstance(literal, bool) else ~literal


class Variables:
    """Lists are by operation, and `chosen` and `interval` by mode. Times are in ticks.

    `begin` is where the changeover begins. What cannot vary is a number, or `True`. An operation
    that may pause has a `span` from its start to its end, which the rule `pauses` decides.
    It frees its machine at `leave`, and a mode that `leads` takes a turn of its own there.
    """

    def __init__(self, model: CpModel, scope: Scope, keep_going: Callable[[], None]) -> None:
        self.model, self.scope, self.shop = model, scope, scope.shop
        self.keep_going = keep_going
        self._readers: dict[int, Callable[[Placement], int]] = {}
        self._intervals: dict[int, IntervalVar] = {}
        self.start: list[IntVar] = []
        self.end: list[LinearExpr] = []
        self.chosen: dict[int, Literal] = {}
        self.circuits: dict[int, Circuit] = {}
        self.span: dict[int, IntVar] = {}
        self.ways: list[list[Way]] = []
        self.hired: dict[tuple[int, Post], dict[int, Literal]] = {}  # and then by team
        self.holds: dict[int, list[Hold]] = defaultdict(list)  # of staff and setters, by resource
        # CP-SAT makes variables of True and False, and a whole hint includes them.
        self._read_by(lambda _: 0, model.new_constant(0))
        self._read_by(lambda _: 1, model.new_constant(1))
        for index in range(len(scope.modes)):
            keep_going()
            self._add_operation(index)
        self.changeover: list[Expression] = [0] * len(self.start)
        self.shared_changeovers: list[Expression] = []  # those that repeat a load's
        self.begin: list[LinearExpr] = list(self.start)
        self.leads = dict(self.chosen)
        self.joins: dict[tuple[int, int], IntVar] = {}  # by the modes of a leader and a member
        self.leave = list(self.end)
        self.staying = may_stay(self.shop, self.chosen)
        for index in sorted(self.staying):
            self._add_leave(index)

    def integer(self, low: int, high: int, name: str, read: Callable[[Placement], int]) -> IntVar:
        if high < low:
            # CP-SAT calls an empty domain invalid, where it is the problem that is infeasible.
            self.model.add_bool_or([])
        return self._read_by(read, self.model.new_int_var(low, max(low, high), name))

    def boolean(self, read: Callable[[Placement], int]) -> IntVar:
        return self.integer(0, 1, "", read)

    def any_of(self, literals: Sequence[Literal]) -> Literal:
        """Whether one of these is true, of which no two can be."""
        if len(literals) == 1:
            return literals[0]
        either = self.boolean(lambda at: any(self.read(literal, at) for literal in literals))
        self.model.add_exactly_one([~either, *literals])
        return either

    def both(self, one: Literal, other: Literal) -> Literal:
        if isinstance(one, bool) or isinstance(other, bool):
            return other if one is True else one
        both = self.boolean(lambda at: self.read(one, at) and self.read(other, at))
        self.model.add_bool_and(one, other).only_enforce_if(both)
        self.model.add_bool_or(~one, ~other, both)
        return both

    def read(self, variable: LinearExpr | bool, at: Placement) -> int:
        """The value in a placement. It must be one variable, and none of a circuit's."""
        if isinstance(variable, bool):
            return variable
        assert isinstance(variable, IntVar)
        return self._readers[variable.index](at)

    def skipped(self, index: int) -> Literal:
        skip = self.shop.operations[index].skip
        return False if skip is None else self.chosen.get(skip, False)

    def arc_holds(self, before: int, after: int) -> list[Literal]:
        """The arc counts if all of these are true."""
        return list(map(self.skipped, self.shop.unless.get((before, after), ())))

    def available(self, job: int) -> list[LinearExpr]:
        """The job completes at the latest of these."""
        lasts = self.shop.jobs[job].last_operations
        return [
            self.end[last] + self.shop.operations[last].transfer_time * (1 - self.skipped(last))
            for last in lasts
        ]

    def interval(self, mode: int) -> IntervalVar:
        if mode not in self._intervals:
            index = self.shop.modes[mode].operation
            self._intervals[mode] = self.interval_if(index, [mode], self.chosen[mode])
        return self._intervals[mode]

    def interval_if(self, index: int, modes: Sequence[int], present: Literal) -> IntervalVar:
        """From an operation's start to its end, present only in one of these modes."""
        start, durations = self.start[index], {self.shop.modes[mode].duration for mode in modes}
        if index in self.span or len(durations) > 1:
            return self.between(start, self.end[index], min(durations), present)
        return self.model.new_optional_fixed_size_interval_var(start, min(durations), present, "")

    def between(
        self, first: LinearExpr, last: LinearExpr, least: int, present: Literal
    ) -> IntervalVar:
        """An interval from one variable to another, whose size is at least `least`."""
        size = self.integer(
            least,
            max(least, self.scope.windows.horizon),
            "",
            lambda at: max(least, self.read(last, at) - self.read(first, at)),
        )
        return self.model.new_optional_interval_var(first, size, last, present, "")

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
        for index, read in self._readers.items():
            yield index, int(read(placement))
        for machine, circuit in self.circuits.items():
            for (before, after, _), literal in circuit.choices.items():
                yield literal.index, int((machine, before, after) in placement.neighbours)

    def _read_by(self, read: Callable[[Placement], int], variable: IntVar) -> IntVar:
        self._readers[variable.index] = read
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
        if (pauses := self.scope.may_pause(index)) or len(durations) > 1:
            domain = Domain.from_values(list(durations))
            if pauses:
                domain = Domain(min(durations), max(*durations, windows.horizon))
            duration = self.model.new_int_var_from_domain(domain, f"duration_{index}")
            self._read_by(lambda at: at.ends[index] - at.starts[index], duration)
            first, last = windows.earliest_end[index], windows.latest_end[index]
            end = self.integer(first, last, f"end_{index}", lambda at: at.ends[index])
            if pauses:
                self.span[index] = duration
            else:
                times = ((mode, self.shop.modes[mode].duration) for mode in modes)
                self.model.add(duration == self.if_chosen(times))
            self.model.new_interval_var(start, duration, end, "")
        self.start.append(start)
        self.end.append(end)

    def _add_leave(self, index: int) -> None:
        windows = self.scope.windows
        self.leave[index] = self.integer(
            windows.earliest_end[index], windows.horizon, "", lambda at: at.leaves[index]
        )
        self.model.add(self.leave[index] >= self.end[index])

    def _choice(self, index: int, mode: int) -> IntVar:
        return self.integer(0, 1, f"mode_{mode}", lambda at: at.modes[index] == mode)
