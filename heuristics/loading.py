"""Get the kernels that a run needs, off its clock, and use the wait if they must be compiled."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from threading import Event

from ..runs.run import Interlude, Run
from .compilers import Rehearsal, compile_in_children
from .kernel_cache import NotCachedError, without_compiling

Meanwhile = Callable[[Run], None]

_played: set[Rehearsal] = set()


def load_cached(rehearsals: Sequence[Rehearsal]) -> bool:
    """Whether the cache had all of their kernels."""
    try:
        with without_compiling():
            _play(rehearsals)
    except NotCachedError:
        return False
    return True


def _is_decided(run: Run) -> bool:
    """A run that has used up its time still gets a first schedule."""
    return run.stopped or (run.done and (run.best is not None or run.time_left > 0))


def load(
    run: Run,
    rehearsals: Sequence[Rehearsal],
    meanwhile: Sequence[Meanwhile] = (),
    give_up: Callable[[Run], bool] = _is_decided,
) -> bool:
    """Load the kernels, and say so, unless the run is decided while they are being compiled.

    Each of `meanwhile` gets a thread, and a run that is done when the wait is over.
    """
    with run.off_the_clock(""):
        if load_cached(rehearsals):
            return True
        with run.off_the_clock("compiling"):
            _compile(run, rehearsals, meanwhile, lambda: give_up(run))
            if give_up(run):
                return False
            _play(rehearsals)  # this compiles whatever the children have left undone
    return True


def _compile(
    run: Run,
    rehearsals: Sequence[Rehearsal],
    meanwhile: Sequence[Meanwhile],
    give_up: Callable[[], bool],
) -> None:
    over = Event()
    interlude = Interlude(run, lambda: over.is_set() or give_up())

    def pass_the_time(work: Meanwhile) -> None:
        try:
            work(interlude)
        except BaseException:
            run.stop()
            raise

    with ThreadPoolExecutor(thread_name_prefix="shopwright-meanwhile") as threads:
        outcomes = threads.map(pass_the_time, meanwhile)
        try:
            compile_in_children(rehearsals, run.limits.workers, lambda: not give_up())
        finally:
            over.set()
        list(outcomes)


def _play(rehearsals: Sequence[Rehearsal]) -> None:
    for rehearsal in rehearsals:
        if rehearsal not in _played:
            rehearsal.play()
            _played.add(rehearsal)
