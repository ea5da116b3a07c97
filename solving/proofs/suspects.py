"""The rules that may be to blame for a problem with no schedule, and the problem without some."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import networkx as nx

from ...instances.dates import time_text
from ...instances.errors import shown
from ...instances.hours import capacity_of, clock_of
from ...instances.numbers import Number, to_text
from ...instances.precedence import predecessors
from ...instances.problem import Job, Machine, Mode, Operation, Problem, Resource
from ...validation.timetable import named
from ..unfit import step_name
from .process_suspects import FAR_REACHING, far_reaching_rules, on_step, ovens, really_followed
from .process_suspects import Rule as Rule

_Owner = TypeVar("_Owner", Machine, Resource)

# The kinds of rule that are a field of an operation, each with the value that asks for nothing.
_LET_GO: dict[str, Any] = {"pausable": True, "blocking": False}
_LET_GO |= dict.fromkeys(("fixed", "earliest_start", "latest_start", "max_wait"))


def concerned_jobs(problem: Problem, rules: list[Rule]) -> Sequence[Job]:
    """Those with a limit, and all that feed them or make their material."""
    if any(rule.kind == "max_load" for rule in rules):
        return problem.jobs
    owners = {rule.owner for rule in rules if rule.kind in ("deadline", "latest_start")}
    owners |= {job.id for job in problem.jobs if any(op.fixed for op in job.operations)}
    needs: nx.DiGraph[str | tuple[str]] = nx.DiGraph()
    needs.add_nodes_from(job.id for job in problem.jobs)
    for job in problem.jobs:
        needs.add_edges_from((job.id, feeder) for feeder in job.after)
        for mode in (mode for op in job.operations for mode in op.modes if problem.materials):
            needs.add_edges_from((job.id, (material,)) for material in mode.consumes)
            needs.add_edges_from(((material,), job.id) for material in mode.produces)
    layers = nx.bfs_layers(needs, list(owners))
    concerned = {name for layer in layers for name in layer}
    return [job for job in problem.jobs if job.id in concerned]


def hard_limits(problem: Problem, now: Number) -> Iterator[Rule]:
    """Work that started before `now` is no rule that could be let go."""
    at = partial(time_text, problem.calendar)
    for machine in problem.machines:
        name = f"machine {shown(machine.id)}"
        if machine.max_load is not None:
            sentence = f"{name} may work for at most {to_text(machine.max_load)} (max_load)"
            yield Rule("max_load", machine.id, None, sentence)
        for start, end in dict.fromkeys(machine.downtime):
            sentence = f"{name} is down from {at(start)} to {at(end, ending=True)} (downtime)"
            yield Rule("downtime", machine.id, (start, end), sentence)
    for job in problem.jobs:
        if job.deadline is not None:
            deadline = at(job.deadline, ending=True)
            sentence = f"job {shown(job.id)} must be complete by {deadline} (deadline)"
            yield Rule("deadline", job.id, None, sentence)
        for operation in job.operations:
            if (pin := operation.fixed) and pin.start >= now:
                place = f"machine {shown(pin.machine)} at {at(pin.start)}"
                route = f", and so decides for the route {shown(operation.route)}"
                words = f"must start on {place}{route if operation.route else ''} (fixed)"
                yield on_step("fixed", job, operation, words)
            if operation.latest_start is not None and not _has_started(operation, now):
                words = f"must start by {at(operation.latest_start, ending=True)} (latest_start)"
                yield on_step("latest_start", job, operation, words)
    yield from far_reaching_rules(problem)


def delays(problem: Problem, rules: list[Rule], now: Number) -> Iterator[Rule]:
    """What may keep the work that these rules concern from running sooner."""
    at = partial(time_text, problem.calendar)
    for machine in problem.machines:
        if machine.ready:
            sentence = f"machine {shown(machine.id)} is not ready until {at(machine.ready)} (ready)"
            yield Rule("ready", machine.id, None, sentence)
    pins = {(rule.owner, rule.detail) for rule in rules if rule.kind in ("fixed", "latest_start")}
    reaches_far = any(rule.kind in FAR_REACHING for rule in rules)
    jobs = concerned_jobs(problem, rules) if rules and not reaches_far else problem.jobs
    # Without an arc, a job has new first or last steps, whose links to other jobs would be new too.
    joined = {name for job in problem.jobs for feeder in job.after for name in (job.id, feeder)}
    if any(rule.kind in ("max_wait", "blocking") for rule in rules):
        pins = {pin for pin in pins if pin[0] not in joined}
    for job in jobs:
        name, follows = f"job {shown(job.id)}", predecessors(job)
        if job.release:
            sentence = f"{name} may not start before {at(job.release)} (release)"
            yield Rule("release", job.id, None, sentence)
        for feeder in dict.fromkeys(job.after):
            yield Rule("feeder", job.id, feeder, f"{name} must follow job {shown(feeder)} (after)")
        for operation in (op for op in job.operations if (job.id, op.id) in pins):
            for before in dict.fromkeys(follows[operation.id]):
                if names := really_followed(job, follows, operation, before):
                    step, others = step_name(job.id, operation.id), " or ".join(map(shown, names))
                    sentence = f"{step} must follow operation {others} (after)"
                    yield Rule("step", job.id, (before, operation.id), sentence)
        for operation in job.operations:
            if operation.earliest_start and not _has_started(operation, now):
                words = f"may not start before {at(operation.earliest_start)} (earliest_start)"
                yield on_step("earliest_start", job, operation, words)
    yield from ovens(problem)
    yield from _hours(problem, now)
    yield from _demands(problem, jobs, now)


def _hours(problem: Problem, now: Number) -> Iterator[Rule]:
    at = partial(time_text, problem.calendar)
    owners: list[Machine | Resource] = [*problem.machines, *problem.resources]
    for owner in owners:
        name = _name(owner)
        if owner.shift:
            sentence = f"{name} works only in the shift {shown(owner.shift)} (shift)"
            yield Rule("shift", name, None, sentence)
        for start, end in dict.fromkeys(span for span in owner.breaks if span[1] > now):
            sentence = f"{name} does not work from {at(start)} to {at(end, ending=True)} (breaks)"
            yield Rule("break", name, (start, end), sentence)
    for resource in problem.resources:
        name, most = _name(resource), _most(problem, resource)
        if resource.crew:
            sizes = (f"{to_text(n)} in the shift {shown(key)}" for key, n in resource.crew.items())
            yield Rule("shift", name, None, f"{name} has only {' and '.join(sizes)} (crew)")
        for start, end, level in resource.levels:
            span = f"from {at(start)} to {at(end, ending=True)}"
            if level < most and end > now:
                sentence = f"{name} has a capacity of {to_text(level)} {span} (levels)"
                yield Rule("level", name, start, sentence)
        if resource.capacity is not None and resource.capacity < most:
            sentence = f"{name} has a capacity of {to_text(resource.capacity)} outside its levels"
            yield Rule("level", name, None, f"{sentence} (capacity)")
        if resource.tool:
            yield Rule("tool", name, None, f"{name} stays held while work pauses (tool)")


def _demands(problem: Problem, jobs: Sequence[Job], now: Number) -> Iterator[Rule]:
    """What the jobs' work asks for. A skill or a resource is one rule, however many need it."""
    steps = [(job, op) for job in jobs for op in job.operations if not _has_started(op, now)]
    for job, operation in steps:
        if not operation.pausable:
            sentence = f"{step_name(job.id, operation.id)} may not pause (pausable)"
            yield Rule("pausable", job.id, operation.id, sentence)
    modes = [mode for _, operation in steps for mode in operation.modes]
    for skill in dict.fromkeys(skill for mode in modes for skill in mode.needs):
        if people := [shown(r.id) for r in problem.resources if skill in r.skills]:
            who = f"only {named(people, len(people))} {'have' if people[1:] else 'has'}"
            sentence = f"work needs the skill {shown(skill)}, which {who} (needs)"
            yield Rule("needs", skill, None, sentence)
    used = {name for mode in modes for name in mode.uses}
    setters = {name for mode in modes for name in mode.setup_uses}
    for resource in problem.resources:
        what = f"{_name(resource)}, of which there is at most {to_text(_most(problem, resource))}"
        if resource.id in used:
            yield Rule("uses", resource.id, None, f"work uses {what} (uses)")
        if resource.id in setters:
            sentence = f"changeovers and setups need {what} (setup_uses)"
            yield Rule("setup_uses", resource.id, None, sentence)


