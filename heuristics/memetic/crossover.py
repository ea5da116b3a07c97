"""Three crossovers. Each gives every operation a time to sort by, so a child is always a list."""

import numpy as np

from ..timing.arrays import NO_ROUTE, ShopArrays
from .settings import BLEND, BLEND_RESOLUTION, CUT
from .solution import Genes, Solution, order_by


def cross(
    shop: ShopArrays, first: Solution, second: Solution, generator: np.random.Generator
) -> Genes:
    """Each job takes its modes from one parent, and the times come in one of three ways."""
    jobs_from_first = generator.random(len(shop.jobs)) < 0.5
    from_first = jobs_from_first[shop.operations["job"]]
    match generator.integers(3):
        case 0:  # each job keeps its own parent's times
            times = np.where(from_first, first.starts, second.starts)
        case 1:  # a point on the path between the parents, which keeps every order that they share
            weight = generator.integers(*BLEND)
            times = weight * first.starts + (BLEND_RESOLUTION - weight) * second.starts
        case _:  # the first parent's schedule up to a moment, modes too, and then the second's
            moment = first.starts[first.genes.order[int(generator.uniform(*CUT) * len(from_first))]]
            from_first = first.starts < moment
            times = np.where(from_first, first.starts - moment, second.starts)
    if shop.process:  # a route is taken whole
        is_optional = shop.process.operations["route"] != NO_ROUTE
        from_first = np.where(is_optional, jobs_from_first[shop.operations["job"]], from_first)
    return Genes(
        order_by(shop, times),
        np.where(from_first, first.genes.modes, second.genes.modes),
        np.where(jobs_from_first, first.genes.lateness, second.genes.lateness),
        np.where(from_first[:, None], first.genes.staff, second.genes.staff),
        np.where(from_first, first.genes.holds, second.genes.holds),
    )
