"""Make many runs on a Dask cluster, save each as it ends, and never make one twice."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from ...instances.errors import InputError, located, shown
from ...instances.extras import require_extra
from ...instances.files import FilePath, require_writable
from ...instances.numbers import count
from ...solving.running import available_cores
from .records import Record, load_record, save_record
from .tasks import Task, run_keys

PAGE = "index.html"

Saved = TypeVar("Saved")


def run_tasks(
    tasks: Iterable[Task],
    folder: FilePath,
    *,
    cluster: str | None = None,
    processes: int | None = None,
    progress: bool = False,
) -> list[Record]:
    """A record for each task, in the tasks' order, kept in `folder`/runs.

    Only runs that are missing there, or that failed, are made. Equal tasks share one run. Ctrl-C
    raises `KeyboardInterrupt` once every finished run is saved and every other is ended.

    Args:
        tasks: What to run. They start in this order.
        folder: Made if it is missing.
        cluster: A Dask scheduler's address. Without one, a cluster is started on loopback.
        processes: The most runs at a time; as many as there are cores for unless given.
        progress: Show a progress bar on standard error.
    """
    tasks, runs = list(tasks), make_folder(folder) / "runs"
    records = reuse_or_make(tasks, runs, _finished, save_record, cluster, processes, progress)
    return [replace(record, task=task) for record, task in zip(records, tasks, strict=True)]


def _finished(task: Task, path: Path) -> Record | None:
    record = load_record(task, path)
    return record if record and record.status != "failed" else None


def reuse_or_make(
    tasks: Sequence[Task],
    folder: Path,
    load: Callable[[Task, Path], Saved | None],
    save: Callable[[Task, dict[str, Any], Path], Saved],
    cluster: str | None,
    processes: int | None,
    progress: bool,
) -> list[Saved]:
    """For each task, what `load` finds in its file, or else what `save` makes of a new answer."""
    with located("processes"):
        processes = None if processes is None else count(processes)
    if cluster is not None and not (isinstance(cluster, str) and cluster.strip()):
        cause = f"expected an address such as tcp://HOST:8786, found {shown(cluster)}"
        raise InputError(cause, "cluster")
    keys = run_keys(tasks)
    distinct = dict(zip(keys, tasks, strict=True))
    paths = {key: folder / f"{key}.json" for key in distinct}
    saved = {key: found for key, task in distinct.items() if (found := load(task, paths[key]))}
    if missing := {key: task for key, task in distinct.items() if key not in saved}:
        require_extra("studies", "distributed")
        make_folder(folder, paths[next(iter(missing))].name)
        from .clusters import existing_cluster, local_cluster
        from .dispatching import Dispatcher
        from .progress import ProgressBar

        def deliver(key: str, answer: dict[str, Any]) -> None:
            saved[key] = save(missing[key], answer, paths[key])
            bar.advance()

        widest = max(task.workers for task in missing.values())
        at_once = min(processes or 0, len(missing))
        cores = at_once * widest or max(available_cores(), widest)
        with (
            existing_cluster(cluster) if cluster else local_cluster(cores) as client,
            closing(ProgressBar(len(distinct), len(saved), progress)) as bar,
        ):
            Dispatcher(client, missing, processes, deliver, bar.tell).run()
    return [saved[key] for key in keys]


def make_folder(folder: FilePath, *files: str) -> Path:
    """Refuse now if these files could not be saved in it after a long study."""
    path = Path(folder)
    try:
        path.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise InputError("expected a folder, but this is a file", file=str(path)) from None
    except OSError as error:
        raise InputError(f"the folder cannot be made: {error.strerror}", file=str(path)) from None
    for name in files:
        require_writable(path / name)
    return path
