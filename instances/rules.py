"""The rules by name, and what a method declares that it takes.

A method is asked about every field that a problem sets, so it refuses a new one until it names it.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import MISSING, fields
from typing import Any, NamedTuple

from .errors import InputError, shown
from .objectives import terms_of
from .problem import Job, Machine, Mode, Operation, Problem, Resource

# Each rule has a file of its name in the checker, both models and the timing core.
RULES: Mapping[str, tuple[str, ...]] = {
    "precedence": ("after", "transfer_time", "transfer_batch", "transport", "plant"),
    "time_limits": ("release", "deadline", "fixed", "earliest_start", "latest_start"),
    "sequence": ("ready",),
    "changeovers": ("changeovers", "changeovers_attached", "family", "initial_family"),
    "downtime": ("downtime",),
    "max_load": ("max_load",),
    "pools": ("capacity", "demand", "resources", "uses", "levels", "tool"),
    "pauses": ("shift", "breaks", "crew", "pausable"),
    "staff": ("needs", "skills"),
    "setters": ("setup_uses",),
    "routes": ("route",),
    "max_wait": ("max_wait",),
    "blocking": ("blocking",),
    "batching": ("batching",),
    "materials": ("materials", "consumes", "produces"),
}

# These only name things, or go into durations and objectives.
_NO_RULE = {"name", "details", "calendar", "quantity", "setup", "cost"} | {
    "objective",
    "due",
    "tardiness_weight",
    "earliness_weight",
    "penalty_period",
}


class Takes(NamedTuple):
    """A method's rules and objectives. `but` gives the fields that it refuses, and why."""

    rules: Collection[str]
    objectives: Collection[str]
    but: Mapping[str, str] = {}

    def require(self, method: str, problem: Problem) -> None:
        advice = "use the method 'hybrid'"
        taken = _NO_RULE.union(*(RULES[rule] for rule in self.rules)).difference(self.but)
        for field, place in fields_set(problem, skipping=taken):
            reason = self.but.get(field, "it was not made for it")
            raise InputError(
                f"{method} cannot honour the rule {field!r}: {reason}; {advice}", place
            )
        for level in problem.objective:
            if not all(name in self.objectives for name in terms_of(level)):
                raise InputError(f"{method} cannot minimise {shown(level)}; {advice}", "objective")


def has_changeovers(problem: Problem) -> bool:
    return bool(problem.changeovers) or any(machine.changeovers for machine in problem.machines)


def fields_set(problem: Problem, skipping: Collection[str] = ()) -> Iterator[tuple[str, str]]:
    """Each field that is away from its default, with the first place where it is."""
    for kind in (Operation, Mode, Job, Machine, Resource, Problem):
        for field in fields(kind):
            if field.name not in skipping and field.default is not MISSING:
                for record, owners in _records(problem, kind):
                    if getattr(record, field.name) != field.default:
                        names = (f"{type(o).__name__.lower()} {shown(o.id)}" for o in owners)
                        yield field.name, ", ".join(names)
                        break


def _records(problem: Problem, kind: type) -> Iterable[tuple[Any, tuple[Any, ...]]]:
    """The problem's parts of one kind, each with the parts that name its place."""
    steps = ((job, operation) for job in problem.jobs for operation in job.operations)
    if kind is Operation:
        return ((step[1], step) for step in steps)
    if kind is Mode:
        return ((mode, step) for step in steps for mode in step[1].modes)
    if kind is Problem:
        return [(problem, ())]
    parts = {Job: problem.jobs, Machine: problem.machines, Resource: problem.resources}[kind]
    return ((part, (part,)) for part in parts)
