"""The first solutions: modes chosen for even loads, then dispatching by urgency."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..compiling import kernel
from ..objectives import (
    EARLINESS_TARDINESS,
    FLOW_TIME,
    MAKESPAN,
    MAX_TARDINESS,
    MAX_WORKLOAD,
    TARDINESS,
    TOTAL_WORKLOAD,
)
from ..randomness import random_state
from .arrays import NEVER, NOT_PINNED, Indices, ShopArrays, Times
from .balancing import Balance, Reals, assign_in_turn, balance_of, even_out, new_assignment
from .decoding import Listing, load_listing
from .dispatching import dispatch
from .solution import Genes, order_by

_BALANCING_STEPS_PER_CHOICE = 100
_MOST_BALANCING_STEPS = 5_000_000


class Recipe(NamedTuple):
    """The settings of one construction. Which are best differs from problem to problem."""

    thrift: float  # how much a mode's work counts against its machine's backlog
    patience: float  # how much idle and changeover time count against urgency
    lookahead: float  # how many jobs ahead a due date starts to press
    lead: float  # a job's expected time in the shop, as a multiple of its work
    pacing: float  # how much an operation's urgency follows its job's remaining work
    noise: float


_LEAST = np.log(Recipe(1.5, 2, 0.3, 0.3, 0.03, 0.01))
_MOST = np.log(Recipe(60, 200, 20, 5, 1, 1))


def random_recipe(generator: np.random.Generator) -> Recipe:
    return Recipe(*np.exp(generator.uniform(_LEAST, _MOST)).tolist())


def varied(recipe: Recipe, generator: np.random.Generator) -> Recipe:
    steps = generator.normal(0, 0.5, len(recipe)) * (generator.random(len(recipe)) < 0.5)
    return Recipe(*np.exp(np.clip(np.log(recipe) + steps, _LEAST - 1, _MOST + 1)).tolist())


class Builder:
    """Makes varied, good starting points for one shop."""

    def __init__(self, shop: ShopArrays) -> None:
        self.shop = shop
        self.balance = balance_of(shop, pooled=True)
        first_modes = shop.operations["first_mode"].astype(np.int64)
        self._job_work, self._job_length = (
            np.bincount(shop.operations["job"], np.minimum.reduceat(by_mode, first_modes)) + 1e-9
            for by_mode in (self.balance.mode_work, shop.modes["duration"])
        )

    @cached_property
    def workload_balance(self) -> Balance:
        return balance_of(self.shop, pooled=False)

    def build(
        self, listing: Listing, focus: int, recipe: Recipe, generator: np.random.Generator
    ) -> Genes:
        shop = self.shop
        job_dues = self._job_dues(focus, recipe, generator)[shop.operations["job"]]
        by_job = order_by(shop, job_dues)
        modes = self._choose_modes(by_job, focus, recipe.thrift, generator)
        load_listing(shop, listing, by_job, modes)
        durations = listing.choices["duration"].copy()
        # In a sum, what counts is to finish the jobs in turn, not to keep them all moving.
        pacing = recipe.pacing if focus in (TARDINESS, FLOW_TIME) else 1.0
        urgencies = job_dues + recipe.noise * durations.mean() * generator.normal(size=len(modes))
        _subtract_remaining_work(shop, durations, pacing, urgencies)
        dispatch(shop, listing, urgencies, recipe.patience)
        order = order_by(shop, listing.ends[: len(modes)] - durations)
        return Genes(order, modes, np.zeros(len(shop.jobs), np.int64))

    def _job_dues(self, focus: int, recipe: Recipe, generator: np.random.Generator) -> Reals:
        """When each job should be complete, as far as dispatching is concerned."""
        jobs = self.shop.jobs
        scatter = recipe.noise * generator.normal(size=len(jobs))
        lead_times = recipe.lead * self._job_length
        span = max(float(self.balance.bound), self._job_length.max())
        latest = max(span, jobs["due"][jobs["due"] < NEVER].max(initial=0))
        dues = np.minimum(jobs["due"], 2 * latest).astype(float)
        if focus in (TARDINESS, FLOW_TIME):
            work = self._job_work * np.exp(0.3 * scatter) * span / self._job_work.sum()
            if focus == FLOW_TIME:
                dues = _on_one_machine(work, np.zeros(len(jobs)), np.ones(len(jobs)), 1)
            else:
                weights = jobs["tardiness_weight"] + 1e-9
                dues = _on_one_machine(work, dues - lead_times, weights, recipe.lookahead)
        elif focus not in (MAX_TARDINESS, EARLINESS_TARDINESS):
            dues = span + scatter * self._job_length.mean() / 4
        return np.asarray(np.minimum(dues, jobs["deadline"] - lead_times))

    def _choose_modes(
        self, order: Indices, focus: int, thrift: float, generator: np.random.Generator
    ) -> Indices:
        balance = self.workload_balance if focus == MAX_WORKLOAD else self.balance
        if focus == TOTAL_WORKLOAD:
            balance, thrift = balance._replace(mode_work=self.shop.modes["duration"] * 1.0), 1e6
        assignment = new_assignment(self.shop, balance)
        assign_in_turn(self.shop, balance, assignment, order, thrift)
        if focus in (MAKESPAN, MAX_WORKLOAD) and balance.bound:
            choices = len(self.shop.modes) - len(order)
            steps = min(_BALANCING_STEPS_PER_CHOICE * choices, _MOST_BALANCING_STEPS)
            even_out(self.shop, balance, assignment, steps, random_state(generator))
        return assignment.modes


def _on_one_machine(work: Reals, dues: Reals, weights: Reals, lookahead: float) -> Reals:
    """The jobs' completions if the shop were one fast machine, by apparent tardiness cost."""
    completions, waiting, now = np.zeros(len(work)), np.arange(len(work)), 0.0
    worth, horizon = np.log(weights / work), lookahead * work.mean()
    # Jobs are taken several at a time where there are many, to keep the time linear.
    batch = 1 + len(work) // 60
    while len(waiting):
        slack = np.maximum(0, dues[waiting] - now)
        by_cost = waiting[np.argsort(slack / horizon - worth[waiting], kind="stable")]
        taken, waiting = by_cost[:batch], by_cost[batch:]
        completions[taken] = now + np.cumsum(work[taken])
        now = completions[taken[-1]]
    return completions


@kernel
def _subtract_remaining_work(shop: ShopArrays, durations: Times, pace: float, dues: Reals) -> None:
    for operation in range(len(dues) - 1, -1, -1):
        facts = shop.operations[operation]
        for position in range(facts.first_out, facts.stop_out):
            target = shop.arcs[shop.arcs_out[position]].target
            dues[operation] = min(dues[operation], dues[target])
        dues[operation] -= pace * (durations[operation] + facts.transfer_time)
        if facts.pinned_start != NOT_PINNED:
            # What a pinned operation waits for goes before anything that can merely be late.
            dues[operation] = facts.pinned_start - 1e12
