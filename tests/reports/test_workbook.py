from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

from shopwright import (
    Calendar,
    InputError,
    Job,
    Machine,
    Mode,
    Operation,
    Problem,
    Schedule,
    ScheduledOperation,
    read_schedule,
    solve,
    write,
)

PROBLEM = Problem(
    [Machine("saw"), Machine("<script>"), Machine("idle")],
    [
        Job("early", [Operation("cut", [Mode("saw", 60)], family="oak")], due=90),
        Job(
            "=1+1",
            [
                Operation("cut", [Mode("saw", 400)], family="ash"),
                Operation("$x^$", [Mode("<script>", 30)]),
            ],
            due=480,
        ),
    ],
    name="=2+2",
    changeovers={"oak": {"ash": 20}},
    calendar=Calendar("2027-03-01", hours=dict.fromkeys(("mon", "tue"), ("08:00-16:00",))),
)
PLAN = Schedule(
    [
        ScheduledOperation("early", "cut", "saw", 0, 60),
        ScheduledOperation("=1+1", "cut", "saw", 80, 480),
        ScheduledOperation("=1+1", "$x^$", "<script>", 480, 510),
    ]
)


def written(tmp_path, thing, problem=PROBLEM):
    write(thing, tmp_path / "plan.xlsx", problem=problem)
    return openpyxl.load_workbook(tmp_path / "plan.xlsx")


def records(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def summary_lines(workbook):
    return [row[0] for row in workbook["summary"].values]


def test_late_orders_come_first_with_their_dates(tmp_path):
    late, early = records(written(tmp_path, PLAN)["orders"])
    assert (late["job"], late["status"], late["late by (minutes)"]) == ("=1+1", "late", 30)
    assert (late["due"], late["completion"]) == (
        datetime(2027, 3, 1, 16),
        datetime(2027, 3, 2, 8, 30),
    )
    assert (early["status"], early["early by (minutes)"]) == ("on time", 30)


def test_each_machines_list_has_its_changeovers_and_its_own_page(tmp_path):
    sheet = written(tmp_path, PLAN)["dispatch"]
    _, second, third = records(sheet)
    assert (second["changeover from"], second["changeover at"]) == ("oak", datetime(2027, 3, 1, 9))
    assert (second["end"], third["start"]) == (datetime(2027, 3, 1, 16), datetime(2027, 3, 2, 8))
    assert [page.id for page in sheet.row_breaks.brk] == [3]
    assert sheet.print_title_rows == "$1:$1"


def test_the_summary_counts_late_orders_and_loads_and_no_cell_is_a_formula(tmp_path):
    workbook = written(tmp_path, PLAN)
    assert workbook.sheetnames == ["summary", "orders", "dispatch", "schedule"]
    assert {"=2+2", "1 of 2 orders is late."} <= set(summary_lines(workbook))
    assert ("saw", 2, 460, 20) in workbook["summary"].values
    assert "f" not in {cell.data_type for sheet in workbook for row in sheet for cell in row}


def test_a_schedule_that_breaks_a_rule_says_so(tmp_path):
    lines = summary_lines(written(tmp_path, Schedule(PLAN.operations[:2])))
    assert "Status: NOT FEASIBLE, with 1 violation." in lines


def test_a_result_states_its_bound_and_reads_back(tmp_path):
    result = solve(PROBLEM, method="cp", time_limit=120)
    assert ("makespan", 460, 460, "0%") in written(tmp_path, result)["summary"].values
    assert read_schedule(tmp_path / "plan.xlsx").operations == result.schedule.operations


def test_without_a_schedule_the_summary_says_why(tmp_path):
    problem = replace(PROBLEM, jobs=[replace(PROBLEM.jobs[0], deadline=5)])
    lines = summary_lines(written(tmp_path, solve(problem, method="cp", time_limit=120)))
    assert any(str(line).startswith("Status: infeasible") for line in lines)
    with pytest.raises(InputError, match="holds no schedule"):
        read_schedule(tmp_path / "plan.xlsx")
