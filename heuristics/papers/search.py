"""What every method here does besides its operators: start, evaluate, report and stop."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from random import Random
from typing import Any

import numpy as np

from ...instances.problem import Job, Machine, Mode, Operation, Problem
from ...instances.shop import Plan
from ...instances.shop.indexing import index_problem
from ...runs.run import Limits, Run
from ..compilers import Rehearsal
from ..loading import load
from ..records import Integers, Reals
from ..timing.converting import to_arrays
from .decoding import decode_all, sequence_all
from .neighbours import search_neighbours
from .population import Population
from .routing import route_all
from .rules import fastest_modes
from .tables import JOBS, PRIORITIES, Decoding, Genes, new_desk

# Kernels cannot be interrupted, so one call places about this many operations.
_PLACEMENTS_PER_CALL = 30_000
_GENES_PER_DRAW = 1_000_000


class RunDoneError(Exception):
    """Leaves a main loop from wherever it is when the run is done."""


@dataclass(frozen=True)
class Method:
    """A paper's method. The flags say which kernels it needs, so that no other is compiled."""

    name: str
    main_loop: Callable[["Search", Any], None]
    decoding: Decoding
    searches_neighbours: bool = False
    routes: bool = False
    repairs: bool = False

    @property
    def rehearsal(self) -> Rehearsal:
        return Rehearsal(_rehearse, (self,))

    def is_ready(self, run: Run) -> bool:
        """Loads its kernels, and says whether the run still wants them."""
        return not run.done and load(run, [self.rehearsal])

    def solve(self, run: Run, parameters: object) -> None:
        if not self.is_ready(run):
            return
        with suppress(RunDoneError):
            self.main_loop(Search(run, self), parameters)
        if run.best is None and not run.done:
            run.notes.append(
                f"every schedule that {self.name} tried breaks a deadline or a max_load; "
                "the method 'hybrid' can find one that does not, or prove that none exists"
            )


