"""`shopwright convert`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from . import options
from .console import remark


def command(
    problem: options.ProblemArgument,
    out: Annotated[
        Path,
        Argument(
            metavar="OUT", readable=False, help="The file to write: .json, .xlsx, .csv or .fjs."
        ),
    ],
    layout: options.Layout = None,
    number: options.ProblemNumber = None,
    columns: options.Columns = None,
    table_settings: options.TableSettings = None,
    encoding: options.Encoding = None,
    drop_rules: Annotated[
        bool, Option("--drop-rules", help="Write .csv or .fjs even if it cannot hold every rule.")
    ] = False,
) -> None:
    """Write a problem as JSON, a workbook, a CSV table or FJSPLIB."""
    from ..instances.formats.reading import read
    from ..instances.formats.writing import PROBLEM_SUFFIXES, write_problem
    from .outputs import require_outputs, save

    tables = options.for_tables(columns, table_settings, encoding)
    require_outputs([out], PROBLEM_SUFFIXES, problem)
    given = read(problem, layout=layout, number=number, **tables)

    def write(path: Path) -> None:
        if lost := write_problem(given, path, drop_rules=drop_rules):
            remark(f"Dropped {', '.join(lost)}")

    save(out, write)
