"""The design's runs on one problem, and what they say of the best settings."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass

from ...heuristics.papers.parameters import GastParameters
from ...instances.numbers import to_text
from ...instances.problem import Problem
from ..running.records import Record
from ..running.tasks import Task
from .analysis import Effect, Observation, Source, anova, effects
from .design import FACTORS, METHOD, Level, cells, level_of, parameters_of


@dataclass(frozen=True)
class Findings:
    """`objective` is the response. `best` has a level for each factor, if any run has a value."""

    objective: str
    anova: Sequence[Source]
    effects: Sequence[Effect]
    best: Mapping[str, Level]
    notes: tuple[str, ...]


def design_tasks(problem: Problem, seeds: int, iterations: int | None = None) -> list[Task]:
    return [
        Task(problem, METHOD, seed, parameters=parameters_of(cell), iterations=iterations)
        for seed in range(seeds)
        for cell in cells()
    ]


def analyse(records: Sequence[Record]) -> Findings:
    """A run that crashed says nothing of its settings. One that found no schedule does."""
    objective = _response(records)
    observations = [
        Observation(_levels(record.task), record.objectives.get(objective))
        for record in records
        if record.status != "failed"
    ]
    levels = effects(observations)
    notes = (*_notes_on_runs(records), *_notes_on_response(records, objective))
    return Findings(objective, anova(observations), levels, _best(levels), notes)


def _levels(task: Task) -> dict[str, Level]:
    levels = {
        factor: next(level for level in known if level == level_of(factor, task.parameters))
        for factor, known in FACTORS.items()
    }
    return {**levels, "seed": task.seed}


def _response(records: Sequence[Record]) -> str:
    """The first objective in which the runs differ, which is the one that tells them apart."""
    names = records[0].task.problem.objective
    return next((name for name in names if _varies(records, name)), names[0])


def _varies(records: Sequence[Record], objective: str) -> bool:
    return len({record.objectives[objective] for record in records if record.objectives}) > 1


def _best(levels: Sequence[Effect]) -> dict[str, Level]:
    """Of levels that tie, the method's default is kept."""
    defaults, best = asdict(GastParameters()), {}
    for effect in levels:
        is_default = effect.level == level_of(effect.factor, defaults)
        if effect.rank == 1 and (is_default or effect.factor not in best):
            best[effect.factor] = effect.level
    return best


def _notes_on_runs(records: Sequence[Record]) -> list[str]:
    statuses, notes = Counter(record.status for record in records), []
    if statuses["infeasible"] or statuses["unknown"] == len(records):
        return ["Without a schedule there is nothing to tune. Solve the problem to see why."]
    if statuses["failed"]:
        cause = next(record.message for record in records if record.status == "failed")
        notes.append(
            f"{statuses['failed']} of {len(records)} runs failed and are left out; "
            f"tuning again in the same folder retries them. The first cause: {cause}"
        )
    if missed := statuses["unknown"] + statuses["refused"]:
        notes.append(
            f"{missed} of {len(records)} runs found no schedule. The means leave them out, "
            "and a level with more of them ranks lower."
        )
    return notes


def _notes_on_response(records: Sequence[Record], objective: str) -> list[str]:
    found = [record for record in records if record.objectives]
    if not found:
        return []
    first = found[0].task.problem.objective[0]
    same = f"Every schedule has {first} {to_text(found[0].objectives[first])}"
    if not _varies(found, objective):
        proven = ", which is optimal" if found[0].status == "optimal" else ""
        return [f"{same}{proven}, so no setting gives a better value than another."]
    return [f"{same}, so the settings are judged by {objective}."] if objective != first else []
