import json
from dataclasses import replace

import pytest

from shopwright import (
    Calendar,
    InputError,
    Schedule,
    ScheduledOperation,
    Shift,
    read,
    read_schedule,
    verify,
    write,
)
from shopwright.instances.formats.documents import problem_from_document, problem_to_document
from shopwright.instances.formats.writing import write_problem
from tests.support.fixtures import HOURS

DAY = 24 * 60
MONDAYS = {"mon": ["08:00-16:00"]}


def with_calendar(resources=(), **calendar):
    jobs = [{"id": "J", "operations": [{"id": "a", "modes": [{"machine": "M", "time": 1}]}]}]
    calendar["start"] = "2027-01-04"
    document = {"calendar": calendar, "machines": [{"id": "M"}], "jobs": jobs}
    return problem_from_document(document | {"resources": list(resources)})


@pytest.mark.parametrize("name", ["problem.json", "problem.xlsx"])
def test_dates_become_elapsed_minutes_and_a_last_day_counts_in_full(name):
    problem = read(HOURS / name)
    ann, _, setters, _ = problem.resources
    assert problem.calendar.shifts["early"].overtime == ((840, 960), (5 * DAY, 6 * DAY))
    assert problem.machines[1].breaks == ((600, 630),)
    assert (ann.breaks, setters.levels) == (((8 * DAY, 10 * DAY),), ((DAY, 2 * DAY, 1),))
    assert problem == read(HOURS / "problem.json")


def test_periods_are_written_as_dates():
    document = problem_to_document(read(HOURS / "problem.json"))
    given = json.loads((HOURS / "problem.json").read_text())
    assert (document["calendar"]["shifts"], document["resources"]) == (
        given["calendar"]["shifts"],
        given["resources"],
    )


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_a_row_keeps_its_mode_and_its_staff(tmp_path, suffix):
    problem, path = read(HOURS / "problem.json"), tmp_path / f"plan.{suffix}"
    face = ScheduledOperation("frame", "face", "mill", 360, 590)
    weld = ScheduledOperation("frame", "weld", "booth", 590, 870, mode=2, staff=["Bo", "Ann"])
    write(Schedule([face, weld]), path, problem=problem)
    assert read_schedule(path, problem=problem).operations == (face, weld)
    assert verify(problem, path).objectives["makespan + 0.5*cost"] == 870 + 90.25


@pytest.mark.parametrize(
    "overtime",
    [
        ["2027-01-09 08:00", "2027-01-09 12:00"],
        ["2027-01-04 15:00", "2027-01-04 18:00"],
        [60, "2027-01-05"],
    ],
)
def test_overtime_outside_the_plants_hours_is_refused(overtime):
    with pytest.raises(InputError, match=r"^calendar, shift 'day', overtime: .* leave `hours` out"):
        with_calendar(hours=MONDAYS, shifts={"day": {"hours": MONDAYS, "overtime": [overtime]}})


def test_overtime_within_the_plants_hours_counts_them():
    overtime = [["2027-01-11 12:00", "2027-01-11 16:00"]]
    shift = {"hours": {"mon": ["08:00-12:00"]}, "overtime": overtime}
    problem = with_calendar(hours=MONDAYS, shifts={"am": shift})
    assert problem.calendar.shifts["am"].overtime == ((720, 960),)
    assert problem_to_document(problem)["calendar"]["shifts"] == {"am": shift}


def test_levels_that_touch_between_two_thousandths_do_not_overlap():
    levels = [[0, "2027-01-04 00:20", 2], ["2027-01-04 00:20", 1, 3]]
    problem = with_calendar([{"id": "crew", "capacity": 1, "levels": levels}], unit="hour")
    first, second = problem.resources[0].levels
    assert first[1] == second[0]


@pytest.mark.parametrize(
    ("shift", "message"),
    [
        ({"hours": {"mon": ["6-14"]}}, "hours, mon: expected a shift such as"),
        ({"overtime": [["2027-02-30", 5]]}, "overtime: expected a date"),
        ({"overtime": [[9, 5]]}, "overtime: the period .* ends before it starts"),
    ],
)
def test_a_fault_in_a_shift_names_the_shift(shift, message):
    with pytest.raises(InputError, match=f"^calendar, shift 'night', {message}"):
        with_calendar(shifts={"night": shift})


def test_a_calendar_takes_a_dict_for_a_shift():
    calendar = Calendar("2027-01-04", shifts={"day": {"hours": MONDAYS}})
    assert calendar.shifts == {"day": Shift(hours=MONDAYS)}
    with pytest.raises(InputError, match="'day': unknown field 'hour'; did you mean 'hours'"):
        replace(calendar, shifts={"day": {"hour": MONDAYS}})


@pytest.mark.parametrize(
    ("suffix", "also_lost", "times"),
    [("csv", {"calendar"}, [45, 25]), ("fjs", {"cost", "pausable", "several"}, [250])],
)
def test_a_plainer_format_names_what_it_loses(tmp_path, suffix, also_lost, times):
    problem, path = read(HOURS / "problem.json"), tmp_path / f"plain.{suffix}"
    lost = {rule.split()[0] for rule in write_problem(problem, path, drop_rules=True)}
    assert lost - {"due"} == also_lost | {
        *("objective", "resources", "shift", "breaks", "skills", "levels", "crew", "tool"),
        *("needs", "setup_uses"),
    }
    modes = read(path).jobs[0].operations[1].modes
    assert [(mode.time, mode.needs) for mode in modes] == [(time, ()) for time in times]
