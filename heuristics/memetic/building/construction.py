"""The first solutions: modes chosen for even loads, then dispatching by urgency."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...compiling import kernel
from ...randomness import random_state
from ...records import NEVER, Indices, Integers, Reals
from ...timing.arrays import BY_JOB, Part, ShopArrays
from ...timing.board import OPEN, Board, load_board
from ...timing.time_limits import is_pinned
from ..settings import (
    BALANCING_STEPS_PER_CHOICE,
    DUE_SCATTER,
    MOST_BALANCING_STEPS,
    MOST_CHOICES,
    RANKING_ROUNDS,
    RECIPE_RANGES,
    RECIPE_STEP,
    ROUTE_SCATTER,
    WORK_SCATTER,
)
from ..solution import Genes, hold_loads, order_by, plain_genes
from ..strategy import STRATEGIES, JobsBy, ModesBy, costs_of, name_of, parts_of
from .balancing import PROHIBITIVE, Balance, assign_in_turn, balance_of, even_out, new_assignment
from .dispatching import dispatch
from .listing import list_of
from .routing import least_by_operation, routed

_TINY = 1e-9  # keeps ratios finite
_BEFORE_ALL = 1e12


class Recipe(NamedTuple):
    """The settings of one construction. Which are best differs from problem to problem."""

    thrift: float  # how much a mode's work counts against its machine's backlog
    idle_weight: float  # how much idle and changeover time count against urgency
    lookahead: float  # how many jobs ahead a due date starts to press
    lead: float  # a job's expected time in the shop, as a multiple of its work
    pacing: float  # how much an operation's urgency follows its job's remaining work
    noise: float


_LEAST, _MOST = np.log([RECIPE_RANGES[name] for name in Recipe._fields]).T


def random_recipe(generator: np.random.Generator) -> Recipe:
    return Recipe(*np.exp(generator.uniform(_LEAST, _MOST)).tolist())


def varied(recipe: Recipe, generator: np.random.Generator) -> Recipe:
    steps = generator.normal(0, RECIPE_STEP, len(recipe)) * (generator.random(len(recipe)) < 0.5)
    return Recipe(*np.exp(np.clip(np.log(recipe) + steps, _LEAST - 1, _MOST + 1)).tolist())


class Builder:
    """Makes varied, good starting points for one shop."""

    def __init__(self, shop: ShopArrays) -> None:
        self.shop = shop
        self.balance = balance_of(shop, pooled=True)
        self._least_work = least_by_operation(shop, self.balance.mode_work)
        usual = routed(shop, self._least_work)
        is_run = usual.operations["first_mode"] == shop.operations["first_mode"]
        self._job_work, self._job_length = (
            np.bincount(shop.operations["job"], least * is_run) + _TINY
            for least in (self._least_work, least_by_operation(shop, shop.modes["duration"] * 1.0))
        )

    @cached_property
    def workload_balance(self) -> Balance:
        return balance_of(self.shop, pooled=False)

    def build(
        self, board: Board, level: int, recipe: Recipe, generator: np.random.Generator
    ) -> Genes:
        shop, parts = self.shop, parts_of(self.shop, level)
        part = parts[generator.integers(len(parts))]
        job_dues = self._job_dues(part, recipe, generator)[shop.operations["job"]]
        by_job = order_by(shop, job_dues)
        modes = self._choose_modes(by_job, part, recipe, generator)
        load_board(shop, board, by_job, modes)
        board.staff[:] = OPEN
        durations = board.choices["duration"].copy()
        # In a sum, what counts is to finish the jobs in turn, not to keep them all moving.
        pacing = recipe.pacing if STRATEGIES[name_of(part)].jobs_by is JobsBy.APPARENT_COST else 1.0
        urgencies = job_dues + recipe.noise * durations.mean() * generator.normal(size=len(modes))
        _subtract_remaining_work(shop, durations, pacing, urgencies)
        dispatch(
            shop,
            board,
            urgencies,
            recipe.idle_weight,
            part.counts == BY_JOB and len(shop.twins) > 0,
        )
        genes = plain_genes(shop, list_of(shop, board), board.choices["mode"].copy())
        hold_loads(shop, genes, board.times["start"])
        return genes._replace(staff=board.staff.copy())

    def _job_dues(self, part: Part, recipe: Recipe, generator: np.random.Generator) -> Reals:
        """When each job should be complete, as far as dispatching is concerned."""
        jobs = self.shop.jobs
        scatter = recipe.noise * generator.normal(size=len(jobs))
        lead_times = recipe.lead * self._job_length
        span = max(float(self.balance.bound), self._job_length.max())
        match STRATEGIES[name_of(part)].jobs_by:
            case JobsBy.WORK_LEFT:
                dues = span + DUE_SCATTER * scatter * self._job_length.mean()
            case JobsBy.DUE_DATE:
                latest = max(span, jobs["due"][jobs["due"] < NEVER].max(initial=0))
                dues = np.minimum(jobs["due"], 2 * latest)
            case JobsBy.APPARENT_COST:
                costs = costs_of(self.shop, part)
                work = self._job_work * np.exp(WORK_SCATTER * scatter) * span / self._job_work.sum()
                starts, weights = (
                    costs["target"] - lead_times,
                    costs["late"] + costs["missed"] + _TINY,
                )
                dues = _on_one_machine(work, starts, weights, recipe.lookahead)
        return np.asarray(np.minimum(dues, jobs["deadline"] - lead_times))

    def _choose_modes(
        self, order: Indices, part: Part, recipe: Recipe, generator: np.random.Generator
    ) -> Indices:
        shop, modes_by, thrift = self.shop, STRATEGIES[name_of(part)].modes_by, recipe.thrift
        balance = self.workload_balance if modes_by is ModesBy.EVEN_MACHINES else self.balance
        if modes_by is ModesBy.LEAST_COST:
            balance = balance._replace(mode_work=shop.mode_costs[part.first_cost] * 1.0)
            thrift = PROHIBITIVE
        if shop.process:
            scatter = np.exp(ROUTE_SCATTER * recipe.noise * generator.normal(size=len(order)))
            shop = routed(shop, scatter * least_by_operation(shop, balance.mode_work))
        assignment = new_assignment(shop, balance)
        assign_in_turn(shop, balance, assignment, order, thrift)
        if modes_by in (ModesBy.EVEN_BOTTLENECKS, ModesBy.EVEN_MACHINES) and balance.bound:
            choices = min(len(shop.modes) - len(order), MOST_CHOICES * len(order))
            steps = min(BALANCING_STEPS_PER_CHOICE * choices, MOST_BALANCING_STEPS)
            even_out(shop, balance, assignment, steps, random_state(generator))
        return assignment.modes


def _on_one_machine(work: Reals, dues: Reals, weights: Reals, lookahead: float) -> Reals:
    """The jobs' completions if the shop were one fast machine, by apparent tardiness cost."""
    completions, waiting, now = np.zeros(len(work)), np.arange(len(work)), 0.0
    worth, horizon = np.log(weights / work), lookahead * work.mean()
    batch = 1 + len(work) // RANKING_ROUNDS
    while len(waiting):
        slack = np.maximum(0, dues[waiting] - now)
        by_cost = waiting[np.argsort(slack / horizon - worth[waiting], kind="stable")]
        taken, waiting = by_cost[:batch], by_cost[batch:]
        completions[taken] = now + np.cumsum(work[taken])
        now = completions[taken[-1]]
    return completions


@kernel
def _subtract_remaining_work(
    shop: ShopArrays, durations: Integers, pace: float, dues: Reals
) -> None:
    for operation in range(len(dues) - 1, -1, -1):
        task = shop.operations[operation]
        for position in range(task.first_out, task.stop_out):
            target = shop.arcs[shop.arcs_out[position]].target
            dues[operation] = min(dues[operation], dues[target])
        dues[operation] -= pace * (durations[operation] + task.transfer_time)
        if is_pinned(shop, operation):
            # What a pinned operation waits for goes before anything that can merely be late.
            dues[operation] = task.pinned_start - _BEFORE_ALL
