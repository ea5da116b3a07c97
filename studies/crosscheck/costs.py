"""The brute force's own objective values."""

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache
from typing import TypeAlias

from ...instances.numbers import Number, simplest
from .reading import Key, Reading, Row

Values: TypeAlias = tuple[Number, ...]


class Costs:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._cost = cache(self._cost_of_completions)

    def values(self, rows: Iterable[Row]) -> Values:
        """A whole schedule's objectives, in the problem's order and units."""
        in_ticks = self.least({row.option.key: row for row in rows}, 0)
        return tuple(simplest(Fraction(value) / self._reading.scale) for value in in_ticks)

    def least(self, rows: Mapping[Key, Row], now: int) -> Values:
        """What no schedule with these rows, and the others from `now` on, can beat; in ticks."""
        reading = self._reading
        completions = dict.fromkeys((job.id for job in reading.problem.jobs), 0)
        loads: Counter[str] = Counter()
        unfinished, unplaced_work = set(), 0
        for (job, operation), options in reading.options.items():
            if row := rows.get((job, operation)):
                end = row.end
                loads[row.option.machine.id] += row.option.duration
            else:
                shortest = min(option.duration for option in options)
                end, unplaced_work = now + shortest, unplaced_work + shortest
                unfinished.add(job)
            end += reading.ticks(options[0].operation.transfer_time)
            completions[job] = max(completions[job], end)
        workloads = {
            "max_workload": max(loads.values(), default=0),
            "total_workload": loads.total() + unplaced_work,
        }
        return tuple(
            workloads[name]
            if name in workloads
            else self._cost(name, tuple(completions.values()), frozenset(unfinished))
            for name in reading.problem.objective
        )

    def _cost_of_completions(
        self, objective: str, completions: tuple[int, ...], unfinished: frozenset[str]
    ) -> Number:
        problem, ticks = self._reading.problem, self._reading.ticks
        jobs = list(zip(problem.jobs, completions, strict=True))
        if objective == "makespan":
            return max(completions)
        if objective == "flow_time":
            return sum(end - ticks(job.release) for job, end in jobs)
        lateness = [(job, end - ticks(job.due)) for job, end in jobs if job.due is not None]
        if objective == "max_tardiness":
            return max([0, *(late for _, late in lateness)])
        cost = sum(job.tardiness_weight * max(0, late) for job, late in lateness)
        if objective == "earliness_tardiness":
            finished = [(job, late) for job, late in lateness if job.id not in unfinished]
            cost += sum(job.earliness_weight * max(0, -late) for job, late in finished)
        return Fraction(cost) / problem.penalty_period
