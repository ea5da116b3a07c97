"""Pareto fronts on the cluster, each saved as it ends and checked again when it is read."""

from collections import deque
from collections.abc import Iterable, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from ...instances.errors import SolverError
from ...instances.files import read_text, write_text
from ...instances.formats.documents import schedule_from_document
from ...instances.formats.json_text import format_json, parse_json
from ...instances.numbers import Number
from ...solving.fronts.pareto import pareto
from ...solving.running import available_cores
from ...validation.checker import check
from ..running.runner import make_folder
from ..running.tasks import Task, run_keys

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
    tasks = list(tasks)
    paths = [folder / "fronts" / f"{key}.json" for key in run_keys(tasks)]
    fronts, missing = {}, {}
    for path, task in zip(paths, tasks, strict=True):
        try:
            fronts[path] = _checked(task, parse_json(read_text(path)))._replace(reused=True)
        except (SolverError, LookupError, TypeError, ValueError):
            missing[path] = task
    if missing:
        make_folder(folder / "fronts")
        fronts |= _make_fronts(missing, len(fronts), cluster, processes, progress)
    return [fronts[path] for path in paths]


def _make_fronts(
    tasks: Mapping[Path, Task], done: int, cluster: str | None, processes: int | None, shown: bool
) -> dict[Path, FoundFront]:
    from distributed import as_completed

    from ..running.clusters import existing_cluster, local_cluster
    from ..running.progress import ProgressBar

    waiting, fronts = deque(tasks), {}
    flying: dict[object, Path] = {}
    with (
        existing_cluster(cluster)
        if cluster
        else local_cluster(min(processes or available_cores(), len(tasks))) as client,
        closing(ProgressBar(done + len(tasks), done, shown)) as bar,
    ):
        arrivals = as_completed(loop=client.loop)
        while waiting or flying:
            while waiting and len(flying) < (processes or len(tasks)):
                path = waiting.popleft()
                future = client.submit(_front_text, tasks[path], pure=False)
                flying[future] = path
                arrivals.add(future)
            future = next(arrivals)
            path, text = flying.pop(future), future.result()
            fronts[path] = _checked(tasks[path], parse_json(text))
            write_text(path, text)
            bar.advance()
    return fronts


def _front_text(task: Task) -> str:
    front = pareto(
        task.problem,
        method=task.method,
        time_limit=task.time_limit,
        iterations=task.iterations,
        workers=task.workers,
        seed=task.seed,
        parameters=task.parameters,
    )
    return format_json({"settings": task.settings(), **front.to_dict()})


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
    return sum(not any(_dominates(rival, point) for rival in rivals) for point in points)


def _dominates(one: Point, other: Point) -> bool:
    return one != other and all(ours <= theirs for ours, theirs in zip(one, other, strict=True))
