"""A material is a pool as large as all that there will ever be of it.

What is taken is held from then on, and what is still to come is held until it does.
"""

from itertools import chain

from ....instances.shop import ShopMaterial
from ...building import Flow, flows_of
from ..placement import Placement
from ..variables import Variables


def add(variables: Variables) -> None:
    flows = flows_of(variables.shop, chain(*variables.scope.modes))
    for material, flow in zip(variables.shop.materials, flows, strict=True):
        variables.keep_going()
        bought = material.stock + sum(amount for _, amount in material.receipts)
        supply = bought + variables.if_chosen(flow.makes.items())
        variables.model.add(variables.if_chosen(flow.takes.items()) <= supply)
        if material.receipts or flow.makes:
            _add_timing(variables, material, flow, bought)


def _add_timing(variables: Variables, material: ShopMaterial, flow: Flow, bought: int) -> None:
    shop, model, chosen = variables.shop, variables.model, variables.chosen
    over = variables.scope.windows.horizon + 1
    intervals = [model.new_fixed_size_interval_var(0, time, "") for time, _ in material.receipts]
    for mode in flow.takes:
        start = variables.start[shop.modes[mode].operation]
        intervals.append(
            model.new_optional_interval_var(start, over - start, over, chosen[mode], "")
        )
    for mode in flow.makes:
        index = shop.modes[mode].operation
        made = variables.end[index] + shop.operations[index].transfer_time
        intervals.append(model.new_optional_interval_var(0, made, made, chosen[mode], ""))

    def read(at: Placement) -> int:
        return bought + sum(flow.makes.get(mode, 0) for mode in at.modes)

    supply = variables.integer(bought, bought + sum(flow.makes.values()), "", read)
    model.add(supply == bought + variables.if_chosen(flow.makes.items()))
    amounts = [amount for _, amount in material.receipts]
    model.add_cumulative(intervals, [*amounts, *flow.takes.values(), *flow.makes.values()], supply)