class Search:
    """One run of a method. With `offers`, each best schedule so far goes to the run at once."""

    def __init__(self, run: Run, method: Method, offers: bool = True) -> None:
        self.run = run
        self.shop = run.shop
        self.generator = np.random.default_rng(run.limits.seed)
        self.random = Random(run.limits.seed)
        self.tables = to_arrays(run.shop)
        self._desk = new_desk(self.tables, method.decoding)
        self._method = method
        self._offers = offers
        self.on_scored: Callable[[Population], None] | None = None
        operations = self.tables.operations
        self.job_of = operations["job"].astype(np.int64)
        self._first_modes = operations["first_mode"].astype(np.int32)
        self._mode_counts = (operations["stop_mode"] - self._first_modes).astype(np.int32)
        self._most_modes = int(self._mode_counts.max())
        self._gene_count = len(self.shop.jobs if method.decoding.genes == JOBS else operations)

    def generations(self, default: int) -> range:
        iterations = self.run.limits.iterations
        return range(default if iterations is None else iterations)

    def stop_if_done(self) -> None:
        if self.run.done:
            raise RunDoneError

    def random_population(self, size: int) -> Population:
        """Not yet evaluated. The run's latest schedules take up to half of the places."""
        genes = np.empty((size, self._gene_count), np.int32)
        modes = np.empty((size, len(self.job_of)), np.int32)
        stride = max(1, _GENES_PER_DRAW // len(self.job_of))
        for first in range(0, size, stride):
            if first:
                self.stop_if_done()
            orders, choices = genes[first : first + stride], modes[first : first + stride]
            orders[:], choices[:] = np.arange(self._gene_count), self._first_modes
            self.generator.permuted(orders, axis=1, out=orders)
            choices += self.generator.integers(0, self._mode_counts, choices.shape, np.int32)
        for row, seed in zip(range((size + 1) // 2), reversed(self.run.recent), strict=False):
            genes[row], modes[row] = self.encode(seed.plan), seed.plan.modes
        return self.population(genes, modes)

    def population(self, genes: Any, modes: Any = None) -> Population:
        """Chromosomes that are not yet evaluated, by default on the fastest machines."""
        if modes is None:
            modes = np.tile(fastest_modes(self.shop), (len(genes), 1))
        scores = np.zeros((len(genes), 1 + len(self.shop.objectives)), np.int64)
        return Population(np.asarray(genes, np.int32), np.asarray(modes, np.int32), scores)

    def encode(self, plan: Plan) -> Sequence[int]:
        """The permutation that follows a plan: jobs by their ends, operations by their starts."""
        shop, starts = self.shop, plan.starts
        ends = shop.ends(plan)
        if self._method.decoding.genes == JOBS:
            job_ends = [max(ends[op] for op in job.operations) for job in shop.jobs]
            return sorted(range(len(job_ends)), key=job_ends.__getitem__)
        sequence = sorted(plan.order, key=lambda op: (starts[op], ends[op]))
        if self._method.decoding.genes == PRIORITIES:
            return sorted(range(len(sequence)), key=sequence.__getitem__)
        return sequence

    def evaluate(self, population: Population) -> Population:
        """Score the chromosomes in place, after routing them if the method does that."""
        tries_all_modes = self._method.routes or self._method.decoding.picks_machines
        decodes = self._most_modes if tries_all_modes else 1
        for rows in self._batches(population, decodes):
            batch = population[rows]
            if self._method.routes:
                self._route(batch)
            self._decode(batch)
        return population

    def improve(
        self, population: Population, steps: Integers, weights: Reals | None = None
    ) -> Population:
        """Local search in place; see `search_neighbours`. Without weights, by priority order."""
        # One step at a time on a large problem, so that a long search can be stopped.
        stride = max(1, _PLACEMENTS_PER_CALL // (len(self.job_of) * self._most_modes))
        for first in range(0, steps.shape[1], stride):
            part = steps[:, first : first + stride]
            for rows in self._batches(population, part.shape[1] * self._most_modes):
                self._search_neighbours(population[rows], part[rows], weights)
        return population

    def sequences(self, genes: Genes) -> Genes:
        """Each permutation of operations in the nearest order that precedence allows."""
        sequences = genes.copy()
        sequence_all(self.tables, self._desk, sequences)
        return sequences

    def plan(self, population: Population, row: int) -> Plan:
        self._decode(population[row : row + 1])
        board, queues, slots = self._desk.board, self._desk.queues, self._desk.slots
        spans = zip(queues["first_slot"], queues["stop_slot"], strict=True)
        order = np.concatenate([slots[first:stop] for first, stop in spans]).tolist()
        starts = board.times["start"][: len(order)]
        return Plan(board.choices["mode"].tolist(), starts.tolist(), order)

    def _batches(self, population: Population, decodes_per_row: int) -> Iterator[slice]:
        """Slices for the caller to score. After each, report its best and see whether to stop."""
        size = max(1, _PLACEMENTS_PER_CALL // (len(self.job_of) * decodes_per_row))
        for first in range(0, max(1, len(population)), size):
            rows = slice(first, first + size)
            yield rows
            if self.on_scored:
                self.on_scored(population[rows])
            if self._offers and len(population):
                self._offer_best(population[rows])
            self.stop_if_done()

    def _offer_best(self, population: Population) -> None:
        row = int(population.ranking()[0])
        excess, *values = population.scores[row].tolist()
        best = self.run.best
        if not excess and (best is None or tuple(values) < best.values):
            self.run.offer(self.plan(population, row), self._method.name)

    def _decode(self, batch: Population) -> None:
        decode_all(self.tables, self._desk, batch.genes, batch.modes, batch.scores)

    def _route(self, batch: Population) -> None:
        starts, sources = np.zeros((2, len(self.shop.modes)), np.int64)
        route_all(self.tables, self._desk, batch.genes, batch.modes, starts, sources)

    def _search_neighbours(self, batch: Population, steps: Integers, weights: Reals | None) -> None:
        levels = len(self.shop.objectives)
        search_neighbours(
            self.tables,
            self._desk,
            batch.genes,
            batch.modes,
            batch.scores,
            np.ascontiguousarray(steps),
            np.zeros(levels) if weights is None else weights,
            np.zeros(1 + levels, np.int64),
        )

    def call_kernels(self) -> None:
        """Each one that the method needs, on no chromosomes."""
        method = self._method
        nobody = self.population(np.zeros((0, self._gene_count)), np.zeros((0, len(self.job_of))))
        self._decode(nobody)
        if method.searches_neighbours:
            self._search_neighbours(nobody, np.zeros((0, 1, 3), np.int64), None)
        if method.routes:
            self._route(nobody)
        if method.repairs:
            self.sequences(nobody.genes)


def _rehearse(method: Method) -> None:
    example = Problem([Machine("one")], [Job("A", [Operation("only", [Mode("one", 1)])])])
    Search(Run(index_problem(example), Limits()), method).call_kernels()
