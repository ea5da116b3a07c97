"""The brute force's own objective values."""

from collections import Counter
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cache
from typing import TypeAlias

from ...instances.numbers import Number, simplest
from ...instances.objectives import terms_of
from .reading import Option, Reading, Row

Values: TypeAlias = tuple[Number, ...]


class Costs:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._cost = cache(self._cost_of_completions)

    def values(self, rows: Collection[Row]) -> Values:
        """A whole schedule's objectives, in the problem's order and units."""
        in_ticks = self.least(rows, [], 0)
        return tuple(simplest(Fraction(value) / self._reading.scale) for value in in_ticks)

    def least(self, rows: Collection[Row], others: Sequence[Sequence[Option]], now: int) -> Values:
        """What no schedule with these rows, and the others from `now` on, can beat; in ticks."""
        reading = self._reading
        completions = dict.fromkeys((job.id for job in reading.problem.jobs), 0)
        loads: Counter[str] = Counter()
        ends = [(row.option, row.end) for row in rows]
        cost = sum(row.option.mode.cost for row in rows)
        for row in rows:
            loads[row.option.machine.id] += row.option.duration
        unfinished, unplaced_work = set(), 0
        for options in others:
            shortest = min(option.duration for option in options)
            ends.append((options[0], now + shortest))
            unplaced_work += shortest
            unfinished.add(options[0].job.id)
            cost += min(option.mode.cost for option in options)
        for option, end in ends:
            available = end + reading.ticks(option.operation.transfer_time)
            completions[option.job.id] = max(completions[option.job.id], available)
        totals = {
            "max_workload": max(loads.values(), default=0),
            "total_workload": loads.total() + unplaced_work,
            "changeover_time": sum({row.turn: len(row.changeover) for row in rows}.values()),
            "cost": cost * reading.scale,
        }
        jobs = tuple(completions.values()), frozenset(unfinished)
        return tuple(
            sum(
                factor * (totals[name] if name in totals else self._cost(name, *jobs))
                for name, factor in terms_of(level).items()
            )
            for level in reading.problem.objective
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
        if objective == "late_jobs":
            return sum(j.tardiness_weight for j, late in lateness if late > 0) * self._reading.scale
        if objective == "max_tardiness":
            return max([0, *(late for _, late in lateness)])
        cost = sum(job.tardiness_weight * max(0, late) for job, late in lateness)
        if objective == "earliness_tardiness":
            finished = [(job, late) for job, late in lateness if job.id not in unfinished]
            cost += sum(job.earliness_weight * max(0, -late) for job, late in finished)
        return Fraction(cost) / problem.penalty_period
