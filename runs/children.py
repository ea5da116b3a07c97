"""Child processes, which can be stopped at once and cannot take their parent down with them.

The parent makes a `Child` of a module that calls `serve`. Requests and answers are pickled. A child
ends as soon as its requests' pipe closes, so it cannot outlive its parent. HiGHS's child imports
this file, so it imports nothing from Shopwright.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from queue import Empty, SimpleQueue
from tempfile import TemporaryFile
from threading import Lock, Thread
from typing import IO, Any, NoReturn, Self

Send = Callable[[Any], None]

_POLL_SECONDS = 0.02
_DYING_SECONDS = 1  # for a child whose answers have ended to leave its own exit code


class ChildDiedError(Exception):
    """`printed` holds the lines that the child wrote, such as a traceback."""

    def __init__(self, code: int, printed: list[str]) -> None:
        self.cause, self.printed = f"died with exit code {code}", printed
        super().__init__(f"its process {self.cause}" + (f" ({printed[-1]})" if printed else ""))


class Child:
    """Runs `module`, with these environment variables added, until `end` is called."""

    def __init__(self, module: str, **environment: str) -> None:
        printed = TemporaryFile()  # noqa: SIM115 - closed by `_read`
        paths = os.pathsep.join(str(path) for path in sys.path if path)
        # In a group of its own it does not see the terminal's Ctrl-C, which is the caller's.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=printed,
            env=os.environ | environment | {"PYTHONPATH": paths},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._requests: SimpleQueue[bytes] = SimpleQueue()
        self._answers: SimpleQueue[Any] = SimpleQueue()
        # Pipes block, so threads serve them and the caller stays free to stop.
        self._threads = [
            Thread(target=self._write, args=(self._process.stdin,), daemon=True),
            Thread(target=self._read, args=(self._process.stdout, printed), daemon=True),
        ]
        for thread in self._threads:
            thread.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.end()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def send(self, request: object) -> None:
        self._requests.put(pickle.dumps(request))

    def answers(self, wanted: Callable[[], bool] = lambda: True) -> Iterator[Any]:
        """Each answer as it comes, while `wanted()`. After the last comes `ChildDiedError`."""
        while wanted():
            try:
                answer = self._answers.get(timeout=_POLL_SECONDS)
            except Empty:
                continue
            if isinstance(answer, ChildDiedError):
                self._answers.put(answer)  # for whoever asks next
                raise answer
            yield answer

    def unread(self) -> list[Any]:
        """The answers that have already come."""
        answers = (self._answers.get() for _ in range(self._answers.qsize()))
        return [answer for answer in answers if not isinstance(answer, ChildDiedError)]

    def end(self) -> None:
        self._process.kill()
        self._requests.put(b"")
        for thread in self._threads:
            thread.join()

    def _write(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:
            while request := self._requests.get():
                pipe.write(request)
                pipe.flush()

    def _read(self, pipe: IO[bytes], printed: IO[bytes]) -> None:
        with pipe, printed:
            with suppress(Exception):  # an answer that is cut off can raise almost anything
                while True:
                    self._answers.put(pickle.load(pipe))
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_DYING_SECONDS)
            self._process.kill()
            code = self._process.wait()
            printed.seek(0)
            lines = printed.read().decode(errors="replace").strip().splitlines()
        self._answers.put(ChildDiedError(code, lines))


def serve(handle: Callable[[Any, Send], None]) -> NoReturn:
    """A child's main loop. `handle` gets each request, and a function that sends an answer."""
    # The pipes leave the standard streams. What a solver prints must not land among the answers,
    # and on Windows importing NumPy hangs while a thread waits on standard input.
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    requests: SimpleQueue[Any] = SimpleQueue()
    sending = Lock()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(incoming))
        finally:
            os._exit(0)  # the parent has gone, so nobody is waiting for an answer

    def send(answer: object) -> None:
        with sending:
            pickle.dump(answer, outgoing)
            outgoing.flush()

    Thread(target=listen, daemon=True).start()
    while True:
        handle(requests.get(), send)
