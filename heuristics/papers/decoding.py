"""From a chromosome to a schedule and its score.

A score is the total by which deadlines and load caps are exceeded, then the objective values in
priority order. The other rules hold by construction.
"""

import numpy as np

from ..compiling import helper, inline_kernel, kernel
from ..records import Integers
from ..timing.arrays import FIRST_LEVEL, VIOLATION, ShopArrays
from ..timing.values import note_values
from .placing import clear_desk, place_soonest
from .tables import JOBS, PRIORITIES, Desk, Genes


@kernel
def decode_all(shop: ShopArrays, desk: Desk, genes: Genes, modes: Genes, scores: Integers) -> None:
    """Score each row. The last one's schedule stays on the board."""
    for row in range(len(genes)):
        decode(shop, desk, genes[row], modes[row], scores[row])


@helper
def decode(shop: ShopArrays, desk: Desk, genes: Genes, modes: Genes, score: Integers) -> None:
    find_sequence(shop, desk, genes)
    clear_desk(shop, desk)
    board = desk.board
    for operation in board.order:
        first, stop = int(modes[operation]), modes[operation] + 1
        if desk.decoding.picks_machines:
            task = shop.operations[operation]
            first, stop = int(np.int64(task.first_mode)), np.int64(task.stop_mode)
        modes[operation] = place_soonest(shop, desk, operation, first, stop)
    note_values(shop, board, len(board.order), 0)
    score[0] = board.values[VIOLATION]
    for level in range(len(score) - 1):
        score[1 + level] = board.values[FIRST_LEVEL + level]


@kernel
def sequence_all(shop: ShopArrays, desk: Desk, genes: Genes) -> None:
    """Turn each row of operations into the sequence in which it would be placed."""
    for row in range(len(genes)):
        find_sequence(shop, desk, genes[row])
        for position in range(len(desk.board.order)):
            genes[row, position] = desk.board.order[position]


@helper
def find_sequence(shop: ShopArrays, desk: Desk, genes: Genes) -> None:
    """Again and again, take the operation that the genes put first among those that are ready."""
    sorting = desk.sorting
    _read_wishes(shop, desk, genes)
    # Operations behind the cursor were not ready when it passed; they go first once they are.
    cursor = passed_over = 0
    for position in range(len(sorting)):
        if passed_over:
            passed_over -= 1
            operation = sorting[sorting[passed_over].passed_over].wished
        else:
            while sorting[sorting[cursor].wished].waiting:
                cursor += 1
            operation = sorting[cursor].wished
            cursor += 1
        desk.board.order[position] = operation
        record = shop.operations[operation]
        for arc in range(record.first_out, record.stop_out):
            successor = sorting[shop.arcs[shop.arcs_out[arc]].target]
            successor.waiting -= 1
            if not successor.waiting and successor.rank < cursor:
                place = passed_over
                while place and sorting[place - 1].passed_over < successor.rank:
                    sorting[place].passed_over = sorting[place - 1].passed_over
                    place -= 1
                sorting[place].passed_over = successor.rank
                passed_over += 1


@inline_kernel
def _read_wishes(shop: ShopArrays, desk: Desk, genes: Genes) -> None:
    """The order that the genes ask for, precedence aside."""
    sorting = desk.sorting
    rank = 0
    for index in range(len(genes)):
        if desk.decoding.genes == JOBS:
            job = shop.jobs[genes[index]]
            for operation in range(job.first_operation, job.stop_operation):
                sorting[rank].wished = operation
                rank += 1
        elif desk.decoding.genes == PRIORITIES:
            sorting[genes[index]].wished = index
        else:
            sorting[index].wished = genes[index]
    for rank in range(len(sorting)):
        operation = sorting[rank].wished
        record = shop.operations[operation]
        sorting[operation].rank = rank
        sorting[operation].waiting = record.stop_in - record.first_in
