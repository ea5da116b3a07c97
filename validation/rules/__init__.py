"""The checker's rules, one to a file. Each yields its violations, and the limits that it sets."""

from collections.abc import Iterator

from ..limits import Limit
from ..timetable import Timetable, Violation
from . import (
    batching,
    blocking,
    changeovers,
    downtime,
    materials,
    max_load,
    max_wait,
    pauses,
    pools,
    precedence,
    routes,
    sequence,
    setters,
    staff,
    time_limits,
)

# Of equal limits the first is blamed for a wait, so what no other order can change comes first.
RULES = (
    routes,
    time_limits,
    precedence,
    changeovers,
    sequence,
    blocking,
    materials,
    pauses,
    staff,
    setters,
    pools,
    downtime,
    batching,
    max_wait,
    max_load,
)


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    for rule in RULES:
        yield from rule.findings(timetable)
