"""Other programs' headings, and the user's word on them."""

import logging
import shlex
from fractions import Fraction

import pytest

from shopwright import read, read_schedule
from tests.support.exports import EXTRAS, SHEETS, save_export
from tests.support.spreadsheets import (
    HEADER,
    ONE_ROW,
    lengths,
    read_with_notes,
    refusal_of,
    save_text,
    save_workbook,
)

pytestmark = pytest.mark.filterwarnings("ignore::shopwright.InputWarning")
OURS = "job,operation,machine,time,setup,quantity,due"
ROWS = "\nA,10,saw,2,30,5,100\nA,20,mill,3,0,5,100"


def columns_in(message):
    """The flags that a message offers, as a user would paste them."""
    words = shlex.split(message[message.index("--column") :])
    return dict(word.split("=", 1) for word in words[1::2])


@pytest.mark.parametrize(
    "header",
    [
        "Order,Opr,Work Center,Run Time,Setup Time,Qty,Due Date",
        "Work Order No.,Op #,Work Centre,Cycle time,Set-up,Order Qty,DueDate",
        "JobNum,OprSeq,ResourceID,Processing time,Est Setup,Lot Size,Req Due Date",
        "job_id,step,workstation,duration,setup_time,QTY (pcs),due_time",
        "job,operation,machine,time (min),Setup [min],Qty,due",
    ],
)
def test_the_usual_names_are_understood(tmp_path, header):
    assert read(save_text(tmp_path, header + ROWS)) == read(save_text(tmp_path, OURS + ROWS))


@pytest.mark.parametrize(
    ("heading", "cell", "minutes"),
    [
        ("Run Time (h)", "0.5", 300),
        ("Hours per piece", "0.5", 300),
        ("time (sec/pc)", "90", 15),
        ("Run time (min/100 pcs)", "50", 5),
        ("Total time (h)", "2", 120),
        ("Fixed time", "7", 7),
        ("Rate (pcs/h)", "120", 5),
        ("Pieces per hour", "120", 5),
        ("rate", "4", 2.5),
        ("time", "120/h", 5),
        ("time", "1.5 h", 900),
        ("time", "1.5 min", 15),
        ("time", "1h 30min", 900),
        ("time", "4 h per lot", 240),
        ("Time (h)", "6 min", 60),
        ("Time (days)", "1", 14400),
    ],
)
def test_a_unit_may_stand_in_the_heading_or_in_the_cell(tmp_path, heading, cell, minutes):
    path = save_text(tmp_path, f"job,operation,machine,{heading},quantity\nA,a,m,{cell},10")
    assert lengths(read(path, settings={"unit": "minute"})) == {"A/a": {"m": minutes}}


@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("Prod Hours,Setup Hours\nA,a,m,1.5,0.5", 2),
        ("Prod Hours,Setup (min)\nA,a,m,1.5,30", 120),
        ("time,setup\n,,,h,min\nA,a,m,1.5,30", 120),
        ("time,setup\n,,,[min/100 pcs],(min)\nA,a,m,100,30", 31),
        ("time,setup\n,,,-,-\nA,a,m,1.5,30", 31.5),
        ("Run Time,Time Unit,Setup (h)\nA,a,m,0.5,MIN,1", Fraction(1008, 1000)),
        ("Run Time,Time Unit,Setup Time\nA,a,m,1.5,H,0.5", 120),
        ("Run Time,Time Unit,Setup Time,Setup Unit\nA,a,m,1.5,H,30,MIN", 120),
    ],
)
def test_times_count_in_the_files_unit_if_it_has_only_one(tmp_path, text, length):
    assert lengths(read(save_text(tmp_path, f"job,operation,machine,{text}"))) == {
        "A/a": {"m": length}
    }


def test_our_own_name_wins_and_the_usual_ones_beside_it_are_only_offered(tmp_path):
    text = "Order,job,operation,machine,Work Center,time,Lead time\n7,A,a,m,hall,1,5"
    problem, (note,) = read_with_notes(path := save_text(tmp_path, text))
    assert (lengths(problem), problem.jobs[0].operations[0].transfer_time) == ({"A/a": {"m": 1}}, 0)
    assert read(path, columns=columns_in(note)).jobs[0].operations[0].transfer_time == 5


def test_two_headings_for_one_field_are_both_named(tmp_path):
    path = save_text(tmp_path, "Order,Work Order,Step,Machine,Time\n7,A,a,m,1")
    problem, (note,) = read_with_notes(path)
    assert note.startswith("'Work Order' is read as job, not 'Order'")
    assert [problem.jobs[0].id, read(path, columns=columns_in(note)).jobs[0].id] == ["A", "7"]


