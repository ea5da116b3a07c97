"""`shopwright compare`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from . import options, study_options
from .console import ExitCode, remark
from .wildcards import expanded

Problems = Annotated[
    list[str],
    Argument(metavar="PROBLEM...", help="Problem files, or names from 'shopwright problems'."),
]
Methods = Annotated[
    str,
    Option(
        "--method",
        metavar="A,B",
        help="Methods of 'solve'. +cp seeds a genetic algorithm from CP-SAT: moga,moga+cp.",
    ),
]
Bounds = Annotated[
    Path | None,
    Option(
        "--bounds",
        metavar="CSV",
        readable=False,
        help="Best known values, in the columns 'problem' (or 'path') and 'upper'.",
    ),
]
Target = Annotated[
    float,
    Option("--target", metavar="PERCENT", help="How near the best value counts as on target."),
]


def command(
    sources: Problems,
    method: Methods = "hybrid,cp,memetic",
    seeds: study_options.Seeds = 5,
    objective: options.Objective = None,
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    workers: study_options.CoresPerRun = 1,
    settings: options.Settings = None,
    bounds: Bounds = None,
    target: Target = 1,
    layout: options.Layout = None,
    number: options.ProblemNumber = None,
    columns: options.Columns = None,
    table_settings: options.TableSettings = None,
    encoding: options.Encoding = None,
    cluster: study_options.Cluster = None,
    processes: study_options.Processes = None,
    out: study_options.Folder = Path("study"),
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Run methods on problems with several seeds, and tabulate their gaps.

    It writes CSV, Markdown and LaTeX tables and an HTML page. Each run is saved as it ends, and
    the same command again makes only the runs that are missing.
    """
    from ..reports.wording import counted
    from ..studies.comparison.compare import compare, results_table
    from ..studies.tables import to_lines

    tables = options.for_tables(columns, table_settings, encoding)
    with study_options.resumable(out):
        comparison = compare(
            expanded(sources),
            method=method,
            seeds=seeds,
            objective=objective,
            time_limit=time_limit,
            iterations=iterations,
            workers=workers,
            parameters=options.assignments(settings or [], "--set"),
            bounds=bounds,
            target=target,
            layout=layout,
            number=number,
            **tables,
            cluster=cluster,
            processes=processes,
            out=out,
            progress_bar=not quiet,
        )
    rows, reused = comparison.rows, comparison.reused
    closing = [
        *comparison.notes,
        f"{counted(len(rows), 'run')}: {len(rows) - reused:,} made now, {reused:,} reused",
        study_options.wrote(out),
    ]
    table = results_table(comparison)
    report = [table.caption, *to_lines(table), table.note, "", *closing]
    study_options.print_study(comparison, report, closing, as_json, quiet)
    if failed := sum(row["status"] == "failed" for row in rows):
        remark(f"Error: {counted(failed, 'run')} failed; the same command tries again")
        raise Exit(ExitCode.FAULT)
