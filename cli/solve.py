"""`shopwright solve`."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from ..hybrid.methods import METHODS
from ..instances.errors import InputError
from . import options
from .console import ExitCode, print_json, say
from .failures import evidence_about

_EXIT_CODES = {
    "optimal": ExitCode.YES,
    "feasible": ExitCode.YES,
    "infeasible": ExitCode.NO,
    "unknown": ExitCode.NO_ANSWER,
}

Method = Annotated[str, Option("--method", metavar="NAME", help=f"One of {', '.join(METHODS)}.")]
Start = Annotated[
    str | None,
    Option("--start", metavar="SCHEDULE", help="A feasible schedule; the result is never worse."),
]
Certify = Annotated[
    bool, Option("--certify", help="Have CP-SAT and HiGHS each prove the optimum on its own.")
]
SeedFromCp = Annotated[
    bool,
    Option("--seed-from-cp", help="Start a genetic algorithm from a short run of CP-SAT."),
]
Convergence = Annotated[
    Path | None,
    Option(
        "--convergence",
        metavar="FILE",
        readable=False,
        help="Draw the best value against the bound over time.",
    ),
]


def command(
    source: options.ProblemArgument,
    method: Method = "hybrid",
    objective: options.Objective = None,
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    workers: options.Workers = None,
    seed: options.Seed = 0,
    start: Start = None,
    certify: Certify = False,
    seed_from_cp: SeedFromCp = False,
    settings: options.Settings = None,
    layout: options.Layout = None,
    number: options.ProblemNumber = None,
    out: options.Out = None,
    convergence: Convergence = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Find a checked schedule, and a proven bound on the best one.

    --out writes the schedule (.json) or its Gantt chart (.png, .svg, .pdf). Ctrl-C ends the search
    and keeps the best schedule.
    """
    from ..hybrid.solve import solve
    from ..instances.formats.reading import read, read_schedule
    from ..reports.formats import CHART_SUFFIXES, RESULT_SUFFIXES
    from ..reports.writing import write
    from .live import live_progress
    from .outputs import require_outputs, saving
    from .summary import result_lines

    files, charts = out or [], [convergence] if convergence else []
    require_outputs(files, RESULT_SUFFIXES, source)
    require_outputs(charts, CHART_SUFFIXES, source)
    if convergence and convergence.resolve() in (path.resolve() for path in files):
        raise InputError("--out and --convergence name the same file", file=str(convergence))
    problem = read(source, layout=layout, number=number)
    with _naming_file(start), evidence_about(problem), live_progress(quiet) as progress:
        result = solve(
            problem,
            method=method,
            objective=objective,
            time_limit=time_limit,
            iterations=iterations,
            workers=workers,
            seed=seed,
            start=None if start is None else read_schedule(start),
            certify=certify,
            seed_from_cp=seed_from_cp,
            parameters=options.assignments(settings or [], "--set"),
            progress=progress,
        )
    with saving(as_json, quiet) as saver:
        if as_json:
            print_json(result.to_dict())
        else:
            say("\n".join(result_lines(result)))
        found = result.schedule is not None
        saver.save_found(files, partial(write, result), found)
        saver.save_found(charts, partial(write, result, convergence=True), found)
    raise Exit(_EXIT_CODES[result.status])


@contextmanager
def _naming_file(start: str | None) -> Iterator[None]:
    """A fault in the start schedule is told with its file's name."""
    try:
        yield
    except InputError as error:
        if start is not None and error.place == "start" and not error.file:
            raise error.within(file=start) from None
        raise
