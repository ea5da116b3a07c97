"""Share the problems among child processes. Numba's bounds checks can only be set at a start."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from itertools import islice
from tempfile import TemporaryFile
from typing import Any

from ...instances.errors import SolverError
from .findings import Disagreement, Findings

COMMAND = (sys.executable, "-P", "-m", f"{__package__}.child")


def examine_all(
    seeds: range, workers: int, on_compiling: Callable[[], None]
) -> Generator[Findings, None, None]:
    """Each problem's findings, as they come. Closing the iterator ends the processes."""
    children: list[_Child] = []
    pending: dict[Future[Findings], _Child] = {}
    waiting = iter(seeds)
    with ThreadPoolExecutor(workers, "shopwright-crosscheck") as threads:
        try:
            # One compiles for all. The others start only then, to find its machine code.
            children.append(_Child())
            children[0].compile_kernels(on_compiling)
            children.extend(_Child() for _ in seeds[1:workers])
            for child, seed in zip(children, waiting, strict=False):
                pending[threads.submit(child.examine, seed)] = child
            while pending:
                for future in wait(pending, return_when=FIRST_COMPLETED).done:
                    child = pending.pop(future)
                    for seed in islice(waiting, 1):
                        if not child.alive:
                            children.append(child := _Child())
                        pending[threads.submit(child.examine, seed)] = child
                    yield future.result()
        finally:
            for child in children:
                child.end()


class _Child:
    def __init__(self) -> None:
        self._errors = TemporaryFile()  # noqa: SIM115 - closed by `end`
        path = os.pathsep.join(str(entry) for entry in sys.path if entry)
        # In a session of its own it does not see the terminal's Ctrl-C, which is the caller's.
        self._process: Any = subprocess.Popen(
            COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env=os.environ | {"NUMBA_BOUNDSCHECK": "1", "PYTHONPATH": path},
            start_new_session=True,
        )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def compile_kernels(self, on_compiling: Callable[[], None]) -> None:
        try:
            self._send(None)
            if self._receive():
                on_compiling()
                while self._receive():
                    pass
        except (EOFError, OSError):
            cause, lines = self._last_words()
            raise SolverError("\n".join([f"the cross-check's process {cause}", *lines])) from None

    def examine(self, seed: int) -> Findings:
        try:
            self._send(seed)
            findings: Findings = self._receive()
        except (EOFError, OSError, pickle.UnpicklingError):
            cause, lines = self._last_words()
            death = Disagreement(seed, "process", cause, {"traceback": lines})
            return Findings(problems=1, disagreements=[death])
        return findings

    def end(self) -> None:
        self._process.kill()
        self._process.wait()
        for file in (self._process.stdin, self._process.stdout, self._errors):
            with suppress(OSError):
                file.close()

    def _send(self, request: int | None) -> None:
        pickle.dump(request, self._process.stdin)
        self._process.stdin.flush()

    def _receive(self) -> Any:
        return pickle.load(self._process.stdout)

    def _last_words(self) -> tuple[str, list[str]]:
        cause = f"died with exit code {self._process.wait()}"
        self._errors.seek(0)
        return cause, self._errors.read().decode(errors="replace").splitlines()
