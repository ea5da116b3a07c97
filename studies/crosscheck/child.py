"""The program of a child process, in which the kernels check their bounds.

A seed is answered with its `Findings`. `None` asks for all kernels to be compiled, and is answered
with "compiling" if that is needed, and then `None`.
"""

import faulthandler
from collections.abc import Iterable
from contextlib import suppress

from ...instances.formats.reading import read
from ...models.mip.highs import Highs
from ...runs.children import Send, serve
from ...runs.result import Progress
from ...runs.run import Limits
from ...solving.running import prepare, supervise
from .contenders import Contender, all_contenders
from .trial import examine

_HUNG_AFTER_SECONDS = 1800


def main() -> None:
    faulthandler.enable()
    contenders = all_contenders(Highs())  # whose process ends with this one

    def handle(seed: int | None, send: Send) -> None:
        faulthandler.dump_traceback_later(_HUNG_AFTER_SECONDS, exit=True)
        if seed is None:
            _compile_kernels(contenders, send)
        send(None if seed is None else examine(seed, contenders))
        faulthandler.cancel_dump_traceback_later()

    serve(handle)


def _compile_kernels(contenders: Iterable[Contender], send: Send) -> None:
    def tell(progress: Progress) -> None:
        if progress.activity == "compiling":
            send(progress.activity)

    problem = read("yun-kim-3x3")  # every method takes it
    for contender in contenders:
        if contender.iterations is not None:
            # A method that fails here fails on the problems too, where it is reported.
            with suppress(Exception):
                supervise(prepare(problem, Limits(iterations=1)), contender.load(problem), tell)


if __name__ == "__main__":
    main()
