"""The child process that makes a worker's runs. It answers each pickled task with JSON."""

import json
import pickle
import platform
import traceback
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, partial
from importlib.metadata import version
from typing import Any

import locket

from ...instances.errors import InputError
from ...instances.formats.documents import to_plain
from ...instances.formats.reading import read
from ...runs.children import serve
from ...runs.result import ContradictionError
from ...solving.fronts.pareto import Front, pareto
from ...solving.solve import solve
from .records import failure_document, result_document
from .tasks import Task

_LIBRARIES = ("shopwright", "ortools", "highspy", "pyomo", "numba", "numpy")


def answer(task: Task) -> dict[str, Any]:
    try:
        _warm_up(task)
        search = pareto if task.front else partial(solve, seed_from_cp=task.seed_from_cp)
        found = search(
            task.problem,
            method=task.method,
            time_limit=task.time_limit,
            iterations=task.iterations,
            workers=task.workers,
            seed=task.seed,
            parameters=task.parameters,
        )
    except InputError as error:
        return failure_document("refused", str(error), versions=_versions())
    except Exception as error:
        evidence = to_plain(error.evidence) if isinstance(error, ContradictionError) else None
        return failure_document(
            "failed",
            f"{type(error).__name__}: {error}",
            versions=_versions(),
            evidence=evidence or traceback.format_exc().splitlines(),
        )
    return found.to_dict() if isinstance(found, Front) else result_document(found, _versions())


@cache
def _versions() -> dict[str, str]:
    return {name: version(name) for name in _LIBRARIES} | {
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
    }


def _warm_up(task: Task) -> None:
    """So that a process's first run is like its later ones: no slower, and with no extra time."""
    if task.method == "mip":
        _solve_an_example("mip")
    if task.seed_from_cp or task.method in ("hybrid", "cp"):
        _solve_an_example("cp")
    if task.method not in ("cp", "mip"):
        from ...heuristics.loading import load_cached
        from ...solving.kernels import compile_ahead, needed_for

        if not load_cached(needed := needed_for(task.problem, task.method, task.front)):
            with _turn_to_compile():
                compile_ahead(needed, task.workers)


@cache
def _solve_an_example(method: str) -> None:
    solve(read("yun-kim-3x3"), method=method, iterations=1, workers=1)


@contextmanager
def _turn_to_compile() -> Iterator[None]:
    """One process compiles at a time, so that the others find its code."""
    from ...heuristics.kernel_cache import cache_root

    with ExitStack() as held:
        # Without a writable cache there is no code to share, and so nothing to wait for.
        with suppress(OSError):
            cache_root().mkdir(parents=True, exist_ok=True)
            held.enter_context(locket.lock_file(cache_root() / "compiling.lock"))
        yield


if __name__ == "__main__":
    serve(lambda task, send: send(json.dumps(answer(pickle.loads(task)))))
