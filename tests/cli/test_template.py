import json
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest

from shopwright import InputError, solve
from shopwright.instances.tables.columns import PROBLEM_LAYOUTS
from shopwright.instances.tables.template import write_template
from tests.support.commands import refusal, shopwright
from tests.support.spreadsheets import read_with_notes

WEDNESDAY = date(2027, 2, 24)


@pytest.mark.parametrize("name", ["shop.xlsx", "shop.csv"])
def test_the_example_reads_without_a_note_and_can_be_on_time(name):
    write_template(name, WEDNESDAY)
    problem, notes = read_with_notes(name)
    assert notes == []
    result = solve(problem, method="cp", objective="tardiness", time_limit=120)
    assert result.objectives == {"tardiness": 0}


def test_the_workbook_starts_next_monday_and_explains_every_column():
    write_template("shop.xlsx", WEDNESDAY)
    problem, _ = read_with_notes("shop.xlsx")
    assert problem.calendar.moment_at(0) == datetime(2027, 3, 1, 8)
    assert problem.objective == ("tardiness", "makespan")
    workbook = openpyxl.load_workbook("shop.xlsx")
    for layout in PROBLEM_LAYOUTS:
        assert [cell.value for cell in workbook[layout.name][1] if cell.comment] == [
            name for name, column in layout.columns.items() if column.note
        ]
        assert workbook[layout.name].freeze_panes.endswith("2")


def test_overtyping_the_example_leaves_nothing_in_the_way():
    write_template("shop.xlsx", WEDNESDAY)
    workbook = openpyxl.load_workbook("shop.xlsx")
    for number in range(10):
        cells = (4700 + number, "weld", f"robot {number % 2}", 12, 5, 3, date(2027, 3, 2))
        for column, value in enumerate(cells, 1):
            workbook["operations"].cell(number + 2, column).value = value
    workbook["downtime"].append(["robot 1", datetime(2027, 3, 1, 9), date(2027, 3, 1)])
    workbook.save("shop.xlsx")
    problem, notes = read_with_notes("shop.xlsx")
    assert ([job.due for job in problem.jobs], notes) == ([960] * 10, [])
    assert [machine.downtime for machine in problem.machines] == [(), ((60, 480),)]


def test_the_command_never_replaces_a_file():
    assert shopwright("template", "shop.csv").stdout.startswith("Wrote shop.csv")
    Path("shop.csv").write_text("my orders")
    assert "already exists" in refusal(shopwright("template", "shop.csv"))
    assert Path("shop.csv").read_text() == "my orders"
    with pytest.raises(InputError, match=r"must end in \.xlsx or \.csv"):
        write_template("shop.ods", WEDNESDAY)


def test_notes_go_to_standard_error_and_leave_json_alone():
    Path("shop.csv").write_text("job,operation,machine,time,#customer\na,b,c,4,x\n")
    Path("plan.csv").write_text("job,operation,machine,start,end\na,b,c,0,4\n")
    finished = shopwright("verify", "shop.csv", "plan.csv", "--json")
    assert json.loads(finished.stdout)["feasible"]
    assert finished.stderr == "Note: shop.csv: left out the column '#customer'\n"
