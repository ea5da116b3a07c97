"""The local search that moGA, m-hGA and ahGA use as a mutation."""

import numpy as np

from ..compiling import inline_kernel, kernel
from ..records import Integers, Reals
from ..timing.arrays import ShopArrays
from .decoding import decode
from .tables import Desk, Genes


@kernel
def search_neighbours(
    shop: ShopArrays,
    desk: Desk,
    genes: Genes,
    modes: Genes,
    scores: Integers,
    steps: Integers,
    weights: Reals,
    trial: Integers,
) -> None:
    """Improve scored rows in place, keeping each neighbour that is better.

    `steps` has the shape (row, step, 3). A step names an operation to try on each of its machines,
    and two positions whose genes to exchange. `trial` is room for one score.
    """
    for row in range(len(genes)):
        order, routes, score = genes[row], modes[row], scores[row]
        for step in range(steps.shape[1]):
            operation, pivot, other = steps[row, step, 0], steps[row, step, 1], steps[row, step, 2]
            record = shop.operations[operation]
            present = best = routes[operation]
            for mode in range(np.int64(record.first_mode), np.int64(record.stop_mode)):
                if mode != present:
                    routes[operation] = mode
                    decode(shop, desk, order, routes, trial)
                    if _keep_if_better(trial, score, weights):
                        best = mode
            routes[operation] = best
            if pivot != other:
                order[pivot], order[other] = order[other], order[pivot]
                decode(shop, desk, order, routes, trial)
                if not _keep_if_better(trial, score, weights):
                    order[pivot], order[other] = order[other], order[pivot]


@inline_kernel
def _keep_if_better(trial: Integers, score: Integers, weights: Reals) -> bool:
    """Compare by excess over the limits, then by weighted sum, then in priority order."""
    change = float(trial[0] - score[0])
    if change == 0:
        for column in range(1, len(score)):
            change += weights[column - 1] * (trial[column] - score[column])
    for column in range(1, len(score)):
        if change == 0:
            change = float(trial[column] - score[column])
    if change < 0:
        for column in range(len(score)):
            score[column] = trial[column]
    return change < 0
