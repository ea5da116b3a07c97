"""The cheapest times for given sequences, kept up as the sequences change.

Think of each operation as pulled towards its due date, and of each link as a rod that can only
push. The times are optimal when all forces balance; that is the dual, a flow of least cost. A force
that is left over moves its operation, and all that this pushes, until something takes it up.
"""

from typing import NamedTuple

import numpy as np

from ...bundles import bundle
from ...compiling import helper, inline_kernel
from ...randomness import RandomState
from ...records import NEVER, Index, Indices, Integers, Table
from ...signs import signed

LATER, SOONER = 1, -1


class Body:
    """An operation. All its times are starts."""

    start: int
    resistance: int  # to being later, by its own cost or its release
    excess: int  # of the forces that push it later
    target: int
    early: int
    late: int
    earliest: int
    saved_start: int
    saved_resistance: int
    distance: int  # how far the source can go before this one moves too
    reached: int  # stamps
    touched: int
    by_link: Index
    # Ranges in `attached`: links that end here, then those that begin here. Machines' come first.
    first_in: Index
    first_out: Index
    stop_out: Index


class Link:
    lag: int
    force: int
    saved_force: int
    source: Index
    target: Index


class State:
    stamp: int
    change: int  # stamps the bodies that are in `touched`
    touched: int
    cost: int  # as saved
    rise: int  # since then
    best: int
    temperature: float


@bundle
class Frame(NamedTuple):
    state: State
    bodies: Table[Body]  # and one far in the future, and one far in the past
    links: Table[Link]  # to each body's follower on its machine, and then the precedences
    attached: Indices
    touched: Indices
    queue: Indices
    best_starts: Integers
    random: RandomState


@inline_kernel
def slack_of(frame: Frame, link: Link) -> int:
    return frame.bodies[link.target].start - frame.bodies[link.source].start - link.lag


@inline_kernel
def cost_at(body: Body, start: int) -> int:
    return max(body.late * (start - body.target), body.early * (body.target - start))


@inline_kernel
def touch(frame: Frame, operation: int) -> None:
    body, state = frame.bodies[operation], frame.state
    if body.touched != state.change:
        body.touched = state.change
        frame.touched[np.uint64(state.touched)] = operation
        state.touched += 1


@inline_kernel
def add_force(frame: Frame, link: Link, force: int) -> None:
    link.force += force
    frame.bodies[link.source].excess -= force
    frame.bodies[link.target].excess += force


@helper
def balance(frame: Frame, operation: int) -> None:
    body = frame.bodies[operation]
    while body.excess:
        _yield_to(frame, operation, LATER if body.excess > 0 else SOONER, NEVER)


@inline_kernel
def strain_of(frame: Frame, link: Link) -> int:
    """Its slack, if that is wrong: below 0, or above 0 under a force."""
    slack = slack_of(frame, link)
    return slack if slack < 0 or link.force else 0


@helper
def relieve(frame: Frame, link: Link) -> None:
    """Move a strained link's ends, or change its force. All else stays in balance."""
    strain = strain_of(frame, link)
    add_force(frame, link, NEVER if strain < 0 else -link.force)
    _yield_to(frame, signed(link.target), LATER if strain < 0 else SOONER, abs(strain))
    add_force(frame, link, -frame.bodies[link.target].excess)
    balance(frame, signed(link.source))


@inline_kernel
def move_to(frame: Frame, operation: int, start: int) -> None:
    """Ignores the links. What its own cost no longer resists becomes its excess."""
    body = frame.bodies[operation]
    touch(frame, operation)
    frame.state.rise += cost_at(body, start) - cost_at(body, body.start)
    least = body.late if start > body.target else -body.early
    most = body.late if start >= body.target else -body.early
    resistance = min(max(body.resistance, least), most)
    body.excess += body.resistance - resistance
    body.start, body.resistance = start, resistance


@inline_kernel
def _own_stop(body: Body, way: int) -> tuple[int, int]:
    """How far the body goes before it resists more, and how much more force it then takes."""
    if way * body.excess < 0:
        return 0, -way * body.excess
    behind, ahead = (body.early, body.late) if way == LATER else (body.late, body.early)
    resistance = way * body.resistance
    if resistance < -behind:
        return 0, -behind - resistance
    if resistance < ahead:
        return way * (body.target - body.start), ahead - resistance
    return (NEVER if way == LATER else body.start - body.earliest), NEVER


@helper
def _yield_to(frame: Frame, source: int, way: int, farthest: int) -> None:
    """Dijkstra's search for the nearest stop. Moves the bodies up to it and hands it the force."""
    bodies, queue, state = frame.bodies, frame.queue, frame.state
    state.stamp += 1
    stamp, done, count, stopper = state.stamp, 0, 1, -1
    queue[0], bodies[source].distance, bodies[source].reached = source, 0, stamp
    level = 0
    while done < count:
        nearest, distance = done, bodies[queue[np.uint64(done)]].distance
        for index in range(done + 1, count):
            if distance == level:
                break
            if bodies[queue[np.uint64(index)]].distance < distance:
                nearest, distance = index, bodies[queue[np.uint64(index)]].distance
        level = distance
        if distance >= farthest:
            break
        operation = queue[np.uint64(nearest)]
        queue[np.uint64(nearest)], queue[np.uint64(done)] = queue[np.uint64(done)], operation
        done += 1
        body = bodies[operation]
        room = _own_stop(body, way)[0]
        if distance + room < farthest:
            stopper, farthest = signed(operation), distance + room
            if not room:
                break
        for place in range(body.first_in, body.stop_out):
            link = frame.links[frame.attached[place]]
            is_ahead = (place >= body.first_out) == (way == LATER)
            if not (is_ahead or link.force):
                continue
            neighbour = link.target if place >= body.first_out else link.source
            other = bodies[neighbour]
            slack = max(0, slack_of(frame, link) if is_ahead else -slack_of(frame, link))
            is_new = other.reached != stamp
            if slack < farthest - distance and (is_new or distance + slack < other.distance):
                other.reached, other.by_link = stamp, frame.attached[place]
                other.distance = distance + slack
                queue[np.uint64(count)] = neighbour
                count += is_new
    for operation in queue[:done]:
        touch(frame, operation)
        body = bodies[operation]
        shift = way * (farthest - body.distance)
        body.start += shift
        state.rise += shift * body.resistance
    if stopper >= 0:
        _hand_over(frame, source, stopper, way)


@inline_kernel
def _hand_over(frame: Frame, source: int, stopper: int, way: int) -> None:
    last = frame.bodies[stopper]
    force = min(way * frame.bodies[source].excess, _own_stop(last, way)[1])
    for is_final in (False, True):
        operation = stopper
        while operation != source:
            link = frame.links[frame.bodies[np.uint64(operation)].by_link]
            is_target = link.target == operation
            is_pushed = is_target == (way == LATER)
            if is_final:
                link.force += force if is_pushed else -force
            elif not is_pushed:  # it follows only while the link still bears a force
                force = min(force, link.force)
            operation = signed(link.source if is_target else link.target)
    if way * last.excess < 0:
        last.excess += way * force
    else:
        last.resistance += way * force
    frame.bodies[source].excess -= way * force
