"""Two solvers prove the optimum, each on its own: one solver's word is not enough."""

from collections.abc import Callable, Mapping
from concurrent.futures import Future, wait
from dataclasses import replace
from functools import partial

from ...heuristics.memetic.search import solve_memetic
from ...instances.formats.documents import to_plain
from ...models.cp.solving import solve_cp
from ...models.mip.solving import solve_mip
from ...runs.result import (
    ContradictionError,
    Result,
    checked_schedule,
    conclude,
    in_user_terms,
    levels_proved,
)
from ...runs.run import Incumbent, Limits, Run
from ...validation import bounds
from ..hybrid.exact_turns import work_while_compiling
from ..running import launch

Method = Callable[[Run], None]

SOLVERS: Mapping[str, Method] = {"cp-sat": solve_cp, "highs": solve_mip}

_POLL_SECONDS = 0.05
_WARM_UP_SHARE = 0.1
_MOST_WARM_UP_SECONDS = 2.0


class _Independent(Run):
    """A branch that goes on when the main run is settled, because its own proof is wanted."""

    def __init__(self, main: Run, limits: Limits) -> None:
        super().__init__(main.shop, limits, parent=main)
        self._main = main

    @property
    def done(self) -> bool:
        return self.stopped or self._main.stopped or self.settled or not self.time_left


def certify(run: Run) -> None:
    """Find a good schedule, then have both solvers prove the optimum."""
    _warm_up(run)
    prove_independently(run, SOLVERS)


def prove_independently(run: Run, solvers: Mapping[str, Method]) -> None:
    """The solvers share checked schedules, but no bound, not even the simple ones."""
    # HiGHS uses one core.
    limits = replace(run.limits, seconds=run.time_left, workers=max(1, run.limits.workers - 1))
    branches = {name: _Independent(run, limits) for name in solvers}
    try:
        _race(run, {branches[name]: solver for name, solver in solvers.items()})
        for name, branch in branches.items():
            for level, value in enumerate(branch.best.values if branch.best else ()):
                if value == 0:  # no objective is below 0, so a solver has nothing to search for
                    run.prove(level, 0, name)
        conclude(run, "certify")
    except ContradictionError as error:
        findings = {name: _findings(branch) for name, branch in branches.items()}
        evidence = error.evidence | {"solvers": to_plain(findings)}
        raise ContradictionError(f"certifying failed: {error}", evidence) from None
    for name, branch in branches.items():
        if not branch.settled:
            run.notes.append(f"not certified: {name} did not finish its proof")


def certified(result: Result, run: Run) -> Result:
    """The result, with `proved_by` naming only solvers that proved all of it on their own."""
    if run.best is None or result.status != "optimal":
        return result
    levels, depth = levels_proved(run, run.best.values), len(run.best.values)
    finishers = [name for name in SOLVERS if len(levels.get(name, ())) == depth]
    return replace(result, proved_by=tuple(finishers))


def _warm_up(run: Run) -> None:
    """A good schedule gives the solvers narrow time windows, and the MIP small big-M values."""
    if run.done:
        return
    seconds = min(_MOST_WARM_UP_SECONDS, _WARM_UP_SHARE * run.time_left)
    search = _Independent(run, replace(run.limits, seconds=seconds))
    for level, bound in enumerate(run.bounds):
        search.prove(level, bound, bounds.SOURCE)
    _race(run, {search: partial(solve_memetic, meanwhile=[work_while_compiling])})


def _race(run: Run, methods: Mapping[_Independent, Method]) -> None:
    """Run each method on its branch, while the main run shows what they have found."""
    shared: Incumbent | None = None

    def exchange() -> None:
        nonlocal shared
        for branch in methods:
            run.learn(branch)
        if (best := run.best) and best is not shared:
            checked_schedule(run.shop, best)
            shared = best
            for branch in methods:
                branch.offer(best.plan, best.source)

    exchange()
    pending = {launch(method, branch, Future()) for branch, method in methods.items()}
    try:
        while pending:
            finished, pending = wait(pending, _POLL_SECONDS)
            for future in finished:
                future.result()
            exchange()
    finally:
        for branch in methods:
            branch.stop()
        wait(pending)
    for branch in methods:
        run.absorb(branch)


def _findings(branch: Run) -> dict[str, object]:
    shop = branch.shop
    return {
        "infeasible": bool(branch.infeasible_by),
        "proofs": [
            {
                "objective": shop.objectives[proof.level],
                "bound": proof.bound * shop.unit(shop.objectives[proof.level]),
                "given_at_most": in_user_terms(shop, proof.caps),
            }
            for proof in branch.proofs
        ],
        "notes": branch.notes,
    }