def _name(owner: Machine | Resource) -> str:
    """A machine and a resource may have the same id."""
    return f"{type(owner).__name__.lower()} {shown(owner.id)}"


def _most(problem: Problem, resource: Resource) -> Number:
    return max(capacity_of(problem, resource).values)


def _has_started(operation: Operation, now: Number) -> bool:
    return operation.fixed is not None and operation.fixed.start < now


def without(problem: Problem, rules: Collection[Rule], now: Number) -> Problem:
    """What happened before `now` stays as it was."""
    gone = {rule[:3] for rule in rules}

    def relaxed_hours(owner: _Owner) -> _Owner:
        name = _name(owner)
        breaks = [span for span in owner.breaks if ("break", name, span) not in gone]
        shift = None if ("shift", name, None) in gone else owner.shift
        past = [
            (start, end) for start, end, on in clock_of(problem, owner).pieces(0, now) if not on
        ]
        return replace(owner, shift=shift, breaks=past + breaks)

    def relaxed_resource(resource: Resource) -> Resource:
        name, most = _name(resource), _most(problem, resource)
        resource = relaxed_hours(resource)
        if ("level", name, None) in gone or (resource.crew and ("shift", name, None) in gone):
            resource = replace(resource, capacity=most, crew={})
        levels = [
            (start, end, most if ("level", name, start) in gone else level)
            for start, end, level in resource.levels
        ]
        return replace(
            resource, levels=levels, tool=resource.tool and ("tool", name, None) not in gone
        )

    def relaxed_mode(mode: Mode) -> Mode:
        if not (mode.needs or mode.uses or mode.setup_uses):
            return mode
        setters = mode.setup_uses.items()
        return replace(
            mode,
            needs=[skill for skill in mode.needs if ("needs", skill, None) not in gone],
            uses={name: n for name, n in mode.uses.items() if ("uses", name, None) not in gone},
            setup_uses={name: n for name, n in setters if ("setup_uses", name, None) not in gone},
        )

    def with_free_material(mode: Mode) -> Mode:
        taken = {
            name: n for name, n in mode.consumes.items() if ("material", name, None) not in gone
        }
        return replace(mode, consumes=taken) if len(taken) < len(mode.consumes) else mode

    def relaxed_machine(machine: Machine) -> Machine:
        name = machine.id
        return replace(
            relaxed_hours(machine),
            ready=0 if ("ready", name, None) in gone else machine.ready,
            max_load=None if ("max_load", name, None) in gone else machine.max_load,
            batching=machine.batching and ("batching", name, None) not in gone,
            downtime=[span for span in machine.downtime if ("downtime", name, span) not in gone],
        )

    def relaxed_operation(job: str, op: Operation, follows: Sequence[str]) -> Operation:
        after = [before for before in follows if ("step", job, (before, op.id)) not in gone]
        if len(after) < len(follows):
            op = replace(op, after=after)
        if problem.resources and not _has_started(op, now):
            op = replace(op, modes=list(map(relaxed_mode, op.modes)))
        if problem.materials:
            op = replace(op, modes=list(map(with_free_material, op.modes)))
        freed = {field: value for field, value in _LET_GO.items() if (field, job, op.id) in gone}
        return replace(op, **freed) if freed else op

    def relaxed_job(job: Job) -> Job:
        follows = predecessors(job)
        return replace(
            job,
            operations=[relaxed_operation(job.id, op, follows[op.id]) for op in job.operations],
            after=[feeder for feeder in job.after if ("feeder", job.id, feeder) not in gone],
            release=0 if ("release", job.id, None) in gone else job.release,
            deadline=None if ("deadline", job.id, None) in gone else job.deadline,
        )

    return replace(
        problem,
        machines=list(map(relaxed_machine, problem.machines)),
        resources=list(map(relaxed_resource, problem.resources)),
        jobs=list(map(relaxed_job, problem.jobs)),
        objective=["makespan"],
    )
