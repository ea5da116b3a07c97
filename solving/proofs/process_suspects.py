"""The suspects among waiting limits, blocking, materials and ovens, and what routes do to arcs."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ...instances.dates import time_text
from ...instances.errors import shown
from ...instances.numbers import to_text
from ...instances.precedence import routes_of
from ...instances.problem import Job, Material, Operation, Problem
from ...validation.timetable import named
from ..unfit import step_name

# Under these, work can be held up by what follows it, or by a job that has nothing to do with it.
FAR_REACHING = ("max_wait", "blocking", "material")


class Rule(NamedTuple):
    kind: str
    owner: str  # a machine, a resource, a skill, a material or a job
    detail: object
    sentence: str


def far_reaching_rules(problem: Problem) -> Iterator[Rule]:
    """Each can leave a problem without a schedule, though nothing in it has a date."""
    consumed: set[str] = set()
    for job in problem.jobs:
        for operation in job.operations:
            consumed.update(name for mode in operation.modes for name in mode.consumes)
            if operation.max_wait is not None:
                when = f"within {to_text(operation.max_wait)} of" if operation.max_wait else "on"
                sentence = f"must start {when} its pieces' arrival (max_wait)"
                yield on_step("max_wait", job, operation, sentence)
            if operation.blocking:
                sentence = "keeps its machine until the next step takes the lot (blocking)"
                yield on_step("blocking", job, operation, sentence)
    for material in problem.materials:
        if material.id in consumed:
            yield Rule("material", material.id, None, _supply(problem, material))


def on_step(kind: str, job: Job, operation: Operation, words: str) -> Rule:
    return Rule(kind, job.id, operation.id, f"{step_name(job.id, operation.id)} {words}")


def _supply(problem: Problem, material: Material) -> str:
    at = partial(time_text, problem.calendar)
    receipts = [f"{to_text(amount)} at {at(time)}" for time, amount in sorted(material.receipts)]
    more = f"receipts of {named(receipts, len(receipts))}" if receipts else "no receipts"
    modes = (mode for job in problem.jobs for op in job.operations for mode in op.modes)
    made = any(mode.produces.get(material.id) for mode in modes)
    return (
        f"work consumes material {shown(material.id)}, which has a stock of "
        f"{to_text(material.stock)} and {more}{', besides what is produced' * made} (materials)"
    )


def ovens(problem: Problem) -> Iterator[Rule]:
    """At a capacity of 1, a machine could do less without loads, not more."""
    for machine in problem.machines:
        if machine.batching and machine.capacity > 1:
            loads = "works in loads of one family, which start and end together (batching)"
            yield Rule("batching", machine.id, None, f"machine {shown(machine.id)} {loads}")


def really_followed(
    job: Job, follows: Mapping[str, Sequence[str]], operation: Operation, before: str
) -> list[str]:
    """Those that stand for `before` on the operation's routes: arcs pass through the others."""
    routes = {op.id: op.route for op in job.operations}
    pinned = [op.route for op in job.operations if op.fixed and op.route]
    followed = set()
    for route in [operation.route] if operation.route else pinned or routes_of(job) or [""]:
        found = [before]
        for name in found:
            if routes[name] in (None, route):
                followed.add(name)
            else:
                found += [other for other in follows[name] if other not in found]
    return [name for name in routes if name in followed]
