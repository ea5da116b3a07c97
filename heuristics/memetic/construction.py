"""The first solutions: machines chosen for even loads, then dispatching by urgency."""

from functools import cached_property

import numpy as np

from ..compiling import kernel
from ..randomness import random_state
from .arrays import NEVER, Indices, ShopArrays, Times
from .balancing import assign_in_turn, even_out, least_largest_load, machine_prices
from .decoding import Listing, load_listing
from .dispatching import Urgencies, dispatch
from .measuring import (
    EARLINESS_TARDINESS,
    FLOW_TIME,
    MAKESPAN,
    MAX_TARDINESS,
    MAX_WORKLOAD,
    TARDINESS,
    TOTAL_WORKLOAD,
)
from .solution import Genes, order_by

_BALANCING_STEPS_PER_MODE = 100
_MOST_BALANCING_STEPS = 5_000_000


class Builder:
    """Makes varied, good starting points for one shop."""

    def __init__(self, shop: ShopArrays) -> None:
        self.shop = shop
        self.prices = machine_prices(shop)
        self.load_bound = least_largest_load(shop, self.prices)

    def build(self, listing: Listing, focus: int, generator: np.random.Generator) -> Genes:
        shop = self.shop
        noise = generator.uniform(0, 1) * min(1.0, 300 / len(shop.operations))
        job_dues = self._job_dues(focus, noise, generator)
        by_job = order_by(shop, job_dues[shop.operations["job"]])
        modes = self._choose_modes(by_job, focus, generator)
        load_listing(shop, listing, by_job, modes)
        urgencies = self._latest_starts(listing, job_dues, focus)
        typical = listing.choices["duration"].mean()
        urgencies += noise * typical * generator.normal(size=len(urgencies))
        dispatch(shop, listing, urgencies, patience=np.exp(generator.uniform(1, 5)))
        order = order_by(shop, listing.ends[: len(modes)] - listing.choices["duration"])
        return Genes(order, modes, np.zeros(len(shop.jobs), np.int64))

    @cached_property
    def _job_work(self) -> Urgencies:
        shop = self.shop
        first_modes = shop.operations["first_mode"].astype(np.int64)
        shortest = np.minimum.reduceat(shop.modes["duration"], first_modes)
        return np.bincount(shop.operations["job"], weights=shortest).astype(np.float64) + 1e-9

    def _job_dues(self, focus: int, noise: float, generator: np.random.Generator) -> Urgencies:
        """When each job should be complete, as far as dispatching is concerned."""
        jobs = self.shop.jobs
        work = self._job_work * np.exp(0.3 * noise * generator.normal(size=len(jobs)))
        span = max(float(self.load_bound), work.max())
        latest = max(span, jobs["due"][jobs["due"] < NEVER].max(initial=0))
        dues = np.minimum(jobs["due"], 2 * latest).astype(float)
        if focus in (TARDINESS, FLOW_TIME):
            weights = jobs["tardiness_weight"] + 1e-9 if focus == TARDINESS else np.ones(len(jobs))
            share = work * span / work.sum()
            slack = (dues if focus == TARDINESS else 0) - work * generator.uniform(0.5, 2)
            dues = _completions_on_one_machine(share, slack, weights, generator.uniform(0.5, 8))
        elif focus not in (MAX_TARDINESS, EARLINESS_TARDINESS):
            dues = span + noise * work.mean() * generator.normal(size=len(jobs)) / 4
        hurry = generator.uniform(0, 2) * work
        return np.asarray(np.minimum(dues, jobs["deadline"] - hurry))

    def _choose_modes(self, order: Indices, focus: int, generator: np.random.Generator) -> Indices:
        shop = self.shop
        modes, loads = np.zeros(len(order), np.uint32), np.zeros(len(shop.machines), np.int64)
        thrift = 1e6 if focus == TOTAL_WORKLOAD else np.exp(generator.uniform(0.5, 3.5))
        prices = np.ones(len(loads)) if focus == TOTAL_WORKLOAD else 0.9 * self.prices + 0.1
        assign_in_turn(shop, order, prices, thrift, loads, modes)
        if focus in (MAKESPAN, MAX_WORKLOAD) and len(shop.modes) > len(order) and self.load_bound:
            steps = min(_BALANCING_STEPS_PER_MODE * len(shop.modes), _MOST_BALANCING_STEPS)
            even_out(
                shop,
                self.prices,
                float(self.load_bound),
                steps,
                loads,
                modes,
                random_state(generator),
            )
        return modes

    def _latest_starts(self, listing: Listing, job_dues: Urgencies, focus: int) -> Urgencies:
        latest: Urgencies = job_dues[self.shop.operations["job"]]
        _subtract_remaining_work(self.shop, listing.choices["duration"].copy(), latest)
        if focus in (TARDINESS, FLOW_TIME):
            # In a sum, what counts is to finish the jobs in turn, not to keep them all moving.
            return np.asarray(0.8 * job_dues[self.shop.operations["job"]] + 0.2 * latest)
        return latest


def _completions_on_one_machine(
    work: Urgencies, dues: Urgencies, weights: Urgencies, lookahead: float
) -> Urgencies:
    """Treat the shop as one fast machine, and order the jobs by apparent tardiness cost."""
    completions, waiting, now = np.zeros(len(work)), np.arange(len(work)), 0.0
    worth, horizon = np.log(weights / work), lookahead * work.mean()
    # Jobs are taken several at a time where there are many, to keep the time linear.
    batch = 1 + len(work) // 200
    while len(waiting):
        slack = np.maximum(0, dues[waiting] - now)
        by_cost = waiting[np.argsort(slack / horizon - worth[waiting], kind="stable")]
        taken, waiting = by_cost[:batch], by_cost[batch:]
        completions[taken] = now + np.cumsum(work[taken])
        now = completions[taken[-1]]
    return completions


@kernel
def _subtract_remaining_work(shop: ShopArrays, durations: Times, latest: Urgencies) -> None:
    for operation in range(len(latest) - 1, -1, -1):
        facts = shop.operations[operation]
        for position in range(facts.first_out, facts.stop_out):
            target = shop.arcs[shop.arcs_out[position]].target
            latest[operation] = min(latest[operation], latest[target])
        latest[operation] -= durations[operation] + facts.transfer_time
        if facts.pinned_start >= 0:
            # What a pinned operation waits for goes before anything that can merely be late.
            latest[operation] = facts.pinned_start - 1e12
