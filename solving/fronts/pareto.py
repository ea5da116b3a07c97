"""The trade-offs between two or three objectives, as checked schedules."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from ...instances.errors import InputError, located, unknown
from ...instances.fields import table_of
from ...instances.files import FilePath
from ...instances.formats.documents import to_plain
from ...instances.numbers import Number, exact, simplest
from ...instances.objectives import same_level
from ...instances.problem import Problem
from ...runs.frontier import Frontier
from ...runs.result import ContradictionError, Progress, Result, conclude, in_user_terms
from ...runs.run import Incumbent, Run
from ..running import (
    make_limits,
    prepare,
    problem_of,
    require_parameters,
    require_progress,
    supervise,
    with_objective,
)
from ..unfit import unfit_work
from .front_methods import front_method, load_solvers

FRONT_FORMAT = "shopwright-front/1"

_LARGEST_REFERENCE = 10**40


@dataclass(frozen=True, kw_only=True)
class Front:
    """Checked schedules of which none dominates another, in the order of their values.

    `complete` says that no other trade-off exists; with no schedules, that there is no schedule.
    `hypervolume` is the volume that they dominate below the point `reference`.
    """

    problem: Problem
    method: str
    objective: tuple[str, ...]
    complete: bool
    schedules: tuple[Result, ...]
    hypervolume: float
    reference: Mapping[str, Number]
    seconds: float
    notes: tuple[str, ...] = ()
    interrupted: bool = False

    def __repr__(self) -> str:
        extent = "complete" if self.complete else "not proved complete"
        return f"<Front of {len(self.schedules)} schedules for {self.problem.name!r}, {extent}>"

    def to_dict(self) -> dict[str, Any]:
        """What `shopwright pareto --json` prints. Each schedule is a whole schedule file."""
        remarks = {"notes": self.notes, "interrupted": self.interrupted}
        document = {
            "format": FRONT_FORMAT,
            "problem": self.problem.name,
            "method": self.method,
            "objective": self.objective,
            "complete": self.complete,
            "hypervolume": self.hypervolume,
            "reference": self.reference,
            "seconds": round(self.seconds, 3),
            **{name: remark for name, remark in remarks.items() if remark},
        }
        return {**to_plain(document), "schedules": [found.to_dict() for found in self.schedules]}


def pareto(
    problem: Problem | FilePath,
    *,
    objective: str | Sequence[str] | None = None,
    method: str = "hybrid",
    time_limit: float | None = None,
    iterations: int | None = None,
    workers: int | None = None,
    seed: int = 0,
    parameters: Mapping[str, object] | None = None,
    reference: Mapping[str, object] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Front:
    """Find the trade-offs between two or three objectives, as checked schedules.

    `method` is "hybrid", "cp", "memetic" or "mhga". `reference` is the hypervolume's reference
    point, by objective. The other arguments are those of `solve`.
    """
    problem = with_objective(problem_of(problem), objective)
    if len(problem.objective) not in (2, 3):
        found = ", ".join(problem.objective)
        cause = f"a front needs two or three objectives, such as makespan,flow_time; found {found}"
        raise InputError(cause, "objective")
    require_progress(progress)
    require_parameters(parameters)
    corner = None if reference is None else _checked_reference(reference, problem.objective)
    limits = make_limits(time_limit, iterations, workers, seed)
    if time_limit is None and method == "mhga":
        limits = replace(limits, seconds=math.inf)
    search = front_method(method, problem, parameters or {})

    # The simple bounds stay out of the search's run, which would end on reaching them.
    bounded = prepare(problem, limits)
    run = Run(bounded.shop, replace(limits, seconds=bounded.time_left))
    frontier = Frontier(run)
    interrupted = False
    if bounded.infeasible_by:
        frontier.add_empty((math.inf,) * len(problem.objective), bounded.infeasible_by[0])
    else:
        with run.off_the_clock(""):
            load_solvers(method)
        interrupted = supervise(run, lambda _: search(frontier), progress)
    seconds, complete = run.elapsed, frontier.complete
    schedules = tuple(
        replace(_checked(frontier, bounded, point, method), seconds=seconds, history=())
        for _, point in sorted(frontier.points.items())
    )
    values = [found.objectives for found in schedules]
    corner = corner or _reference_beyond(values)
    return Front(
        problem=run.shop.problem,
        method=method,
        objective=tuple(run.shop.objectives),
        complete=complete,
        schedules=schedules,
        hypervolume=_hypervolume(values, corner),
        reference=corner,
        seconds=seconds,
        notes=(*unfit_work(run.shop), *bounded.notes, *run.notes),
        interrupted=interrupted,
    )


def _checked(frontier: Frontier, bounded: Run, point: Incumbent, method: str) -> Result:
    """The point as a result of its own, whose status and bounds speak of priority order."""
    if frontier.is_empty(point.values):
        schedule = to_plain(bounded.shop.to_schedule(point.plan))
        values = to_plain(in_user_terms(bounded.shop, point.values))
        raise ContradictionError(
            f"{frontier.prover} proved that no schedule reaches {values}, "
            f"but {point.source} gave one",
            {"source": point.source, "schedule": schedule},
        )
    run = Run(bounded.shop, bounded.limits)
    run.offer(point.plan, point.source)
    for proof in (*bounded.proofs, *frontier.proofs(point.values)):
        run.prove(proof.level, proof.bound, proof.source, proof.caps)
    return conclude(run, method)


def _checked_reference(reference: object, objectives: Sequence[str]) -> dict[str, Number]:
    with located("reference"):
        given = table_of(lambda value: exact(value, _LARGEST_REFERENCE))(reference)
        corner: dict[str, Number] = {}
        for name, value in given.items():
            if not (levels := [level for level in objectives if same_level(name, level)]):
                raise unknown("objective of this front", name, objectives)
            corner |= dict.fromkeys(levels, value)
        missing = [name for name in objectives if name not in corner]
        if missing:
            raise InputError(f"needs a value for {' and '.join(missing)}")
    return {name: corner[name] for name in objectives}


def _reference_beyond(points: Sequence[Mapping[str, Number]]) -> dict[str, Number]:
    """A tenth of each objective's range beyond its worst value, or 1 where there is no range."""
    reference = {}
    for name in points[0] if points else ():
        values = [point[name] for point in points]
        margin = Fraction(max(values) - min(values)) / 10 or 1
        reference[name] = simplest(max(values) + margin)
    return reference


def _hypervolume(points: Sequence[Mapping[str, Number]], reference: Mapping[str, Number]) -> float:
    if not points:
        return 0.0
    import moocore

    # Measured from the reference, so that large values close together lose no digits.
    offsets = [[float(point[name] - far) for name, far in reference.items()] for point in points]
    return float(moocore.hypervolume(offsets, ref=[0.0] * len(reference)))
