"""`shopwright pareto`."""

from functools import partial
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from . import options
from .console import ExitCode, table

if TYPE_CHECKING:
    from ..solving.fronts.pareto import Front

Method = Annotated[
    str, Option("--method", metavar="NAME", help="One of hybrid, cp, memetic, mhga.")
]
Objective = Annotated[
    str | None,
    Option(
        "--objective",
        metavar="A,B[,C]",
        help="Names or sums, as 'cost,makespan + 2*late_jobs'; the problem's unless given.",
    ),
]
Reference = Annotated[
    str | None,
    Option(
        "--reference",
        metavar="A=X,B=Y",
        help="The hypervolume's reference point; just beyond the worst values unless given.",
    ),
]


def command(
    source: options.ProblemArgument,
    objective: Objective = None,
    method: Method = "hybrid",
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    workers: options.Workers = None,
    seed: options.Seed = 0,
    settings: options.Settings = None,
    reference: Reference = None,
    layout: options.Layout = None,
    number: options.ProblemNumber = None,
    columns: options.Columns = None,
    table_settings: options.TableSettings = None,
    encoding: options.Encoding = None,
    out: options.Out = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Find the trade-offs between two or three objectives, as checked schedules.

    --out writes the front with its schedules (.json) or draws it (.png, .svg, .pdf). Ctrl-C ends
    the search and keeps what it has found.
    """
    from ..instances.formats.reading import read
    from ..reports.formats import FRONT_SUFFIXES
    from ..reports.writing import write
    from ..solving.fronts.pareto import pareto
    from .live import searching
    from .outputs import hand_over, require_outputs

    tables = options.for_tables(columns, table_settings, encoding)
    require_outputs(out or [], FRONT_SUFFIXES, source)
    problem = read(source, layout=layout, number=number, **tables)
    with searching(problem, quiet) as progress:
        front = pareto(
            problem,
            objective=objective,
            method=method,
            time_limit=time_limit,
            iterations=iterations,
            workers=workers,
            seed=seed,
            parameters=options.assignments(settings or [], "--set"),
            reference=None if reference is None else _point(reference),
            progress=progress,
        )
    writers = dict.fromkeys(out or [], partial(write, front))
    hand_over(front, _lines, writers, as_json, quiet, bool(front.schedules))
    if not front.schedules:
        raise Exit(ExitCode.NO if front.complete else ExitCode.NO_ANSWER)


def _point(text: str) -> dict[str, float]:
    return options.numbers([text], "--reference", float, "--reference")


def _lines(front: "Front") -> list[str]:
    from ..instances.numbers import to_text
    from ..reports.wording import counted, size_text, values_text

    if front.schedules:
        extent = "proved complete" if front.complete else "not proved complete"
        finding = f"{counted(len(front.schedules), 'schedule')}, {extent}"
    elif front.complete:
        finding = "the problem is infeasible; 'shopwright solve' names the cause"
    else:
        finding = "no schedule found"
    ending = "interrupted after " if front.interrupted else ""
    lines = [
        f"{front.problem.name}: {size_text(front.problem)}",
        f"Front: {finding} ({front.method}, {ending}{front.seconds:.1f} s)",
    ]
    if front.schedules:
        rows = [list(map(to_text, found.objectives.values())) for found in front.schedules]
        lines += table([front.objective, *rows], indent="  ")
        lines.append(f"Hypervolume: {front.hypervolume:.10g} below {values_text(front.reference)}")
    return [*lines, *(f"Note: {note}" for note in dict.fromkeys(front.notes))]
