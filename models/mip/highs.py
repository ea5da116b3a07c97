"""HiGHS, in a child process: it can be stopped at once, and cannot take the caller down with it."""

import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Self

from ...runs.children import Child, ChildDiedError
from ...runs.run import Run
from .matrix import Matrix

if TYPE_CHECKING:
    from .model import MipFormulation

_GRACE_SECONDS = 0.05
_LARGEST_OPTION = 2**31 - 1
_MOST_STARTS_TO_PRESOLVE = 500  # along longer chains of steps, it takes more time than the search
# With this step of its presolve, HiGHS 1.16.1 calls a feasible model with routes infeasible.
_ENUMERATION = 1 << 16


class Highs:
    """One process serves any number of models. Use it in a `with` block."""

    source = "highs"

    def __init__(self, options: Mapping[str, object] | None = None) -> None:
        self._options = dict(options or {})
        self._child: Child | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._child:
            self._child.end()
            self._child = None

    def minimise(
        self, run: Run, formulation: "MipFormulation", level: int, nodes: int | None
    ) -> Iterator[tuple[str, Any]]:
        """See `Solver.minimise`."""
        is_new = self._child is None
        try:
            child = self._child = self._child or Child(f"{__package__}.highs_child")
        except OSError as error:
            yield "end", f"its process could not be started: {error}"
            return
        matrix = Matrix(formulation.model, lambda: run.done)
        objective = matrix.column(formulation.values[level])
        options: dict[str, object] = {"random_seed": run.limits.seed % _LARGEST_OPTION}
        if run.shop.has_process:
            options["presolve_rule_off"] = _ENUMERATION
        if grid := formulation.variables.grid:
            options["mip_pscost_minreliable"] = 0  # trying each step before branching does not pay
            if any(len(way.starts) > _MOST_STARTS_TO_PRESOLVE for way in grid.all_ways):
                options["presolve"] = "off"
        if nodes is not None:
            options["mip_max_nodes"] = min(nodes, _LARGEST_OPTION)
        start = matrix.encode(formulation.settings(run.best.plan)) if run.best else {}
        task = {"objective": objective, "start": start, "options": options | self._options}
        kind = ""
        try:
            if is_new and not _has_started(child, run):
                return
            child.send(matrix.arrays | task)
            for kind, content in _answers(child, run):
                if kind == "solution":
                    matrix.load(content)
                yield kind, matrix.decode(objective, content) if kind == "bound" else content
        except ChildDiedError as death:
            yield "end", str(death)
        finally:
            if not (kind == "end" or _finishes_soon(child)) or not child.alive:
                self.__exit__()


def _has_started(child: Child, run: Run) -> bool:
    """Wait while it imports HiGHS, which is off the clock like all importing."""
    child.send(None)
    with run.off_the_clock(""):
        return any(True for _ in child.answers(lambda: not run.done))


def _answers(child: Child, run: Run) -> Iterator[tuple[str, Any]]:
    """The answers to one task, up to its end or the run's."""
    for kind, content in child.answers(lambda: not run.done):
        yield kind, content
        if kind == "end":
            return
    # Of what has come but not been read, the newest solution and bound say it all.
    yield from sorted(dict(child.unread()).items(), key=lambda answer: answer[0] == "end")


def _finishes_soon(child: Child) -> bool:
    """Skip the task's remaining answers. A moment's wait is cheaper than a new process."""
    deadline = time.monotonic() + _GRACE_SECONDS
    with suppress(ChildDiedError):
        return any(kind == "end" for kind, _ in child.answers(lambda: time.monotonic() < deadline))
    return False
