"""`shopwright tune`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from typer import Exit

from . import options, study_options
from .console import ExitCode, print_json, remark, say

if TYPE_CHECKING:
    from ..studies.tuning.outcome import Tuning


def command(
    source: options.ProblemArgument,
    seeds: study_options.Seeds = 5,
    objective: options.Objective = None,
    layout: options.Layout = None,
    number: options.ProblemNumber = None,
    out: study_options.Folder = Path("tuning"),
    cluster: study_options.Cluster = None,
    processes: study_options.Processes = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Find the best settings of the genetic algorithm gast, by a designed experiment.

    It makes 81 runs for each seed, tests each factor's effect, and ends with a solve command.
    """
    from ..studies.tuning.tune import tune

    with study_options.resumable(out):
        tuning = tune(
            source,
            seeds=seeds,
            objective=objective,
            out=out,
            cluster=cluster,
            processes=processes,
            progress_bar=not quiet,
            layout=layout,
            number=number,
        )
    if as_json:
        print_json(tuning.to_dict())
        if not quiet:
            remark("\n".join([*tuning.notes, _wrote(tuning)]))
    else:
        say("\n".join(_summary(tuning)))
    raise Exit(_exit_code(tuning))


def _summary(tuning: Tuning) -> list[str]:
    from ..studies.tables import to_lines
    from ..studies.tuning.writing import advice, anova_table, effects_table

    runs = f"{len(tuning.runs)} runs of {tuning.method} ({tuning.reused} reused)"
    head = f"{tuning.problem.name}: {runs}, judged by {tuning.objective}"
    if not tuning.parameters:
        return [head, *tuning.notes, _wrote(tuning)]
    return [
        *(head, ""),
        *(*to_lines(effects_table(tuning.effects)), ""),
        *(*to_lines(anova_table(tuning.anova)), ""),
        *(*tuning.notes, advice(tuning.anova), _wrote(tuning), ""),
        *("The best settings:", tuning.command),
    ]


def _wrote(tuning: Tuning) -> str:
    from ..studies.tuning.writing import PAGE

    return f"Wrote {tuning.folder / PAGE}, and the tables beside it"


def _exit_code(tuning: Tuning) -> ExitCode:
    statuses = {run["status"] for run in tuning.runs}
    if "failed" in statuses:
        return ExitCode.FAULT
    if tuning.parameters:
        return ExitCode.YES
    return ExitCode.NO if "infeasible" in statuses else ExitCode.NO_ANSWER