def test_a_time_that_may_be_for_the_lot_is_questioned(tmp_path):
    path = save_text(tmp_path, "Job,Opr,Machine,Prod Hours,Qty\nA,10,m,2,8")
    problem, (note,) = read_with_notes(path)
    assert lengths(problem) == {"A/10": {"m": 16}}
    assert lengths(read(path, columns=columns_in(note))) == {"A/10": {"m": 2}}


def test_an_empty_time_beside_a_setup_is_noted(tmp_path):
    problem, (note,) = read_with_notes(
        save_text(tmp_path, "Order,Step,Machine,Time,Setup\nA,a,m,,5")
    )
    assert (lengths(problem), "only its setup" in note) == ({"A/a": {"m": 5}}, True)


def test_a_delivery_number_is_no_date(tmp_path):
    job = read(save_text(tmp_path, "Order,Step,Machine,Time,Delivery\nA,a,m,1,8001")).jobs[0]
    assert (job.due, job.details) == (None, {"Delivery": "8001"})


def test_a_field_can_be_left_unread(tmp_path):
    path = save_text(tmp_path, "Release,job,operation,machine,time\n12,A,a,m,1")
    job = read(path, columns={"release": ""}).jobs[0]
    assert (read(path).jobs[0].release, job.release, job.details) == (12, 0, {"Release": "12"})


@pytest.mark.parametrize("delimiter", ",;\t")
def test_unknown_headings_are_listed_with_the_flags_that_map_them(tmp_path, delimiter):
    text = "Woche 9\nAuftrag,Vorgang,Platz,Te\nA,a,m,90".replace(",", delimiter)
    message = refusal_of(path := save_text(tmp_path, text))
    assert "row 2 has the headings 'Auftrag', 'Vorgang', 'Platz', 'Te'" in message
    columns = dict(zip(columns_in(message), ["auftrag", "Vorgang", "Platz", "Te (s)"], strict=True))
    assert lengths(read(path, columns=columns, settings={"unit": "minute"})) == {"A/a": {"m": 1.5}}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "row 1: the column 'time' is missing; the row has the headings 'job', "),
        ({"columns": {"time": "Tee"}}, "--column: unknown heading 'Tee'; did you mean 'Te'?"),
        ({"columns": {"tmie": "Te"}}, "--column: unknown field 'tmie'; did you mean 'time'?"),
        ({"columns": {"time": "Te (kg)"}}, "--column: expected a unit such as (min)"),
        ({"columns": {"time": 4}}, "--column, 'time': expected text"),
        ({"columns": {"time": "Te"}, "settings": {"strat": 1}}, "--setting: unknown setting"),
        ({"columns": {"time": "Te"}, "settings": {"start": "x"}}, "--setting start: expected a"),
    ],
)
def test_a_wrong_flag_is_named(tmp_path, options, message):
    path = save_text(tmp_path, "job,operation,machine,Te\nA,a,m,1")
    assert refusal_of(path, **options).startswith(message)


def test_a_sheet_remembers_the_mapping_and_a_flag_overrules_it(tmp_path):
    rows = [["job", "operation", "machine", "Te", "Tg"], ["A", "a", "m", 1, 2]]
    path = save_workbook(
        tmp_path / "a.xlsx", w=rows, columns=[["field", "heading"], ["time", "Te"]]
    )
    assert lengths(read(path)) == {"A/a": {"m": 1}}
    assert lengths(read(path, columns={"time": "Tg"})) == {"A/a": {"m": 2}}


def test_words_get_numbers_by_the_flag_that_the_note_offers(tmp_path):
    _, notes = read_with_notes(path := save_export(tmp_path / "a.xlsx"))
    (note,) = (note for note in notes if "'Priority' does not count" in note)
    columns = columns_in(note.replace("Rush=1", "Rush=5"))
    assert [job.tardiness_weight for job in read(path, columns=columns).jobs] == [5, 1]
    assert "Priority (Rush=1)" in refusal_of(path, columns={"tardiness_weight": "Priority"})


