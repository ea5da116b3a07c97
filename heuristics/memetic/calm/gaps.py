"""Put new work where it ends soonest and moves nothing. The decoder judges each place."""

from collections.abc import Callable, Iterator
from heapq import merge
from itertools import islice

import numpy as np

from ...records import NEVER, Indices
from ...timing.arrays import VIOLATION
from ...timing.board import OPEN, WISHED
from ..solution import Genes, Solution, order_by
from .repair import AS_PLACED, Mask, Repair

MOST_TRIES = 150  # places for each operation; beyond them it goes last
MOST_WISHES = 4  # people to try, since the first one free may be due elsewhere


def displaced(repair: Repair, most: int, is_over: Callable[[], bool]) -> Mask | None:
    """What must go so that all else keeps its start: each late one, and all that follows it."""
    operations, starts = repair.shop.operations, repair.old_starts
    evicted = np.zeros(len(starts), np.bool_)
    is_old = np.isin(np.arange(len(starts)), list(repair.old))
    while evicted.sum() <= most and not is_over():
        solution = repair.with_new_work_at(repair.last_times, evicted)
        order = solution.genes.order
        late = order[(is_old & ~evicted & (solution.starts > starts))[order]].tolist()[:1]
        if not late:
            return evicted
        for number in late:  # it grows
            evicted[number] = True
            late += [n for n in operations[number].successors if not evicted[n] and n not in late]
    return None


def with_gaps_filled(
    repair: Repair, is_over: Callable[[], bool], evicted: Mask | None = None
) -> Solution:
    """With the new operations, and any that are `evicted`. The most urgent orders choose first."""
    filler, arrays = _Filler(repair, evicted), repair.arrays
    dues = np.minimum(arrays.jobs["deadline"], [job.due or NEVER for job in repair.shop.jobs])
    for operation in order_by(arrays, dues[arrays.operations["job"]]):
        if filler.waits[operation] and not is_over():
            filler.place(int(operation))
    return filler.solution


class _Filler:
    def __init__(self, repair: Repair, evicted: Mask | None) -> None:
        self._shop, self._arrays, self._decoder = repair.shop, repair.arrays, repair.decoder
        self.waits: Mask = repair.is_new & (repair.last_times == NEVER)
        self.solution = repair.with_new_work_at(repair.last_times, evicted)
        if evicted is not None:
            skips = [operation.skip for operation in repair.shop.operations]
            self.waits |= evicted & (self.solution.genes.modes != skips)
        self._ends = self._decoder.ends

    def place(self, operation: int) -> None:
        best, ends = self.solution, self._ends
        floors = np.where(self.waits, 0, best.starts)
        is_settled, violation = ~self.waits, best.values[VIOLATION]
        ready = self._ready(operation)
        modes = (m for m in self._shop.operations[operation].modes if self._is_real(operation, m))
        places = merge(*(self._places(mode, ready) for mode in modes))
        for least_end, time, mode in islice(places, MOST_TRIES):
            if least_end >= ends[operation]:
                break
            floors[operation] = time
            for genes in self._genes(operation, mode, time):
                trial = self._decoder.evaluate(genes, AS_PLACED, floors)
                moves_nothing = np.array_equal(trial.starts[is_settled], floors[is_settled])
                if moves_nothing and trial.values[VIOLATION] <= violation:
                    if (found := self._decoder.ends)[operation] < ends[operation]:
                        best, ends = trial, found
                    break
        self.solution, self._ends, self.waits[operation] = best, ends, False

    def _is_real(self, operation: int, mode: int) -> bool:
        return mode != self._shop.operations[operation].skip

    def _ready(self, operation: int) -> int:
        """No later than it truly is: with transfer batches it may overlap what it follows."""
        task = self._shop.operations[operation]
        times = self.solution.starts if self._shop.jobs[task.job].in_batches else self._ends
        return int(max(task.release, task.earliest_start, *times[list(task.predecessors)]))

    def _places(self, mode: int, ready: int) -> Iterator[tuple[int, int, int]]:
        """The end that it could have, the time and the mode, for each moment when room is freed."""
        way, starts, ends = self._shop.modes[mode], self.solution.starts, self._ends
        machines = self._arrays.modes["machine"][self.solution.genes.modes]
        is_there = ~self.waits & (machines == way.machine)
        frees = ~self.waits if way.uses or way.needs or way.setup_uses else is_there
        times = np.unique(np.append(ends[frees & (ends > ready)], ready))
        room = np.full(len(times), NEVER)
        if self._shop.machines[way.machine].takes_turns:
            by_end = np.argsort(ends[is_there])
            following = np.searchsorted(ends[is_there][by_end], times, side="right")
            room = np.append(starts[is_there][by_end], NEVER)[following]
        fits = times + way.duration <= room
        for time, until in zip(times[fits].tolist(), room[fits].tolist(), strict=True):
            if (end := self._shop.clocks[way.clock].after(time, way.duration)) <= until:
                yield int(end), time, mode

    def _genes(self, operation: int, mode: int, time: int) -> Iterator[Genes]:
        genes, way = self.solution.genes, self._shop.modes[mode]
        modes, order = genes.modes.copy(), self._order_with(operation, time)
        modes[operation] = mode
        people = len(self._shop.skills[way.needs[0]].holders) if way.needs else 0
        for wish in (OPEN, *range(WISHED, WISHED + min(people, MOST_WISHES) * (people > 1))):
            staff = genes.staff.copy()
            staff[operation] = OPEN
            staff[operation, :1] = wish
            yield genes._replace(order=order, modes=modes, staff=staff)

    def _order_with(self, operation: int, time: int) -> Indices:
        """By start. Waiting work stays last, and the operation comes before others at its time."""
        genes, starts = self.solution.genes, self.solution.starts
        keys = np.where(self.waits, NEVER, starts)
        lasts = self._ends > starts
        ties = np.argsort(genes.order) + (len(keys) + 1) * lasts
        keys[operation], ties[operation] = time, len(keys)
        return order_by(self._arrays, np.argsort(np.lexsort((ties, keys))))
