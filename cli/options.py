"""Arguments and flags that several commands share.

`shopwright --help` imports every command, so commands import what does the work inside themselves.
"""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..instances.errors import InputError, shown

ProblemArgument = Annotated[
    str,
    Argument(
        metavar="PROBLEM",
        help="A problem file in any known layout, a folder of tables, or a name from "
        "'shopwright problems'.",
    ),
]
Layout = Annotated[
    str | None,
    Option("--layout", metavar="NAME", help="The file's layout, where its content leaves it open."),
]
ProblemNumber = Annotated[
    int | None,
    Option("--number", metavar="N", help="Which problem of a file that holds several, from 1."),
]
Columns = Annotated[
    list[str] | None,
    Option(
        "--column",
        metavar="FIELD=HEADING",
        help="Read a table's column as this field, as in 'time=Te (min)'. FIELD= leaves the field "
        "unread. May be repeated.",
    ),
]
TableSettings = Annotated[
    list[str] | None,
    Option(
        "--setting",
        metavar="NAME=VALUE",
        help="A row of the sheet 'settings' or 'calendar', as in start=2027-03-01. "
        "May be repeated.",
    ),
]
Encoding = Annotated[
    str | None,
    Option("--encoding", metavar="NAME", help="The encoding of a CSV file, such as cp1250."),
]
Objective = Annotated[
    str | None,
    Option(
        "--objective",
        metavar="A,B",
        help="Objectives in priority order, in place of the problem's. Each is a name or a "
        "weighted sum: 'late_jobs,makespan + 2*cost'.",
    ),
]
TimeLimit = Annotated[
    float | None,
    Option("--time-limit", metavar="SECONDS", help="When to stop; 10 unless given, inf for never."),
]
Iterations = Annotated[
    int | None,
    Option(
        "--iterations",
        metavar="N",
        help="Stop after this much work, such as generations. Alone, it lifts the time limit.",
    ),
]
Workers = Annotated[
    int | None, Option("--workers", metavar="N", help="Threads to use; all cores unless given.")
]
Seed = Annotated[int, Option("--seed", metavar="N", help="Seed of the random choices.")]
Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="NAME=VALUE", help="A parameter of a paper's method. May be repeated."),
]
Out = Annotated[
    list[Path] | None,
    Option(
        "--out",
        metavar="FILE",
        readable=False,
        help="Write a file, in the format that its extension names. May be repeated.",
    ),
]
Json = Annotated[bool, Option("--json", help="Print one JSON document in place of the summary.")]
Quiet = Annotated[bool, Option("--quiet", "-q", help="Show no progress.")]


def for_tables(
    columns: list[str] | None, settings: list[str] | None, encoding: str | None
) -> dict[str, Any]:
    """The arguments of `read` that say how tables are meant."""
    return {
        "columns": assignments(columns or [], "--column", may_be_empty=True),
        "settings": assignments(settings or [], "--setting"),
        "encoding": encoding,
    }


def assignments(words: Iterable[str], flag: str, may_be_empty: bool = False) -> dict[str, str]:
    """The names and values of words such as `population=50`."""
    values: dict[str, str] = {}
    for word in words:
        name, sign, value = (part.strip() for part in word.partition("="))
        if not name or not (sign if may_be_empty else value):
            raise InputError(f"expected NAME=VALUE, found {shown(word)}", flag)
        if name in values:
            raise InputError(f"{shown(name)} is given twice", flag)
        values[name] = value
    return values


def numbers(
    lists: Iterable[str], flag: str, kind: Callable[[str], Any], place: str
) -> dict[str, Any]:
    """The values in lists such as `a=1,b=2`. A wrong one is told at `place`, with its {name}."""
    values = {}
    for name, text in assignments(",".join(lists).split(","), flag).items():
        try:
            values[name] = kind(text)
        except (ValueError, ArithmeticError):
            cause = f"expected a number, found {shown(text)}"
            raise InputError(cause, place.format(name=name)) from None
    return values
