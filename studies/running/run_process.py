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
from platformdirs import user_cache_path

from ...instances.errors import InputError
from ...instances.formats.documents import to_plain
from ...instances.formats.reading import read
from ...runs.children import serve
from ...runs.result import ContradictionError
from ...solving.fronts.pareto import Front, pareto
from ...solving.methods import PAPER_METHODS, load_method
from ...solving.solve import solve
from .records import failure_document, result_document
from .tasks import Task

_LIBRARIES = ("shopwright", "ortools", "highspy", "pyomo", "numba", "numpy")


def answer(task: Task) -> dict[str, Any]:
    try:
        _warm_up(task.method, task.seed_from_cp)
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


@cache
def _warm_up(method: str, seed_from_cp: bool) -> None:
    """Solve a tiny problem, so that a process's first run is no slower than its later ones."""
    problem = read("yun-kim-3x3")
    if method not in PAPER_METHODS:
        load_method(method)
    with ExitStack() as turn:
        if method not in ("cp", "mip"):
            turn.enter_context(_after_any_compiling("papers" if method in PAPER_METHODS else "own"))
        solve(problem, method=method, iterations=1, workers=1)
    if seed_from_cp or method == "hybrid":
        _warm_up("cp", False)


@contextmanager
def _after_any_compiling(kernels: str) -> Iterator[None]:
    """The first process to come compiles. The others wait for it, then all load its code."""
    import numba  # noqa: F401 - slow, and needs no turn

    with ExitStack() as held:
        # Without a writable cache there is no code to share, and so nothing to wait for.
        with suppress(OSError):
            path = user_cache_path("shopwright", ensure_exists=True) / f"{kernels}-kernels.lock"
            try:
                held.enter_context(locket.lock_file(path, timeout=0))
            except locket.LockError:
                with locket.lock_file(path):
                    pass
        yield


if __name__ == "__main__":
    serve(lambda task, send: send(json.dumps(answer(pickle.loads(task)))))
