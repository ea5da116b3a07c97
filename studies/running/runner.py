"""Make many runs on a Dask cluster, save each as it ends, and never make one twice."""

from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...instances.errors import InputError, located, shown
from ...instances.extras import require_extra
from ...instances.files import FilePath, require_writable
from ...instances.numbers import count
from ...solving.running import available_cores
from .records import Record, load_record, save_record
from .tasks import Task, run_keys

__all__ = ["Record", "Task", "make_folder", "run_tasks"]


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
    with located("processes"):
        processes = None if processes is None else count(processes)
    if cluster is not None and not (isinstance(cluster, str) and cluster.strip()):
        cause = f"expected an address such as tcp://HOST:8786, found {shown(cluster)}"
        raise InputError(cause, "cluster")
    tasks = list(tasks)
    keys = run_keys(tasks)
    distinct = dict(zip(keys, tasks, strict=True))
    runs = make_folder(make_folder(folder) / "runs")
    saved = {key: load_record(task, runs / f"{key}.json") for key, task in distinct.items()}
    records = {key: record for key, record in saved.items() if record and record.status != "failed"}
    if missing := {key: task for key, task in distinct.items() if key not in records}:
        records |= _make_runs(missing, len(records), runs, cluster, processes, progress)
    return [replace(records[key], task=task) for key, task in zip(keys, tasks, strict=True)]


def make_folder(folder: FilePath) -> Path:
    path = Path(folder)
    try:
        path.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise InputError("expected a folder, but this is a file", file=str(path)) from None
    except OSError as error:
        raise InputError(f"the folder cannot be made: {error.strerror}", file=str(path)) from None
    return path


def _make_runs(
    tasks: Mapping[str, Task],
    done: int,
    runs: Path,
    cluster: str | None,
    processes: int | None,
    progress: bool,
) -> dict[str, Record]:
    require_extra("studies", "distributed")
    require_writable(runs / f"{next(iter(tasks))}.json")
    from .clusters import existing_cluster, local_cluster
    from .dispatching import Dispatcher
    from .progress import ProgressBar

    widest = max(task.workers for task in tasks.values())
    cores = min(processes, len(tasks)) * widest if processes else max(available_cores(), widest)
    records: dict[str, Record] = {}

    def deliver(key: str, answer: dict[str, Any]) -> None:
        records[key] = save_record(tasks[key], answer, runs / f"{key}.json")
        bar.advance()

    with (
        existing_cluster(cluster) if cluster else local_cluster(cores) as client,
        closing(ProgressBar(done + len(tasks), done, progress)) as bar,
    ):
        Dispatcher(client, tasks, processes, deliver, bar.tell).run()
    return records
