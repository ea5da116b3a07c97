"""The Gantt chart: a row for each machine and person and, where jobs have dates, for each job."""

from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from operator import attrgetter

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..instances.errors import InputError
from ..instances.numbers import Number
from ..instances.problem import Machine, Problem, Resource
from ..instances.schedule import Schedule
from ..runs.result import Result
from ..validation.checker import check
from ..validation.timetable import Timetable
from ..validation.working_time import gaps
from .drawing import FAINT, INK, MUTED, add_heading, colour, label
from .gantt_axis import draw_time_axes
from .gantt_dates import dated_jobs, dates_height, draw_dates
from .gantt_labels import label_bars
from .gantt_layout import POINTS_PER_INCH, Bar, Layout, Row, lay_out
from .gantt_shapes import Box, add_legend, draw_boxes, draw_marks, legend_lines, name_rows
from .turns import blocks
from .wording import counted, outcome_text, units_text, values_text
from .working_time import time_off

_MOST_JOBS_IN_LEGEND = 20
_PANEL_GAP = 0.3  # inches
_THINNEST_PAUSE = 1.0  # points; time off too

_SETUP = {"facecolor": (0, 0, 0, 0.12), "edgecolor": (0, 0, 0, 0.4), "hatch": "/////"}
_CHANGEOVER = {"facecolor": "#52606d"}
_PAUSE = {"facecolor": (0.97, 0.975, 0.98, 0.8), "edgecolor": MUTED, "linewidth": 0.2}
_TIME_OFF = {"facecolor": "#e6e9ed", "zorder": 0.3}
_DOWNTIME = {"facecolor": "#fbe9e7", "edgecolor": "#dd8f85", "hatch": "xxxx"}
_NOT_READY = {"facecolor": "#f0f2f4", "edgecolor": "#9aa5b1", "hatch": "...."}
_BLOCKED = {"facecolor": "#fdf0d0", "edgecolor": "#b9770e", "hatch": "||||", "linewidth": 0.3}
_PINNED = {"facecolor": "none", "edgecolor": INK, "linewidth": 1.3}


def _subtitle(problem: Problem, thing: Result | Schedule) -> str:
    if isinstance(thing, Result):
        return outcome_text(thing)
    verification = check(problem, Schedule(thing.operations))
    if verification.feasible:
        return values_text({name: verification.objectives[name] for name in problem.objective})
    return f"NOT FEASIBLE: {counted(len(verification.violations), 'violation')}"


def gantt_chart(problem: Problem, thing: Result | Schedule) -> Figure:
    """A schedule that breaks rules is drawn too, and its heading says so."""
    if isinstance(thing, Schedule):
        schedule = thing
    elif thing.schedule is None:
        raise InputError(f"the result is {thing.status!r}, so there is no schedule to draw")
    else:
        schedule = thing.schedule
    timetable = Timetable(problem, schedule)
    layout = lay_out(timetable)
    colours = {job.id: colour(number) for number, job in enumerate(problem.jobs)}
    dated = dated_jobs(timetable)
    below = dates_height(len(dated)) + _PANEL_GAP if dated else 0.0
    height = layout.height + below
    figure = Figure(figsize=(layout.width, height))
    axes = lowest = figure.add_axes((0, below / height, 1, layout.height / height))
    _draw_rows(axes, layout)
    _draw_time_off(axes, layout)
    _draw_unavailable(axes, layout)
    _draw_operations(axes, layout, colours)
    label_bars(axes, layout, [job.id for job in problem.jobs])
    if dated:
        lowest = figure.add_axes((0, 0, 1, (below - _PANEL_GAP) / height))
        draw_dates(lowest, timetable, dated, layout, colours)
    for panel in figure.axes:
        panel.set_xlim(layout.first, layout.last)
        panel.spines["left"].set_visible(False)
    draw_time_axes(figure.axes, layout, problem.calendar)
    unit = f"  ·  times in {units_text(problem.calendar)}" if problem.calendar else ""
    add_heading(axes, problem.name, _subtitle(problem, thing) + unit)
    _add_legends(figure.axes, layout, colours)
    return figure


def _draw_rows(axes: Axes, layout: Layout) -> None:
    rows = layout.rows
    several_plants = len({row.owner.plant for row in rows if isinstance(row.owner, Machine)}) > 1
    names = [_row_name(row.owner, several_plants) for row in rows]
    name_rows(axes, names, [(row.top + row.bottom) / 2 for row in rows], layout.height)
    axes.set_ylim(layout.height, 0)
    borders = [_border(a, b) for a, b in pairwise(rows)]
    heights = [row.top for row in rows[1:]]
    axes.hlines(heights, layout.first, layout.last, colors=borders, linewidth=0.5, zorder=0.6)


def _border(above: Row, below: Row) -> str:
    """Stronger between plants, and strongest between the machines and the people."""
    if isinstance(above.owner, Resource):
        return FAINT
    if isinstance(below.owner, Resource):
        return INK
    return FAINT if above.owner.plant == below.owner.plant else MUTED


def _row_name(owner: Machine | Resource, with_plant: bool) -> str:
    plant = owner.plant if with_plant and isinstance(owner, Machine) else None
    return (f"{label(plant)} · " if plant else "") + label(owner.id)


