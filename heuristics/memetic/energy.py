"""What the annealing minimises: one objective, with penalties for what must stay within limits."""

from typing import NamedTuple

import numpy as np

from ..compiling import inline_kernel
from ..objectives import MAKESPAN, MAX_TARDINESS, MAX_WORKLOAD
from .arrays import Records, ShopArrays, record_type
from .decoding import Listing
from .measuring import VALUE_COUNT, Measures

# A term costs `weight` for each unit of its value above `cap`. For the objectives that are a
# maximum, every job or machine above `aim` costs too, or most moves would change nothing.
TERM = record_type(wide="value cap aim is_limit", reals="weight lightest heaviest")
# Solutions are ranked by their criteria in turn; a value below `enough` earns nothing.
CRITERION = record_type(wide="value enough")

_CROWDING_WEIGHT = 0.25


class Energy(NamedTuple):
    terms: Records  # unused ones have weight 0, and come last
    ranking: Records


def new_energy() -> Energy:
    return Energy(np.zeros(VALUE_COUNT + 1, TERM), np.zeros(2 * VALUE_COUNT, CRITERION))


@inline_kernel
def energy_of(shop: ShopArrays, listing: Listing, measures: Measures, energy: Energy) -> float:
    total = 0.0
    for term in energy.terms:
        if term.weight == 0:
            break
        crowding = 0
        if term.value == MAKESPAN:
            for completion in measures.completions:
                crowding += max(0, completion - term.aim)
        elif term.value == MAX_TARDINESS:
            for job in range(len(shop.jobs)):
                crowding += max(0, measures.completions[job] - shop.jobs[job].due - term.aim)
        elif term.value == MAX_WORKLOAD:
            for station in listing.stations:
                crowding += max(0, station.load - term.aim)
        excess = max(0, measures.values[term.value] - term.cap)
        total += term.weight * (excess + _CROWDING_WEIGHT * crowding)
    return total
