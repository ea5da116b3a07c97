"""An operation waits until its material suffices, for it and for all that is placed already.

Each material's stock over time is a profile. What never comes counts as a violation.
"""

import math

from ..compiling import helper, inline_kernel
from .arrays import Process, ShopArrays
from .board import Board
from .profiles import add_from, empty_profile, lasts_from


@inline_kernel
def reset_stocks(process: Process | None, board: Board) -> None:
    if process is None:
        return
    for number in range(len(process.materials)):
        material, profile = process.materials[number], board.stocks[number]
        empty_profile(board.steps, profile)
        for receipt in process.receipts[material.first_receipt : material.stop_receipt]:
            add_from(board.steps, profile, receipt.time, receipt.amount)


@inline_kernel
def material_ready(process: Process, board: Board, operation: int) -> tuple[int, int]:
    """When all that will come is there, and the rest in ticks of violation."""
    mode = process.modes[board.choices[operation].mode]
    ready = missed = 0
    for flow in process.flows[mode.first_flow : mode.stop_flow]:
        if flow.amount < 0:
            time, lacking = lasts_from(board.steps, board.stocks[flow.material], -flow.amount)
            ready = max(ready, time)
            missed += math.ceil(lacking * process.materials[flow.material].worth)
    return ready, missed


@helper
def book_flows(
    process: Process | None, shop: ShopArrays, board: Board, operation: int, sign: int
) -> None:
    """Take and make the operation's materials (`sign` 1), or undo that (-1)."""
    if process is None:
        return
    mode, times = process.modes[board.choices[operation].mode], board.times[operation]
    made = times.end + shop.operations[operation].transfer_time
    for flow in process.flows[mode.first_flow : mode.stop_flow]:
        time = made if flow.amount > 0 else times.start
        add_from(board.steps, board.stocks[flow.material], time, sign * flow.amount)
