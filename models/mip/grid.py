"""Starts indexed by time, for shops where it matters at which moments work is done."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise
from math import gcd
from typing import Any, NamedTuple, TypeAlias

from ...instances.rota import ALWAYS, Rota
from ...instances.shop import Shop

Term: TypeAlias = Any  # a Pyomo variable, a linear expression or a plain number
Key: TypeAlias = tuple[str | int, ...]


def needs_grid(shop: Shop) -> bool:
    varying = {n for n, resource in enumerate(shop.resources) if len(resource.capacity.values) > 1}
    return any(
        mode.clock or mode.needs or mode.setup_uses or not varying.isdisjoint(dict(mode.uses))
        for mode in shop.modes
    )


def time_step(shop: Shop) -> int:
    """The ticks that divide every time in the shop. Some optimal schedule keeps to them."""
    if shop.waiting_helps and shop.pauses:
        return 1  # starting one tick later can put an end off by a whole pause
    tables = [shop.changeovers, shop.machine_transport, shop.plant_transport]
    tables += [machine.changeovers for machine in shop.machines]
    costs = [term.objective.of_job for level in shop.objectives for term in shop.terms(level)]
    rotas = (*shop.clocks, *(resource.capacity for resource in shop.resources))
    times = chain(
        *(table.values() for table in tables),
        *((machine.ready, *chain(*machine.downtime)) for machine in shop.machines),
        *(rota.times for rota in rotas),
        (job.deadline for job in shop.jobs),
        (of_job(job).target for of_job in costs if of_job for job in shop.jobs),
        *((op.transfer_time, op.release, op.fixed_start) for op in shop.operations),
        *((op.earliest_start, op.latest_start, op.max_wait) for op in shop.operations),
        (time for material in shop.materials for time, _ in material.receipts),
        *((mode.duration, mode.first_batch, mode.last_batch) for mode in shop.modes),
        (mode.setup for mode in shop.modes if mode.setup_uses),
    )
    return gcd(*(int(time) for time in times if time)) or 1


class Kind(NamedTuple):
    """People of one kind do the same to an operation's times, and are held at the same moments."""

    clock: int
    tool: bool


@dataclass(eq=False)
class Way:
    """All that decides an operation's other times once its start is known.

    The lists have an entry for each start that it can take, and none of them ever falls.
    """

    key: Key
    mode: int
    staff: tuple[Kind, ...]  # for each of the mode's needs
    changeover: int
    clock: Rota
    clock_number: int
    begins: list[int] = field(default_factory=list)  # of the changeover
    starts: list[int] = field(default_factory=list)
    ends: list[int] = field(default_factory=list)
    started: list[Term] = field(default_factory=lambda: [0])  # [n]: it takes one of the first n
    beyond: Term = 0  # 1 if it starts after the grid's end

    @property
    def taken(self) -> Term:
        return self.started[-1] + self.beyond

    def reached(self, moments: Sequence[int], time: int) -> Term:
        """1 if the moment that goes with its start is no later than `time`."""
        return self.started[bisect_right(moments, time)]

    def weighted(self, values: Sequence[int]) -> Term:
        """The value that goes with its start."""
        drops = (value - following for value, following in pairwise([*values, 0]))
        return sum(drop * step for drop, step in zip(drops, self.started[1:], strict=True) if drop)

    def between(
        self, opens: Sequence[int], closes: Sequence[int], step: int, clock: Rota = ALWAYS
    ) -> Iterator[tuple[int, Term]]:
        """The clock's working cells, each with 1 if it lies between these two moments."""
        for cell in working_cells(clock, opens[0], closes[-1], step) if opens else ():
            opened, closed = bisect_right(opens, cell), bisect_right(closes, cell)
            if opened > closed:
                yield cell, self.started[opened] - self.started[closed]

    def holding(self, tool: bool, step: int) -> Iterator[tuple[int, Term]]:
        """The cells in which it holds a resource: only a tool is kept through pauses."""
        return self.between(self.starts, self.ends, step, ALWAYS if tool else self.clock)

    def settings(self, start: int | None) -> Iterator[tuple[Term, int]]:
        """The values that make it start then, or not at all."""
        earlier = len(self.starts) if start is None else bisect_left(self.starts, start)
        return ((step, int(n >= earlier)) for n, step in enumerate(self.started[1:]))


def working_cells(clock: Rota, since: int, until: int, step: int) -> Iterator[int]:
    """A cell lasts one step, and is named by the time at which it begins."""
    for start, end, works in clock.pieces(since + -since % step, until):
        if works:
            yield from range(int(start), int(end), step)


class Grid:
    """The rule `pauses` lists the ways, and the other rules say what they hold.

    Operations that start at `end` or later hold nothing and need not pause. With an `end` inside
    the time windows, the model is therefore a relaxation: its bounds hold, but not all its plans.
    """

    def __init__(self, shop: Shop, step: int, end: int) -> None:
        self.step = step
        self.end = end
        self.ways: list[list[Way]] = [[] for _ in shop.operations]
        # By mode and place among its needs, and then by resource.
        self.staff: dict[tuple[int, int], dict[int, Term]] = {}
        # By resource and cell, and then by holder: amounts with their switches, of which at most
        # one is on for each holder.
        self.held: dict[tuple[int, int], dict[Key, list[tuple[int, Term]]]] = {}

    def hold(self, resource: int, cell: int, holder: Key, amount: int, switch: Term) -> None:
        self.held.setdefault((resource, cell), {}).setdefault(holder, []).append((amount, switch))

    @property
    def all_ways(self) -> Iterator[Way]:
        return chain.from_iterable(self.ways)
