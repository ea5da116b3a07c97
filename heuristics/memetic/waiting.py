"""Idle time where earliness costs: push the schedule late, then pull back what need not wait.

A job is pushed to its due date plus its `lateness`. The search sets that, because a late product
can be worth the earliness that it saves its components. Pushing does not know the process rules:
with those, the decoder holds back each job's last operation instead.
"""

from copy import deepcopy
from typing import NamedTuple

import numpy as np

from ..bundles import bundle
from ..compiling import helper, inline_kernel
from ..records import NEVER, Integers, readable, record
from ..timing.arrays import BY_JOB, ShopArrays
from ..timing.board import Board
from ..timing.clock import before_changeover, lasting_until
from ..timing.placing import commit, earliest_start, latest_start, occupy, withdraw
from ..timing.precedence import latest_supply, supply
from ..timing.sequence import leave_machine, reset_stations
from ..timing.time_limits import is_pinned
from ..timing.values import note_values
from .solution import Goal
from .strategy import costs_of

_FREE = -1


class Passes:
    pushes: int
    pulls: int
    first_cost: int  # of the jobs' earliness
    least_lateness: int  # below 0 where earliness shares its level, so that it may be worth it


@bundle
class Waiting(NamedTuple):
    passes: Passes
    caps: Integers  # by part: the value to which idle time may raise it, or `_FREE`
    board: Board  # the early one's twin, with times of its own


def new_waiting(shop: ShopArrays, early: Board) -> Waiting:
    caps = np.zeros(len(shop.parts), np.int64)
    return Waiting(record(Passes), caps, early._replace(times=deepcopy(early.times)))


def wait_for(shop: ShopArrays, waiting: Waiting, goal: Goal) -> None:
    """Idle time may not worsen what is ranked before earliness, except within a binding cap."""
    caps = goal.caps if goal.binding else {}
    waiting.passes.pushes, waiting.passes.pulls = False, len(goal.priorities) > 1
    waiting.board.cursor.held_costs = -1
    if not shop.has.earliness:
        return
    waiting.caps[:] = _FREE
    for level in [*caps, *goal.priorities]:
        parts = {n: part for n, part in enumerate(readable(shop.parts)) if part.level == level}
        for part in parts.values():
            if part.counts == BY_JOB and costs_of(shop, part)["early"].any():
                if shop.process and (level == goal.focus or level in goal.caps):
                    waiting.board.cursor.held_costs = part.first_cost
                waiting.passes.pushes, waiting.passes.first_cost = not shop.process, part.first_cost
                waiting.passes.pulls |= len(parts) > 1
                waiting.passes.least_lateness = -shop.horizon * bool(len(parts) > 1 or shop.process)
                return
        for number, part in parts.items():
            if waiting.caps[number] == _FREE and part.counts == BY_JOB:
                waiting.caps[number] = caps.get(level, 0) // part.weight if len(parts) == 1 else 0


@helper
def add_idle_time(shop: ShopArrays, early: Board, waiting: Waiting) -> None:
    """Fill in the late board from a whole schedule, whose values become those of the new one."""
    _limit_completions(shop, early, waiting)
    board = waiting.board
    for operation in range(len(board.order)):
        board.times[operation] = early.times[operation]
    _push_late(shop, board)
    if waiting.passes.pulls:
        _pull_early(shop, board, waiting)
    note_values(shop, board, len(board.order), 0)


@inline_kernel
def may_be_held(shop: ShopArrays, waiting: Waiting, job: int) -> bool:
    """Whether the job's `lateness` counts. Otherwise it is pushed as far as it goes."""
    cost = shop.job_costs[waiting.passes.first_cost + job]
    return cost.late > 0 or (cost.early > 0 and waiting.passes.least_lateness < 0)


@inline_kernel
def _limit_completions(shop: ShopArrays, board: Board, waiting: Waiting) -> None:
    """Replace each job's earliest completion with the latest to which it may be pushed."""
    for job in range(len(shop.jobs)):
        own = shop.job_costs[waiting.passes.first_cost + job]
        limit = min(shop.horizon, shop.jobs[job].deadline)
        if may_be_held(shop, waiting, job):
            lateness = max(board.lateness[job], waiting.passes.least_lateness)
            limit = min(limit, own.target + lateness)
        for number in range(len(shop.parts)):
            part = shop.parts[number]
            if waiting.caps[number] != _FREE:
                cost = shop.job_costs[part.first_cost + job]
                free = 0 if part.is_sum else max(board.values[part.value], waiting.caps[number])
                limit = min(limit, cost.target + free // cost.late) if cost.late else limit
                if cost.missed and board.completions[job] <= cost.target:
                    limit = min(limit, cost.target)
        board.completions[job] = max(board.completions[job], limit)


@inline_kernel
def _push_late(shop: ShopArrays, board: Board) -> None:
    """Going backwards, a station's `free` is when its next changeover begins."""
    for station in board.stations:
        station.free = NEVER
    for operation in board.order[::-1]:
        task, machine = shop.operations[operation], board.choices[operation].machine
        end = min(board.stations[machine].free, board.completions[task.job] - task.transfer_time)
        end = latest_supply(shop, board, operation, end)
        if end > board.times[operation].end and not is_pinned(shop, operation):
            withdraw(shop, board, operation)
            latest_start(shop, board, operation, end)
            occupy(shop, board, operation)
        if shop.machines[machine].one_at_a_time:
            start = board.times[operation].start
            board.stations[machine].free = before_changeover(shop, board, operation, start)


@inline_kernel
def _pull_early(shop: ShopArrays, board: Board, waiting: Waiting) -> None:
    """Move each operation as early as it can go without making a job earlier than it is due."""
    reset_stations(shop, board)
    for profile in board.profiles:
        profile.floor = 0
    for operation in board.order:
        task, times = shop.operations[operation], board.times[operation]
        arrival, earliest = supply(shop, board, operation)
        cost = shop.job_costs[waiting.passes.first_cost + task.job]
        if task.is_last and cost.early:
            due = cost.target - task.transfer_time
            earliest = max(earliest, lasting_until(shop, board, operation, due))
        if earliest >= times.start or is_pinned(shop, operation):
            leave_machine(shop, board, operation)
            continue
        start, end = times.start, times.end
        withdraw(shop, board, operation)
        if earliest_start(shop, board, operation, (arrival, earliest)) > start:
            times.start, times.end = start, end
        commit(shop, board, operation)
