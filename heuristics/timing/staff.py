"""Choose a person for each skill: who gets the work done soonest, and then the least versatile.

A wish overrides that, unless the person could never do the work.
"""

import numpy as np

from ..compiling import helper, inline_kernel
from ..records import NEVER
from .arrays import Hours, ShopArrays
from .board import NO_WISH, Board
from .pauses import first_span
from .profiles import last_use, overfull


@helper
def choose_staff(
    hours: Hours | None, shop: ShopArrays, board: Board, operation: int, start: int
) -> None:
    if hours is None:
        return
    mode = hours.modes[board.choices[operation].mode]
    for place in range(mode.needs):
        need, wish = hours.needs[mode.first_need + place], board.wishes[operation, place]
        people = need.stop_holder - need.first_holder
        chosen, chosen_start, least = need.fallback, start, NEVER
        for number in range(-1 if wish != NO_WISH else 0, people):
            person = hours.holders[need.first_holder + (wish % people if number < 0 else number)]
            its_start, end = _soonest(hours, shop, board, operation, place, person, start, least)
            if end < least:
                chosen, chosen_start, least = person, its_start, end
                if number < 0 or end == start + board.choices[operation].duration:
                    break
        if least == NEVER:
            take_fallback_staff(hours, board, operation)
            return
        board.staff[operation, place], start = chosen, chosen_start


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
