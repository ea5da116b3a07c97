"""`shopwright tune`."""

from pathlib import Path

from typer import Exit

from . import options, study_options
from .console import ExitCode


def command(
    source: options.ProblemArgument,
    seeds: study_options.Seeds = 5,
    objective: options.Objective = None,
    layout: options.Layout = None,
    number: options.ProblemNumber = None,
    columns: options.Columns = None,
    table_settings: options.TableSettings = None,
    encoding: options.Encoding = None,
    out: study_options.Folder = Path("tuning"),
    cluster: study_options.Cluster = None,
    processes: study_options.Processes = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Find the best settings of the genetic algorithm gast, by a designed experiment.

    It makes 81 runs for each seed, tests each factor's effect, and ends with a solve command.
    """
    from ..studies.tables import to_lines
    from ..studies.tuning.tune import tune

    tables = options.for_tables(columns, table_settings, encoding)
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
            **tables,
        )
    # Only now, for `tune` has checked that the libraries for studies are installed.
    from ..studies.tuning.writing import advice, anova_table, effects_table

    runs = f"{len(tuning.runs)} runs of {tuning.method} ({tuning.reused} reused)"
    head = f"{tuning.problem.name}: {runs}, judged by {tuning.objective}"
    wrote = study_options.wrote(tuning.folder)
    report = [head, *tuning.notes, wrote]
    if tuning.parameters:
        report = [
            *(head, ""),
            *(*to_lines(effects_table(tuning.effects)), ""),
            *(*to_lines(anova_table(tuning.anova)), ""),
            *(*tuning.notes, advice(tuning.anova), wrote, ""),
            *("The best settings:", tuning.command),
        ]
    study_options.print_study(tuning, report, [*tuning.notes, wrote], as_json, quiet)
    statuses = {run["status"] for run in tuning.runs}
    if "failed" in statuses:
        raise Exit(ExitCode.FAULT)
    if not tuning.parameters:
        raise Exit(ExitCode.NO if "infeasible" in statuses else ExitCode.NO_ANSWER)
