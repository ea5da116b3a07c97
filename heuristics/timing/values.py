"""A board's values: how far it is from feasible, and each objective from the table of costs."""

from ..compiling import helper, inline_kernel
from .arrays import BY_CHANGEOVER, BY_JOB, VIOLATION, WORK, JobCost, Part, ShopArrays
from .batching import has_joined
from .board import Board
from .max_load import overload
from .routes import is_run
from .time_limits import time_missed


@helper
def note_values(shop: ShopArrays, board: Board, stop: int, drift: int) -> None:
    """Fill in completions and values, taking the ends from rank `stop` on to be `drift` later."""
    for index in range(len(shop.jobs)):
        job, completion = shop.jobs[index], 0
        for position in range(job.first_last, job.stop_last):
            last = shop.last_operations[position]
            end = board.times[last].end + drift * (board.choices[last].rank >= stop)
            if is_run(shop.process, board, last):
                completion = max(completion, end + shop.operations[last].transfer_time)
        board.completions[index] = completion
    work = 0
    for station in board.stations:
        work += station.load
    values = board.values
    values[VIOLATION], values[WORK] = time_missed(shop, board) + overload(shop, board), work
    for part in shop.parts:
        values[part.level] = 0
    for part in shop.parts:
        total, largest = costs_above(shop, board, part, 0)
        values[part.value] = total if part.is_sum else largest
        values[part.level] += part.weight * values[part.value]


@inline_kernel
def costs_above(shop: ShopArrays, board: Board, part: Part, floor: int) -> tuple[int, int]:
    """The sum and the largest of what each job, or each machine, costs above `floor`."""
    total = largest = 0
    if part.counts == BY_JOB:
        for job in range(len(shop.jobs)):
            cost = job_cost(shop.job_costs[part.first_cost + job], board.completions[job]) - floor
            total, largest = total + max(0, cost), max(largest, cost)
    elif part.counts == BY_CHANGEOVER:
        for operation in range(len(board.order)):
            if not has_joined(shop.process, board, operation):
                total += board.times[operation].changeover
    else:
        for machine in range(len(shop.machines)):
            cost = board.machine_costs[part.first_cost, machine] - floor
            total, largest = total + max(0, cost), max(largest, cost)
    return total, largest


@inline_kernel
def job_cost(cost: JobCost, completion: int) -> int:
    over = completion - cost.target
    return max(cost.late * over, -cost.early * over) + cost.missed * (over > 0)
