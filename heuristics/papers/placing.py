"""Put one operation on the board, as early as the rules allow. Nothing placed ever moves."""

from ..compiling import inline_kernel
from .pools import first_fit, raise_level
from .tables import Board, Tables


@inline_kernel
def clear(tables: Tables, board: Board) -> None:
    for machine in range(len(tables.machines)):
        board.queues[machine]["end_slot"] = tables.machines[machine]["first_slot"]
        board.queues[machine]["load"] = 0
    for pool in range(len(tables.pools)):
        step = tables.pools[pool]["first_step"]
        board.steps[step]["time"] = 0
        board.steps[step]["level"] = 0
        board.end_steps[pool] = step + 1


@inline_kernel
def lags(tables: Tables, earlier_mode: int, later_mode: int) -> tuple[int, int]:
    """`(arrival, pace)`, as in `Shop.lags`: Zhang and Gen's equations 3 to 5."""
    before, after = tables.modes[earlier_mode], tables.modes[later_mode]
    operation = tables.operations[before["operation"]]
    move = operation["transfer_time"] + tables.transport[before["machine"], after["machine"]]
    whole_lot = before["duration"] + move
    if (
        tables.jobs[operation["job"]]["in_batches"]
        and operation["job"] == tables.operations[after["operation"]]["job"]
        and tables.machines[before["machine"]]["plant"]
        == tables.machines[after["machine"]]["plant"]
    ):
        return before["first_batch"] + move, whole_lot + after["last_batch"] - after["duration"]
    return whole_lot, whole_lot


@inline_kernel
def supply_times(tables: Tables, board: Board, mode: int) -> tuple[int, int]:
    """When the first pieces arrive, and the earliest start that the predecessors allow."""
    operation = tables.operations[tables.modes[mode]["operation"]]
    arrival = earliest = tables.jobs[operation["job"]]["release"]
    for arc in range(operation["first_predecessor"], operation["first_successor"]):
        before = board.placed[tables.arcs[arc]]
        arrival_lag, pace = lags(tables, before["mode"], mode)
        arrival = max(arrival, before["start"] + arrival_lag)
        earliest = max(earliest, before["start"] + pace)
    return arrival, max(arrival, earliest)


@inline_kernel
def find_slot(
    tables: Tables, board: Board, mode: int, arrival: int, earliest: int
) -> tuple[int, int]:
    """The earliest start, and the slot in the machine's order that goes with it."""
    chosen = tables.modes[mode]
    machine, duration = tables.machines[chosen["machine"]], chosen["duration"]
    family = tables.operations[chosen["operation"]]["family"]
    first_slot = machine["first_slot"]
    slot = end_slot = board.queues[chosen["machine"]]["end_slot"]
    if tables.decoding.fills_gaps and machine["one_at_a_time"]:
        soonest_end = earliest + duration
        while slot > first_slot and board.placed[board.slots[slot - 1]]["start"] >= soonest_end:
            slot -= 1
    while True:
        free, set_up_for = machine["ready"], machine["initial_family"]
        if slot > first_slot and machine["one_at_a_time"]:
            free = board.placed[board.slots[slot - 1]]["end"]
            set_up_for = tables.operations[board.slots[slot - 1]]["family"]
        changeover = tables.changeovers[machine["table"], set_up_for, family]
        if tables.changeovers_attached:
            free = max(free, arrival)
        start = max(earliest, free + changeover)
        if slot == end_slot or start + duration <= board.placed[board.slots[slot]]["start"]:
            start = _unhindered(tables, board, mode, start, changeover)
            if slot == end_slot or _leaves_room(tables, board, mode, start, board.slots[slot]):
                return start, slot
        slot += 1


@inline_kernel
def _unhindered(tables: Tables, board: Board, mode: int, start: int, changeover: int) -> int:
    """The first time from `start` on that avoids downtime and finds room in every pool."""
    chosen = tables.modes[mode]
    machine, duration = tables.machines[chosen["machine"]], chosen["duration"]
    tried = -1
    while tried != start:
        tried = start
        for period in range(machine["first_downtime"], machine["end_downtime"]):
            if tables.downtime[period, 0] >= start + duration:
                break
            start = max(start, tables.downtime[period, 1] + changeover)
        for index in range(chosen["first_use"], chosen["end_use"]):
            pool = tables.uses[index]["pool"]
            most_in_use = tables.pools[pool]["capacity"] - tables.uses[index]["amount"]
            start = first_fit(board.steps, board.end_steps[pool], start, duration, most_in_use)
    return start


@inline_kernel
def _leaves_room(tables: Tables, board: Board, mode: int, start: int, follower: int) -> bool:
    """Whether the operation after a gap can keep its start, with its new changeover."""
    chosen, following = tables.modes[mode], board.placed[follower]
    machine = tables.machines[chosen["machine"]]
    family = tables.operations[chosen["operation"]]["family"]
    changeover = tables.changeovers[machine["table"], family, tables.operations[follower]["family"]]
    begins = following["start"] - changeover
    if tables.changeovers_attached and begins < following["arrival"]:
        return False
    for period in range(machine["first_downtime"], machine["end_downtime"]):
        if tables.downtime[period, 0] < following["end"] and tables.downtime[period, 1] > begins:
            return False
    return bool(start + chosen["duration"] <= begins)


@inline_kernel
def overload(tables: Tables, board: Board, mode: int) -> int:
    """How much of the mode's duration its machine's load cap has no room for."""
    machine, duration = tables.modes[mode]["machine"], tables.modes[mode]["duration"]
    room = max(0, tables.machines[machine]["max_load"] - board.queues[machine]["load"])
    return int(max(0, duration - room))


@inline_kernel
def place_soonest(tables: Tables, board: Board, first_mode: int, end_mode: int) -> int:
    """Place an operation in the mode that overloads least and then ends first; give that mode."""
    best = excess = end = slot = arrival = -1
    for mode in range(first_mode, end_mode):
        its_arrival, earliest = supply_times(tables, board, mode)
        its_start, its_slot = find_slot(tables, board, mode, its_arrival, earliest)
        its_end = its_start + tables.modes[mode]["duration"]
        its_excess = overload(tables, board, mode)
        if best < 0 or its_excess < excess or (its_excess == excess and its_end < end):
            best, excess, end, slot, arrival = mode, its_excess, its_end, its_slot, its_arrival
    _occupy(tables, board, best, end, slot)
    board.placed[tables.modes[best]["operation"]]["arrival"] = arrival
    return best


@inline_kernel
def _occupy(tables: Tables, board: Board, mode: int, end: int, slot: int) -> None:
    chosen = tables.modes[mode]
    start = end - chosen["duration"]
    placed, queue = board.placed[chosen["operation"]], board.queues[chosen["machine"]]
    placed["mode"], placed["start"], placed["end"] = mode, start, end
    for later in range(queue["end_slot"], slot, -1):
        board.slots[later] = board.slots[later - 1]
    board.slots[slot] = chosen["operation"]
    queue["end_slot"] += 1
    queue["load"] += chosen["duration"]
    for index in range(chosen["first_use"], chosen["end_use"]):
        pool, amount = tables.uses[index]["pool"], tables.uses[index]["amount"]
        end_step = raise_level(board.steps, board.end_steps[pool], start, amount)
        board.end_steps[pool] = raise_level(board.steps, end_step, end, -amount)
