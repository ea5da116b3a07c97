"""From times that may break the process rules to a list that is likely to keep them."""

import numpy as np

from ...compiling import inline_kernel, kernel
from ...records import Indices, Integers
from ...timing.arrays import Process, ShopArrays
from ...timing.board import Board
from ..solution import order_by


def list_of(shop: ShopArrays, board: Board) -> Indices:
    """A dispatched board's operations by start. Linked ones stay together, so none can clash."""
    starts, process = board.times["start"][: len(board.order)], shop.process
    if not process:
        return order_by(shop, starts)
    ranks = np.argsort(np.lexsort((np.argsort(board.order), starts)))
    groups, last_ranks = process.operations["group"], np.zeros_like(ranks)
    np.maximum.at(last_ranks, groups, ranks)
    order = order_by(shop, last_ranks[groups])
    if process.has_makers:
        firsts = process.materials["first_receipt"].astype(np.int64)
        stocks = np.add.reduceat(process.receipts["amount"], firsts)
        _put_makers_first(process, shop, board, order, stocks, np.zeros_like(ranks))
    return order


@kernel
def _put_makers_first(
    process: Process,
    shop: ShopArrays,
    board: Board,
    order: Indices,
    stocks: Integers,
    is_listed: Integers,
) -> None:
    for rank in range(len(order)):
        found = rank
        while found < len(order) and not _can_be_next(
            process, shop, board, order[found], stocks, is_listed
        ):
            found += 1
        for later in range(found % len(order), rank, -1):
            order[later - 1], order[later] = order[later], order[later - 1]
        is_listed[order[rank]] = True
        mode = process.modes[board.choices[order[rank]].mode]
        for flow in process.flows[mode.first_flow : mode.stop_flow]:
            stocks[flow.material] += flow.amount


@inline_kernel
def _can_be_next(
    process: Process,
    shop: ShopArrays,
    board: Board,
    operation: int,
    stocks: Integers,
    is_listed: Integers,
) -> bool:
    task, mode = shop.operations[operation], process.modes[board.choices[operation].mode]
    can = True
    for index in range(task.first_in, task.stop_in):
        can &= is_listed[shop.arcs[index].source] != 0
    for flow in process.flows[mode.first_flow : mode.stop_flow]:
        can &= flow.amount > 0 or stocks[flow.material] + flow.amount >= 0
    return can
