"""The worker threads, which raise children until the run is done."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from ...runs.run import Incumbent, Run
from ..timing.arrays import ShopArrays
from .building.construction import Builder
from .improver import Improver
from .settings import LONGEST_PLAN, SECONDS_PER_CHILD
from .sizing import Budget
from .solution import Solution

SOURCE = "memetic"


class Child(NamedTuple):
    stages: Iterator[Solution]  # the best that it has been, after each slice of the work on it
    admit: Callable[[Solution], None]


class Breeder(Protocol):
    def conceive(self, improver: Improver) -> Child:
        """Choose the next child's parents now; the work is done as its stages are read."""

    def offer(self, solution: Solution) -> None:
        """Take note of a stage."""


class Team:
    def __init__(self, run: Run, arrays: ShopArrays, stopgap: Incumbent | None = None) -> None:
        self.run = run
        self.arrays = arrays
        self.stopgap = stopgap  # the plan that was found while the kernels were compiled
        self.builder = Builder(self.arrays)
        seeds = np.random.SeedSequence(run.limits.seed).spawn(run.limits.workers)
        self._improvers = [Improver(self.builder, np.random.default_rng(s)) for s in seeds]
        self._children = 0

    @property
    def progress(self) -> float:
        """How much of the run's limit is used, from 0 to 1; beyond 1 in a very long run."""
        if self.run.limits.iterations is not None:
            return self._children / self.run.limits.iterations
        return self.run.elapsed / self.budget.seconds

    @cached_property
    def budget(self) -> Budget:
        limits = self.run.limits
        if limits.iterations is not None:
            seconds = limits.iterations * SECONDS_PER_CHILD / limits.workers
            return Budget(seconds, limits.workers, SECONDS_PER_CHILD)
        seconds = min(self.run.elapsed + self.run.time_left, LONGEST_PLAN)
        return Budget(seconds, limits.workers, math.inf)

    def work(self, breeder: Breeder, *chores: Callable[[int], None]) -> None:
        """Raise children. Each chore is called often, and may keep that worker for other work."""

        def chore(worker: int) -> None:
            for take_turn in chores:
                take_turn(worker)

        with ThreadPoolExecutor(len(self._improvers), "shopwright-search") as threads:
            if self.run.limits.iterations is None:
                workers = range(len(self._improvers))
                list(threads.map(lambda worker: self._work_freely(breeder, chore, worker), workers))
            else:
                self._work_in_rounds(breeder, chore, threads, self.run.limits.iterations)

    def _work_freely(self, breeder: Breeder, chore: Callable[[int], None], worker: int) -> None:
        try:
            while True:
                child = breeder.conceive(self._improvers[worker])
                for stage in child.stages:
                    breeder.offer(stage)
                    chore(worker)
                    if self.run.done:
                        return
                child.admit(stage)
        except BaseException:
            self.run.stop()
            raise

    def _work_in_rounds(
        self,
        breeder: Breeder,
        chore: Callable[[int], None],
        threads: ThreadPoolExecutor,
        total: int,
    ) -> None:
        """Workers raise a child each and wait, so the result does not depend on their timing."""
        while self._children < total and not (self._children and self.run.done):
            improvers = self._improvers[: total - self._children]
            children = [breeder.conceive(improver) for improver in improvers]
            for child, grown in zip(children, list(threads.map(self._grow, children)), strict=True):
                breeder.offer(grown)
                child.admit(grown)
            self._children += len(children)
            chore(0)

    def _grow(self, child: Child) -> Solution:
        stage = next(child.stages)
        while not self.run.done and (later := next(child.stages, None)):
            stage = later
        return stage
