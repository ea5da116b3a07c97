"""A stock only falls when an operation starts, so it is looked at then."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...building import flows_of
from ..variables import Key, Term, Variables


class Arrival(NamedTuple):
    key: Key
    time: Term
    amount: int
    mode: int | None = None  # it comes only if this is chosen


def add(variables: Variables) -> None:
    shop = variables.shop
    for material, flow in zip(shop.materials, flows_of(shop, range(len(shop.modes))), strict=True):
        key = ("material", material.id)
        arrivals = [Arrival((time,), time, amount) for time, amount in material.receipts]
        for mode, amount in flow.makes.items():
            index = shop.modes[mode].operation
            made = variables.end[index] + shop.operations[index].transfer_time
            arrivals.append(Arrival(variables.mode_key(mode), made, amount, mode))
        taken = sum(amount * variables.chosen(mode) for mode, amount in flow.takes.items())
        supply = sum(arrival.amount * _comes(variables, arrival) for arrival in arrivals)
        variables.require("enough_in_all", key, taken <= material.stock + supply)
        if arrivals:
            keep_stock(variables, key, material.stock, flow.takes, arrivals)


def keep_stock(
    variables: Variables,
    key: Key,
    stock: int,
    takes: Mapping[int, int],
    arrivals: Sequence[Arrival],
) -> None:
    """`takes` gives the amounts by mode."""
    modes, start = variables.shop.modes, variables.start
    takers = dict.fromkeys(modes[mode].operation for mode in takes)
    variables.expect(len(takers) * (len(takes) + len(arrivals)))
    tick = variables.step if variables.grid else 1
    for index in takers:
        own_key, left = (*key, *variables.keys[index]), stock
        for mode, amount in takes.items():
            left -= amount * variables.chosen(mode)
            if (other := modes[mode].operation) != index:
                later = variables.binary(
                    "takes_later", pair := (*own_key, *variables.mode_key(mode))
                )
                variables.require("takes_if_chosen", pair, later <= variables.chosen(mode))
                slack = start[other] - start[index] - tick
                variables.require_unless("starts_later", pair, slack, 1 - later)
                left += amount * later
        for arrival in arrivals:
            has_come = variables.binary("has_come", pair := (*own_key, *arrival.key))
            variables.require("comes_if_chosen", pair, has_come <= _comes(variables, arrival))
            variables.require_unless("comes_first", pair, start[index] - arrival.time, 1 - has_come)
            left += arrival.amount * has_come
        variables.require("stock", own_key, left >= 0)


def _comes(variables: Variables, arrival: Arrival) -> Term:
    return 1 if arrival.mode is None else variables.chosen(arrival.mode)
