"""How early a rule lets an operation be. The checker and "why does it wait" both read these."""

from typing import Literal, NamedTuple

from ..instances.numbers import Number
from .timetable import Entry

Reason = Literal[
    "started",  # before the `now` of a replanned schedule
    "pin",
    "now",
    "release",
    "earliest_start",
    "step",  # the whole lot comes from the holder
    "first_batch",
    "last_batch",
    "machine",
    "blocked",  # the machine is kept by the holder, whose lot waits for its next step
    "load",  # it shares the holder's, and that cannot start sooner
    "max_wait",  # sooner, its pieces would wait too long for the holder
    "material",  # the `resource`, which the holder makes or a receipt brings
    "ready",
    "downtime",
    "capacity",
    "resource",
    "staff",
    "setter",
    "shift",  # of its machine, or of the `resource`
    "nothing",
]


class Limit(NamedTuple):
    """One `moment` of an entry, such as its start, may not lie before `earliest`.

    `holder` is the operation that sets the limit, and `move` the time that its pieces travel.
    """

    entry: Entry
    reason: Reason
    moment: Number
    earliest: Number
    holder: Entry | None = None
    move: Number = 0
    resource: str | None = None

    @property
    def slack(self) -> Number:
        return self.moment - self.earliest
