"""What the runs and proofs say of a figure that a paper prints."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from ...instances.numbers import Number, to_text
from ...instances.problem import Problem
from ..running.records import Record

# The values of a problem's first objectives, which compare in priority order as tuples do.
Values: TypeAlias = tuple[Number, ...]

CONFIRMED = "confirmed"
NOT_REPRODUCED = "not reproduced"
OPTIMAL = "optimal"
IMPROVED = "improved"
IMPOSSIBLE = "impossible"
NOT_REPRODUCIBLE = "not reproducible"

MEANINGS = {
    CONFIRMED: "A run of the paper's method, or its printed schedule, is at least as good.",
    NOT_REPRODUCED: "No run of the paper's method reached it, though no proof rules it out.",
    OPTIMAL: "A schedule has these values, and a proof shows that none is better.",
    IMPROVED: "A checked schedule is better.",
    IMPOSSIBLE: "A proof rules the figure out, on the problem as it is bundled.",
    NOT_REPRODUCIBLE: "The paper does not print the problem.",
}


def words_of(verdict: str) -> list[str]:
    """Such as "confirmed" and "improved". What follows a colon is the reason."""
    return [word for word in verdict.partition(":")[0].split(", ") if word in MEANINGS]


def values_of(records: Iterable[Record], names: Sequence[str]) -> list[Values]:
    return [tuple(at.objectives[name] for name in names) for at in records if at.objectives]


def judge(
    printed: Values,
    problem: Problem,
    ours: Sequence[Values],
    default: Sequence[Record],
    proofs: Sequence[Record] = (),
) -> str:
    """`ours` come from the paper's method. `proofs` are further runs whose bounds apply."""
    names = problem.objective[: len(printed)]
    claim = dict(zip(names, printed, strict=True))
    if reason := _objection(claim, len(problem.jobs), [*default, *proofs]):
        return f"{IMPOSSIBLE}: {reason}"
    words = [CONFIRMED if min(ours) <= printed else NOT_REPRODUCED] if ours else []
    if any(values < printed for values in (*ours, *values_of(default, names))):
        words.append(IMPROVED)
    elif any(proven_values(record)[: len(printed)] == printed for record in default):
        words.append(OPTIMAL)
    return ", ".join(words)


def proven_values(record: Record) -> Values:
    """The record's values, as far down the priority order as they meet their bounds."""
    values = []
    for name in record.task.problem.objective if record.objectives else ():
        if record.objectives[name] != record.bounds[name]:
            break
        values.append(record.objectives[name])
    return tuple(values)


def _objection(claim: Mapping[str, Number], jobs: int, records: Sequence[Record]) -> str:
    # No job is in the shop for longer than the makespan.
    if {"makespan", "flow_time"} <= set(claim) and claim["flow_time"] > jobs * claim["makespan"]:
        return f"flow time is at most {jobs} x {to_text(claim['makespan'])}"
    for record in records:
        for name in record.task.problem.objective:
            if name not in claim or name not in record.bounds:
                break
            if claim[name] < record.bounds[name]:
                return f"{name.replace('_', ' ')} is at least {to_text(record.bounds[name])}"
            # The next bound holds only for schedules that are no worse here than the record's.
            if name not in record.objectives or claim[name] > record.objectives[name]:
                break
    return ""
