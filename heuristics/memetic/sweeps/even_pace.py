"""A start for shops whose jobs each last nearly the whole plan."""

import numpy as np

from ...timing.arrays import ShopArrays
from ..measuring import Decoder
from ..solution import Genes, Goal, Solution, order_by

# Dispatching packs its schedule and this list does not, so it promises more at the same length.
_ALLOWANCE = 1.1


def more_promising(decoder: Decoder, dispatched: Solution, goal: Goal) -> Solution:
    """Dispatching never lets a machine wait for an urgent job, and long jobs cannot catch up."""
    paced = decoder.evaluate(at_even_pace(decoder.shop, dispatched.genes), goal)
    is_near = paced.values[goal.focus] < _ALLOWANCE * dispatched.values[goal.focus]
    return paced if is_near else dispatched


def at_even_pace(shop: ShopArrays, genes: Genes) -> Genes:
    """The order in which operations are half done, if all jobs move evenly and end together."""
    jobs, modes = shop.operations["job"], shop.modes
    durations = modes["duration"][genes.modes].astype(float)
    before = np.cumsum(durations) - durations
    done = before - before[shop.jobs["first_operation"]][jobs] + durations / 2
    work, releases = np.bincount(jobs, durations), shop.jobs["release"]
    span = max((releases + work).max(), np.bincount(modes["machine"][genes.modes], durations).max())
    stretch = (span - releases) / np.maximum(1, work)
    return genes._replace(order=order_by(shop, releases[jobs] + done * stretch[jobs]))
