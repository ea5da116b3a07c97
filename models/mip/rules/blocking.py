"""A blocking operation leaves when its successors take over. `sequence` reads that.

A machine that runs operations side by side is like a material, which each takes and gives back.
"""

from ..variables import Variables
from .materials import Arrival, keep_stock
from .precedence import moves_between


def add(variables: Variables) -> None:
    shop = variables.shop
    for index, operation in enumerate(shop.operations):
        for after in operation.successors if operation.blocking else ():
            _stay_for(variables, index, after)
    for pool in variables.pools:
        if pool.resource is None and not variables.staying.isdisjoint(pool.holders):
            returns = [
                Arrival(variables.mode_key(mode), variables.leave[index], amount, mode)
                for index, amounts in pool.holders.items()
                for mode, amount in amounts.items()
            ]
            keep_stock(variables, pool.key, pool.capacity, pool.amounts, returns)


def _stay_for(variables: Variables, index: int, after: int) -> None:
    for move in moves_between(variables, index, after):
        taken, excuse = variables.start[after], move.excuse
        if move.on_one_machine:
            taken = variables.begin(after)
            # Beyond a grid's end, nothing is known of the pauses in a changeover.
            excuse += sum(way.beyond for way in variables.grid.ways[after]) if variables.grid else 0
        slack = variables.leave[index] - taken + move.time
        variables.require_unless("blocks", move.key, slack, excuse)
