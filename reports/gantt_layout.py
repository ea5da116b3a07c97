"""Where things go in a Gantt chart: the time axis, rows for machines and people, and lanes."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from ..instances.numbers import Number
from ..instances.problem import Machine, Resource
from ..instances.rota import ALWAYS, Rota
from ..validation.timetable import Entry, Key, Timetable
from .loads import attendance
from .people import Duty, duties
from .turns import freed_at, turns

POINTS_PER_INCH = 72

_WIDTHS = (9.0, 18.0)  # inches, like all lengths here
_WIDTH_PER_OPERATION = 0.44
_ROW_HEIGHT = 0.42
_LANE_HEIGHT = 0.26
_ROW_GAP = 0.1
_TALLEST = 14.0
_ROOM_FOR_DATES = 0.5  # as a share of the schedule's length


class Bar(NamedTuple):
    """An operation on its machine, or a person's part in it."""

    work: Entry | Duty
    top: float
    bottom: float

    @property
    def entry(self) -> Entry:
        return self.work.entry if isinstance(self.work, Duty) else self.work

    @property
    def span(self) -> tuple[Number, Number]:
        """Without the changeover."""
        return self.entry.start, self.work.end

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


class Block(NamedTuple):
    """A load of several operations. Each has a band of it as its bar."""

    bars: Sequence[Bar]

    @property
    def whole(self) -> Bar:
        return Bar(self.bars[0].work, self.bars[0].top, self.bars[-1].bottom)


class _Stay(NamedTuple):
    key: Key
    start: Number
    end: Number


class Row(NamedTuple):
    owner: Machine | Resource
    clock: Rota
    top: float
    bottom: float


@dataclass(frozen=True)
class Layout:
    """Heights are inches from the top. The axis runs from time `first` to time `last`."""

    rows: list[Row]
    bars: list[Bar]
    first: float
    last: float
    width: float
    blocks: list[Block]

    @property
    def wholes(self) -> list[Bar]:
        """The bars, with one for each load in place of its members'."""
        banded = {id(bar) for block in self.blocks for bar in block.bars}
        return [bar for bar in self.bars if id(bar) not in banded] + [
            at.whole for at in self.blocks
        ]

    @property
    def height(self) -> float:
        return self.rows[-1].bottom

    def points(self, duration: float) -> float:
        return duration / (self.last - self.first) * self.width * POINTS_PER_INCH


def lay_out(timetable: Timetable) -> Layout:
    clocks = timetable.machine_clocks
    owners: list[tuple[Machine | Resource, Rota, Sequence[Entry | Duty]]] = [
        (machine, clocks.get(machine.id, ALWAYS), timetable.by_machine[machine.id])
        for machine in timetable.problem.machines
    ]
    lanes = [machine_lanes(timetable.by_machine[machine.id]) for machine, _, _ in owners]
    for name, own in duties(timetable).items():
        resource = timetable.resources[name]
        owners.append((resource, attendance(timetable, resource), own))
        lanes.append(assign_lanes(own))
    counts = [max(taken.values(), default=0) + 1 for taken in lanes]
    heights = [max(_ROW_HEIGHT, count * _LANE_HEIGHT + _ROW_GAP) for count in counts]
    shrink = min(1.0, _TALLEST / sum(heights))
    gap = _ROW_GAP * shrink
    rows, bars, top = [], [], 0.0
    for (owner, clock, works), taken, count, height in zip(
        owners, lanes, counts, heights, strict=True
    ):
        rows.append(Row(owner, clock, top, top + height * shrink))
        lane_height = (height * shrink - gap) / count
        for work in works:
            lane_top = top + gap / 2 + taken[work.key] * lane_height
            bars.append(Bar(work, lane_top, lane_top + lane_height))
        top = rows[-1].bottom
    blocks = _band_loads(bars)
    first, last = time_span(timetable)
    durations = [float(entry.worked) for entry in timetable.entries.values()]
    typical = median([duration for duration in durations if duration > 0] or [last - first])
    width = min(max(_WIDTHS[0], (last - first) / typical * _WIDTH_PER_OPERATION), _WIDTHS[1])
    return Layout(rows, bars, first, last, width, blocks)


def _band_loads(bars: list[Bar]) -> list[Block]:
    """Narrow the bars of each load's members to bands that fill its lane together."""
    places = {bar.work.key: at for at, bar in enumerate(bars) if isinstance(bar.work, Entry)}
    blocks = []
    for load in turns(bars[at].entry for at in places.values()):
        if len(load) > 1:
            _, top, bottom = bars[places[load[0].key]]
            height = (bottom - top) / len(load)
            for band, entry in enumerate(load):
                bars[places[entry.key]] = Bar(entry, top + band * height, top + (band + 1) * height)
            blocks.append(Block([bars[places[entry.key]] for entry in load]))
    return blocks


def machine_lanes(entries: Sequence[Entry]) -> dict[Key, int]:
    """A load has one lane, and a lot keeps its lane while it blocks the machine."""
    stays = [_Stay(turn[0].key, turn[0].start, freed_at(turn)) for turn in turns(entries)]
    lanes = assign_lanes(stays)
    return {entry.key: lanes[(entry.leader or entry).key] for entry in entries}


def assign_lanes(entries: Sequence[Entry | Duty | _Stay]) -> dict[Key, int]:
    """For operations in order of start, the lowest lane that is free: those that overlap stack."""
    busy: list[tuple[float, int]] = []
    free: list[int] = []
    lanes = {entry.key: 0 for entry in entries}
    for entry in (entry for entry in entries if entry.end > entry.start):
        while busy and busy[0][0] <= float(entry.start):
            heapq.heappush(free, heapq.heappop(busy)[1])
        lanes[entry.key] = heapq.heappop(free) if free else len(busy)
        heapq.heappush(busy, (float(entry.end), lanes[entry.key]))
    return lanes


def time_span(timetable: Timetable) -> tuple[float, float]:
    """The work, with time 0 and due dates where they are near enough not to squeeze it."""
    entries = timetable.entries.values()
    first = float(min((min(at.begin, at.end) for at in entries), default=0))
    last = float(max((max(at.available, at.start) for at in entries), default=0))
    length = last - first or max(1.0, abs(last) / 100)
    if first > 0:
        first = 0.0 if first <= length else first - length / 50
    reach = last + (last - first) * _ROOM_FOR_DATES
    dates = [date for job in timetable.problem.jobs for date in (job.due, job.deadline) if date]
    last = max([last, *(float(date) for date in dates if date <= reach)])
    return first, last + (last - first or length) * 0.015
