"""The flags, the handling of Ctrl-C, and the ending that the commands for studies share."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from .console import Documented, ExitCode, print_json, remark, say

Cluster = Annotated[
    str | None,
    Option(
        "--cluster", metavar="ADDRESS", help="A Dask scheduler to use in place of this computer."
    ),
]
Processes = Annotated[
    int | None,
    Option("--processes", metavar="N", help="The most runs at a time; all that fit unless given."),
]
CoresPerRun = Annotated[
    int,
    Option(
        "--workers", metavar="N", help="Cores for each run; 1 unless given.", show_default=False
    ),
]
Seeds = Annotated[int, Option("--seeds", metavar="N", help="Repeat with the seeds 0 to N-1.")]
Folder = Annotated[
    Path,
    Option(
        "--out",
        metavar="DIR",
        readable=False,
        help="The folder for the runs, tables and page. Runs that are already there are reused.",
    ),
]


@contextmanager
def resumable(folder: Path) -> Iterator[None]:
    """Around a study's runs: on Ctrl-C, say that nothing is lost."""
    try:
        yield
    except KeyboardInterrupt:
        remark(f"Interrupted. Finished runs are saved in {folder}; the same command resumes.")
        raise Exit(ExitCode.INTERRUPTED) from None


def print_study(
    study: Documented, report: list[str], closing: list[str], as_json: bool, quiet: bool
) -> None:
    """With --json, only the `closing` lines of the report are shown, on standard error."""
    if not as_json:
        say("\n".join(report))
        return
    print_json(study.to_dict())
    if not quiet:
        remark("\n".join(closing))


def wrote(folder: Path) -> str:
    from ..studies.running.runner import PAGE

    return f"Wrote {folder / PAGE}, and the tables beside it"
