"""Child processes that compile kernels into the cache.

Numba compiles on one core, holds the interpreter while it does, and cannot be stopped. Children use
every core, leave the parent free for other work, and can be ended at once.
"""

from collections import deque
from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numba

from ..runs.children import Child, ChildDiedError, Send, serve
from .kernel_cache import KERNELS, UNSAVED, file_of, machine_code

# A child cannot be started, has died, or is no longer wanted.
_ENDINGS = (OSError, ChildDiedError, StopIteration)


class Rehearsal(NamedTuple):
    """Calls kernels on a tiny example, with the types that a search will give them.

    To learn those types, a compiler plays it with kernels that do nothing and return 1. It may fail
    on that, but only after it has called each of them.
    """

    function: Callable[..., object]
    arguments: tuple[Hashable, ...] = ()

    def play(self) -> None:
        self.function(*self.arguments)


def compile_in_children(
    rehearsals: Sequence[Rehearsal], cores: int, wanted: Callable[[], bool]
) -> None:
    """Compile what the cache lacks, while `wanted()`. What a child fails to do is left undone."""

    def ask(child: Child, request: object) -> Any:
        child.send(request)
        return next(child.answers(wanted))

    def work(child: Child, take: Callable[[], Path]) -> None:
        with suppress(IndexError):  # none is left to take
            while True:
                UNSAVED.update(ask(child, take()))

    def assist() -> None:
        with suppress(*_ENDINGS), _start() as child:
            ask(child, rehearsals)
            # Neighbours share helpers, so work from both ends compiles few of those twice.
            work(child, missing.pop)

    with (
        suppress(*_ENDINGS),
        ThreadPoolExecutor(cores, "shopwright-compiler") as threads,
        _start() as first,
    ):
        missing = deque(file for file in ask(first, rehearsals) if file not in UNSAVED)
        assistants = [threads.submit(assist) for _ in range(min(cores, len(missing)) - 1)]
        work(first, missing.popleft)
        for assistant in assistants:
            assistant.result()


def _start() -> Child:
    return Child(__name__, NUMBA_CACHE_DIR=numba.config.CACHE_DIR)


class _Compiler:
    """A child's side. It answers rehearsals with the files that they lack, and then makes files."""

    def __init__(self) -> None:
        self._calls: dict[Path, tuple[Any, Any]] = {}

    def handle(self, request: Sequence[Rehearsal] | Path, send: Send) -> None:
        if isinstance(request, Path):
            kernel, signature = self._calls[request]
            kernel.compile(signature)
            send(UNSAVED)
            return
        # Numba calls this for want of machine code, of which this process has none yet.
        for kernel in KERNELS:
            kernel._compile_for_args = partial(self._note_call, kernel)
        for rehearsal in request:
            with suppress(Exception):  # a true fault shows when the parent plays it
                rehearsal.play()
        send([file for file in self._calls if not machine_code(file)])

    def _note_call(self, kernel: Any, *arguments: object) -> Callable[..., int]:
        signature = tuple(map(kernel.typeof_pyval, arguments))
        self._calls[file_of(kernel, signature)] = kernel, signature
        return lambda *_: 1


if __name__ == "__main__":
    serve(_Compiler().handle)
