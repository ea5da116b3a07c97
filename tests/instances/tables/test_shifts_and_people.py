"""Hours and people, typed into workbooks as a planner would."""

from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from shopwright import read_schedule, solve
from shopwright.instances.tables.template import write_template
from tests.support.spreadsheets import (
    CALENDAR,
    HEADER,
    ONE_ROW,
    read_with_notes,
    refusal_of,
    save_workbook,
)

DAYS = ["Shift", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday"]
START = [["setting", "value"], ["start", date(2027, 1, 4)]]
EARLY = [DAYS, ["early", *["06:00-14:00"] * 5]]
COLOURS = ("red", "blue", "green")


@pytest.fixture
def book(tmp_path):
    return lambda operations=ONE_ROW, **sheets: save_workbook(
        tmp_path / "shop.xlsx", operations=operations, **sheets
    )


def best(path):
    """The problem, and the proven value of its first objective."""
    problem, _ = read_with_notes(path)
    result = solve(problem, method="cp", workers=1, time_limit=120)
    assert result.status == "optimal"
    return problem, result.objectives[problem.objective[0]]


def done_at(path):
    problem, makespan = best(path)
    return problem.calendar.moment_at(makespan, ending=True)


def changes(length, colours=COLOURS):
    pairs = [[one, other, length] for one in colours for other in colours if one != other]
    return [["from", "to", "time"], *pairs]


def aiming_at(objective):
    return [["setting", "value"], ["objective", objective]]


def test_a_mill_on_one_shift_feeds_a_lathe_on_two(book):
    work = [["A", "mill", "mill", "10:00"], ["A", "turn", "lathe", time(6)]]
    path = book(
        [HEADER, *work, ["B", "turn", "lathe", 720]],
        calendar=START,
        shifts=[*EARLY, ["long", *["6:00 - 22:00"] * 5]],
        machines=[["Machine", "Shift"], ["mill", "early"], ["lathe", "long"]],
    )
    assert done_at(path) == datetime(2027, 1, 5, 14)


def test_a_roll_rests_through_the_weekend_in_the_template(tmp_path):
    write_template(path := tmp_path / "shop.xlsx", date(2027, 1, 1))
    workbook = openpyxl.load_workbook(path)
    settings = {"start": datetime(2027, 1, 8, 8), "unit": "hour"}
    for name, value, _ in workbook["calendar"].iter_rows(min_row=2):
        value.value = settings.get(name.value)
    workbook["settings"].delete_rows(2, 10)
    steps = workbook["operations"]
    steps.delete_rows(2, 10)
    steps.append(["roll", "coat", "coater", time(4)])
    steps.cell(2, [cell.value for cell in steps[1]].index("transfer_time") + 1, timedelta(hours=48))
    steps.append(["roll", "slit", "slitter", 2])
    workbook["shifts"].append(["day", *["08:00-16:00"] * 5])
    shift = [cell.value for cell in workbook["machines"][1]].index("shift") + 1
    for machine in ("coater", "slitter"):
        workbook["machines"].append({1: machine, shift: "day"})
    workbook.save(path)
    assert done_at(path) == datetime(2027, 1, 11, 10)


def test_a_lathe_is_faster_with_one_operator_than_with_another(book):
    work = [
        [*HEADER, "uses: operator 1", "uses: operator 2"],
        ["A", "turn", "lathe", 4, 1, None],
        ["A", "turn", "lathe", 6, None, 1],
        ["B", "mill", "mill", 5, 1, None],
        ["C", "grind", "grinder", 2, None, 1],
    ]
    path = book(work, resources=[["resource", "capacity"], ["operator 1", 1], ["operator 2", 1]])
    assert best(path)[1] == 8
    (note,) = read_with_notes(path)[1]
    assert "row 3, column C (machine): read as another way to run the operation of row 2" in note


def test_one_worker_does_every_job_and_every_change(book):
    work = [[f"{c} {m}", "run", m, 2, c, "press", 1] for m in ("P1", "P2") for c in COLOURS[:2]]
    path = book(
        [[*HEADER, "family", "needs", "Setup uses: worker"], *work],
        resources=[["resource", "capacity", "skills"], ["worker", 1, "press"]],
        changeovers=changes(5, COLOURS[:2]),
    )
    assert best(path)[1] == 18


def test_the_long_job_is_the_one_to_be_late(book):
    work = [[due, "run", "M", length, due] for length, due in ((6, 6), (2, 7), (2, 9), (2, 11))]
    assert best(book([[*HEADER, "due"], *work], settings=aiming_at("Late jobs")))[1] == 1


def test_two_lines_weigh_length_against_changeovers(book):
    lots = [("red", 9), ("red", 9), ("red", 4), ("blue", 4), ("blue", 4), ("green", 2)]
    work = [[n, "fill", line, t, c] for n, (c, t) in enumerate(lots) for line in ("L1", "L2")]
    objective = aiming_at("3*makespan + 5*changeover_time")
    path = book([[*HEADER, "family"], *work], settings=objective, changeovers=changes(3))
    assert best(path)[1] == 81


def test_a_sum_may_have_capitals_spaces_and_decimal_commas(book):
    problem, _ = read_with_notes(book(settings=aiming_at("Late jobs + 0,5 * Cost, Makespan")))
    assert problem.objective == ("late_jobs + 0.5 * cost", "makespan")
    assert "ambiguous" in refusal_of(book(settings=aiming_at("makespan + 1,000*cost")))


@pytest.mark.parametrize(
    "rows",
    [
        [["A", "turn", "lathe", 4, "x"], ["A", "turn", "lathe", 4, "x"]],
        [["A", "turn", "lathe", 4, "x"], ["A", "turn", "lathe", 6, "x"]],
        [["A", "turn", "lathe", 4, "x", 1], ["A", "turn", "lathe", 6, "x", 1]],
        [["A", "turn", "lathe", 4, "x"], ["A", "mill", "mill", 1], ["A", "turn", "lathe", 6, "y"]],
    ],
    ids=["pasted twice", "another time", "one number", "a second visit"],
)
def test_a_likely_slip_does_not_become_a_second_mode(book, rows):
    assert "row 2 already runs" in refusal_of(book([[*HEADER, "needs", "mode"], *rows]))


def test_numbered_rows_are_modes_without_a_word(book):
    rows = [["A", "turn", "lathe", 4, 1], ["A", "turn", "lathe", 6, 2]]
    problem, notes = read_with_notes(book([[*HEADER, "mode"], *rows]))
    assert ([mode.time for mode in problem.jobs[0].operations[0].modes], notes) == ([4, 6], [])


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"calendar": []}, "'shifts', row 2, column A (shift): a shift needs the sheet 'calendar'"),
        ({"calendar": CALENDAR}, "column B (mon): mon 06:00-14:00 of the shift 'early' reaches"),
        ({"shifts": [DAYS, ["early"]]}, "row 2, column A (shift): the shift has no hours"),
        ({"shifts": [DAYS, ["early", None, "6-14"]]}, "column C (tue): expected a shift such as"),
        ({"shifts": [*EARLY, EARLY[1]]}, "row 3, column A (shift): 'early' is already in row 2"),
        ({"machines": [["machine", "shift"], ["lathe", "erly"]]}, "(shift): unknown shift 'erly'"),
        (
            {"holidays": [["date", "shift"], ["2027-01-06", "late"]]},
            "(shift): unknown shift 'late'",
        ),
        ({"resources": [["resource", "crew: late"], ["R", 2]]}, "(crew: late): unknown shift"),
        ({"resources": [["resource", "capacity"], ["Ann"]]}, "(capacity): the cell is empty"),
        ({"breaks": [["resource", "from", "to"], ["Al", 1, 2]]}, "unknown resource 'Al'"),
        (
            {
                "resources": [["resource", "capacity"], ["R", 2]],
                "levels": [["resource", "from", "to", "capacity"], ["R", 0, 9, 1], ["R", 8, 12, 3]],
            },
            "sheet 'levels', row 3, column B (from): the level overlaps that of row 2",
        ),
        (
            {
                "calendar": CALENDAR,
                "shifts": [DAYS, ["day", "08:00-16:00"]],
                "overtime": [
                    ["shift", "from", "to"],
                    ["day", "2027-03-06 08:00", "2027-03-06 12:00"],
                ],
            },
            "sheet 'overtime', row 2, column C (to): the overtime reaches outside",
        ),
    ],
)
def test_a_fault_is_told_with_its_cell(book, sheets, message):
    assert message in refusal_of(book(**{"calendar": START, "shifts": EARLY, **sheets}))


