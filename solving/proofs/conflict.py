"""Why a problem has no schedule: a small set of its rules that cannot hold together.

The first suspects are deadlines, pins, latest starts, load caps, downtimes, waiting limits,
blocking and materials. Each is let go if the rest still has no schedule. Then the same is done for
what keeps their work from running sooner: the step before a pin, an oven's loads, a shift,
somebody's leave, or a skill that few people have.
"""

from dataclasses import replace

from ...instances.dates import time_text
from ...instances.problem import Problem
from ...instances.shop.indexing import index_problem
from ...models.cp.solving import is_infeasible
from ...runs.run import Limits, Run
from ..unfit import shortened, unfit_work
from .process_suspects import FAR_REACHING
from .suspects import Rule, concerned_jobs, delays, hard_limits, without

# One trial that cannot be decided must leave time for the others.
_SHARE_OF_A_TRIAL = 0.25
_SHARE_OF_THE_FIRST_TRIAL = 0.7  # without its proof there is nothing to say


def find_conflict(problem: Problem, seconds: float, parent: Run | None = None) -> tuple[str, ...]:
    """Sentences that name rules which are proved to clash, or none if no clash can be proved.

    Given the time, dropping any one of them leaves a schedule that meets the others.
    """
    limits = Limits(seconds, workers=parent.limits.workers if parent else 1)
    now = parent.shop.time(parent.shop.now) if parent else 0
    shop = index_problem(problem, now=now)
    if unfit := unfit_work(shop):
        return unfit
    inquiry = _Inquiry(Run(shop, limits, parent))
    suspects = list(hard_limits(problem, now))
    if not inquiry.clash(suspects, _SHARE_OF_THE_FIRST_TRIAL):
        return ()
    rules = inquiry.narrow(suspects)
    rules = inquiry.narrow(list(delays(problem, rules, now)))
    sentences = shortened([rule.sentence for rule in rules])
    if now:
        moment = time_text(problem.calendar, now)
        sentences += (f"started work stays, and the rest waits until {moment} (now)",)
    if len(rules) > 1 and inquiry.undecided:
        return (*sentences, "(time ran out, so fewer of these may be enough to clash)")
    return sentences


class _Inquiry:
    def __init__(self, run: Run) -> None:
        self.run, self.problem = run, run.shop.problem
        self.now = run.shop.time(run.shop.now)
        self.has_changeovers = bool(run.shop.changeovers) or any(
            machine.changeovers for machine in run.shop.machines
        )
        self.may_run_out = _may_run_out(self.problem, self.has_changeovers)
        self.blamed: list[Rule] = []
        self.suspects: set[Rule] = set()
        self.undecided = False

    def narrow(self, rules: list[Rule]) -> list[Rule]:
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

    def clash(self, rules: list[Rule], share: float = _SHARE_OF_A_TRIAL) -> bool:
        """Whether these and the blamed rules are proved to clash, without the other suspects."""
        rules = self.blamed + rules
        if not (rules or self.may_run_out):
            return False
        if self.run.done:
            self.undecided = True
            return False
        relaxed = without(self.problem, self.suspects.difference(rules), self.now)
        jobs = concerned_jobs(relaxed, rules)
        # The other jobs can wait until these are done, unless one would shorten a changeover,
        # what they need does not come again, or a rule ties them to these or to themselves.
        if jobs and self.infeasible(_without_changeovers(replace(relaxed, jobs=jobs)), share):
            return True
        reaches_far = any(rule.kind in FAR_REACHING for rule in rules)
        others_matter = self.has_changeovers or self.may_run_out or reaches_far
        return others_matter and self.infeasible(relaxed, share)

    def infeasible(self, problem: Problem, share: float) -> bool:
        limits = replace(self.run.limits, seconds=share * self.run.time_left)
        shop = index_problem(problem, now=self.now)
        if not all(operation.modes for operation in shop.operations):
            return False  # letting go of some hours caused this, so it explains nothing
        answer = is_infeasible(self.run.branch(limits, shop))
        self.undecided |= answer is None
        return bool(answer)


def _may_run_out(problem: Problem, has_changeovers: bool) -> bool:
    """Whether work that fits an empty shop may find no time, however long it waits."""
    shifts = problem.calendar.shifts.values() if problem.calendar else ()
    modes = (mode for job in problem.jobs for op in job.operations for mode in op.modes)
    return (
        any(shift.overtime for shift in shifts)
        or any(resource.levels for resource in problem.resources)
        or (has_changeovers and any(mode.setup_uses for mode in modes))
    )


def _without_changeovers(problem: Problem) -> Problem:
    machines = [replace(machine, changeovers={}) for machine in problem.machines]
    return replace(problem, machines=machines, changeovers={})
