"""The `cp` method: CP-SAT on the whole model, one objective after another."""

import math
from collections.abc import Callable
from threading import Event

from ...instances.shop import Shop
from ...validation.run import Run
from .model import AbandonedError, CpFormulation
from .search import SOURCE, WORK_PER_ITERATION, Effort, Outcome, search
from .strategies import strategy
from .successions import has_changeovers

# Beyond this, CP-SAT needs gigabytes and seconds to load a model, and cannot be stopped meanwhile.
LARGEST_MODEL = 150_000

# What an objective that is not the last may take of the time left, unless it is proved sooner.
_SHARE_OF_EARLIER_OBJECTIVE = 0.7


def model_size(shop: Shop) -> int:
    """About how many variables and literals the whole model has."""
    by_machine: list[list[int]] = [[] for _ in shop.machines]
    for index, mode in enumerate(shop.modes):
        by_machine[mode.machine].append(index)
    size = 2 * len(shop.operations) + len(shop.modes)
    for machine, modes in enumerate(by_machine):
        size += len(modes) * len(shop.machines[machine].downtime)
        if has_changeovers(shop, machine, modes):
            size += len(modes) * (len(modes) + 1)
    by_pair = shop.machine_transport or shop.plant_transport
    for operation in shop.operations:
        size += len(operation.predecessors)
        if by_pair or shop.jobs[operation.job].in_batches:
            before = sum(len(shop.operations[other].modes) for other in operation.predecessors)
            size += before * len(operation.modes)
    return size


def solve_cp(run: Run) -> None:
    CpSession(run).solve()


class CpSession:
    """The run's model, built once, for any number of attempts.

    `formulation` is None, and attempts do nothing, if the model is too large (a note on the run
    says so) or the run ended while it was being built.
    """

    def __init__(self, run: Run, formulation: CpFormulation | None = None) -> None:
        self.run = run
        self.formulation = formulation or build(run)
        iterations = run.limits.iterations
        self._work_left = math.inf if iterations is None else iterations * WORK_PER_ITERATION
        self._attempts = 0

    @property
    def spent(self) -> bool:
        """Whether further attempts would do nothing."""
        return self.formulation is None or self._work_left <= 0 or self.run.done

    def attempt(
        self, seconds: float, cores: int, interrupt: Event | Callable[[], bool] | None = None
    ) -> None:
        """Work on the first open objective until it is closed, by anyone, or the time is up."""
        level = self.run.open_level
        if level is not None:
            asked = interrupt.is_set if isinstance(interrupt, Event) else interrupt
            self._work_on(level, seconds, self._work_left, cores, asked)

    def solve(self) -> None:
        """Use all of the run's limits. An objective that resists leaves time for the later ones."""
        run, last = self.run, len(self.run.shop.objectives) - 1
        while not self.spent:
            for level in range(last + 1):
                if self._is_closed(level):
                    continue
                is_last = all(map(self._is_closed, range(level + 1, last + 1)))
                share = 1 if is_last else _SHARE_OF_EARLIER_OBJECTIVE
                deadline = run.elapsed + share * run.time_left

                def overdue(deadline: float = deadline) -> bool:
                    return run.best is not None and run.elapsed >= deadline

                work = share * self._work_left
                self._work_on(level, run.time_left, work, run.limits.workers, overdue)
                if run.best is None:
                    break

    def _is_closed(self, level: int) -> bool:
        _, values, bounds = self.run.now
        return values is not None and values[level] <= bounds[level]

    def _work_on(
        self,
        level: int,
        seconds: float,
        work: float,
        cores: int,
        interrupt: Callable[[], bool] | None,
    ) -> None:
        run, formulation = self.run, self.formulation
        if formulation is None or self.spent:
            return
        deadline, best = run.elapsed + min(seconds, run.time_left), run.best
        caps = best.values[: level + 1] if best else ()
        model = formulation.minimising(level, caps)
        if best:
            formulation.hint(best.plan, model)

        def prove(bound: float) -> None:
            # Above the cut-off the model says nothing, so its bound counts only up to there.
            bound = min(bound, caps[level] + 1) if caps else bound
            if math.isinf(bound):
                run.prove_infeasible(SOURCE)
            else:
                run.prove(level, int(bound), SOURCE, caps[:level])

        def should_stop() -> bool:
            return run.done or self._is_closed(level) or bool(interrupt and interrupt())

        seed = run.limits.seed + self._attempts
        effort = Effort(deadline - run.elapsed, work, strategy(run.shop, cores), seed)
        outcome = search(
            formulation, model, effort, should_stop, lambda plan: run.offer(plan, SOURCE), prove
        )
        prove(outcome.bound)
        self._account(outcome)

    def _account(self, outcome: Outcome) -> None:
        self._attempts += 1
        self._work_left -= max(outcome.work, WORK_PER_ITERATION / 10)


def build(run: Run) -> CpFormulation | None:
    """The run's whole model, unless it is too large or the run ends first."""
    size = model_size(run.shop)
    if size > LARGEST_MODEL:
        run.notes.append(
            f"the problem is too large for CP-SAT (about {size:,} variables, where the limit is "
            f"{LARGEST_MODEL:,}); the methods 'hybrid' and 'memetic' have no such limit"
        )
        return None
    try:
        return CpFormulation(run.shop, abandon=lambda: run.done)
    except AbandonedError:
        return None
