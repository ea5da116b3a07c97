"""Results in words, for summaries and for the titles of charts."""

from collections.abc import Mapping

from ..instances.calendar import UNITS, Calendar, Shift
from ..instances.numbers import Number, to_text
from ..instances.objectives import OBJECTIVES
from ..instances.problem import Problem
from ..runs.result import Progress, Result

_PROVERS = {"cp-sat": "CP-SAT", "highs": "HiGHS", "simple-bound": "a simple bound"}
_ACTIVITIES = {"compiling": "compiling the search, on the first run only"}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def size_text(problem: Problem, not_run: int = 0) -> str:
    operations = sum(len(job.operations) for job in problem.jobs) - not_run
    counts = {"job": len(problem.jobs), "operation": operations, "machine": len(problem.machines)}
    return ", ".join(counted(number, noun) for noun, number in counts.items())


def values_text(values: Mapping[str, Number]) -> str:
    return ", ".join(_named_value(name, value) for name, value in values.items())


def _named_value(level: str, value: Number) -> str:
    """After a weighted sum, a bare number would read as one more of its factors."""
    return f"{level} {'' if level in OBJECTIVES else '= '}{to_text(value)}"


def counts_elapsed_time(calendar: Calendar) -> bool:
    """Whether time goes on through nights and weekends, while only some shifts are worked."""
    return bool(calendar.shifts) and calendar.hours == Shift().hours


def units_text(calendar: Calendar) -> str:
    return f"{'' if counts_elapsed_time(calendar) else 'working '}{calendar.unit}s"


def duration_text(calendar: Calendar | None, duration: Number) -> str:
    """Such as "2 h 15 min" with a calendar, else the number. Days would hide their length.

    It is rounded to the minute, or to the second where the calendar counts in seconds.
    """
    if calendar is None:
        return to_text(duration)
    step, least = (1, "<1 s") if calendar.unit == "second" else (60, "<1 min")
    rounded = (2 * duration * UNITS[calendar.unit].seconds + step) // (2 * step) * step
    minutes, seconds = divmod(rounded, 60)
    hours, minutes = divmod(minutes, 60)
    parts = ((hours, f"{hours:,} h"), (minutes, f"{minutes} min"), (seconds, f"{seconds} s"))
    return " ".join(text for amount, text in parts if amount) or (least if duration else "0 min")


def gap_text(value: Number, bound: Number) -> str:
    """The share of the value that might still be saved. Only a closed gap reads as 0."""
    if value <= bound:
        return "0%"
    percent = float(100 * (value - bound) / value)
    return "<0.01%" if percent < 0.01 else f"{percent:.2f}%"


def status_text(result: Result) -> str:
    if result.status == "feasible":
        return "feasible, not proved optimal"
    if result.status == "unknown":
        return "unknown, no schedule found"
    provers = " and ".join(_PROVERS.get(source, source) for source in result.proved_by)
    return f"{result.status}, proved by {provers}" if provers else result.status


def outcome_text(result: Result) -> str:
    """The values, and how far from optimal they can be."""
    for name, value in result.objectives.items():
        bound = result.bounds[name]
        if value > bound:
            which = f"{name} " if len(result.objectives) > 1 else ""
            gap = f"{which}bound {to_text(bound)}, gap {gap_text(value, bound)}"
            return f"{values_text(result.objectives)}  ·  {gap}"
    return "  ·  ".join(filter(None, (values_text(result.objectives), status_text(result))))


def progress_text(progress: Progress) -> str:
    """The time, and the first objective that is still open."""
    values, bounds = progress.objectives, progress.bounds
    parts = [f"{progress.seconds:6.1f} s"]
    for name, value in values.items():
        parts.append(_named_value(name, value))
        if value > bounds[name] or len(parts) > len(values):
            parts += [f"bound {to_text(bounds[name])}", f"gap {gap_text(value, bounds[name])}"]
            break
    if progress.activity:
        parts.append(f"{_ACTIVITIES.get(progress.activity, progress.activity)} ...")
    elif bounds and not values:
        name, bound = next(iter(bounds.items()))
        parts += ["no schedule yet", f"{name} bound {to_text(bound)}"]
    return "  ".join(parts)
