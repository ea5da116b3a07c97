"""What a user gets from a solve, and the gate that every schedule passes on the way."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from ..instances.dated_rows import add_dates
from ..instances.errors import SolverError
from ..instances.formats.documents import SCHEDULE_FORMAT, to_plain
from ..instances.numbers import Number, simplest, to_text
from ..instances.problem import Problem
from ..instances.schedule import Schedule
from ..instances.shop import Shop
from ..validation.checker import check
from .changes import Changes
from .run import Incumbent, Moment, Run

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Progress:
    """The best values and bounds at one moment. `objectives` is empty until there is a schedule."""

    seconds: float
    objectives: Mapping[str, Number]
    bounds: Mapping[str, Number]
    activity: str = ""


@dataclass(frozen=True, kw_only=True)
class Result:
    """A checked schedule with its proven bounds, or the reason why there is none."""

    problem: Problem
    method: str
    status: Status
    schedule: Schedule | None
    objectives: Mapping[str, Number]
    bounds: Mapping[str, Number]
    proved_by: tuple[str, ...]
    seconds: float
    history: tuple[Progress, ...] = field(default=(), repr=False)
    conflict: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    interrupted: bool = False
    changes: Changes | None = field(default=None, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The schedule file's content."""
        remarks = {"conflict": self.conflict, "notes": self.notes, "interrupted": self.interrupted}
        document = {
            "format": SCHEDULE_FORMAT,
            "problem": self.problem.name,
            "method": self.method,
            "status": self.status,
            "proved_by": self.proved_by,
            "objectives": self.objectives,
            "bounds": self.bounds,
            "seconds": round(self.seconds, 3),
            **{name: remark for name, remark in remarks.items() if remark},
            **({"changes": self.changes.to_dict()} if self.changes else {}),
            "operations": self.schedule.operations if self.schedule else (),
            "history": [
                {"seconds": round(at.seconds, 3), "objectives": at.objectives, "bounds": at.bounds}
                for at in self.history
            ],
        }
        plain = dict(to_plain(document))
        if self.schedule:
            add_dates(self.problem.calendar, self.schedule.operations, plain["operations"])
        return plain


class ContradictionError(SolverError):
    """A proof, a plan and the checker cannot all be right."""


def in_user_terms(shop: Shop, values: tuple[int, ...] | None) -> dict[str, Number]:
    pairs = zip(shop.objectives, values or (), strict=False)
    return {name: simplest(value * shop.unit(name)) for name, value in pairs}


def to_progress(shop: Shop, moment: Moment, activity: str = "") -> Progress:
    values, bounds = in_user_terms(shop, moment.values), in_user_terms(shop, moment.bounds)
    return Progress(moment.seconds, values, bounds, activity)


def checked_schedule(shop: Shop, found: Incumbent) -> Schedule:
    """The plan as a schedule that states the checker's values."""
    schedule = shop.to_schedule(found.plan)
    verification = check(shop.problem, schedule)
    if not verification.feasible:
        fault = f"breaks a rule: {verification.violations[0].message}"
    else:
        values = {name: verification.objectives[name] for name in shop.objectives}
        if values == in_user_terms(shop, found.values):
            return Schedule(schedule.operations, objectives=values)
        fault = "has other objective values than it computed"
    evidence = {"source": found.source, "schedule": to_plain(schedule), **verification.to_dict()}
    raise ContradictionError(f"{found.source} gave a schedule that {fault}", evidence)


def conclude(run: Run, method: str) -> Result:
    """Check the run's best plan, hold every proof against it, and give the result."""
    shop, best = run.shop, run.best
    schedule = checked_schedule(shop, best) if best else None
    status: Status
    if best and schedule:
        _require_consistent(run, best, schedule)
        status = "optimal" if best.values == run.bounds else "feasible"
        proved_by = _provers(run, best.values) if status == "optimal" else ()
    else:
        status = "infeasible" if run.infeasible_by else "unknown"
        proved_by = tuple(run.infeasible_by)
    return Result(
        problem=shop.problem,
        method=method,
        status=status,
        schedule=schedule,
        objectives=dict(schedule.objectives) if schedule else {},
        bounds={} if status == "infeasible" else in_user_terms(shop, run.bounds),
        proved_by=proved_by,
        seconds=run.elapsed,
        history=tuple(to_progress(shop, moment) for moment in run.history),
        notes=tuple(run.notes),
    )


def _require_consistent(run: Run, best: Incumbent, schedule: Schedule) -> None:
    claims = [f"{source} proved that no schedule exists" for source in run.infeasible_by]
    for proof in run.proofs:
        if proof.covers(best.values) and proof.bound > best.values[proof.level]:
            name = run.shop.objectives[proof.level]
            bound = to_text(proof.bound * run.shop.unit(name))
            claims.append(f"{proof.source} proved that {name} is at least {bound}")
    if claims:
        values = ", ".join(f"{name} {to_text(v)}" for name, v in schedule.objectives.items())
        raise ContradictionError(
            f"{' and '.join(claims)}, but {best.source} gave a checked schedule with {values}",
            {"claims": claims, "source": best.source, "schedule": to_plain(schedule)},
        )


def levels_proved(run: Run, values: tuple[int, ...]) -> dict[str, set[int]]:
    """For each source, the objectives in which it proved these values optimal."""
    levels: dict[str, set[int]] = {}
    for proof in run.proofs:
        if proof.covers(values) and proof.bound == values[proof.level]:
            levels.setdefault(proof.source, set()).add(proof.level)
    return levels


def _provers(run: Run, values: tuple[int, ...]) -> tuple[str, ...]:
    """Those who proved every objective alone or, if nobody did, all who proved one."""
    levels = levels_proved(run, values)
    alone = [source for source, proved in levels.items() if len(proved) == len(values)]
    return tuple(sorted(alone or levels))
