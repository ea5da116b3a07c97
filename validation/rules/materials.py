"""After all that happens at any one moment, no material's stock is below 0."""

from collections.abc import Iterator

from ...instances.numbers import to_text
from ..limits import Limit
from ..stocks import stock_changes
from ..timetable import Timetable, Violation, named


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    for material, changes in stock_changes(timetable).items():
        for time, before, after, takers, makers in changes:
            if after < min(0, before):
                yield Violation(
                    "material",
                    f"at {takers[0].when(time)}, {material} is short by {to_text(-after)}, "
                    f"when it is taken by {named(takers, len(takers))}",
                )
            for taker in takers:
                if taker.job.quantity * taker.mode.consumes[material] > before:
                    maker = next((maker for maker in makers if maker is not taker), None)
                    move = maker.operation.transfer_time if maker else 0
                    yield Limit(taker, "material", time, time, maker, move, material)
