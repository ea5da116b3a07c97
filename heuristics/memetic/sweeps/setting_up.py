"""From a solution to the frontier of its first sweep."""

from typing import cast

import numpy as np

from ...randomness import random_state
from ...records import Reals, Table, record, table
from ...timing.arrays import Part, ShopArrays
from ..solution import Genes
from .frontier import LAST_MOMENT, NO_PATH, Finish, Frontier, Node, Placed, State, Station

_DRAWS = 4096
_MOST_HORIZONS = 64  # soft times run beyond real ones, but not this far


def new_frontier(
    shop: ShopArrays, genes: Genes, level: int, mode_work: Reals, generator: np.random.Generator
) -> Frontier:
    size = len(genes.order)
    nodes = table(Node, size + len(shop.machines))
    nodes["blockers"][size:] = 1
    own = nodes[:size]
    own["mode"] = genes.modes
    for field in ("duration", "machine"):
        own[field] = shop.modes[field][genes.modes]
    own["family"] = shop.operations["family"]
    leaves = 1 << (len(shop.machines) - 1).bit_length()
    state = record(State)
    state.best_value, state.job_time = np.inf, 1 + own["duration"].sum() / len(shop.jobs)
    state.event_scale = LAST_MOMENT / _MOST_HORIZONS / max(1, shop.horizon)
    state.no_cost = -4.0 * shop.horizon
    return Frontier(
        state=state,
        nodes=nodes,
        placed=table(Placed, size),
        stations=table(Station, len(shop.machines), table=shop.machines["table"]),
        finishes=table(Finish, len(shop.jobs), soft=np.full(len(shop.jobs), NO_PATH)),
        parts=cast(Table[Part], np.asarray(shop.parts)[shop.parts["level"] == level]),
        events=np.zeros(2 * leaves, np.int64),
        order=genes.order[::-1].copy(),
        best_order=genes.order.copy(),
        best_modes=genes.modes.copy(),
        mode_work=mode_work,
        luck=generator.exponential(size=_DRAWS),
        random=random_state(generator),
    )
