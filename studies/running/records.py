"""A finished run, and its file: a schedule file with one more section, `run`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal

from ...instances.errors import InputError, SolverError, located
from ...instances.files import read_text, write_text
from ...instances.formats.documents import SCHEDULE_FORMAT, schedule_from_document
from ...instances.formats.json_text import format_json, parse_json, require_format
from ...instances.formats.reading import read_schedule
from ...instances.numbers import Number, simplest, to_text
from ...instances.schedule import Schedule
from ...runs.result import Progress, Result
from ...validation.checker import check
from .tasks import Task

RUN_FORMAT = "shopwright-run/1"

RunStatus = Literal["optimal", "feasible", "infeasible", "unknown", "refused", "failed"]

# What reading raises when a field is missing or of another type.
_MALFORMED = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError)


@dataclass(frozen=True, kw_only=True)
class Record:
    """What came of a task.

    `objectives` holds the checker's values of all objectives, and is empty without a schedule.
    `bounds` and `history` cover those that were asked for. A run is `refused` when its method
    cannot honour the problem's rules; `message` then says why, as it does for one that `failed`.
    """

    task: Task
    status: RunStatus
    objectives: Mapping[str, Number]
    bounds: Mapping[str, Number]
    seconds: float
    history: tuple[Progress, ...] = field(default=(), repr=False)
    message: str = ""
    versions: Mapping[str, str] = field(default_factory=dict, repr=False)
    path: Path = Path()
    reused: bool = False

    @property
    def value(self) -> Number | None:
        """The first objective's value."""
        return self.objectives.get(self.task.problem.objective[0])

    @property
    def bound(self) -> Number | None:
        """What this run proved about the first objective."""
        return self.bounds.get(self.task.problem.objective[0])

    def schedule(self) -> Schedule | None:
        """Read from the run's file, because a study's schedules need not all fit in memory."""
        return read_schedule(self.path) if self.objectives else None


def result_document(result: Result, versions: Mapping[str, str]) -> dict[str, Any]:
    # A bound such as 1/3 must stay exact, or "optimal" could not be told from "nearly".
    bounds = {name: str(bound) for name, bound in result.bounds.items()}
    return {**result.to_dict(), "run": {"exact_bounds": bounds, "versions": dict(versions)}}


def failure_document(
    status: Literal["refused", "failed"], message: str, **details: object
) -> dict[str, Any]:
    return {"status": "unknown", "run": {"outcome": status, "message": message, **details}}


def save_record(task: Task, document: Mapping[str, Any], path: Path) -> Record:
    """Check a worker's answer and save it. One that does not pass is saved as a failure."""
    text = _file_text(task, document, path)
    try:
        record = _checked(task, parse_json(text), path, reused=False)
    except (SolverError, *_MALFORMED) as error:
        cause = f"the worker's answer did not pass the checker: {error}"
        return save_record(task, failure_document("failed", cause, evidence=document), path)
    write_text(path, text)
    return record


def load_record(task: Task, path: Path) -> Record | None:
    """The saved run, checked again, or None if it is missing, damaged or wrong."""
    try:
        document = parse_json(read_text(path))
        stated = document["run"]["format"]
    except _MALFORMED:
        return None
    with located(file=str(path)):
        require_format({"format": stated}, RUN_FORMAT)
    try:
        return _checked(task, document, path, reused=True)
    except (SolverError, *_MALFORMED):
        return None


def _file_text(task: Task, document: Mapping[str, Any], path: Path) -> str:
    run = {"format": RUN_FORMAT, "key": path.stem, "settings": task.settings(), **document["run"]}
    head = {"format": SCHEDULE_FORMAT, "problem": task.problem.name, "method": task.method}
    head["run"] = ""
    return format_json({**head, **document, "run": run})


def _checked(task: Task, document: dict[str, Any], path: Path, reused: bool) -> Record:
    run = document["run"]
    if run["key"] != path.stem:
        raise InputError("it is another run's file")
    bounds = {name: simplest(Fraction(text)) for name, text in run.get("exact_bounds", {}).items()}
    objectives: Mapping[str, Number] = {}
    status: RunStatus
    if "outcome" in run:
        status = "refused" if run["outcome"] == "refused" else "failed"
    elif document["status"] in ("infeasible", "unknown"):
        status = document["status"]
    else:
        objectives = _checked_values(task, schedule_from_document(document), bounds)
        proven = all(objectives[name] == bounds[name] for name in task.problem.objective)
        status = "optimal" if proven else "feasible"
    return Record(
        task=task,
        status=status,
        objectives=objectives,
        bounds=bounds,
        seconds=float(document.get("seconds", 0)),
        history=tuple(map(_moment, document.get("history", ()))),
        message=str(run.get("message") or "; ".join(document.get("notes", ()))),
        versions={name: str(number) for name, number in run.get("versions", {}).items()},
        path=path,
        reused=reused,
    )


def _checked_values(
    task: Task, schedule: Schedule, bounds: Mapping[str, Number]
) -> Mapping[str, Number]:
    verification = check(task.problem, schedule)
    if not verification:
        raise SolverError(verification.violations[0].message)
    for name in task.problem.objective:
        if bounds[name] > verification.objectives[name]:
            raise SolverError(f"its bound on {name}, {to_text(bounds[name])}, is above its value")
    return verification.objectives


def _moment(entry: Mapping[str, Any]) -> Progress:
    values, bounds = (
        {name: simplest(Fraction(number)) for name, number in entry[part].items()}
        for part in ("objectives", "bounds")
    )
    return Progress(float(entry["seconds"]), values, bounds)
