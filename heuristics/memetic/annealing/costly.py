"""Find the operations that hold up a costly job: only moving one of them can bring it forward."""

from ...compiling import helper, inline_kernel
from ...records import Indices
from ...timing.arrays import BY_JOB, VIOLATION, ShopArrays
from ...timing.board import Board
from ...timing.clock import after_changeover, before_changeover, machine_resumes, run_from
from ...timing.mending import is_linked
from ...timing.precedence import supply
from ...timing.time_limits import misses_limit
from ...timing.values import job_cost
from .energy import Energy

_NOBODY_WAITS = -1


@helper
def find_costly(shop: ShopArrays, board: Board, energy: Energy, found: Indices) -> int:
    """Write those operations to the start of `found`, and give their number.

    The second half of `found` holds a flag for each operation meanwhile.
    """
    size = len(board.order)
    if is_linked(shop.process) and not board.values[VIOLATION]:
        return 0  # delays also pass from later operations to earlier ones
    is_costly = found[size:]
    for operation in range(size):
        task = shop.operations[operation]
        is_costly[operation] = misses_limit(shop, board, operation) or (
            task.is_last != 0 and _job_costs(shop, board, energy, task.job)
        )
    # Going backwards, a station's `free` is the end that would hold up a costly operation on it.
    for station in board.stations:
        station.free = _NOBODY_WAITS
    count = 0
    for operation in board.order[::-1]:
        task, times = shop.operations[operation], board.times[operation]
        machine = board.choices[operation].machine
        station = board.stations[machine]
        holds_up = is_costly[operation] != 0 or 0 <= station.free <= machine_resumes(
            shop, board, machine, times.end
        )
        station.free = _NOBODY_WAITS
        if not holds_up:
            continue
        found[count] = operation
        count += 1
        arrival, earliest = supply(shop, board, operation)
        if shop.attached:
            earliest = max(earliest, after_changeover(shop, board, operation, arrival))
        if run_from(shop, board, operation, earliest)[0] < times.start:
            station.free = before_changeover(shop, board, operation, times.start)
        else:
            for index in range(task.first_in, task.stop_in):
                is_costly[shop.arcs[index].source] = 1
    return count


@inline_kernel
def _job_costs(shop: ShopArrays, board: Board, energy: Energy, job: int) -> bool:
    completion = board.completions[job]
    costs = completion > shop.jobs[job].deadline
    for part in shop.parts:
        term = energy.terms[part.level]
        if part.counts == BY_JOB and term.weight and board.values[part.level] > term.cap:
            cost = shop.job_costs[part.first_cost + job]
            floor = 0 if part.is_sum else energy.crowded_from[part.value]
            # Where earliness costs too, any operation's place matters.
            costs |= job_cost(cost, completion) > floor and not shop.has.earliness
    return bool(costs)
