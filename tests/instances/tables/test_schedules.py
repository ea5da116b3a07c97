from dataclasses import replace

import pytest

from shopwright import Calendar, read, read_schedule, write
from shopwright.instances.formats.reading import load_schedule
from tests.support.spreadsheets import read_with_notes, refusal_of

CALENDAR = Calendar("2027-03-01", hours=dict.fromkeys(("mon", "tue", "wed"), ("08:00-16:00",)))
DATED = replace(read("zhang-gen-17"), calendar=CALENDAR)
PLAN = replace(read_schedule("zhang-gen-17"), objectives={})


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("written_for", [None, DATED])
@pytest.mark.parametrize("read_for", [None, DATED])
def test_a_schedule_reads_back_with_or_without_dates(tmp_path, suffix, written_for, read_for):
    write(PLAN, path := tmp_path / f"plan.{suffix}", problem=written_for)
    assert read_with_notes(path, read_schedule, problem=read_for) == (PLAN, [])


def table(tmp_path, columns, cells):
    (tmp_path / "plan.csv").write_text(f"job,operation,machine,{columns}\na,b,c,{cells}\n")
    return tmp_path / "plan.csv"


@pytest.mark.parametrize("columns", ["start,end", "Start date,End date"])
def test_dates_stand_in_for_times(tmp_path, columns):
    path = table(tmp_path, columns, "2027-03-01 15:00,2.3.2027 9:30")
    (row,) = read_schedule(path, problem=DATED).operations
    assert (row.start, row.end) == (420, 570)
    assert "a date needs a problem with a calendar" in refusal_of(path, read_schedule)


def test_a_date_that_disagrees_is_refused_unless_it_is_to_be_followed(tmp_path):
    path = table(tmp_path, "start,end,start_date", "0,90,2027-03-01 09:00")
    message = refusal_of(path, read_schedule, problem=DATED)
    assert message.startswith("row 2, column F (start_date): 2027-03-01 09:00:00 disagrees")
    assert load_schedule(path, DATED, follow_dates=True).operations[0].start == 60


@pytest.mark.parametrize(
    ("columns", "cells", "message"),
    [
        ("start,end", "8:00,90", "row 2, column D (start): 8:00:00 is a time without a day"),
        ("start,end", "0,", "row 2, column E (end): the cell is empty"),
        ("start,end", "0,1e30", "row 2, column E (end): 1E+30 is too large"),
        ("start,colour", "0,1", "row 1: the column 'end' is missing"),
        ("time", "4", "this is a problem, but a schedule is needed here"),
    ],
)
def test_a_fault_in_a_schedule_is_named(tmp_path, columns, cells, message):
    assert refusal_of(table(tmp_path, columns, cells), read_schedule).startswith(message)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_plan_is_not_taken_for_a_problem(tmp_path, suffix):
    write(PLAN, path := tmp_path / f"plan.{suffix}", problem=DATED)
    assert refusal_of(path) == "this is a schedule, but a problem is needed here"
