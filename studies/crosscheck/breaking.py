"""Hold the checker against schedules that were altered on purpose."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import NamedTuple

from ...instances.formats.documents import schedule_to_document
from ...instances.schedule import Schedule, ScheduledOperation
from ...validation.checker import STATED_VALUE, Verification, check
from .costs import Costs, Values
from .findings import Disagreement, Findings
from .placing import placed
from .reading import Option, Reading, Row
from .routings import routings

_RANDOM_MOVES = 4  # for each operation


class Altered(NamedTuple):
    schedule: Schedule
    values: Values | None = None  # if it is still feasible
    rule: str | None = None  # the rule that it breaks, where that is known by construction


def examine_checker(seed: int, reading: Reading, rows: list[Row]) -> Findings:
    """`rows` are a feasible schedule. Only the first wrong verdict is kept."""
    findings = Findings()
    for altered in (*_broken_by_construction(reading, rows), *_moved(reading, rows, Random(seed))):
        verification = check(reading.problem, altered.schedule)
        findings.altered += 1
        if altered.values is None:
            findings.broken += 1
            findings.caught.update({violation.rule for violation in verification.violations})
        if (fault := _fault(reading, altered, verification)) and not findings.disagreements:
            evidence = {"schedule": schedule_to_document(altered.schedule)} | verification.to_dict()
            findings.disagreements.append(Disagreement(seed, "checker", fault, evidence))
    return findings


def _fault(reading: Reading, altered: Altered, verification: Verification) -> str | None:
    named = {violation.rule for violation in verification.violations}
    if altered.rule and altered.rule not in named:
        return f"missed a breach of the rule {altered.rule!r}"
    if altered.values is None:
        is_passed = verification.feasible and altered.rule != STATED_VALUE
        return "passed a schedule that breaks a rule" if is_passed else None
    if not verification:
        return f"refused a feasible schedule: {verification.violations[0].message}"
    if altered.values != tuple(map(verification.objectives.get, reading.problem.objective)):
        return "gave other objective values than brute force"
    return None


def _broken_by_construction(reading: Reading, rows: list[Row]) -> Iterator[Altered]:
    problem, tick = reading.problem, Fraction(1, reading.scale)
    whole = reading.schedule(rows).operations
    for at, row in enumerate(whole):
        allowed = {option.machine.id for option in reading.options[row.job, row.operation]}
        others = [machine.id for machine in problem.machines if machine.id not in allowed]
        for rule, replacement in (
            ("missing", []),
            ("duplicate", [row, row]),
            ("unknown", [row, replace(row, operation="no such operation")]),
            ("mode", [replace(row, machine=next(iter(others), "no such machine"))]),
            ("duration", [replace(row, end=row.end - tick)]),
            ("duration", [replace(row, end=row.end + tick)]),
            *((rule, [wrong]) for rule, wrong in _wrong_choices(reading, rows[at].option, row)),
        ):
            yield Altered(Schedule([*whole[:at], *replacement, *whole[at + 1 :]]), rule=rule)
    run = {row.option.key for row in rows}
    for key, options in reading.options.items():
        for option in options[:1] if key not in run else ():
            yield Altered(reading.schedule([*rows, Row(option, 0)]), rule="route")
    for name, value in zip(problem.objective, Costs(reading).values(rows), strict=True):
        yield Altered(Schedule(whole, objectives={name: value + tick}), rule=STATED_VALUE)


def _wrong_choices(
    reading: Reading, option: Option, row: ScheduledOperation
) -> Iterator[tuple[str, ScheduledOperation]]:
    """The row with a mode or a staff that it cannot have."""
    own, modes = option.mode, option.operation.modes
    yield "mode", replace(row, mode=len(modes) + 1)
    for number, mode in enumerate(modes, 1):
        if mode.machine != own.machine:
            yield "mode", replace(row, mode=number)
        elif number != option.number and replace(mode, cost=own.cost) == own:
            yield "mode", replace(row, mode=None)
    for name in reading.resources:
        yield "staff", replace(row, staff=[*row.staff, name])
    if row.staff:
        unskilled = [r.id for r in reading.problem.resources if own.needs[0] not in r.skills]
        for first in ([], ["no such person"], *([name] for name in unskilled)):
            yield "staff", replace(row, staff=[*first, *row.staff[1:]])


def _moved(reading: Reading, rows: list[Row], random: Random) -> Iterator[Altered]:
    """Brute force's reading of the rules says which of these are still feasible."""
    costs = Costs(reading)
    for moved in _moves(reading, rows, random):
        feasible = placed(reading, moved)
        values = costs.values(feasible) if feasible else None
        yield Altered(reading.schedule(moved), values)


def _moves(reading: Reading, rows: list[Row], random: Random) -> Iterator[list[Row]]:
    """A best schedule is tight, so one tick is enough to cross most of its limits."""
    yield rows[::-1]
    last_end = max(row.end for row in rows)
    for shift in (-1, 1, last_end):
        yield [Row(row.option, row.start + shift) for row in rows]
    yield from _moves_together(rows)
    yield from _other_routes(reading, rows, random)
    for at, row in enumerate(rows):
        options = reading.options[row.option.key]
        own = options.index(row.option)
        places = {(own, row.start + shift) for shift in (-1, 1)}
        places |= {(number, row.start) for number in range(len(options))}
        places |= {
            (number, other.start)
            for number, option in enumerate(options)
            for other in rows
            if option.machine.batching and other.option.machine is option.machine
        }
        for _ in range(_RANDOM_MOVES):
            places.add((random.randrange(len(options)), random.randint(0, last_end + 2)))
        for number, start in sorted(places - {(own, row.start)}):
            yield [*rows[:at], Row(options[number], start), *rows[at + 1 :]]


def _moves_together(rows: list[Row]) -> Iterator[list[Row]]:
    """A load, a job, or all from some row on: alone, a row soon breaks a load or a wait."""
    groups = [rows[at:] for at in range(1, len(rows))]
    groups += [[other for other in rows if other.turn == row.turn] for row in rows]
    groups += [[other for other in rows if other.option.job is row.option.job] for row in rows]
    for group in dict.fromkeys(tuple(group) for group in groups if 1 < len(group) < len(rows)):
        for shift in (-1, 1):
            yield [Row(row.option, row.start + shift) if row in group else row for row in rows]


def _other_routes(reading: Reading, rows: list[Row], random: Random) -> Iterator[list[Row]]:
    """The other route's operations start where others start or end, so that some of them fit."""
    run = {row.option.key: row for row in rows}
    times = [time for row in rows for time in (row.start, row.end)]
    for routing in routings(reading):
        if set(routing.options) != set(run) and all(routing.options.values()):
            for _ in range(_RANDOM_MOVES):
                yield [
                    run.get(key) or Row(random.choice(options), random.choice(times))
                    for key, options in routing.options.items()
                ]
