"""What a Dask worker does with a task: it hands it to a process of its own.

Runs on one worker then share no interpreter lock, a crash costs one run, and a run that nobody
waits for any more can be ended, which Dask cannot do to a thread.
"""

import json
from threading import RLock, Timer

from ...runs.children import Child, ChildDiedError
from .records import failure_document

_IDLE_SECONDS = 60
_LINES_OF_EVIDENCE = 20
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

_lock = RLock()
_study_of: dict[Child, str] = {}
_idle: dict[Child, Timer] = {}
_dismissed: set[str] = set()


def make_run(study: str, key: bytes, task: bytes) -> str:
    """The function that Dask calls, under `key`. A study's processes serve many of its runs."""
    from distributed import get_worker

    worker = get_worker()

    def wanted() -> bool:
        state = getattr(worker.state.tasks.get(key.decode()), "state", "cancelled")
        return state != "cancelled" and not worker.status.name.endswith(("closing", "closed"))

    child = _engage(study)
    child.send(task)
    try:
        for answer in child.answers(wanted):
            _release(child)
            return str(answer)
    except ChildDiedError as death:
        _end(child)
        evidence = death.printed[-_LINES_OF_EVIDENCE:]
        return json.dumps(failure_document("failed", str(death), evidence=evidence))
    _end(child)
    raise InterruptedError("the run was cancelled")


def dismiss(study: str) -> None:
    """End the study's processes on this worker, busy or not."""
    with _lock:
        _dismissed.add(study)
        for child in [child for child in _study_of if _study_of[child] == study]:
            _end(child)


def _engage(study: str) -> Child:
    with _lock:
        if study in _dismissed:
            raise InterruptedError("the study is over")
        for child in _idle:
            if _study_of[child] == study and child.alive:
                _idle.pop(child).cancel()
                return child
        child = Child(f"{__package__}.run_process", **_ONE_THREAD)
        _study_of[child] = study
        return child


def _release(child: Child) -> None:
    """A client that is killed cannot dismiss its processes, so they go if no more runs come."""

    def end_if_idle() -> None:
        with _lock:
            if child in _idle:
                _end(child)

    with _lock:
        if child in _study_of:
            timer = _idle[child] = Timer(_IDLE_SECONDS, end_if_idle)
            timer.daemon = True
            timer.start()


def _end(child: Child) -> None:
    with _lock:
        _study_of.pop(child, None)
        if timer := _idle.pop(child, None):
            timer.cancel()
        child.end()
