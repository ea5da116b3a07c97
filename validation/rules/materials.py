"""After all that happens at any one moment, no material's stock is below 0."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import attrgetter

from ...instances.numbers import Number, to_text
from ..limits import Limit
from ..stocks import StockChange, stock_changes
from ..timetable import Key, Timetable, Violation, named

_BEFORE = attrgetter("before")


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    for material, changes in stock_changes(timetable).items():
        for time, before, after, takers, _ in changes:
            if after < min(0, before):
                yield Violation(
                    "material",
                    f"at {takers[0].when(time)}, {material} is short by {to_text(-after)}, "
                    f"when it is taken by {named(takers, len(takers))}",
                )
        yield from _limits(material, changes)


def _limits(material: str, changes: Sequence[StockChange]) -> Iterator[Limit]:
    """Work can start no earlier than the last time that the stock rose to what its load takes."""
    lows: list[StockChange] = []  # each found less in stock than all later ones did
    for change in changes:
        while lows and lows[-1].before >= change.before:
            lows.pop()
        lows.append(change)
        taken: dict[Key, Number] = defaultdict(int)
        for taker in change.takers:
            taken[(taker.leader or taker).key] += taker.job.quantity * taker.mode.consumes[material]
        for taker in change.takers:
            if short := bisect_left(lows, taken[(taker.leader or taker).key], key=_BEFORE):
                rise = lows[short - 1]
                maker = next((maker for maker in rise.makers if maker is not taker), None)
                move = maker.operation.transfer_time if maker else 0
                if maker or not rise.makers:  # with a duration of 0, it may supply itself
                    yield Limit(taker, "material", change.time, rise.time, maker, move, material)
