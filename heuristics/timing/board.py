"""A schedule in the making: each operation's mode and times, and the state of what they use."""

from typing import NamedTuple, cast

import numpy as np

from ..bundles import bundle
from ..compiling import inline_kernel
from ..records import Index, Indices, Integers, Table, record, table
from .arrays import ShopArrays

# In place of a person: nobody yet, or a wish for the n-th with the skill, as `WISHED + n`.
WISHED, OPEN = 2**31, 2**32 - 1
NOBODY = 2**32 - 1


class _BareTimes:
    start: int
    end: int
    changeover: int


class Times:
    """Only a shop with a `Process` has more than the first three."""

    start: int
    end: int
    changeover: int
    floor: int  # what comes later in the list needs it to start no sooner
    stay: int  # and to keep its machine until then
    missed: int
    load_start: int  # the start that it asks of its oven's last load, or 0
    filled: int  # of its load, up to and with itself
    free_before: int  # of its station
    previous: Index  # on its machine
    leader: Index  # the first of its load
    holds: Index  # a choice: whether a load that it fits waits for it
    tries: Index
    raised_at: Index  # the last rank that had it placed again, and all after it


class Cursor:
    origin: int  # the rank of the last rewinding
    held_costs: int  # if jobs are held back from completing early, their first cost; else -1


class Choice:
    duration: int
    mode: Index
    machine: Index
    family: Index
    job_previous: Index
    rank: Index  # its place in `order`


class Station:
    """A machine, as its last operation left it."""

    free: int
    load: int  # of all operations, placed or not
    family: Index
    last: Index  # only with a `Process`


class Profile:
    """A pool's use over time, as a sorted run of steps."""

    capacity: int  # the most that there ever is
    first: int
    last: int
    stop: int  # of the room that it has for now
    floor: int  # nothing more is placed before this
    backfill: int  # how far the floor stays behind the latest start


class Step:
    time: int
    used: int  # until the next step's time


class Piece:
    """The stretch of one value in which a rota was last looked up."""

    start: int
    end: int
    value: int
    first_era: Index
    last_era: Index


@bundle
class Board(NamedTuple):
    times: Table[Times]  # by operation, then each job's release, then one to spare
    order: Indices
    choices: Table[Choice]
    stations: Table[Station]
    profiles: Table[Profile]
    stocks: Table[Profile]  # by material
    steps: Table[Step]
    pieces: Table[Piece]  # by rota
    staff: Indices  # (operation, need)
    machine_costs: Integers  # (row of `mode_costs`, machine)
    completions: Integers
    lateness: Integers  # by job: how late it may be held, where earliness costs
    values: Integers
    cursor: Cursor


def new_board(shop: ShopArrays, backfill: int) -> Board:
    size, jobs, hours = len(shop.operations), len(shop.jobs), shop.hours
    # Two steps bound each profile, and two more come and go while work is moved.
    room = np.trim_zeros(shop.most_steps, "b") + 4
    first_eras = hours.first_eras if hours else np.zeros(1, np.int64)
    stock_room = _stock_steps(shop) + 4
    board = Board(
        times=new_times(shop, size + jobs + 1),
        order=np.zeros(size, np.uint32),
        choices=table(Choice, size, family=shop.operations["family"]),
        stations=table(Station, len(shop.machines)),
        profiles=table(Profile, len(room), first=np.cumsum(room) - room, stop=np.cumsum(room)),
        stocks=table(
            Profile, len(stock_room), first=room.sum() + np.cumsum(stock_room) - stock_room
        ),
        pieces=table(
            Piece, len(first_eras) - 1, first_era=first_eras[:-1], last_era=first_eras[1:] - 1
        ),
        staff=np.full((size, most_needs(shop)), OPEN, np.uint32),
        steps=table(Step, room.sum() + stock_room.sum()),
        machine_costs=np.zeros((len(shop.mode_costs), len(shop.machines)), np.int64),
        completions=np.zeros(jobs, np.int64),
        lateness=np.zeros(jobs, np.int64),
        values=np.zeros(shop.parts["value"][-1] + 1, np.int64),
        cursor=record(Cursor),
    )
    board.cursor.held_costs = -1
    board.profiles["backfill"] = backfill
    board.profiles["capacity"] = shop.pool_capacities[: len(room)]
    board.times["end"][size:-1] = shop.jobs["release"]
    board.choices["job_previous"][1:] = np.arange(size - 1)
    board.choices["job_previous"][shop.jobs["first_operation"]] = size + np.arange(jobs)
    load_board(shop, board, np.arange(size, dtype=np.uint32), shop.operations["first_mode"])
    return board


def new_times(shop: ShopArrays, size: int) -> Table[Times]:
    return cast(Table[Times], table(Times if shop.process else _BareTimes, size))


def _stock_steps(shop: ShopArrays) -> Integers:
    if not shop.process:
        return np.zeros(0, np.int64)
    materials = shop.process.materials
    flows = np.bincount(shop.process.flows["material"], minlength=len(materials))
    return np.asarray(flows + materials["stop_receipt"] - materials["first_receipt"])


def most_needs(shop: ShopArrays) -> int:
    return int(shop.hours.modes["needs"].max()) if shop.hours else 0


def load_board(shop: ShopArrays, board: Board, order: Indices, modes: Indices) -> None:
    choices = board.choices
    board.order[:] = order
    choices["rank"][order] = np.arange(len(order))
    choices["mode"] = modes
    choices["machine"] = shop.modes["machine"][modes]
    choices["duration"] = shop.modes["duration"][modes]
    totals = (board.stations["load"], *board.machine_costs)
    for total, by_mode in zip(totals, (shop.modes["duration"], *shop.mode_costs), strict=True):
        total[:] = 0
        np.add.at(total, choices["machine"], by_mode[modes])


@inline_kernel
def set_mode(shop: ShopArrays, board: Board, operation: int, mode: int) -> None:
    choice, machine = board.choices[operation], shop.modes[mode].machine
    for row in range(len(shop.mode_costs)):
        board.machine_costs[row, choice.machine] -= shop.mode_costs[row, choice.mode]
        board.machine_costs[row, machine] += shop.mode_costs[row, mode]
    board.stations[choice.machine].load -= choice.duration
    choice.mode, choice.machine, choice.duration = mode, machine, shop.modes[mode].duration
    board.stations[machine].load += choice.duration
