"""`shopwright verify`."""

from decimal import Decimal
from functools import partial
from typing import Annotated

from typer import Argument, Exit, Option

from ..instances.errors import InputError
from . import options
from .console import ExitCode

_EXIT_CODES = {
    "optimal": ExitCode.YES,
    "improvable": ExitCode.NO,
    "impossible": ExitCode.NO,
    "open": ExitCode.NO_ANSWER,
}

ScheduleArgument = Annotated[
    str | None,
    Argument(metavar="SCHEDULE", help="A schedule file, or the name of a paper's schedule."),
]
Claim = Annotated[
    list[str] | None,
    Option(
        "--claim",
        metavar="OBJECTIVE=VALUE",
        help="A value said to be optimal, as 'makespan + 2*cost=46'. Repeat it for objectives in "
        "priority order.",
    ),
]


def command(
    source: options.ProblemArgument,
    schedule: ScheduleArgument = None,
    claim: Claim = None,
    time_limit: options.TimeLimit = None,
    workers: options.Workers = None,
    seed: options.Seed = 0,
    layout: options.Layout = None,
    number: options.ProblemNumber = None,
    columns: options.Columns = None,
    table_settings: options.TableSettings = None,
    encoding: options.Encoding = None,
    out: options.Out = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Check a schedule against every rule, or judge a claimed optimum.

    With a SCHEDULE, --out draws its Gantt chart (.png, .svg, .pdf). With --claim, --out writes the
    best schedule that was found (.json) or its chart.
    """
    from ..instances.formats.reading import read_beside, read_schedule
    from ..instances.tables.choices import Choices
    from ..reports.formats import CHART_SUFFIXES, RESULT_SUFFIXES
    from ..reports.writing import write
    from ..validation.checker import check
    from .outputs import hand_over, require_outputs
    from .summary import judgement_lines, verification_lines

    tables = options.for_tables(columns, table_settings, encoding)
    if (schedule is None) == (not claim):
        raise InputError("give either a SCHEDULE to check or a --claim, such as makespan=46")
    files = out or []
    require_outputs(files, RESULT_SUFFIXES if claim else CHART_SUFFIXES, source)
    problem = read_beside(schedule, source, layout, number, Choices(**tables))
    if schedule is not None:
        stated = read_schedule(schedule, problem=problem, **tables)
        verification = check(problem, stated)
        writers = dict.fromkeys(files, partial(write, stated, problem=problem))
        hand_over(verification, partial(verification_lines, problem), writers, as_json, quiet)
        raise Exit(ExitCode.YES if verification else ExitCode.NO)

    from ..solving.proofs.claims import judge_claim
    from .live import searching

    # Decimals keep every digit that was typed. The judge checks their names and range.
    values = options.numbers(claim or [], "--claim", Decimal, "--claim, {name}")
    with searching(problem, quiet) as progress:
        judgement = judge_claim(
            problem, values, time_limit=time_limit, workers=workers, seed=seed, progress=progress
        )
    writers = dict.fromkeys(files, partial(write, judgement.result))
    hand_over(judgement, judgement_lines, writers, as_json, quiet, judgement.upper is not None)
    raise Exit(_EXIT_CODES[judgement.verdict])