def test_a_shift_that_nobody_keeps_is_pointed_out(book):
    path = book(calendar=START, shifts=EARLY, machines=[["machine", "shifts"], ["lathe", "early"]])
    misspelt, idle = read_with_notes(path)[1]
    assert misspelt.endswith("left out the column 'shifts' (did you mean 'shift'?)")
    assert idle.endswith("no machine or resource has 'early' in its column 'shift'")


def test_two_spellings_of_a_skill_are_pointed_out(book):
    people = [["resource", "capacity", "skills"], ["Ann", 1, "weld"], ["Bo", 1, "mill, Weld"]]
    (note,) = read_with_notes(book(resources=people))[1]
    assert note.endswith(
        "row 3, column C (skills): 'Weld' and 'weld' are read as two different skills"
    )


def test_a_planners_own_columns_may_look_like_everyday_ones_of_ours(book, tmp_path):
    pools = [["Resource"], ["resource", "capacity", "pool", "crew size"], ["R", 2, "x", 5]]
    problem, _ = read_with_notes(book([[*HEADER, "code", "post"], ONE_ROW[1]], resources=pools))
    assert problem.resources[0].capacity == 2
    (plan := tmp_path / "plan.csv").write_text(
        "job,operation,machine,start,end,model\na,b,c,0,4,T\n"
    )
    assert read_with_notes(plan, read_schedule)[0].operations[0].mode is None
