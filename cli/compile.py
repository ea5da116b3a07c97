"""`shopwright compile`."""

from dataclasses import replace
from typing import Annotated

from typer import Argument

from ..instances.errors import InputError
from . import options
from .console import say
from .wildcards import expanded

Problems = Annotated[
    list[str] | None,
    Argument(metavar="[PROBLEM...]", help="Compile only what the default method needs for these."),
]


def command(
    sources: Problems = None,
    objective: options.Objective = None,
    workers: options.Workers = None,
    quiet: options.Quiet = False,
) -> None:
    """Fill the cache of compiled code, so that no later run has to compile.

    A filled cache also works where it cannot be written, as in a container image.
    """
    from ..heuristics.kernel_cache import UNSAVED, cache_root
    from ..instances.formats.reading import read
    from ..runs.result import Progress
    from ..solving.kernels import compile_ahead, needed_for, needed_for_anything
    from ..solving.running import with_objective
    from .live import live_progress

    problems = [with_objective(read(source), objective) for source in expanded(sources or [])]
    needed = [rehearsal for problem in problems for rehearsal in needed_for(problem)]
    with live_progress(quiet) as show:

        def progress(now: Progress) -> None:
            if UNSAVED:
                cause = "cannot be written; set NUMBA_CACHE_DIR to a folder that can"
                raise InputError(cause, file=str(cache_root()))
            if show and now.activity:
                show(replace(now, bounds={}))

        compile_ahead(needed if problems else needed_for_anything(), workers, progress)
    say(f"The compiled code is in {cache_root()}")
