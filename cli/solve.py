"""`shopwright solve`."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from ..solving.methods import METHODS
from . import options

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
    columns: options.Columns = None,
    table_settings: options.TableSettings = None,
    encoding: options.Encoding = None,
    out: options.Out = None,
    convergence: Convergence = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Find a checked schedule, and a proven bound on the best one.

    --out writes the schedule (.json, .csv), a workbook (.xlsx), a report (.html) or a Gantt chart
    (.png, .svg, .pdf). Ctrl-C ends the search and keeps the best schedule.
    """
    from ..instances.formats.reading import read
    from ..solving.solve import solve
    from .live import searching
    from .results import Delivery, naming_file, schedule_file

    tables = options.for_tables(columns, table_settings, encoding)
    delivery = Delivery(source, out, convergence)
    problem = read(source, layout=layout, number=number, **tables)
    with naming_file("start", start), searching(problem, quiet) as progress:
        result = solve(
            problem,
            method=method,
            objective=objective,
            time_limit=time_limit,
            iterations=iterations,
            workers=workers,
            seed=seed,
            start=start and schedule_file(start, problem, tables),
            certify=certify,
            seed_from_cp=seed_from_cp,
            parameters=options.assignments(settings or [], "--set"),
            progress=progress,
        )
    raise Exit(delivery.hand_over(result, as_json, quiet))
