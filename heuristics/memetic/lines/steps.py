"""Anneal the order of jobs. Job after job is placed, each step on the machine that is free first.

Shifting one operation cannot change which job goes first: that takes a move on every machine.
"""

import math
from typing import NamedTuple

import numpy as np

from ...compiling import inline_kernel, kernel
from ...randomness import RandomState, random_below, random_fraction
from ...records import NEVER, Indices, Integers, Table
from ...timing.arrays import Job, JobCost, Mode, Task
from ...timing.values import job_cost
from ..settings import JOB_LOOKAHEAD, JOB_SHIFT_SCALES, LOOKAHEAD_GROWTH


class State:
    is_sum: int
    has_tails: int  # a makespan with no choice of machines, whose rest is known exactly
    best: int
    temperature: float


class Pass(NamedTuple):
    """An order of jobs, and how things stand before each of its places."""

    order: Indices
    free: Integers  # (place, machine)
    values: Integers


class Line(NamedTuple):
    state: State
    jobs: Table[Job]
    operations: Table[Task]
    modes: Table[Mode]
    costs: Table[JobCost]
    accepted: Pass
    trial: Pass
    tails: Integers  # (place, machine): the time that must follow its being free
    best_order: Indices
    chosen: Indices  # by operation: the mode that it last got
    random: RandomState


@kernel
def place_all(line: Line) -> None:
    """Work out the accepted order from its start."""
    _place(line, line.accepted, 0, len(line.jobs))
    _renew_tails(line, len(line.jobs))


@kernel
def line_steps(line: Line, steps: int) -> None:
    size, state, accepted, trial = len(line.jobs), line.state, line.accepted, line.trial
    for _ in range(steps):
        low, stop = _propose(line)
        allowed = accepted.values[size] - state.temperature * math.log(random_fraction(line.random))
        if not _try_out(line, low, stop, allowed):
            for place in range(low, stop):
                trial.order[place] = accepted.order[place]
            continue
        for place in range(low, size):
            accepted.order[place] = trial.order[place]
            _copy_state(trial, accepted, place + 1)
        _renew_tails(line, stop)
        if accepted.values[size] < state.best:
            state.best = accepted.values[size]
            for place in range(size):
                line.best_order[place] = accepted.order[place]


@inline_kernel
def _propose(line: Line) -> tuple[int, int]:
    """Move a job, or exchange two, mostly over a short way. Gives the places that changed."""
    order, random = line.trial.order, line.random
    farthest = max(2, (len(order) - 1) >> random_below(random, JOB_SHIFT_SCALES))
    distance = 1 + random_below(random, farthest)
    low = random_below(random, len(order) - distance)
    high, kind = low + distance, random_below(random, 3)
    first, last = order[low], order[high]
    if kind == 0:
        for place in range(low, high):
            order[place] = order[place + 1]
    elif kind == 1:
        for place in range(high, low, -1):
            order[place] = order[place - 1]
    order[low], order[high] = order[low] if kind == 0 else last, order[high] if kind == 1 else first
    return low, high + 1


@inline_kernel
def _try_out(line: Line, low: int, stop: int, allowed: float) -> bool:
    """Place ever more jobs past the change, and give up once the outlook is worse than allowed."""
    size, first, lookahead = len(line.jobs), low, JOB_LOOKAHEAD
    _copy_state(line.accepted, line.trial, low)
    stop += 0 if line.state.has_tails else lookahead
    while stop < size:
        _place(line, line.trial, first, stop)
        if _outlook(line, stop) > allowed:
            return False
        lookahead *= LOOKAHEAD_GROWTH
        first, stop = stop, size if line.state.has_tails else stop + lookahead
    _place(line, line.trial, first, size)
    return bool(line.trial.values[size] <= allowed)


@inline_kernel
def _outlook(line: Line, place: int) -> float:
    """The trial's final value: exactly where there are tails, and otherwise a hopeful guess."""
    trial, accepted, size = line.trial, line.accepted, len(line.jobs)
    machines = trial.free.shape[1]
    if line.state.has_tails:
        longest = 0
        for machine in range(machines):
            longest = max(longest, trial.free[place, machine] + line.tails[place, machine])
        return float(longest)
    delay = 0
    for machine in range(machines):
        delay += trial.free[place, machine] - accepted.free[place, machine]
    drift = delay / machines - abs(delay) / machines / 2
    if not line.state.is_sum:
        return float(max(trial.values[place], accepted.values[size] + drift))
    rate = 0
    for later in range(place, size):
        rate += line.costs[accepted.order[later]].late
    return float(
        accepted.values[size] + trial.values[place] - accepted.values[place] + drift * rate
    )


@inline_kernel
def _place(line: Line, run: Pass, first: int, stop: int) -> None:
    for place in range(first, stop):
        number = run.order[np.uint64(place)]
        before, free = run.free[np.uint64(place)], run.free[np.uint64(place + 1)]
        for machine in range(len(free)):
            free[machine] = before[machine]
        job = line.jobs[number]
        time = job.release
        for operation in range(job.first_operation, job.stop_operation):
            task = line.operations[operation]
            chosen, least = task.first_mode, NEVER
            for index in range(task.first_mode, task.stop_mode):
                # Of the machines that are free in time, the last leaves the others to later jobs.
                wait = free[line.modes[index].machine] - time
                score = wait if wait > 0 else -wait - NEVER
                chosen, least = (index, score) if score < least else (chosen, least)
            mode = line.modes[chosen]
            time = free[mode.machine] = max(time, free[mode.machine]) + mode.duration
            line.chosen[operation] = chosen
        cost, value = job_cost(line.costs[number], time), run.values[np.uint64(place)]
        run.values[np.uint64(place + 1)] = value + cost if line.state.is_sum else max(value, cost)


@inline_kernel
def _renew_tails(line: Line, stop: int) -> None:
    for place in range(stop * line.state.has_tails - 1, -1, -1):
        job, tails, tail = line.jobs[line.accepted.order[place]], line.tails[place], 0
        for machine in range(len(tails)):
            tails[machine] = line.tails[place + 1, machine]
        for operation in range(np.int64(job.stop_operation) - 1, job.first_operation - 1, -1):
            mode = line.modes[line.operations[operation].first_mode]
            tail = tails[mode.machine] = max(tail, tails[mode.machine]) + mode.duration


@inline_kernel
def _copy_state(source: Pass, target: Pass, place: int) -> None:
    target.values[place] = source.values[place]
    for machine in range(source.free.shape[1]):
        target.free[place, machine] = source.free[place, machine]
