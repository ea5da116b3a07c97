"""`shopwright replan`."""

from contextlib import suppress
from decimal import Decimal, InvalidOperation
from typing import Annotated, Any

from typer import Argument, Exit, Option

from . import options
from .solve import Certify, Convergence, SeedFromCp, Start

OldSchedule = Annotated[
    str, Argument(metavar="SCHEDULE", help="The schedule that the shop has been following.")
]
Now = Annotated[
    str,
    Option("--now", metavar="TIME", help="A time or, with a calendar, a date: '2027-03-04 14:30'."),
]
Redo = Annotated[
    list[str] | None,
    Option(
        "--redo",
        metavar="JOB/OPERATION",
        help="Plan this again from its beginning, though it has started. May be repeated.",
    ),
]
Calm = Annotated[
    bool, Option("--calm", help="Keep machines, order and starts wherever that costs little.")
]
FreezeUntil = Annotated[
    str | None,
    Option(
        "--freeze-until",
        metavar="TIME",
        help="Work planned to start before then keeps its machine and its order.",
    ),
]
Reported = Annotated[
    str | None,
    Option(
        "--progress",
        metavar="FILE",
        help="What the floor reports: a table, or a plan's workbook with its dispatch sheet "
        "filled in.",
    ),
]
Method = Annotated[str, Option("--method", metavar="NAME", help="One of hybrid, cp, mip, memetic.")]


def command(
    source: options.ProblemArgument,
    schedule: OldSchedule,
    now: Now,
    redo: Redo = None,
    calm: Calm = False,
    freeze_until: FreezeUntil = None,
    reported: Reported = None,
    method: Method = "hybrid",
    objective: options.Objective = None,
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    workers: options.Workers = None,
    seed: options.Seed = 0,
    start: Start = None,
    certify: Certify = False,
    seed_from_cp: SeedFromCp = False,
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
    """Plan again after a breakdown, a rush order or a cancellation.

    PROBLEM is the problem as it is now. Work that started before --now stays, and the rest starts
    from then. With --calm, work moves only to win back what the change has cost. Without it, the
    best plan wins, however much it moves.
    """
    from ..instances.formats.reading import load_reports, read_beside
    from ..instances.tables.choices import Choices
    from ..solving.replanning.replan import moment_of, replan
    from .live import searching
    from .results import Delivery, naming_file, schedule_file

    tables = options.for_tables(columns, table_settings, encoding)
    delivery = Delivery(source, out, convergence)
    problem = read_beside(schedule, source, layout, number, Choices(**tables))
    moment, reports = moment_of(problem, _time_or_date(now), "now"), None
    if reported is not None:
        reports = load_reports(reported, problem, moment, Choices(**tables))
    with (
        naming_file("schedule", schedule),
        naming_file("start", start),
        searching(problem, quiet) as progress,
    ):
        result = replan(
            problem,
            schedule_file(schedule, problem, tables, follow_dates=True),
            now=moment,
            redo=redo or (),
            calm=calm,
            freeze_until=freeze_until and _time_or_date(freeze_until),
            reported=reports,
            method=method,
            objective=objective,
            time_limit=time_limit,
            iterations=iterations,
            workers=workers,
            seed=seed,
            start=start and schedule_file(start, problem, tables),
            certify=certify,
            seed_from_cp=seed_from_cp,
            progress=progress,
        )
    if result.schedule is None:
        for file in filter(None, (schedule, reported)):
            delivery.spare(file)
    raise Exit(delivery.hand_over(result, as_json, quiet))


def _time_or_date(text: str) -> Any:
    with suppress(InvalidOperation):
        return Decimal(text)
    return text.strip()
