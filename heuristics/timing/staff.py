"""Choose a person for each skill: who gets the work done soonest, and then the least versatile.

The staff are a choice beside the mode. A place that is left open is filled when its operation is
placed, and may carry a wish, which is met unless that person could never do the work.
"""

import numpy as np

from ..compiling import helper, inline_kernel
from ..records import NEVER
from .arrays import Hours, ShopArrays
from .board import OPEN, WISHED, Board
from .pauses import first_span, party_of
from .profiles import last_use, overfull


@helper
def choose_staff(
    hours: Hours | None, shop: ShopArrays, board: Board, operation: int, start: int, loyal: bool
) -> bool:
    """Fill the open places and, unless `loyal`, replace whom another beats. True if any changed."""
    if hours is None:
        return False
    mode, changed = hours.modes[board.choices[operation].mode], False
    for place in range(mode.needs):
        need, present = hours.needs[mode.first_need + place], board.staff[operation, place]
        people = need.stop_holder - need.first_holder
        chosen, chosen_start, least = need.fallback, start, NEVER
        for number in range(0 if present == OPEN else -1, people):
            person = hours.holders[need.first_holder + max(0, number)]
            if number < 0:
                wished = hours.holders[need.first_holder + (present - WISHED) % people]
                person = present if present < WISHED else wished
            its_start, end = _soonest(hours, shop, board, operation, place, person, start, least)
            if end < least:
                chosen, chosen_start, least = person, its_start, end
                if (number < 0 and loyal) or end == start + board.choices[operation].duration:
                    break
        if least == NEVER:
            take_fallback_staff(hours, board, operation)
            return True
        board.staff[operation, place], start = chosen, chosen_start
        changed |= chosen != present
    return changed


@inline_kernel
def open_places(board: Board, operation: int) -> None:
    for place in range(board.staff.shape[1]):
        board.staff[operation, place] = OPEN


@inline_kernel
def is_staffed(hours: Hours | None, board: Board, operation: int) -> bool:
    staffed = True
    for place in range(party_of(hours, board, operation)[2]):
        staffed &= board.staff[operation, place] < WISHED
    return staffed


@inline_kernel
def take_fallback_staff(hours: Hours | None, board: Board, operation: int) -> None:
    """People who could run it together in an empty shop."""
    if hours is None:
        return
    mode = hours.modes[board.choices[operation].mode]
    for place in range(mode.needs):
        board.staff[operation, place] = hours.needs[mode.first_need + place].fallback


@inline_kernel
def has_needs(hours: Hours | None, board: Board, operation: int) -> bool:
    if hours is None:
        return False
    return hours.modes[board.choices[operation].mode].needs > 0


@inline_kernel
def _soonest(
    hours: Hours,
    shop: ShopArrays,
    board: Board,
    operation: int,
    place: int,
    person: int,
    start: int,
    to_beat: int,
) -> tuple[int, int]:
    """The start and end with this person beside those already chosen, or `NEVER`."""
    choice, pool, amount = board.choices[operation], hours.pools[person], hours.one_person
    mode = shop.modes[choice.mode]
    for earlier in range(place):
        amount += hours.one_person * (board.staff[operation, earlier] == person)
    for index in range(mode.first_use, mode.stop_use):
        amount += shop.uses[index].amount * (shop.uses[index].pool == person)
    if amount > board.profiles[person].capacity and choice.duration:
        return NEVER, NEVER
    board.staff[operation, place] = person
    party = (hours.modes[choice.mode].clock, int(np.int64(operation)), place + 1)
    start = max(start, board.profiles[person].floor if choice.duration else 0)
    by = max(start, hours.settled, last_use(board, person)) + hours.period
    by = min(by, to_beat - choice.duration - 1)
    pausable = shop.operations[operation].pausable != 0
    while start <= by:
        span = first_span(hours, board, party, start, choice.duration, pausable, by)
        held = party if span[1] - span[0] > choice.duration and not pool.is_tool else (0, 0, 0)
        start = overfull(hours, board, person, pool.room, amount, held, span)[1]
        if not start:
            return span
    return NEVER, NEVER
