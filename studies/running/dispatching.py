"""Gives each worker as many runs as it has cores for, and collects the answers.

Dask counts every task as one thread, so it would start four 4-core runs on a 4-core worker. Here a
run goes to a named worker, and only when that has room.
"""

import json
import pickle
from collections import Counter, deque
from collections.abc import Callable, Mapping
from concurrent.futures import CancelledError
from contextlib import suppress
from secrets import token_hex
from threading import Event
from typing import Any, NamedTuple

from ...instances.errors import InputError
from .clusters import require_same_versions
from .hosting import dismiss, make_run
from .records import failure_document
from .tasks import Task

_MOST_ATTEMPTS = 3
_POLL_SECONDS = 0.5
_FETCH_SECONDS = 20
_GOODBYE_SECONDS = 3
_SCHEDULER_SECONDS = 120


class _Flight(NamedTuple):
    worker: str
    future: Any


class Dispatcher:
    """`deliver` gets each task's key and answer, once. `tell` gets a remark on the state."""

    def __init__(
        self,
        client: Any,
        tasks: Mapping[str, Task],
        most_at_once: int | None,
        deliver: Callable[[str, dict[str, Any]], None],
        tell: Callable[[str], None],
    ) -> None:
        self._client, self._tasks, self._deliver, self._tell = client, tasks, deliver, tell
        self._most_at_once = most_at_once or len(tasks)
        self._study = token_hex(8)
        self._waiting = deque(tasks)
        self._flights: dict[str, _Flight] = {}
        self._attempts: Counter[str] = Counter()
        self._vetted: set[str] = set()
        self._closing: set[str] = set()
        self._faulty: set[str] = set()
        self._news = Event()

    def run(self) -> None:
        try:
            while self._waiting or self._flights:
                threads = self._workers()
                self._recall(threads)
                self._launch(self._usable(threads))
                self._tell("" if threads else "waiting for a worker to join the cluster")
                self._news.wait(_POLL_SECONDS)
                self._news.clear()
                self._collect(_FETCH_SECONDS)
        except KeyboardInterrupt:
            self._collect(_GOODBYE_SECONDS)
            raise
        finally:
            self._dismiss()

    def _workers(self) -> dict[str, int]:
        """The threads of each worker that is there now."""
        client = self._client
        try:
            threads: dict[str, int] = client.nthreads(callback_timeout=_SCHEDULER_SECONDS)
        except (OSError, RuntimeError, AttributeError, CancelledError):
            cause = "the scheduler is gone; finished runs are saved, and the same call resumes"
            raise InputError(cause, "cluster") from None
        for worker in threads.keys() - self._vetted:
            # One that does not answer is leaving, or will be asked again.
            with suppress(OSError, KeyError):
                require_same_versions(client, worker)
                self._vetted.add(worker)
        return {worker: count for worker, count in threads.items() if worker in self._vetted}

    def _usable(self, threads: Mapping[str, int]) -> dict[str, int]:
        """A worker that fails at once is always free, and would use up every run's attempts."""
        staying = threads.keys() - self._closing
        return {worker: threads[worker] for worker in sorted(staying - self._faulty or staying)}

    def _recall(self, threads: Mapping[str, int]) -> None:
        for key, flight in list(self._flights.items()):
            if flight.worker not in threads:
                self._try_again(key, "its worker left the cluster")

    def _try_again(self, key: str, cause: str) -> None:
        self._flights.pop(key).future.release()
        if self._attempts[key] < _MOST_ATTEMPTS:
            self._waiting.appendleft(key)
        else:
            self._deliver(key, failure_document("failed", f"{cause}, in {_MOST_ATTEMPTS} attempts"))

    def _launch(self, threads: Mapping[str, int]) -> None:
        free = Counter(threads)
        for key, flight in self._flights.items():
            free[flight.worker] -= self._tasks[key].workers
        while free and self._waiting and len(self._flights) < self._most_at_once:
            needed, (worker, room) = self._tasks[self._waiting[0]].workers, free.most_common(1)[0]
            if needed > max(threads.values()):
                raise InputError(
                    f"a run needs {needed} cores, but the largest worker has "
                    f"{max(threads.values())}; start workers with --nthreads {needed}",
                    "cluster",
                )
            if needed > room:
                return
            free[worker] -= needed
            self._submit(self._waiting.popleft(), worker)

    def _submit(self, key: str, worker: str) -> None:
        self._attempts[key] += 1
        name = f"shopwright-{self._study}-{key}-{self._attempts[key]}"
        task = pickle.dumps(self._tasks[key])
        # Dask would take an argument that equals a key for that task's result.
        arguments = (self._study, name.encode(), task)
        future = self._client.submit(make_run, *arguments, key=name, workers=[worker])
        future.add_done_callback(lambda _: self._news.set())
        self._flights[key] = _Flight(worker, future)

    def _collect(self, patience: float) -> None:
        for key, flight in list(self._flights.items()):
            if not flight.future.done():
                continue
            try:
                answer = json.loads(flight.future.result(timeout=patience))
            except TimeoutError:  # its worker may have gone with the answer
                continue
            except (Exception, CancelledError) as error:
                closing = isinstance(error, InterruptedError)
                (self._closing if closing else self._faulty).add(flight.worker)
                self._try_again(key, f"{type(error).__name__}: {error}")
            else:
                self._deliver(key, answer)
                self._flights.pop(key).future.release()

    def _dismiss(self) -> None:
        dismiss(self._study)  # a local cluster's processes are our own children
        with suppress(Exception, CancelledError):
            self._client.run(
                dismiss, self._study, on_error="ignore", callback_timeout=_GOODBYE_SECONDS
            )
