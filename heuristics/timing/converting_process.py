"""From the `Shop`'s ovens, materials, waiting limits and routes to their arrays."""

from statistics import fmean

import networkx as nx
import numpy as np

from ...instances.shop import Shop
from ..records import NEVER, Indices, Table, ranges, table, table_of_rows
from .arrays import NO_ROUTE, ArcRules, Flow, Has, Material, ModeRules, Process, Receipt, TaskRules


def has_process(shop: Shop) -> bool:
    """An earliest start is just a release, unless that would hold back a changeover too."""
    changes_over = shop.changeovers or any(machine.changeovers for machine in shop.machines)
    starts_late = any(op.earliest_start > op.release for op in shop.operations)
    return shop.has_process or bool(starts_late and changes_over and shop.changeovers_attached)


def to_process(shop: Shop, others: Has) -> Process:
    operations = shop.operations
    arcs = [(source, target) for target, op in enumerate(operations) for source in op.predecessors]
    unless = [shop.unless.get(arc, ()) for arc in arcs]
    flows = [
        [*((-amount, n) for n, amount in mode.consumes), *((made, n) for n, made in mode.produces)]
        for mode in shop.modes
    ]
    all_flows = table_of_rows(Flow, (flow for own in flows for flow in own))
    receipts = [[(0, material.stock), *material.receipts] for material in shop.materials]
    return Process(
        others=others,
        has_links=shop.has_links,
        has_makers=any(mode.produces for mode in shop.modes),
        has_more=any(machine.batching for machine in shop.machines)
        or any(material.receipts for material in shop.materials)
        or any(
            op.earliest_start or (op.skip, op.latest_start) != (None, None) for op in operations
        ),
        operations=table(
            TaskRules,
            len(operations),
            latest_start=(
                NEVER if op.latest_start is None else op.latest_start for op in operations
            ),
            max_wait=(NEVER if op.max_wait is None else op.max_wait for op in operations),
            blocking=(op.blocking for op in operations),
            route=(NO_ROUTE if op.route is None else op.route for op in operations),
            group=_groups(shop, arcs),
        ),
        modes=table(
            ModeRules,
            len(shop.modes),
            demand=(mode.demand for mode in shop.modes),
            **ranges("flow", map(len, flows)),
        ),
        arcs=table(ArcRules, len(arcs), **ranges("unless", map(len, unless))),
        unless=np.array([route for routes in unless for route in routes], np.uint32),
        materials=table(
            Material,
            len(receipts),
            worth=(_worth(shop, all_flows, number) for number in range(len(receipts))),
            **ranges("receipt", map(len, receipts)),
        ),
        flows=all_flows,
        receipts=table_of_rows(Receipt, (receipt for own in receipts for receipt in own)),
        nowhere=len(shop.machines) - any(op.skip is not None for op in operations),
        first_machine_pool=len(shop.resources),
    )


def _groups(shop: Shop, arcs: list[tuple[int, int]]) -> Indices:
    operations, groups = shop.operations, np.arange(len(shop.operations), dtype=np.uint32)
    links = (
        (a, b) for a, b in arcs if operations[a].blocking or operations[b].max_wait is not None
    )
    for group in nx.connected_components(nx.Graph(links)):
        groups[list(group)] = min(group)
    return groups


def _worth(shop: Shop, flows: Table[Flow], material: int) -> float:
    """To lack what one operation takes is as bad as to be one operation late."""
    amounts = np.abs(flows["amount"][flows["material"] == material])
    duration = max(1.0, fmean(mode.duration for mode in shop.modes))
    return duration / float(amounts.mean()) if len(amounts) else 1.0
