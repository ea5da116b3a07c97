"""From a chromosome to a schedule and its score.

A score is the total by which deadlines and load caps are exceeded, then the objective values in
priority order. The other rules hold by construction.
"""

from ..compiling import inline_kernel, kernel
from ..objectives import (
    EARLINESS_TARDINESS,
    FLOW_TIME,
    MAKESPAN,
    MAX_TARDINESS,
    MAX_WORKLOAD,
    TARDINESS,
    TOTAL_WORKLOAD,
)
from .placing import clear, place_soonest
from .tables import JOBS, PRIORITIES, Board, Genes, Integers, Tables


@kernel
def decode_all(tables: Tables, board: Board, genes: Genes, modes: Genes, scores: Integers) -> None:
    """Score each row. The last one's schedule stays on the board."""
    for row in range(len(genes)):
        decode(tables, board, genes[row], modes[row], scores[row])


@kernel
def decode(tables: Tables, board: Board, genes: Genes, modes: Genes, score: Integers) -> None:
    find_sequence(tables, board, genes)
    clear(tables, board)
    for operation in board.sequence:
        first_mode, end_mode = int(modes[operation]), modes[operation] + 1
        if tables.decoding.picks_machines:
            first_mode = tables.operations[operation]["first_mode"]
            end_mode = tables.operations[operation]["end_mode"]
        modes[operation] = place_soonest(tables, board, first_mode, end_mode)
    _score(tables, board, score)


@kernel
def sequence_all(tables: Tables, board: Board, genes: Genes) -> None:
    """Turn each row of operations into the sequence in which it would be placed."""
    for row in range(len(genes)):
        find_sequence(tables, board, genes[row])
        for position in range(len(board.sequence)):
            genes[row, position] = board.sequence[position]


@kernel
def find_sequence(tables: Tables, board: Board, genes: Genes) -> None:
    """Again and again, take the operation that the genes put first among those that are ready."""
    sorting = board.sorting
    _read_wishes(tables, board, genes)
    # Operations behind the cursor were not ready when it passed; they go first once they are.
    cursor = passed_over = 0
    for position in range(len(sorting)):
        if passed_over:
            passed_over -= 1
            operation = sorting[sorting[passed_over]["passed_over"]]["wished"]
        else:
            while sorting[sorting[cursor]["wished"]]["waiting"]:
                cursor += 1
            operation = sorting[cursor]["wished"]
            cursor += 1
        board.sequence[position] = operation
        record = tables.operations[operation]
        for arc in range(record["first_successor"], record["end_successor"]):
            successor = sorting[tables.arcs[arc]]
            successor["waiting"] -= 1
            if not successor["waiting"] and successor["rank"] < cursor:
                place = passed_over
                while place and sorting[place - 1]["passed_over"] < successor["rank"]:
                    sorting[place]["passed_over"] = sorting[place - 1]["passed_over"]
                    place -= 1
                sorting[place]["passed_over"] = successor["rank"]
                passed_over += 1


@inline_kernel
def _read_wishes(tables: Tables, board: Board, genes: Genes) -> None:
    """The order that the genes ask for, precedence aside."""
    sorting = board.sorting
    rank = 0
    for index in range(len(genes)):
        if tables.decoding.genes == JOBS:
            job = tables.jobs[genes[index]]
            for operation in range(job["first_operation"], job["end_operation"]):
                sorting[rank]["wished"] = operation
                rank += 1
        elif tables.decoding.genes == PRIORITIES:
            sorting[genes[index]]["wished"] = index
        else:
            sorting[index]["wished"] = genes[index]
    for rank in range(len(sorting)):
        operation = sorting[rank]["wished"]
        record = tables.operations[operation]
        sorting[operation]["rank"] = rank
        sorting[operation]["waiting"] = record["first_successor"] - record["first_predecessor"]


@inline_kernel
def _score(tables: Tables, board: Board, score: Integers) -> None:
    for column in range(len(score)):
        score[column] = 0
    for job in tables.jobs:
        completion = 0
        for operation in range(job["first_operation"], job["end_operation"]):
            transfer_time = tables.operations[operation]["transfer_time"]
            completion = max(completion, board.placed[operation]["end"] + transfer_time)
        score[0] += max(0, completion - job["deadline"])
        late, early = max(0, completion - job["due"]), max(0, job["due"] - completion)
        for column in range(1, len(score)):
            objective = tables.objectives[column - 1]
            if objective == MAKESPAN:
                score[column] = max(score[column], completion)
            elif objective == FLOW_TIME:
                score[column] += completion - job["release"]
            elif objective == MAX_TARDINESS:
                score[column] = max(score[column], late)
            elif objective == TARDINESS:
                score[column] += job["tardiness_weight"] * late
            elif objective == EARLINESS_TARDINESS:
                score[column] += job["tardiness_weight"] * late + job["earliness_weight"] * early
    for machine in range(len(tables.machines)):
        load = board.queues[machine]["load"]
        score[0] += max(0, load - tables.machines[machine]["max_load"])
        for column in range(1, len(score)):
            if tables.objectives[column - 1] == MAX_WORKLOAD:
                score[column] = max(score[column], load)
            elif tables.objectives[column - 1] == TOTAL_WORKLOAD:
                score[column] += load
