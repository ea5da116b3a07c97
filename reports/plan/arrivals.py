"""When each operation had its pieces and its material. From then on, it waited."""

from typing import NamedTuple

from ...instances.numbers import Number
from ...validation.limits import Limit
from ...validation.rules import materials, precedence
from ...validation.timetable import Entry, Key, Timetable


class Arrival(NamedTuple):
    """`feeder` brings the last of the pieces. Without one, `time` is the order's release."""

    time: Number
    feeder: Entry | None = None


def arrivals(timetable: Timetable) -> dict[Key, Arrival]:
    """Following the feeders back from an order's last step gives the path that decides its end."""
    found = {key: Arrival(entry.job.release) for key, entry in timetable.entries.items()}
    for limit in precedence.findings(timetable):
        if isinstance(limit, Limit) and limit.reason != "last_batch":
            key = limit.entry.key
            if limit.earliest >= found[key].time:
                found[key] = Arrival(limit.earliest, limit.holder)
    return found


def shortages(timetable: Timetable) -> dict[Key, Limit]:
    """For each operation that found too little in stock, the material that came last."""
    limits = (found for found in materials.findings(timetable) if isinstance(found, Limit))
    return {limit.entry.key: limit for limit in sorted(limits, key=lambda limit: limit.earliest)}
