"""From a problem to the best settings of `gast` for it."""

import os
import shlex
from collections.abc import Mapping, Sequence
from typing import Any, cast

from ...instances.errors import InputError, located
from ...instances.extras import require_extra
from ...instances.files import FilePath, spare_input
from ...instances.formats.documents import to_plain
from ...instances.formats.reading import read
from ...instances.numbers import count
from ...instances.problem import Problem
from ...solving.paper_methods import paper_method
from ...solving.running import with_objective
from ..running.records import Record
from ..running.runner import PAGE, make_folder, run_tasks
from .design import METHOD, parameters_of
from .outcome import Row, Tuning

_MOST_SEEDS = 1000
_FILES = (PAGE, "runs.csv", "anova.csv", "effects.csv")


def tune(
    problem: Problem | FilePath,
    *,
    seeds: int = 5,
    objective: str | Sequence[str] | None = None,
    layout: str | None = None,
    number: int | None = None,
    columns: Mapping[str, str] | None = None,
    settings: Mapping[str, object] | None = None,
    encoding: str | None = None,
    cluster: str | None = None,
    processes: int | None = None,
    out: FilePath = "tuning",
    progress_bar: bool = False,
) -> Tuning:
    """Find the best settings of the method "gast" by a designed experiment of 81 runs a seed.

    Runs that the folder `out` holds already are not made again. The arguments are those of
    `compare`.
    """
    require_extra("studies", "distributed", "scipy", "statsmodels")
    from .experiment import analyse, design_tasks
    from .writing import write_tuning

    source = os.fspath(problem) if isinstance(problem, str | os.PathLike) else None
    how: dict[str, Any] = {"layout": layout, "number": number, "encoding": encoding}
    given = problem if source is None else read(source, columns=columns, settings=settings, **how)
    tuned = with_objective(cast(Problem, given), objective)
    paper_method(METHOD, tuned, {})  # one refusal, in place of one for each run
    tasks = design_tasks(tuned, checked_seeds(seeds))
    folder = make_folder(out, *_FILES)
    if source:
        spare_input(source, "problem", (folder / name for name in _FILES))
    records = run_tasks(tasks, folder, cluster=cluster, processes=processes, progress=progress_bar)
    findings = analyse(records)
    objectives = None if objective is None else ",".join(tuned.objective)
    words = _words(source, **how, objective=objectives)
    words += [*_pairs("--column", columns), *_pairs("--setting", settings)]
    parameters = parameters_of(findings.best) if findings.best else {}
    words += ["--method", METHOD, *_pairs("--set", parameters)]
    command = shlex.join(["shopwright", "solve", *words])
    tuning = Tuning(
        problem=tuned,
        method=METHOD,
        objective=findings.objective,
        parameters=parameters,
        command=command if parameters else "",
        anova=[source._asdict() for source in findings.anova],
        effects=[effect._asdict() for effect in findings.effects],
        runs=[_row(record, findings.objective) for record in records],
        reused=sum(record.reused for record in records),
        notes=findings.notes,
        folder=folder,
    )
    write_tuning(tuning, findings)
    return tuning


def checked_seeds(seeds: object) -> int:
    with located("seeds"):
        if (number := count(seeds)) > _MOST_SEEDS:
            raise InputError(f"expected at most {_MOST_SEEDS:,}, found {number:,}")
    return number


def _words(source: str | None, **flags: object) -> list[str]:
    """How a command names the problem. One that has no file gets a place to fill in."""
    words = ["PROBLEM" if source is None else f"./{source}" if source[0] == "-" else source]
    for flag, value in flags.items():
        words += [] if value is None else [f"--{flag}", str(value)]
    return words


def _pairs(flag: str, values: Mapping[str, object] | None) -> list[str]:
    return [word for name, value in (values or {}).items() for word in (flag, f"{name}={value}")]


def _row(record: Record, objective: str) -> Row:
    value = record.objectives.get(objective)
    return {
        **record.task.parameters,
        "seed": record.task.seed,
        "status": record.status,
        "value": None if value is None else to_plain(value),
        "seconds": record.seconds,
    }
