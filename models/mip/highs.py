"""HiGHS, in a child process: it can be stopped at once, and cannot take the caller down with it."""

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from tempfile import TemporaryFile
from threading import Thread
from typing import IO, TYPE_CHECKING, Any, Self

from ...runs.run import Run
from .matrix import Matrix

if TYPE_CHECKING:
    from .model import MipFormulation

_POLL_SECONDS = 0.02
_GRACE_SECONDS = 0.05
_LARGEST_OPTION = 2**31 - 1


class Highs:
    """One process serves any number of models. Use it in a `with` block."""

    source = "highs"

    def __init__(self, options: Mapping[str, object] | None = None) -> None:
        self._options = dict(options or {})
        self._child: _Child | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._child:
            self._child.end()
            self._child = None

    def minimise(
        self, run: Run, formulation: "MipFormulation", level: int, nodes: int | None
    ) -> Iterator[tuple[str, Any]]:
        """See `Solver.minimise`."""
        try:
            child = self._child = self._child or _Child()
        except OSError as error:
            yield "end", f"its process could not be started: {error}"
            return
        matrix = Matrix(formulation.model, lambda: run.done)
        objective = matrix.column(formulation.values[level])
        options: dict[str, object] = {"random_seed": run.limits.seed % _LARGEST_OPTION}
        if nodes is not None:
            options["mip_max_nodes"] = min(nodes, _LARGEST_OPTION)
        start = matrix.encode(formulation.settings(run.best.plan)) if run.best else {}
        task = {"objective": objective, "start": start, "options": options | self._options}
        child.send(matrix.arrays | task)
        kind = ""
        try:
            for kind, content in child.answers(run):
                if kind == "solution":
                    matrix.load(content)
                yield kind, matrix.decode(objective, content) if kind == "bound" else content
        finally:
            if not (kind == "end" or child.finishes_soon()) or not child.alive:
                self.__exit__()


class _Child:
    def __init__(self) -> None:
        self._errors = TemporaryFile()  # noqa: SIM115 - closed by `end`
        # In a group of its own it does not see the terminal's Ctrl-C, which is the caller's.
        self._process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("highs_child.py"))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(str(p) for p in sys.path if p)},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._tasks: SimpleQueue[Mapping[str, Any] | None] = SimpleQueue()
        self._answers: SimpleQueue[tuple[str, Any] | None] = SimpleQueue()
        # Pipes block, so threads serve them and the caller stays free to stop.
        self._threads = [
            Thread(target=self._write, args=(self._process.stdin,), daemon=True),
            Thread(target=self._read, args=(self._process.stdout,), daemon=True),
        ]
        for thread in self._threads:
            thread.start()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def send(self, task: Mapping[str, Any]) -> None:
        self._tasks.put(task)

    def answers(self, run: Run) -> Iterator[tuple[str, Any]]:
        """The answers to one task, up to its end or the run's."""
        while not run.done:
            try:
                answer = self._answers.get(timeout=_POLL_SECONDS) or ("end", self._last_words())
            except Empty:
                continue
            yield answer
            if answer[0] == "end":
                return
        # Of what has come but not been read, the newest solution and bound say it all.
        unread = (self._answers.get() for _ in range(self._answers.qsize()))
        yield from sorted(dict(filter(None, unread)).items(), key=lambda item: item[0] == "end")

    def finishes_soon(self) -> bool:
        """Skip the task's remaining answers. A moment's wait is cheaper than a new process."""
        deadline = time.monotonic() + _GRACE_SECONDS
        with suppress(Empty):
            while answer := self._answers.get(timeout=max(0, deadline - time.monotonic())):
                if answer[0] == "end":
                    return True
        return False

    def end(self) -> None:
        self._process.kill()
        self._process.wait()
        self._tasks.put(None)
        for thread in self._threads:
            thread.join()
        self._errors.close()

    def _write(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:
            while (task := self._tasks.get()) is not None:
                pickle.dump(task, pipe)
                pipe.flush()

    def _read(self, pipe: IO[bytes]) -> None:
        try:
            with suppress(EOFError, OSError, pickle.UnpicklingError), pipe:
                while True:
                    self._answers.put(pickle.load(pipe))
        finally:
            self._answers.put(None)

    def _last_words(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(0.3)
        self._process.kill()
        code = self._process.wait()
        self._errors.seek(0)
        lines = self._errors.read().decode(errors="replace").strip().splitlines()
        return f"its process died with exit code {code}" + (f" ({lines[-1]})" if lines else "")