def _draw_time_off(axes: Axes, layout: Layout) -> None:
    """Neighbours with the same hours share their boxes, which keeps a year's chart small."""
    boxes = []
    for clock, alike in groupby(layout.rows, key=attrgetter("clock")):
        rows = list(alike)
        periods = time_off(clock, layout.first, layout.last, _THINNEST_PAUSE / layout.points(1))
        boxes += [Box(start, end, rows[0].top, rows[-1].bottom) for start, end in periods]
    draw_boxes(axes, boxes, "time off", **_TIME_OFF)


def _draw_unavailable(axes: Axes, layout: Layout) -> None:
    waits, stops = [], []
    for machine, _, top, bottom in layout.rows:
        if not isinstance(machine, Machine):
            continue
        if machine.ready > max(0, layout.first):
            waits.append(Box(layout.first, min(float(machine.ready), layout.last), top, bottom))
        for start, end in machine.downtime:
            if start < end and start < layout.last and end > layout.first:
                left, right = max(float(start), layout.first), min(float(end), layout.last)
                stops.append(Box(left, right, top, bottom))
    draw_boxes(axes, waits, "not yet ready", **_NOT_READY)
    draw_boxes(axes, stops, "downtime", **_DOWNTIME)


def _draw_operations(axes: Axes, layout: Layout, colours: Mapping[str, str]) -> None:
    """Each kind of shape is one collection, which keeps ten thousand bars quick."""
    lasting = [bar for bar in layout.bars if bar.work.stretches]
    instants = [
        bar for bar in layout.bars if not bar.entry.stretches and bar.work.end == bar.entry.end
    ]
    boxes = [_box(bar, *bar.span) for bar in lasting]
    banded = {id(bar) for block in layout.blocks for bar in block.bars}
    # A load has one outline, and its bands have none.
    widths = [
        0 if id(bar) in banded else layout.points(box.right - box.left)
        for bar, box in zip(lasting, boxes, strict=True)
    ]
    draw_boxes(
        axes,
        boxes,
        "operation",
        facecolor=[colours[bar.entry.job.id] for bar in lasting],
        edgecolor=(0.12, 0.16, 0.2, 0.75),
        # An outline would blacken a bar that is hardly wider than it.
        linewidth=[0.5 if width > 4 else 0.2 if width > 2 else 0 for width in widths],
    )
    setups = [_box(bar, *stretch) for bar in lasting for stretch in bar.entry.setup_stretches]
    changeovers = [
        _box(bar, *stretch, share=0.4)
        for bar in layout.wholes
        for stretch in bar.work.changeover_stretches
    ]
    pauses = [
        _box(bar, start, end)
        for bar in lasting
        for start, end in gaps(bar.work.stretches)
        if layout.points(float(end - start)) >= _THINNEST_PAUSE
    ]
    blocked = [
        _box(bar, bar.entry.end, bar.entry.leaves)
        for bar in layout.bars
        if bar.work is bar.entry and blocks(bar.entry)
    ]
    pinned = [box for bar, box in zip(lasting, boxes, strict=True) if bar.entry.operation.fixed]
    moments = [(float(bar.entry.start), bar.middle) for bar in instants]
    fills = [colours[bar.entry.job.id] for bar in instants]
    draw_boxes(axes, changeovers, "changeover", **_CHANGEOVER)
    draw_boxes(axes, setups, "setup", **_SETUP)
    draw_boxes(axes, pauses, "pause", **_PAUSE)
    draw_boxes(axes, blocked, "blocked", **_BLOCKED)
    _outline_loads(axes, layout)
    draw_boxes(axes, pinned, "pinned", **_PINNED)
    draw_marks(axes, moments, "duration 0", "D", fills)


def _outline_loads(axes: Axes, layout: Layout) -> None:
    boxes = [_box(block.whole, *block.whole.span) for block in layout.blocks]
    widths = [0.7 if layout.points(box.right - box.left) > 4 else 0.2 for box in boxes]
    draw_boxes(axes, boxes, "load", facecolor="none", edgecolor=INK, linewidth=widths)


def _box(bar: Bar, start: Number, end: Number, share: float = 1.0) -> Box:
    half = (bar.bottom - bar.top) * share / 2
    return Box(float(start), float(end), bar.middle - half, bar.middle + half)


def _add_legends(panels: Sequence[Axes], layout: Layout, colours: Mapping[str, str]) -> None:
    """Under the time axis: the jobs' colours if they are few, and what the shapes mean."""
    jobs: list[Artist] = [
        Patch(facecolor=fill, edgecolor=INK, linewidth=0.4, label=label(job))
        for job, fill in colours.items()
        if len(colours) <= _MOST_JOBS_IN_LEGEND
    ]
    key = [entry for panel in panels for entry in panel.get_legend_handles_labels()[0]]
    room, drop = layout.width * POINTS_PER_INCH, 37.0
    groups = [[*jobs, *key]] if legend_lines([*jobs, *key], room) == 1 else [jobs, key]
    for entries in filter(None, groups):
        drop += add_legend(panels[-1], entries, room, drop)
