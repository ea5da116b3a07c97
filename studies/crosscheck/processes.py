"""Share the problems among child processes. Numba's bounds checks can only be set at a start."""

from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from itertools import islice

from ...instances.errors import SolverError
from ...runs.children import Child, ChildDiedError
from .findings import Disagreement, Findings

PROGRAM = f"{__package__}.child"


def examine_all(
    seeds: range, workers: int, on_compiling: Callable[[], None]
) -> Generator[Findings, None, None]:
    """Each problem's findings, as they come. Closing the iterator ends the processes."""
    pending: dict[Future[Findings], Child] = {}
    waiting = iter(seeds)
    with ThreadPoolExecutor(workers, "shopwright-crosscheck") as threads, ExitStack() as children:

        def give_next_seed(child: Child | None) -> None:
            for seed in islice(waiting, 1):
                child = child if child and child.alive else _start(children)
                pending[threads.submit(_examine, child, seed)] = child

        # One compiles for all. The others start only then, to find its machine code.
        _compile_kernels(first := _start(children), on_compiling)
        give_next_seed(first)
        for _ in seeds[1:workers]:
            give_next_seed(None)
        while pending:
            for future in wait(pending, return_when=FIRST_COMPLETED).done:
                give_next_seed(pending.pop(future))
                yield future.result()


def _start(children: ExitStack) -> Child:
    child = Child(PROGRAM, NUMBA_BOUNDSCHECK="1")
    children.callback(child.end)
    return child


def _compile_kernels(child: Child, on_compiling: Callable[[], None]) -> None:
    child.send(None)
    try:
        if next(child.answers()):
            on_compiling()
            while next(child.answers()):
                pass
    except ChildDiedError as death:
        lines = [f"the cross-check's process {death.cause}", *death.printed]
        raise SolverError("\n".join(lines)) from None


def _examine(child: Child, seed: int) -> Findings:
    child.send(seed)
    try:
        findings: Findings = next(child.answers())
    except ChildDiedError as death:
        crash = Disagreement(seed, "process", death.cause, {"traceback": death.printed})
        return Findings(problems=1, disagreements=[crash])
    return findings
