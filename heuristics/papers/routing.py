"""Discrete dynamic programming: a job's operations are the stages, their machines the states."""

from ..compiling import inline_kernel, kernel
from .decoding import find_sequence
from .placing import clear, find_slot, lags, overload, place_soonest, supply_times
from .tables import Board, Genes, Integers, Tables


@kernel
def route_all(
    tables: Tables, board: Board, genes: Genes, modes: Genes, starts: Integers, sources: Integers
) -> None:
    """Write each row's modes: job after job takes the route that ends first, given those before.

    A job with parallel branches is routed one chain at a time, and a machine whose load cap has no
    room is avoided. `starts` and `sources` are room for each mode's best start, and for the mode
    before it on that route.
    """
    for row in range(len(genes)):
        find_sequence(tables, board, genes[row])
        clear(tables, board)
        position = 0
        while position < len(board.sequence):
            first = last = board.sequence[position]
            while _chain_goes_on(tables, last):
                last += 1
            for operation in range(first, last + 1):
                _solve_stage(tables, board, operation, operation == first, starts, sources)
            mode = _first_to_end(tables, board, last, starts)
            for operation in range(last, first - 1, -1):
                modes[row, operation] = mode
                mode = sources[mode]
            for operation in range(first, last + 1):
                mode = int(modes[row, operation])
                place_soonest(tables, board, mode, mode + 1)
            position += last + 1 - first


@inline_kernel
def _chain_goes_on(tables: Tables, operation: int) -> bool:
    """Whether the job's next operation follows this one, and no other."""
    if operation + 1 == tables.jobs[tables.operations[operation]["job"]]["end_operation"]:
        return False
    following = tables.operations[operation + 1]
    arc = following["first_predecessor"]
    return bool(following["first_successor"] == arc + 1 and tables.arcs[arc] == operation)


@inline_kernel
def _solve_stage(
    tables: Tables, board: Board, operation: int, first: bool, starts: Integers, sources: Integers
) -> None:
    stage = tables.operations[operation]
    for mode in range(stage["first_mode"], stage["end_mode"]):
        if first:
            arrival, earliest = supply_times(tables, board, mode)
        else:
            arrival, earliest, sources[mode] = _best_source(tables, board, mode, starts)
        starts[mode] = find_slot(tables, board, mode, arrival, earliest)[0]


@inline_kernel
def _best_source(tables: Tables, board: Board, mode: int, starts: Integers) -> tuple[int, int, int]:
    """The previous stage's mode that supplies this one soonest, after its `supply_times`."""
    machine = tables.modes[mode]["machine"]
    previous = tables.operations[tables.modes[mode]["operation"] - 1]
    best = arrival = earliest = least = -1
    for source in range(previous["first_mode"], previous["end_mode"]):
        arrival_lag, pace = lags(tables, source, mode)
        lag = max(arrival_lag, pace)
        if tables.modes[source]["machine"] == machine and tables.machines[machine]["one_at_a_time"]:
            lag = max(lag, tables.modes[source]["duration"])
        excess, start = overload(tables, board, source), starts[source] + lag
        if best < 0 or excess < least or (excess == least and start < earliest):
            best, least, arrival, earliest = source, excess, starts[source] + arrival_lag, start
    return arrival, earliest, best


@inline_kernel
def _first_to_end(tables: Tables, board: Board, operation: int, starts: Integers) -> int:
    best = least = end = -1
    stage = tables.operations[operation]
    for mode in range(stage["first_mode"], stage["end_mode"]):
        excess = overload(tables, board, mode)
        its_end = starts[mode] + tables.modes[mode]["duration"]
        if best < 0 or excess < least or (excess == least and its_end < end):
            best, least, end = mode, excess, its_end
    return best
