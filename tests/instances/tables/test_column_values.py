"""Values whose meaning only their whole column shows."""

from datetime import date, datetime
from fractions import Fraction

import pytest

from shopwright import read, read_schedule
from tests.support.spreadsheets import (
    CALENDAR,
    HEADER,
    lengths,
    read_with_notes,
    refusal_of,
    save_text,
    save_workbook,
)

pytestmark = pytest.mark.filterwarnings("ignore::shopwright.InputWarning")
DAY = 480  # of CALENDAR, which starts on Monday 1 March


def dated(tmp_path, cells, heading="due", **sheets):
    rows = [[*HEADER, heading], *([f"J{n}", "a", "m", 1, cell] for n, cell in enumerate(cells))]
    return save_workbook(tmp_path / "a.xlsx", w=rows, **({"calendar": CALENDAR} | sheets))


@pytest.mark.parametrize(
    "cells",
    [
        ["3/2/2027", "3/15/2027"],
        ["2/3/2027", "15/3/2027"],
        ["02-03-27", "15-03-2027"],
        ["3/2/2027 12:00:00 AM", "3/15/2027 12:00:00 AM"],
        ["2027-03-02 00:00:00", "2027-03-15 00:00:00"],
        [datetime(2027, 3, 2), datetime(2027, 3, 15)],
        [datetime(2027, 3, 2), datetime(2027, 3, 15, 16)],
        [20270302, "20270315"],
        [46448, 46461],
        [46448, date(2027, 3, 15)],
        [46448.75, 46461.75],
    ],
)
def test_a_column_of_dates_is_read_as_a_whole(tmp_path, cells):
    assert [job.due for job in read(dated(tmp_path, cells)).jobs] == [2 * DAY, 11 * DAY]


def test_the_order_of_a_date_comes_from_the_file_or_the_user_and_is_never_guessed(tmp_path):
    assert "--setting date_order=day, or =month" in refusal_of(
        path := dated(tmp_path, ["3/2/2027"])
    )
    assert read(path, settings={"date_order": "month"}).jobs[0].due == 2 * DAY
    holidays = [["date"], ["12/24/2027"]]
    assert read(dated(tmp_path, ["3/2/2027"], holidays=holidays)).jobs[0].due == 2 * DAY
    mixed = dated(tmp_path, ["3/15/2027", "15/3/2027", "3/2/2027"])
    assert "row 4, column E (due): '3/2/2027' is ambiguous" in refusal_of(mixed)


@pytest.mark.parametrize("text", ["3/2/2027", "2/3/2027"])
def test_a_schedules_times_show_the_order_of_its_dates(tmp_path, text):
    problem = read(dated(tmp_path, [None]))
    header = "job,operation,machine,start,end,start_date,end_date"
    path = save_text(tmp_path, f"{header}\nJ0,a,m,480,481,{text} 08:00,{text} 08:01")
    assert read_schedule(path, problem=problem).operations[0].start == DAY


def test_numbers_stay_times_unless_all_are_dates(tmp_path):
    assert [job.due for job in read(dated(tmp_path, [46448, 500])).jobs] == [46448, 500]
    assert "may be the date 2027-03-02 or" in refusal_of(dated(tmp_path, [20270302, 500]))
    assert [job.due for job in read(dated(tmp_path, [20270302, 0])).jobs] == [2 * DAY, None]
    assert read(dated(tmp_path, [46448]), columns={"due": "due (min)"}).jobs[0].due == 46448
    undated = read(save_text(tmp_path, "job,operation,machine,time,due\nA,a,m,1,46448"))
    assert (undated.jobs[0].due, undated.calendar) == (46448, None)


def test_a_period_that_ends_at_midnight_keeps_its_length(tmp_path):
    downtime = [["machine", "from", "to"], ["m", datetime(2027, 3, 1, 15), datetime(2027, 3, 2)]]
    assert read(dated(tmp_path, [None], downtime=downtime)).machines[0].downtime == ((420, DAY),)


@pytest.mark.parametrize("cell", ["2027-03-03", "20270303", "46449"])
def test_dates_in_a_csv_file_get_a_calendar_which_a_note_tells(tmp_path, cell):
    path = save_text(tmp_path, f"job,operation,machine,time,Due Date\nA,a,m,1,{cell}")
    problem, (note,) = read_with_notes(path)
    assert problem.jobs[0].due == 3 * 1440
    assert "begins on 2027-03-01, the Monday of the first date's week, and runs day and" in note
    problem, notes = read_with_notes(path, settings={"start": "2027-03-03", "wed": "08:00-12:00"})
    assert (problem.jobs[0].due, notes) == (240, [])


@pytest.mark.parametrize(("cell", "days"), [("7 cal. days", 5), ("2 days", 2)])
def test_a_day_is_its_share_of_the_working_week(tmp_path, cell, days):
    problem, (note,) = read_with_notes(dated(tmp_path, [cell], "transfer_time"))
    assert problem.jobs[0].operations[0].transfer_time == days * DAY
    assert "hours of the plan's time" in note


@pytest.mark.parametrize(
    ("cell", "quantity", "length"),
    [("0.0004", 19_000, "7.6"), ("0.3333333", 1000, "333.333"), ("0:00:10", 600, "100")],
)
def test_a_fine_time_is_rounded_once_for_the_lot(tmp_path, cell, quantity, length):
    text = f"job,operation,machine,time,quantity,setup\nA,a,m,{cell},{quantity},5"
    problem, notes = read_with_notes(save_text(tmp_path, text))
    assert lengths(problem) == {"A/a": {"m": 5 + Fraction(length)}}
    assert notes[-1].endswith(f"rounded together, to {length}")


@pytest.mark.parametrize(
    ("delimiter", "cells", "length"),
    [
        (";", ["1.200", "1", "2,5"], 1200),
        (";", ["1.200", "1", "2.5"], "1.2"),
        (";", ["1,200", "1", "1,000,000"], 1200),
        (";", ["2", "1,200", "2.5"], 2400),
        ("\t", ["2", "1.200", "950"], 2400),
        ("\t", ["1.125", "1", "950"], "1.125"),
        (",", ["1.200", "1", "950"], "1.2"),
    ],
)
def test_other_cells_settle_a_mark_before_three_digits(tmp_path, delimiter, cells, length):
    rows = [[*HEADER, "quantity"], ["A", "a", "m", *cells[:2]], ["B", "a", "m", cells[2]]]
    path = save_text(tmp_path, "\n".join(map(delimiter.join, rows)))
    assert lengths(read(path))["A/a"] == {"m": Fraction(length)}


def test_a_mark_that_nothing_settles_is_left_to_the_user(tmp_path):
    path = save_text(tmp_path, "job\toperation\tmachine\ttime\nA\ta\tm\t1.200", "a.txt", "utf-16")
    assert "write 1200 if '.' marks thousands" in refusal_of(path)
    assert lengths(read(path, settings={"decimal_mark": "comma"})) == {"A/a": {"m": 1200}}
