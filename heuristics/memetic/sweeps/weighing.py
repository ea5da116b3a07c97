"""The objective, as a delivery for each job: a tail that makes its paths count as the job does.

A job's paths together weigh what a tick of its delay costs, however long they are. A job that is
on time, or short of a maximum, weighs less the more time it has to spare.
"""

import math

from ...compiling import inline_kernel
from ...timing.arrays import JobCost, Part, ShopArrays
from ...timing.values import job_cost
from .frontier import NO_PATH, Frontier, State, soft_max

# A path that is longer by this share of the width counts e times as much, as in a log-sum-exp.
_SCALE = 1 / (4 * math.log(2))


@inline_kernel
def weigh_jobs(shop: ShopArrays, frontier: Frontier) -> float:
    """After a forward sweep, renew the deliveries and give the objective's value."""
    state, value = frontier.state, 0.0
    for finish in frontier.finishes:
        finish.delivery = state.no_cost
    for part in frontier.parts:
        total = largest = 0
        for job in range(len(shop.jobs)):
            cost = job_cost(shop.job_costs[part.first_cost + job], frontier.finishes[job].real)
            total, largest = total + cost, max(largest, cost)
        value += part.weight * (total if part.is_sum else largest)
        for job in range(len(shop.jobs)):
            finish, costs = frontier.finishes[job], shop.job_costs[part.first_cost + job]
            if not (costs.late or costs.missed):
                continue
            if part.is_sum or len(frontier.parts) > 1:
                over = finish.real - costs.target - (0 if part.is_sum else largest)
                weight = _weight(state, part, costs, over)
                finish.delivery = soft_max(state, finish.delivery, weight - finish.soft)
            else:  # a maximum on its own is just the longest path
                finish.delivery = -costs.target
    for finish in frontier.finishes:
        finish.soft, finish.real = NO_PATH, 0
    return value


@inline_kernel
def _weight(state: State, part: Part, costs: JobCost, over: int) -> float:
    """As a length. Where only the miss counts, a job that is nearly on time weighs most."""
    rate = costs.late + costs.missed * state.job_time / (max(0, over) + state.job_time) ** 2
    return _SCALE * state.width * math.log(part.weight * rate) + min(0, over)
