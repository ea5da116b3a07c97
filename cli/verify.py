"""`shopwright verify`."""

from collections.abc import Iterable
from decimal import Decimal, InvalidOperation
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from ..instances.errors import InputError, shown
from . import options
from .console import ExitCode, print_json, say
from .failures import evidence_about

if TYPE_CHECKING:
    from ..instances.problem import Problem
    from ..instances.schedule import Schedule
    from ..solving.proofs.claims import Judgement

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
        help="A value said to be optimal. Repeat it for objectives in priority order.",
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
    out: options.Out = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Check a schedule against every rule, or judge a claimed optimum.

    With a SCHEDULE, --out draws its Gantt chart (.png, .svg, .pdf). With --claim, --out writes the
    best schedule that was found (.json) or its chart.
    """
    from ..instances.formats.reading import read, read_schedule
    from ..reports.formats import CHART_SUFFIXES, RESULT_SUFFIXES
    from .outputs import require_outputs

    if (schedule is None) == (not claim):
        raise InputError("give either a SCHEDULE to check or a --claim, such as makespan=46")
    files = out or []
    require_outputs(files, RESULT_SUFFIXES if claim else CHART_SUFFIXES, source)
    problem = read(source, layout=layout, number=number)
    if schedule is not None:
        raise Exit(_check(problem, read_schedule(schedule, problem=problem), files, as_json, quiet))

    from ..solving.proofs.claims import judge_claim
    from .live import live_progress

    values = _claimed_values(claim or [])
    with evidence_about(problem), live_progress(quiet) as progress:
        judgement = judge_claim(
            problem, values, time_limit=time_limit, workers=workers, seed=seed, progress=progress
        )
    raise Exit(_hand_over(judgement, files, as_json, quiet))


def _claimed_values(claims: Iterable[str]) -> dict[str, Any]:
    """Decimals, which keep every digit that was typed. The judge checks their names and range."""
    values = {}
    words = (word for claim in claims for word in claim.split(","))
    for name, text in options.assignments(words, "--claim").items():
        try:
            values[name] = Decimal(text)
        except InvalidOperation:
            raise InputError(
                f"expected a number, found {shown(text)}", f"--claim, {name}"
            ) from None
    return values


def _check(
    problem: "Problem", schedule: "Schedule", files: list[Path], as_json: bool, quiet: bool
) -> ExitCode:
    from ..reports.writing import write
    from ..validation.checker import check
    from .outputs import saving
    from .summary import verification_lines

    verification = check(problem, schedule)
    with saving(as_json, quiet) as saver:
        if as_json:
            print_json(verification.to_dict())
        else:
            say("\n".join(verification_lines(problem, verification)))
        saver.save(files, partial(write, schedule, problem=problem))
    return ExitCode.YES if verification else ExitCode.NO


def _hand_over(judgement: "Judgement", files: list[Path], as_json: bool, quiet: bool) -> ExitCode:
    from ..reports.writing import write
    from .outputs import saving
    from .summary import judgement_lines

    result = judgement.result
    with saving(as_json, quiet) as saver:
        if as_json:
            print_json(judgement.to_dict())
        else:
            say("\n".join(judgement_lines(judgement)))
        saver.save_found(files, partial(write, result), result.schedule is not None)
    return _EXIT_CODES[judgement.verdict]
