"""The checker's objective values."""

from collections.abc import Iterable
from fractions import Fraction

from ..instances.numbers import Number, simplest
from ..instances.objectives import terms_of
from .timetable import Timetable


def objective_values(timetable: Timetable, levels: Iterable[str] = ()) -> dict[str, Number]:
    """Every objective, and the weighted sums of the problem and of `levels`, each by its text.

    A job with no row counts for nothing.
    """
    problem = timetable.problem
    placed = (job for job in problem.jobs if timetable.by_job.get(job.id))
    completions = [(job, timetable.completion(job)) for job in placed]
    lateness = [(job, end - job.due) for job, end in completions if job.due is not None]
    late_cost = sum(job.tardiness_weight * max(0, late) for job, late in lateness)
    early_cost = sum(job.earliness_weight * max(0, -late) for job, late in lateness)
    loads = [timetable.load(machine) for machine in problem.machines]
    values: dict[str, Number] = {
        "makespan": max(end for _, end in completions),
        "flow_time": sum(end - job.release for job, end in completions),
        "tardiness": Fraction(late_cost) / problem.penalty_period,
        "max_tardiness": max([0, *(late for _, late in lateness)]),
        "earliness_tardiness": Fraction(late_cost + early_cost) / problem.penalty_period,
        "max_workload": max(loads),
        "total_workload": sum(loads),
        "late_jobs": sum(job.tardiness_weight for job, late in lateness if late > 0),
        "changeover_time": sum(entry.own_changeover for entry in timetable.entries.values()),
        "cost": sum(entry.mode.cost for entry in timetable.entries.values()),
    }
    for level in (*problem.objective, *levels):
        values[level] = sum(factor * values[name] for name, factor in terms_of(level).items())
    return {name: simplest(value) for name, value in values.items()}


def states_value(stated: Number, value: Number) -> bool:
    """Whether `stated` is `value`, allowing it to be rounded where it has over three decimals."""
    if value.denominator == 1:
        return stated == value
    return abs(Fraction(stated - value)) <= leeway(stated, rounded=1000 % value.denominator != 0)


def leeway(stated: Number, *, rounded: bool = True) -> Fraction:
    """How far a value may be from the number that stands for it."""
    # Files hold values as doubles, which lose the last digits of a very large one.
    float_error = abs(Fraction(stated)) / 2**52
    if not rounded or stated.denominator == 1:  # 0 would say that nothing is late
        return float_error
    if 1000 % stated.denominator == 0:
        return Fraction(1, 2000) + float_error
    # Further decimals may have been cut off, and those after the sixth may be noise.
    last_place = next((10**n for n in (4, 5) if 10**n % stated.denominator == 0), 10**6)
    return Fraction(1, last_place) + float_error
