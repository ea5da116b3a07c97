"""Collects the runs that the tables need, so that all are made together and none twice."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TypeAlias, TypeVar

from ...instances.problem import Problem
from ..page import Chart
from ..running.records import Record
from ..running.runner import run_tasks
from ..running.tasks import Task
from ..tables import Table
from .budget import Budget
from .fronts import FoundFront, run_fronts

# A paper's tables and charts by name. Each is made once the bench has run.
Exhibits: TypeAlias = dict[str, Callable[[], Table | Chart | None]]

T = TypeVar("T")


class Bench:
    """Each order gives a list that stays empty until `run` fills it."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.stand_ins: dict[str, Problem] = {}
        self._solves: list[tuple[Task, list[Record]]] = []
        self._fronts: list[tuple[Task, list[FoundFront]]] = []

    def some(self, problems: Sequence[T]) -> Sequence[T]:
        return problems[: self.budget.problems_per_table]

    def order(self, tasks: Iterable[Task]) -> list[Record]:
        records: list[Record] = []
        self._solves += [(task, records) for task in tasks]
        return records

    def order_fronts(self, tasks: Iterable[Task]) -> list[FoundFront]:
        fronts: list[FoundFront] = []
        self._fronts += [(task, fronts) for task in tasks]
        return fronts

    def paper_tasks(
        self, problem: Problem, method: str, seeds: int, parameters: Mapping[str, object]
    ) -> list[Task]:
        limit = self.budget.generations
        return [
            Task(problem, method, seed, parameters=parameters, iterations=limit)
            for seed in range(seeds)
        ]

    def default_task(self, problem: Problem, objective: Sequence[str] | None = None) -> Task:
        seconds, iterations = self.budget.seconds, self.budget.iterations
        return Task(problem, objective=objective, time_limit=seconds, iterations=iterations)

    def method(self, problem: Problem, name: str, seeds: int, **parameters: object) -> list[Record]:
        return self.order(self.paper_tasks(problem, name, seeds, parameters))

    def default(self, problem: Problem, objective: Sequence[str] | None = None) -> list[Record]:
        return self.order([self.default_task(problem, objective)])

    def run(
        self, folder: Path, cluster: str | None, processes: int | None, progress: bool
    ) -> tuple[list[Record], list[FoundFront]]:
        """Fill every order, and give each distinct run once."""
        # The longest go first, so that no core is left alone with one at the end.
        solves = sorted(self._solves, key=lambda entry: -_effort(entry[0]))
        tasks = [task for task, _ in solves]
        records = run_tasks(tasks, folder, cluster=cluster, processes=processes, progress=progress)
        for (_, order), record in zip(solves, records, strict=True):
            order.append(record)
        fronts = run_fronts(
            (task for task, _ in self._fronts), folder, cluster, processes, progress
        )
        for (_, fronts_ordered), front in zip(self._fronts, fronts, strict=True):
            fronts_ordered.append(front)
        return list({record.path: record for record in records}.values()), fronts


def _effort(task: Task) -> int:
    parameters = task.settings()["parameters"]
    chromosomes: int = parameters.get("population", 1) * parameters.get("generations", 1)
    return chromosomes * sum(len(job.operations) for job in task.problem.jobs)
