"""Why a problem has no schedule: a small set of its rules that cannot hold together.

Without deadlines, pins, load caps and downtimes there is a schedule whenever every operation has a
mode that fits. So these are the suspects, and each is let go if the rest still has no schedule.
Then the same is done for what keeps their work from starting sooner, such as the step before a pin.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import networkx as nx

from ...instances.dates import time_text
from ...instances.errors import shown
from ...instances.graphs import product_structure
from ...instances.numbers import Number, to_text
from ...instances.precedence import predecessors
from ...instances.problem import Job, Machine, Mode, Operation, Problem
from ...instances.shop.indexing import index_problem
from ...models.cp.solving import is_infeasible
from ...runs.run import Limits, Run

_MOST_SENTENCES = 20

# One trial that cannot be decided must leave time for the others.
_SHARE_OF_A_TRIAL = 0.25
_SHARE_OF_THE_FIRST_TRIAL = 0.7  # without its proof there is nothing to say


class _Rule(NamedTuple):
    kind: str
    owner: str  # a machine or a job
    detail: object
    sentence: str


def find_conflict(problem: Problem, seconds: float, parent: Run | None = None) -> tuple[str, ...]:
    """Sentences that name rules which are proved to clash, or none if no clash can be proved.

    Given the time, dropping any one of them leaves a schedule that meets the others.
    """
    unusable = list(_operations_without_mode(problem))
    if unusable:
        return _shortened(unusable)
    limits = Limits(seconds, workers=parent.limits.workers if parent else 1)
    now = parent.shop.time(parent.shop.now) if parent else 0
    inquiry = _Inquiry(Run(index_problem(problem, now=now), limits, parent))
    suspects = list(_rules(problem, now))
    if not suspects or not inquiry.clash(suspects, _SHARE_OF_THE_FIRST_TRIAL):
        return ()
    rules = inquiry.narrow(suspects)
    rules = inquiry.narrow(list(_delays(problem, rules)))
    sentences = _shortened([rule.sentence for rule in rules])
    if now:
        moment = time_text(problem.calendar, now)
        sentences += (f"started work stays, and the rest waits until {moment} (now)",)
    if len(rules) > 1 and inquiry.undecided:
        return (*sentences, "(time ran out, so fewer of these may be enough to clash)")
    return sentences


def _shortened(sentences: Sequence[str]) -> tuple[str, ...]:
    if len(sentences) <= _MOST_SENTENCES:
        return tuple(sentences)
    return (*sentences[:_MOST_SENTENCES], f"and {len(sentences) - _MOST_SENTENCES} more")


class _Inquiry:
    def __init__(self, run: Run) -> None:
        self.run, self.problem = run, run.shop.problem
        self.now = run.shop.time(run.shop.now)
        self.has_changeovers = bool(run.shop.changeovers) or any(
            machine.changeovers for machine in run.shop.machines
        )
        self.blamed: list[_Rule] = []
        self.suspects: set[_Rule] = set()
        self.undecided = False

    def narrow(self, rules: list[_Rule]) -> list[_Rule]:
        """Let go of ever smaller blocks of these rules, and give all that are blamed so far."""
        self.suspects.update(rules)
        undecided = self.undecided
        # Whole kinds go first: without load caps, a trial needs only the jobs that it names.
        for kind in dict.fromkeys(rule.kind for rule in rules):
            rest = [rule for rule in rules if rule.kind != kind]
            if self.clash(rest):
                rules = rest
        block = len(rules)
        while block > 1:
            block, first = (block + 1) // 2, 0
            self.undecided = undecided
            while first < len(rules) and not self.run.done:
                rest = rules[:first] + rules[first + block :]
                if self.clash(rest):
                    rules = rest
                else:
                    first += block
            self.undecided |= first < len(rules)
        self.blamed += rules
        return self.blamed

    def clash(self, rules: list[_Rule], share: float = _SHARE_OF_A_TRIAL) -> bool:
        """Whether these and the blamed rules are proved to clash, without the other suspects."""
        rules = self.blamed + rules
        if not rules or self.run.done:
            self.undecided |= bool(rules)
            return False
        relaxed = _without(self.problem, self.suspects.difference(rules))
        jobs = _concerned_jobs(relaxed, rules)
        # The other jobs can wait until these are done, unless one would shorten a changeover.
        if jobs and self.infeasible(_without_changeovers(replace(relaxed, jobs=jobs)), share):
            return True
        return self.has_changeovers and self.infeasible(relaxed, share)

    def infeasible(self, problem: Problem, share: float) -> bool:
        limits = replace(self.run.limits, seconds=share * self.run.time_left)
        answer = is_infeasible(self.run.branch(limits, index_problem(problem, now=self.now)))
        self.undecided |= answer is None
        return bool(answer)


def _concerned_jobs(problem: Problem, rules: list[_Rule]) -> Sequence[Job]:
    if any(rule.kind == "max_load" for rule in rules):
        return problem.jobs
    named = {rule.owner for rule in rules if rule.kind == "deadline"}
    named |= {job.id for job in problem.jobs if any(op.fixed for op in job.operations)}
    layers = nx.bfs_layers(product_structure(problem).reverse(copy=False), list(named))
    concerned = {name for layer in layers for name in layer}
    return [job for job in problem.jobs if job.id in concerned]


def _rules(problem: Problem, now: Number) -> Iterator[_Rule]:
    """Work that started before `now` is no rule that could be let go."""
    at = partial(time_text, problem.calendar)
    for machine in problem.machines:
        name = f"machine {shown(machine.id)}"
        if machine.max_load is not None:
            sentence = f"{name} may work for at most {to_text(machine.max_load)} (max_load)"
            yield _Rule("max_load", machine.id, None, sentence)
        for start, end in dict.fromkeys(machine.downtime):
            sentence = f"{name} is down from {at(start)} to {at(end, ending=True)} (downtime)"
            yield _Rule("downtime", machine.id, (start, end), sentence)
    for job in problem.jobs:
        if job.deadline is not None:
            deadline = at(job.deadline, ending=True)
            sentence = f"job {shown(job.id)} must be complete by {deadline} (deadline)"
            yield _Rule("deadline", job.id, None, sentence)
        for operation in job.operations:
            if (pin := operation.fixed) and pin.start >= now:
                place = f"machine {shown(pin.machine)} at {at(pin.start)}"
                sentence = f"{_named(job, operation)} must start on {place} (fixed)"
                yield _Rule("fixed", job.id, operation.id, sentence)


def _delays(problem: Problem, rules: list[_Rule]) -> Iterator[_Rule]:
    """What may keep the work that these rules concern from starting sooner."""
    at = partial(time_text, problem.calendar)
    for machine in problem.machines:
        if machine.ready:
            sentence = f"machine {shown(machine.id)} is not ready until {at(machine.ready)} (ready)"
            yield _Rule("ready", machine.id, None, sentence)
    pins = {(rule.owner, rule.detail) for rule in rules if rule.kind == "fixed"}
    for job in _concerned_jobs(problem, rules):
        name, follows = f"job {shown(job.id)}", predecessors(job)
        if job.release:
            sentence = f"{name} may not start before {at(job.release)} (release)"
            yield _Rule("release", job.id, None, sentence)
        for feeder in dict.fromkeys(job.after):
            yield _Rule("feeder", job.id, feeder, f"{name} must follow job {shown(feeder)} (after)")
        for operation in (op for op in job.operations if (job.id, op.id) in pins):
            for before in dict.fromkeys(follows[operation.id]):
                sentence = f"{_named(job, operation)} must follow operation {shown(before)} (after)"
                yield _Rule("step", job.id, (before, operation.id), sentence)


def _named(job: Job, operation: Operation) -> str:
    return f"operation {shown(operation.id)} of job {shown(job.id)}"


def _without(problem: Problem, rules: Collection[_Rule]) -> Problem:
    gone = {rule[:3] for rule in rules}

    def relaxed_machine(machine: Machine) -> Machine:
        name = machine.id
        return replace(
            machine,
            ready=0 if ("ready", name, None) in gone else machine.ready,
            max_load=None if ("max_load", name, None) in gone else machine.max_load,
            downtime=[span for span in machine.downtime if ("downtime", name, span) not in gone],
        )

    def relaxed_operation(job: str, op: Operation, follows: Sequence[str]) -> Operation:
        after = [before for before in follows if ("step", job, (before, op.id)) not in gone]
        if len(after) < len(follows):
            op = replace(op, after=after)
        return replace(op, fixed=None) if ("fixed", job, op.id) in gone else op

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
        jobs=list(map(relaxed_job, problem.jobs)),
        objective=["makespan"],
    )


def _without_changeovers(problem: Problem) -> Problem:
    machines = [replace(machine, changeovers={}) for machine in problem.machines]
    return replace(problem, machines=machines, changeovers={})


def _operations_without_mode(problem: Problem) -> Iterator[str]:
    machines = {machine.id: machine.capacity for machine in problem.machines}
    resources = {resource.id: resource.capacity for resource in problem.resources}

    def misfit(mode: Mode) -> str | None:
        needs = [("the machine", mode.demand, machines[mode.machine])]
        needs += [(f"resource {shown(name)}", n, resources[name]) for name, n in mode.uses.items()]
        for what, needed, capacity in needs:
            if needed > capacity and (mode.setup or mode.time):
                return (
                    f"on {shown(mode.machine)} it needs {to_text(needed)} of {what}, "
                    f"whose capacity is {to_text(capacity)}"
                )
        return None

    for job in problem.jobs:
        for operation in job.operations:
            pin = operation.fixed
            modes = [mode for mode in operation.modes if not pin or pin.machine == mode.machine]
            reasons = list(filter(None, map(misfit, modes)))
            if len(reasons) == len(modes):
                where = "where it is pinned" if pin else "on any machine"
                yield f"{_named(job, operation)} cannot run {where}: {'; '.join(reasons)}"