def test_people_are_planned_by_the_flags_that_the_messages_offer(tmp_path):
    people = [["Employee", "Skills", "Shift"], ["E1", "LATHES", "early"]]
    _, notes = read_with_notes(path := save_export(tmp_path / "a.xlsx", Operators=people))
    columns = columns_in(next(note for note in notes if "'Operators'" in note))
    columns |= columns_in(refusal_of(path, columns=columns))
    problem = read(path, columns=columns)
    assert [(one.id, one.shift, one.capacity) for one in problem.resources] == [("E1", "day", 1)]
    assert [step.modes[0].needs for step in problem.jobs[0].operations] == [("LATHES",), ()]


def test_a_sheet_beside_our_own_table_is_read_only_when_asked(tmp_path):
    orders = [["job", "quantity"], ["shaft", 9]]
    path = save_workbook(tmp_path / "a.xlsx", operations=ONE_ROW, orders=orders)
    problem, (note,) = read_with_notes(path)
    assert problem.jobs[0].quantity == 1
    assert read(path, columns=columns_in(note)).jobs[0].quantity == 9


def test_each_heading_is_accounted_for(tmp_path, caplog):
    caplog.set_level(logging.INFO, "shopwright.headings")
    read(save_workbook(tmp_path / "a.xlsx", w=ONE_ROW))
    assert not caplog.text
    read(save_workbook(tmp_path / "a.xlsx", w=[[*HEADER, "Release"], [*ONE_ROW[1], 12]]))
    read(save_export(tmp_path / "a.xlsx", **EXTRAS))
    lines = {" ".join(line.split()) for line in caplog.text.splitlines()}
    assert lines >= {
        "Release as release minutes",
        "Cycle (s/pc) as time seconds per piece",
        "Need Date as due dates",
        "shown with the plan: 'Customer'",
        "a matrix, from the row's name to the column's, in hours",
    }
    assert [record.levelname for record in caplog.records] == ["INFO", "WARNING"]


def test_a_schedule_takes_the_usual_names_and_the_users(tmp_path):
    path = save_text(tmp_path, "Order,Opr,Work Center,Von,Finish\nA,10,m,0,4")
    (row,) = read_schedule(path, columns={"start": "Von"}).operations
    assert (row.job, row.operation, row.machine, row.start, row.end) == ("A", "10", "m", 0, 4)


@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("Cycle time,Make Quantity,Lot Size\nA,a,m,2,50,1", 100),
        ("Cycle time,Qty,Base Qty\nA,a,m,30,500,100", 150),
        ("Cycle time,Unit of Measure\nA,a,m,2,HOURS", 120),
        ("Cycle time,Setup,Setup Time Unit of Meas. Code\nA,a,m,2,1,HOURS", 62),
    ],
)
def test_quantities_and_units_in_columns_of_their_own_count(tmp_path, text, length):
    assert lengths(read(save_text(tmp_path, f"Order,Step,Machine,{text}"))) == {
        "A/a": {"m": length}
    }


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Remaining Qty\nA,10,m,1,0", "'Remaining Qty' is not read; if it is the quantity"),
        ("Status\nA,10,m,1,Closed", "rows whose 'Status' is 'Closed' are planned too"),
        ("Assembly\nA,10,m,1,0\nA,10,n,1,1", "'10' is read as another way to run"),
        ("Due Date\nA,10,m,1,2027-03-01T10:00Z", "time zones are left out"),
    ],
)
def test_what_may_change_the_plan_is_noted(tmp_path, text, note):
    _, notes = read_with_notes(save_text(tmp_path, f"Order,Opr,Machine,Time,{text}"))
    assert any(note in each for each in notes)


def test_hours_of_capacity_are_not_lots_side_by_side(tmp_path):
    def centres(heading):
        rows = [
            [*SHEETS["Work Centres"][0], heading],
            *([*r, 8] for r in SHEETS["Work Centres"][1:]),
        ]
        return read_with_notes(save_export(tmp_path / "a.xlsx", **{"Work Centres": rows}))

    assert centres("Capacity (h/day)")[0].machines[0].capacity == 1
    assert any("runs 8 lots at once" in note for note in centres("Capacity")[1])


def test_digits_under_a_date_heading_are_never_minutes(tmp_path):
    text = "Order,Step,Machine,Time,Due Date\nA,a,m,1,20270301\nB,a,m,1,"
    assert [job.due for job in read(save_text(tmp_path, f"{text}99991231")).jobs] == [1440, None]
    assert "may be a date or a time" in refusal_of(save_text(tmp_path, f"{text}03012027"))


def test_an_export_puts_its_due_dates_first_whoever_gives_the_start(tmp_path):
    problem = read(save_export(tmp_path / "a.xlsx"), settings={"start": "2027-03-01"})
    assert problem.objective == ("tardiness", "makespan")
