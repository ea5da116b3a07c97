"""Compile ahead of a run: for a container image, or so that no timed run gains by the wait."""

from collections.abc import Callable, Sequence

from ..heuristics.compilers import Rehearsal
from ..heuristics.loading import load
from ..heuristics.memetic import rehearsals
from ..heuristics.memetic.warm_up import arrays_to_search
from ..instances.problem import Problem
from ..instances.shop.indexing import index_problem
from ..runs.result import Progress
from ..runs.run import Run
from .methods import PAPER_METHODS
from .paper_methods import imported
from .running import make_limits, supervise
from .unfit import unfit_work


def needed_for(problem: Problem, method: str = "hybrid", front: bool = False) -> list[Rehearsal]:
    if method in PAPER_METHODS:
        return [imported(method).rehearsal]
    if method not in ("hybrid", "memetic") or unfit_work(shop := index_problem(problem)):
        return []
    needs = rehearsals.for_front if front else rehearsals.for_priorities
    return needs(shop, arrays_to_search(shop))


def needed_for_anything() -> list[Rehearsal]:
    return [*(imported(name).rehearsal for name in PAPER_METHODS), *rehearsals.for_any_problem()]


def compile_ahead(
    needed: Sequence[Rehearsal],
    workers: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> None:
    def work(run: Run) -> None:
        load(run, needed)

    run = Run(rehearsals.example(), make_limits(workers=workers))
    if supervise(run, work, progress):
        raise KeyboardInterrupt
