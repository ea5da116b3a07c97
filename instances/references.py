"""Checks across a problem's parts: unique ids, names that exist, and no cycles."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from .errors import InputError, shown, unknown
from .fields import EMPTY_TABLE, require_unique
from .precedence import find_cycle, predecessors

if TYPE_CHECKING:
    from .problem import Job, Problem

_LONGEST_CYCLE_SHOWN = 20


def check_job_references(job: Job) -> None:
    require_unique("operation", (operation.id for operation in job.operations))
    if all(operation.after is None for operation in job.operations):
        return
    _check_order("operation", predecessors(job))


def check_problem_references(problem: Problem) -> None:
    require_unique("machine", (machine.id for machine in problem.machines), "machines")
    require_unique("resource", (resource.id for resource in problem.resources), "resources")
    require_unique("material", (material.id for material in problem.materials), "materials")
    require_unique("job", (job.id for job in problem.jobs), "jobs")
    _check_places(problem)
    _check_shifts(problem)
    _check_modes(problem)
    if any(job.after for job in problem.jobs):
        _check_order("job", {job.id: job.after for job in problem.jobs})


def _check_order(kind: str, follows: Mapping[str, Sequence[str]]) -> None:
    for name, earlier in follows.items():
        for other in earlier:
            if other not in follows:
                raise unknown(kind, other, follows, f"{kind} {shown(name)}, after")
    if cycle := find_cycle(follows):
        names = [shown(name) for name in cycle[:_LONGEST_CYCLE_SHOWN]]
        if len(cycle) > len(names):
            names.append(f"{len(cycle) - len(names)} more")
        raise InputError(f"the {kind}s form a cycle: {' -> '.join([*names, names[0]])}", "after")


def _check_places(problem: Problem) -> None:
    machines = dict.fromkeys(machine.id for machine in problem.machines)
    plants = dict.fromkeys(machine.plant for machine in problem.machines if machine.plant)
    for plant in plants:
        if plant in machines:
            raise InputError("a plant has the same name", f"machine {shown(plant)}")
    places = machines | plants
    _require_known("machine or plant", problem.transport, places, "transport")
    for origin, row in problem.transport.items():
        place = f"transport, {shown(origin)}"
        _require_known("machine or plant", row, places, place)
        for target in row:
            if (origin in plants) != (target in plants):
                cause = f"{shown(target)}: an entry joins two machines or two plants, not a mix"
                raise InputError(cause, place)


def _check_shifts(problem: Problem) -> None:
    shifts = problem.calendar.shifts if problem.calendar else {}
    named = [("machine", machine.id, machine.shift) for machine in problem.machines]
    named += [("resource", r.id, shift) for r in problem.resources for shift in (r.shift, *r.crew)]
    for kind, name, shift in named:
        if shift is not None and shift not in shifts:
            place = f"{kind} {shown(name)}"
            if not shifts:
                raise InputError(f"the shift {shown(shift)} needs a calendar with shifts", place)
            raise unknown("shift", shift, shifts, place)


def _check_modes(problem: Problem) -> None:
    machines = dict.fromkeys(machine.id for machine in problem.machines)
    resources = dict.fromkeys(resource.id for resource in problem.resources)
    materials = dict.fromkeys(material.id for material in problem.materials)
    checked: set[int] = set()  # operations share modes
    for job in problem.jobs:
        for operation in job.operations:
            try:
                for mode in operation.modes:
                    if id(mode) in checked:
                        continue
                    checked.add(id(mode))
                    if mode.machine not in machines:
                        raise unknown("machine", mode.machine, machines)
                    if mode.uses is not EMPTY_TABLE:
                        _require_known("resource", mode.uses, resources, "uses")
                    if mode.setup_uses is not EMPTY_TABLE:
                        _require_known("resource", mode.setup_uses, resources, "setup_uses")
                    if mode.consumes is not EMPTY_TABLE or mode.produces is not EMPTY_TABLE:
                        _require_known("material", mode.consumes, materials, "consumes")
                        _require_known("material", mode.produces, materials, "produces")
            except InputError as error:
                place = f"job {shown(job.id)}, operation {shown(operation.id)}"
                raise error.within(place) from None


def _require_known(
    kind: str, names: Iterable[str], known: Collection[str], place: str = ""
) -> None:
    for name in names:
        if name not in known:
            raise unknown(kind, name, known, place)
