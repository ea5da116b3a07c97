"""From genes to their schedule and its values."""

from copy import deepcopy

import numpy as np

from ..compiling import helper, inline_kernel, kernel
from ..records import Integers
from ..timing.arrays import ShopArrays
from ..timing.board import Board, load_board, new_board
from ..timing.decoding import place, rewind
from ..timing.values import note_values
from .settings import BACKFILL
from .solution import Genes, Goal, Solution
from .waiting import Waiting, add_idle_time, new_waiting, wait_for


class Decoder:
    """A board, and the idle time that goes with it."""

    def __init__(self, shop: ShopArrays) -> None:
        self.shop = shop
        self.board = new_board(shop, BACKFILL * int(shop.modes["duration"].mean()))
        self.waiting = new_waiting(shop, self.board)

    def load(self, genes: Genes, goal: Goal) -> None:
        load_board(self.shop, self.board, genes.order, genes.modes)
        self.board.lateness[:], self.board.staff[:] = genes.lateness, genes.staff
        if self.shop.process:
            self.board.times["holds"][: len(genes.holds)] = genes.holds
        wait_for(self.shop, self.waiting, goal)

    def evaluate(self, genes: Genes, goal: Goal) -> Solution:
        self.load(genes, goal)
        self.waiting.passes.pulls = True
        measure(self.shop, self.board, self.waiting)
        times = self.waiting.board.times if self.waiting.passes.pushes else self.board.times
        starts = np.array(times["start"][: len(genes.order)])
        hours, values = self.shop.hours, tuple(self.board.values.tolist())
        needs = hours.modes["needs"][genes.modes] if hours else np.zeros(0, np.int64)
        return Solution(genes._replace(staff=self.board.staff.copy()), starts, needs, values)


class HoldingDecoder:
    """It starts no operation before its time in some `floors`."""

    def __init__(self, shop: ShopArrays) -> None:
        self._earliest = shop.operations["not_before"]
        held = shop._replace(
            operations=deepcopy(shop.operations), has=shop.has._replace(links=True)
        )
        self.decoder = Decoder(held)

    def hold(self, floors: Integers) -> None:
        self.decoder.shop.operations["not_before"] = np.maximum(floors, self._earliest)

    def evaluate(self, genes: Genes, goal: Goal, floors: Integers) -> Solution:
        self.hold(floors)
        return self.decoder.evaluate(genes, goal)

    @property
    def ends(self) -> Integers:
        """Of the last evaluation, if its goal adds no idle time."""
        return np.array(self.decoder.board.times["end"][: len(self._earliest)])


def evaluate_from(shop: ShopArrays, genes: Genes, goal: Goal, starts: Integers) -> Solution:
    return HoldingDecoder(shop).evaluate(genes, goal, starts)


@kernel
def measure(shop: ShopArrays, board: Board, waiting: Waiting) -> None:
    """Decode the whole list, and fill in the values."""
    measure_all(shop, board, waiting)


@helper
def measure_all(shop: ShopArrays, board: Board, waiting: Waiting) -> None:
    size = len(board.order)
    rewind(shop, board, 0, True)
    place(shop, board, 0, size, False)
    measure_placed(shop, board, waiting, size, 0)


@inline_kernel
def measure_placed(shop: ShopArrays, board: Board, waiting: Waiting, stop: int, drift: int) -> None:
    note_values(shop, board, stop, drift)
    if waiting.passes.pushes:
        add_idle_time(shop, board, waiting)
