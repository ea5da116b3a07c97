"""What a Dask worker does with a task: it hands it to a process of its own.

Runs on one worker then share no interpreter lock, a crash costs one run, and a run that nobody
waits for any more can be ended, which Dask cannot do to a thread.
"""

import json
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from tempfile import TemporaryFile
from threading import Lock, Thread, Timer

import psutil

from .records import failure_document

_POLL_SECONDS = 0.1
_IDLE_SECONDS = 60
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class RunProcess:
    """A running `run_process`."""

    def __init__(self) -> None:
        self.busy = True
        self._output = TemporaryFile()  # noqa: SIM115 - closed by `end`
        paths = os.pathsep.join(str(path) for path in sys.path if path)
        # In a group of its own it does not see the terminal's Ctrl-C, which is the caller's.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.run_process"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._output,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": paths},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def ask(self, task: bytes, wanted: Callable[[], bool]) -> str:
        """The answer to a pickled task, as JSON."""
        lines: SimpleQueue[bytes] = SimpleQueue()
        Thread(target=lambda: lines.put(self._exchange(task)), daemon=True).start()
        while wanted():
            with suppress(Empty):
                line = lines.get(timeout=_POLL_SECONDS)
                return line.decode() if line.endswith(b"\n") else self._last_words()
        self.end()
        raise InterruptedError("the run was cancelled")

    def _exchange(self, task: bytes) -> bytes:
        assert self._process.stdin
        assert self._process.stdout
        try:
            pickle.dump(task, self._process.stdin)
            self._process.stdin.flush()
            return self._process.stdout.readline()
        except (OSError, ValueError):
            return b""

    def _last_words(self) -> str:
        code = self._process.wait()
        self._output.seek(0)
        said = self._output.read().decode(errors="replace").strip().splitlines()[-20:]
        how = f"was killed by signal {-code}" if code < 0 else f"ended with exit code {code}"
        cause = f"its process {how}" + (f": {said[-1]}" if said else "")
        return json.dumps(failure_document("failed", cause, evidence=said))

    def end(self) -> None:
        family = []
        if self.alive:
            with suppress(psutil.Error):
                family = psutil.Process(self._process.pid).children(recursive=True)
        for process in (self._process, *family):
            with suppress(psutil.Error):
                process.kill()
        self._process.wait()
        for stream in (self._process.stdin, self._process.stdout, self._output):
            if stream:
                with suppress(OSError):
                    stream.close()


_lock = Lock()
_processes: dict[str, list[RunProcess]] = {}
_dismissed: set[str] = set()
_idle_timers: dict[str, Timer] = {}


def make_run(study: str, key: bytes, task: bytes) -> str:
    """The function that Dask calls, under `key`. A study's processes serve many of its runs."""
    from distributed import get_worker

    worker = get_worker()

    def wanted() -> bool:
        state = getattr(worker.state.tasks.get(key.decode()), "state", "cancelled")
        return state != "cancelled" and not worker.status.name.endswith(("closing", "closed"))

    process = _engage(study)
    try:
        return process.ask(task, wanted)
    finally:
        _release(study, process)


def _engage(study: str) -> RunProcess:
    with _lock:
        if study in _dismissed:
            raise InterruptedError("the study is over")
        processes = _processes.setdefault(study, [])
        for process in [process for process in processes if not process.busy]:
            if process.alive:
                process.busy = True
                return process
            process.end()
            processes.remove(process)
        processes.append(RunProcess())
        return processes[-1]


def _release(study: str, process: RunProcess) -> None:
    """A client that is killed cannot dismiss its processes, so they go if no more runs come."""
    with _lock:
        process.busy = False
        if study in _idle_timers:
            _idle_timers.pop(study).cancel()
        if study in _processes:
            timer = _idle_timers[study] = Timer(_IDLE_SECONDS, _end_processes, (study, False))
            timer.daemon = True
            timer.start()


def dismiss(study: str) -> None:
    """End the study's processes on this worker, busy or not."""
    _dismissed.add(study)
    _end_processes(study, busy_too=True)


def _end_processes(study: str, busy_too: bool) -> None:
    with _lock:
        if study in _idle_timers:
            _idle_timers.pop(study).cancel()
        for process in _processes.pop(study, []):
            if process.busy and process.alive and not busy_too:
                _processes.setdefault(study, []).append(process)
            else:
                process.end()
