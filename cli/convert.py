"""`shopwright convert`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from . import options
from .console import remark, say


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
    drop_rules: Annotated[
        bool, Option("--drop-rules", help="Write .csv or .fjs even if it cannot hold every rule.")
    ] = False,
) -> None:
    """Write a problem as JSON, a workbook, a CSV table or FJSPLIB."""
    from ..instances.formats.reading import read
    from ..instances.formats.writing import PROBLEM_SUFFIXES, write_problem
    from .outputs import require_outputs

    require_outputs([out], PROBLEM_SUFFIXES, problem)
    lost = write_problem(read(problem, layout=layout, number=number), out, drop_rules=drop_rules)
    if lost:
        remark(f"Dropped {', '.join(lost)}")
    say(f"Wrote {out}")
