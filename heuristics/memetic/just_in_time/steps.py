"""Swap neighbours on a machine, time the result exactly, and keep or undo that."""

import math

from ...compiling import helper, inline_kernel, kernel
from ...randomness import random_below, random_fraction
from ...signs import signed
from .forces import Frame, add_force, balance, cost_at, move_to, relieve, strain_of, touch


@kernel
def time_exactly(frame: Frame) -> None:
    """Begin with any feasible starts and no forces on the links."""
    state = frame.state
    state.change += 1
    for operation in range(len(frame.best_starts)):
        body = frame.bodies[operation]
        body.resistance = body.late if body.start > body.target else -body.early
        body.excess = -body.resistance
        state.cost += cost_at(body, body.start)
        touch(frame, operation)
    for operation in range(len(frame.best_starts)):
        balance(frame, operation)
    _keep(frame)


@kernel
def swap_steps(frame: Frame, steps: int) -> None:
    size, state = len(frame.best_starts), frame.state
    for _ in range(steps):
        first = random_below(frame.random, size)
        link = frame.links[first]
        if not link.force:  # then it does not keep the cost up
            continue
        second = signed(link.target)
        if _is_bound(frame, first, second):
            continue
        allowance = -state.temperature * math.log(random_fraction(frame.random))
        _try_swap(frame, first, second, allowance)


@helper
def _try_swap(frame: Frame, first: int, second: int, allowance: float) -> None:
    """Balanced forces bound the new cost from below, so a poor swap is given up early."""
    state, links, bodies, size = frame.state, frame.links, frame.bodies, len(frame.best_starts)
    before = signed(frame.attached[bodies[first].first_in])
    after = signed(links[second].target)
    entering, between, leaving = links[before].force, links[first].force, links[second].force
    state.change += 1
    state.touched = state.rise = 0
    for operation in (before, first, second):
        add_force(frame, links[operation], -links[operation].force)
    _chain(frame, before, second, first, after)
    add_force(frame, links[before], entering)
    add_force(frame, links[second], max(0, entering + leaving - between))
    add_force(frame, links[first], leaving)
    start = max(bodies[first].start, bodies[second].earliest)
    move_to(frame, second, start)
    move_to(frame, first, start + links[second].lag)
    if before < size:
        touch(frame, before)
    balance(frame, second)
    balance(frame, first)
    while True:
        bound, worst, most = state.rise, 0, 0
        for operation in (first, second):
            for place in range(bodies[operation].first_in, bodies[operation].stop_out):
                number = signed(frame.attached[place])
                strain = strain_of(frame, links[number])
                if number != second or operation == second:  # it is attached to both
                    bound -= strain * links[number].force
                urgency = -4 * strain if strain < 0 else strain  # overlaps raise the bound most
                if urgency > most:
                    worst, most = number, urgency
        if bound > allowance:
            _chain(frame, before, first, second, after)
            _undo(frame)
            return
        if not most:
            _keep(frame)
            return
        touch(frame, signed(links[worst].source))
        relieve(frame, links[worst])


@inline_kernel
def _chain(frame: Frame, before: int, first: int, second: int, after: int) -> None:
    for source, target in ((before, first), (first, second), (second, after)):
        frame.links[source].target = target
        frame.attached[frame.bodies[target].first_in] = source


@inline_kernel
def _is_bound(frame: Frame, first: int, second: int) -> bool:
    """Whether a precedence might lead from one to the other."""
    body = frame.bodies[first]
    for place in range(body.first_out + 1, body.stop_out):
        target = frame.links[frame.attached[place]].target
        end = frame.bodies[target].start + frame.links[target].lag
        if target == second or end <= frame.bodies[second].start:
            return True
    return False


@helper
def _keep(frame: Frame) -> None:
    state = frame.state
    for operation in frame.touched[: state.touched]:
        body = frame.bodies[operation]
        body.saved_start, body.saved_resistance = body.start, body.resistance
        for place in range(body.first_out, body.stop_out):
            link = frame.links[frame.attached[place]]
            link.saved_force = link.force
    state.cost += state.rise
    if state.cost < state.best:
        state.best = state.cost
        for index in range(len(frame.best_starts)):
            frame.best_starts[index] = frame.bodies[index].start


@inline_kernel
def _undo(frame: Frame) -> None:
    for operation in frame.touched[: frame.state.touched]:
        body = frame.bodies[operation]
        body.start, body.resistance = body.saved_start, body.saved_resistance
        for place in range(body.first_out, body.stop_out):
            link = frame.links[frame.attached[place]]
            link.force = link.saved_force
