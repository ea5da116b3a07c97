"""`shopwright reproduce`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from . import options, study_options
from .console import ExitCode

Papers = Annotated[
    list[str] | None,
    Argument(
        metavar="[PAPER]...", help="zhang-gen, kim-gen, pongcharoen, yun-kim; all unless given."
    ),
]
Quick = Annotated[
    bool, Option("--quick", help="Only try the machinery: small problems, hardly any search.")
]
Seeds = Annotated[
    int | None,
    Option(
        "--seeds", metavar="N", help="Runs for every row; what fits a few minutes unless given."
    ),
]


def command(
    papers: Papers = None,
    quick: Quick = False,
    seeds: Seeds = None,
    cluster: study_options.Cluster = None,
    processes: study_options.Processes = None,
    out: study_options.Folder = Path("reproduction"),
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Compute the four papers' result tables anew, and judge each printed figure.

    It writes the tables and an HTML page. Each run is saved as it ends, and the same command again
    makes only the runs that are missing.
    """
    from ..reports.wording import counted
    from ..studies.reproduction.outcome import judged_tables
    from ..studies.reproduction.reproduce import reproduce
    from ..studies.tables import to_lines

    with study_options.resumable(out):
        outcome = reproduce(
            papers,
            quick=quick,
            seeds=seeds,
            cluster=cluster,
            processes=processes,
            out=out,
            progress_bar=not quiet,
        )
    closing = [
        *outcome.notes,
        "Verdicts: " + ", ".join(f"{number} {word}" for word, number in outcome.verdicts.items()),
        f"{counted(outcome.runs, 'run')}, {outcome.reused:,} of them reused",
        study_options.wrote(out),
    ]
    report = []
    for name, table in judged_tables(outcome).items():
        report += [f"{table.caption} ({name})", *to_lines(table), ""]
    study_options.print_study(outcome, report + closing, closing, as_json, quiet)
    if outcome.failed:
        raise Exit(ExitCode.FAULT)
