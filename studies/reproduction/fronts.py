"""Pareto fronts on the cluster, each saved as it ends and checked again when it is read."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ...instances.errors import SolverError
from ...instances.files import read_text, write_text
from ...instances.formats.documents import schedule_from_document
from ...instances.formats.json_text import format_json, parse_json
from ...instances.numbers import Number
from ...runs.frontier import within
from ...validation.checker import check
from ..running.runner import reuse_or_make
from ..running.tasks import Task

Point = tuple[Number, ...]


class FoundFront(NamedTuple):
    """The checker's values of a front's schedules. `complete` says that no other exists."""

    points: frozenset[Point]
    complete: bool
    reused: bool = False


def run_fronts(
    tasks: Iterable[Task], folder: Path, cluster: str | None, processes: int | None, progress: bool
) -> list[FoundFront]:
    """As `run_tasks`, but each task stands for a call of `pareto`."""
    tasks = [replace(task, front=True) for task in tasks]
    return reuse_or_make(tasks, folder / "fronts", _load, _save, cluster, processes, progress)


def _load(task: Task, path: Path) -> FoundFront | None:
    try:
        return _checked(task, parse_json(read_text(path)))._replace(reused=True)
    except (SolverError, LookupError, TypeError, ValueError):
        return None


def _save(task: Task, answer: Mapping[str, Any], path: Path) -> FoundFront:
    if "schedules" not in answer:
        raise SolverError(f"{task.method} gave no front: {answer['run']['message']}")
    text = format_json({"settings": task.settings(), **answer})
    front = _checked(task, parse_json(text))
    write_text(path, text)
    return front


def _checked(task: Task, document: Mapping[str, Any]) -> FoundFront:
    points = set()
    for entry in document["schedules"]:
        verification = check(task.problem, schedule_from_document(entry))
        if not verification:
            cause = verification.violations[0].message
            raise SolverError(f"a schedule of {task.method}'s front breaks a rule: {cause}")
        points.add(tuple(verification.objectives[name] for name in task.problem.objective))
    return FoundFront(frozenset(points), document["complete"] is True)


def surviving(points: Iterable[Point], rivals: Iterable[Point]) -> int:
    """How many of the points no rival dominates."""
    rivals = set(rivals)
    return sum(not any(within(rival, point) for rival in rivals - {point}) for point in points)
