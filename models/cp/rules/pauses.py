"""Work stops in the breaks of its machine, its resources and its staff, and so takes longer."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import reduce
from typing import NamedTuple

from ortools.sat.python.cp_model import Domain, IntVar, LinearExpr

from ....instances.shop import ShopMode
from ..placement import Placement
from ..variables import Literal, Variables, bounds_of


class Work(NamedTuple):
    """So much working time of a clock, if the literal is true."""

    clock: int
    time: int
    literal: Literal


def add(variables: Variables) -> None:
    for index, span in variables.span.items():
        variables.keep_going()
        works = works_of(variables, index, lambda mode: mode.duration)
        pausable = variables.shop.operations[index].pausable
        variables.model.add(span == _elapsed(variables, variables.start[index], works, pausable))
        if works and all(work.clock and work.time for work in works):
            _keep_out_of_pauses(variables, index, {work.clock for work in works})


def _keep_out_of_pauses(variables: Variables, index: int, clocks: set[int]) -> None:
    """This follows from the spans, but without it a search tries a night tick by tick."""
    starts = reduce(Domain.union_with, (variables.scope.stretches(c).working for c in clocks))
    ends = starts.addition_with(Domain(1, 1))
    variables.model.add_linear_expression_in_domain(variables.start[index], starts)
    variables.model.add_linear_expression_in_domain(variables.end[index], ends)


def works_of(variables: Variables, index: int, part: Callable[[ShopMode], int]) -> list[Work]:
    """A part of an operation's work, in each way that it may run."""
    modes = variables.shop.modes
    return [Work(way.clock, part(modes[way.mode]), way.literal) for way in variables.ways[index]]


def end_after(variables: Variables, start: IntVar, works: list[Work]) -> IntVar:
    """When the work ends that begins at `start`. At most one of `works` applies."""
    clocks = variables.shop.clocks

    def read(at: Placement) -> int:
        time = variables.read(start, at)
        done = (w for w in works if variables.read(w.literal, at))
        return int(next((clocks[w.clock].after(time, w.time) for w in done), time))

    end = variables.integer(bounds_of(start)[0], variables.scope.windows.horizon, "", read)
    variables.model.add(end == start + _elapsed(variables, start, works))
    return end


def begin_before(
    variables: Variables, end: IntVar, works: list[Work], *, idle: bool = False
) -> IntVar:
    """When the last work before `end` begins. Only if `idle` may `end` lie within a pause."""
    clocks = variables.shop.clocks

    def read(at: Placement) -> int:
        time = variables.read(end, at)
        done = (w for w in works if variables.read(w.literal, at))
        return int(next((clocks[w.clock].before(time, w.time) for w in done), time))

    start = variables.integer(0, bounds_of(end)[1], "", read)
    if not idle:
        variables.model.add(end == start + _elapsed(variables, end, works, backwards=True))
        return start
    # Within a pause, the work ends where the pause began.
    stop = _last_working_moment(variables, end, works)
    variables.model.add(stop == start + _elapsed(variables, stop, works, backwards=True))
    return start


def _elapsed(
    variables: Variables,
    moment: IntVar,
    works: list[Work],
    pausable: bool = True,
    backwards: bool = False,
) -> LinearExpr:
    model, window = variables.model, Domain(*bounds_of(moment))
    literals, times = [], []
    for clock, time, literal in _merged(variables, works):
        spans = {time: window}
        if clock:
            spans = variables.scope.stretches(clock).spans(time, backwards)
        cases = {
            span: moments
            for span, everywhere in spans.items()
            if (pausable or span == time)
            and not (moments := everywhere.intersection_with(window)).is_empty()
        }
        own = []
        for span, moments in cases.items():
            case = literal if len(cases) == 1 else _case(variables, literal, moment, moments)
            model.add_linear_expression_in_domain(moment, moments).only_enforce_if(case)
            own.append(case)
            times.append(span)
        if len(cases) != 1:
            model.add(LinearExpr.sum(own) == literal)
        literals += own
    return LinearExpr.weighted_sum(literals, times)


def _last_working_moment(variables: Variables, moment: IntVar, works: list[Work]) -> IntVar:
    model, (low, high) = variables.model, bounds_of(moment)
    stops: list[tuple[IntVar, int]] = []
    for clock, _, literal in _merged(variables, (w._replace(time=1) for w in works if w.time)):
        for start, end in variables.scope.stretches(clock).pauses:
            if low < end and start < high and (within := Domain(start + 1, end - 1)).size():
                case = _case(variables, literal, moment, within)
                model.add_implication(case, literal)
                model.add_linear_expression_in_domain(moment, within).only_enforce_if(case)
                stops.append((case, start))

    def read(at: Placement) -> int:
        begun = (start for case, start in stops if variables.read(case, at))
        return next(begun, variables.read(moment, at))

    stop = variables.integer(0, high, "", read)
    for case, start in stops:
        model.add(stop == start).only_enforce_if(case)
    model.add(stop == moment).only_enforce_if([~case for case, _ in stops])
    return stop


def _case(variables: Variables, literal: Literal, moment: IntVar, moments: Domain) -> IntVar:
    return variables.boolean(
        lambda at: variables.read(literal, at) and moments.contains(variables.read(moment, at))
    )


def _merged(variables: Variables, works: Iterable[Work]) -> list[Work]:
    alike = defaultdict(list)
    for clock, time, literal in works:
        if time:
            alike[clock, time].append(literal)
    return [Work(*key, variables.any_of(literals)) for key, literals in alike.items()]
