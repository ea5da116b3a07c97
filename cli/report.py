"""`shopwright report`."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

from . import options
from .console import ExitCode, remark

ScheduleArgument = Annotated[
    str, Argument(metavar="SCHEDULE", help="A schedule file, or the name of a paper's schedule.")
]


def command(
    source: options.ProblemArgument,
    schedule: ScheduleArgument,
    layout: options.Layout = None,
    number: options.ProblemNumber = None,
    columns: options.Columns = None,
    table_settings: options.TableSettings = None,
    encoding: options.Encoding = None,
    out: options.Out = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Check a schedule, and write it as a page for planners.

    The page has a Gantt chart, the late orders with their causes, and the dispatch lists. It is
    named after SCHEDULE, unless --out names files (.html, .xlsx, .csv, .json, .png, .svg, .pdf).
    """
    from ..instances.files import spare_input
    from ..instances.formats.reading import read_beside, read_schedule
    from ..instances.schedule import Schedule
    from ..instances.tables.choices import Choices
    from ..reports.formats import RESULT_SUFFIXES
    from ..reports.writing import write
    from ..validation.checker import check
    from .outputs import hand_over, require_outputs
    from .summary import verification_lines

    tables = options.for_tables(columns, table_settings, encoding)
    problem = read_beside(schedule, source, layout, number, Choices(**tables))
    stated = read_schedule(schedule, problem=problem, **tables)
    files = out or [Path(schedule).with_suffix(".html")]
    require_outputs(files, RESULT_SUFFIXES, source)
    spare_input(schedule, "schedule", files)
    verification = check(problem, stated)
    if not verification.feasible:
        refusal = [*verification_lines(problem, verification), "No report was written."]
        hand_over(verification, lambda _: refusal, {}, as_json, quiet)
        raise Exit(ExitCode.NO)
    for misstatement in verification.violations:
        remark(f"Note: {misstatement.message}; the report has the checked value")
    names = (*problem.objective, *stated.objectives)
    values = {name: verification.objectives[name] for name in names}
    checked = Schedule(stated.operations, objectives=values)
    writers = dict.fromkeys(files, partial(write, checked, problem=problem))
    hand_over(verification, lambda _: (), writers, as_json, quiet)
