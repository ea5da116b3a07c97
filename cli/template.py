"""`shopwright template`."""

from datetime import date
from pathlib import Path
from shlex import quote
from typing import Annotated

from typer import Argument

from .console import say


def command(
    out: Annotated[
        Path, Argument(metavar="FILE", readable=False, help="A new file: .xlsx, or .csv.")
    ],
) -> None:
    """Write a workbook to type your orders into.

    It has an example, a working calendar and a note on each column. A CSV file has the example
    alone. An existing file is never replaced.
    """
    from ..instances.tables.template import write_template

    write_template(out, date.today())
    say(f"Wrote {out}")
    say("Replace the example with your orders, then run:")
    say(f"  shopwright solve {quote(str(out))} --out plan.xlsx --out plan.html")
