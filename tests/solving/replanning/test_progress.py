"""Replanning from what the floor reports."""

from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

import shopwright
from shopwright import (
    Calendar,
    Fixed,
    InputError,
    Job,
    Machine,
    Material,
    Mode,
    Operation,
    Problem,
    Resource,
    Schedule,
    ScheduledOperation,
)
from tests.support.floor import weeks

pytestmark = pytest.mark.filterwarnings("ignore::shopwright.InputWarning")


def shop(lathe=None, turn=None, slot=None, mode=None, **fields):
    """Two lots that are turned and slotted, for 120 each."""

    def job(name, quantity):
        steps = [
            Operation("turn", [Mode("lathe", 120 // quantity, **(mode or {}))], **(turn or {})),
            Operation("slot", [Mode("mill", 120 // quantity, **(mode or {}))], **(slot or {})),
        ]
        return Job(name, steps, quantity=quantity)

    machines = [Machine("lathe", **(lathe or {})), Machine("mill")]
    return Problem(machines, [job("A", 20), job("B", 10)], **fields)


PLAN = Schedule(
    [
        ScheduledOperation("A", "turn", "lathe", 0, 120),
        ScheduledOperation("A", "slot", "mill", 120, 240),
        ScheduledOperation("B", "turn", "lathe", 120, 240),
        ScheduledOperation("B", "slot", "mill", 240, 360),
    ]
)


def row(name, start, end=None, **more):
    job, operation = name.split("/")
    machine = {"turn": "lathe", "slot": "mill"}[operation]
    return {
        "job": job,
        "operation": operation,
        "machine": machine,
        "start": start,
        "end": end,
    } | more


def replanned(problem, now, reports, plan=PLAN, **options):
    result = shopwright.replan(problem, plan, now=now, reported=reports, workers=1, **options)
    assert shopwright.verify(problem, result.schedule), result.conflict
    rows = result.schedule.operations
    return result, {f"{at.job}/{at.operation}": (at.start, at.end) for at in rows}


@pytest.mark.parametrize("method", ["hybrid", "cp"])
@pytest.mark.parametrize(
    ("lathe", "now", "reports", "turned", "makespan"),
    [
        ({}, 155, [row("A/turn", 0, 150)], 150, 395),
        ({}, 90, [row("A/turn", 0, pieces_done=10)], 150, 390),
        ({"breaks": [(110, 140)]}, 110, [row("A/turn", 0)], 150, 390),
        ({"downtime": [(100, 140)]}, 110, [row("A/turn", 0)], 160, 400),
        ({}, 130, [row("B/turn", 0, 100), row("A/turn", 100)], 220, 370),
        ({}, 200, [row("A/turn", 0)], 200, 440),
    ],
)
def test_the_new_plan_starts_from_the_report(lathe, now, reports, turned, makespan, method):
    result, times = replanned(shop(lathe), now, reports, method=method)
    assert (times["A/turn"][1], result.objectives["makespan"]) == (turned, makespan)
    assert result.status == "optimal"


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_the_next_replanning_starts_from_the_facts(tmp_path, suffix):
    first, times = replanned(shop(), 90, [row("A/turn", 0, pieces_done=10)], calm=True)
    shopwright.write(first, path := tmp_path / f"plan.{suffix}")
    assert shopwright.verify(shop(), path)
    assert replanned(shop(), 140, None, path, calm=True)[1] == times
    assert replanned(shop({"breaks": [(140, 145)]}), 140, [], path)[1]["A/turn"] == (0, 155)
    assert replanned(shop(), 160, None, path)[0].schedule.operations[0].reported == "finished"


def test_a_step_is_done_if_a_later_one_has_started():
    _, times = replanned(shop(), 100, [row("A/slot", 90)])
    assert (times["A/turn"], times["A/slot"], times["B/turn"]) == ((0, 90), (90, 210), (100, 220))


def test_facts_may_break_every_rule_and_later_work_waits_for_them():
    problem = shop(
        {"max_load": 10, "ready": 50},
        turn={"latest_start": 5, "pausable": False},
        mode={"uses": {"crew": 1}, "consumes": {"steel": 1}},
        resources=[Resource("crew", 1)],
        materials=[Material("steel", receipts=[(60, 10)])],
    )
    reports = [row("A/slot", 0, 30, machine="lathe"), row("A/turn", 10), row("B/turn", 20)]
    assert replanned(problem, 40, reports)[1]["B/slot"] == (140, 260)


def test_the_checker_holds_other_rows_to_the_facts():
    result, _ = replanned(shop(), 90, [row("A/turn", 0, pieces_done=10)])
    fact = result.schedule.operations[0]
    broken = shopwright.verify(shop(), Schedule([fact, *PLAN.operations[1:]])).violations
    assert {violation.rule for violation in broken} == {"precedence", "overlap"}
    unmarked = [replace(fact, reported=None), *result.schedule.operations[1:]]
    assert shopwright.verify(shop(), Schedule(unmarked)).violations[0].rule == "duration"


def test_a_running_step_keeps_its_crew_and_its_room():
    crewed = shop(mode={"uses": {"crew": 1}}, resources=[Resource("crew", 1)])
    assert replanned(crewed, 50, [row("A/turn", 0, 40), row("A/slot", 40)])[1]["B/turn"][0] == 160
    roomy = shop({"capacity": 3}, objective=["tardiness"])
    roomy = replace(roomy, jobs=[roomy.jobs[0], replace(roomy.jobs[1], due=0)])
    assert replanned(roomy, 50, [row("A/turn", 0)])[1]["B/turn"][0] == 50
    jobs = [
        replace(j, operations=[Operation("turn", [Mode("lathe", 6, demand=2)])]) for j in roomy.jobs
    ]
    assert replanned(replace(roomy, jobs=jobs), 50, [row("A/turn", 0)])[1]["B/turn"][0] == 120


def test_a_finished_lot_still_blocks_and_is_still_transported():
    problem = shop(turn={"blocking": True}, transport={"lathe": {"mill": 10}})
    problem = replace(problem, machines=[problem.machines[0], Machine("mill", ready=200)])
    _, times = replanned(problem, 125, [row("A/turn", 0, 120)])
    assert (times["A/slot"][0], times["B/turn"][0]) == (200, 190)
    moved = shop(transport={"lathe": {"mill": 10}})
    assert replanned(moved, 125, [row("A/turn", 0, 120)], calm=True)[1]["A/slot"][0] == 130


def test_a_wait_that_has_run_out_is_noted():
    result, _ = replanned(shop(slot={"max_wait": 5}), 155, [row("A/turn", 0, 100)])
    assert (result.status, result.notes) == (
        "optimal",
        ("A/slot cannot start within its max_wait",),
    )


def test_a_pin_in_the_past_needs_its_report():
    problem = shop()
    turn, slot = problem.jobs[1].operations
    pinned = replace(problem.jobs[1], operations=[replace(turn, fixed=Fixed("lathe", 120)), slot])
    problem = replace(problem, jobs=[problem.jobs[0], pinned])
    (conflict,) = shopwright.replan(problem, PLAN, now=130, reported=[row("A/turn", 0)]).conflict
    assert conflict.startswith("B/turn is pinned to 120, but has not been reported")


def test_values_and_bounds_count_what_is_done():
    problem = shop(mode={"cost": 7}, objective=["flow_time", "cost + total_workload"])
    result, _ = replanned(problem, 260, [row("A/turn", 0, 100), row("A/slot", 100, 250)])
    assert result.objectives == result.bounds == {"flow_time": 750, "cost + total_workload": 518}


def test_a_machine_remembers_its_setup_when_the_order_has_left(tmp_path):
    jobs = [
        Job(name, [Operation("turn", [Mode("lathe", 10)], family=name)], release=release)
        for name, release in (("red", 0), ("blue", 20))
    ]
    problem = Problem([Machine("lathe")], jobs, changeovers={"red": {"blue": 30}})
    shopwright.write(shopwright.solve(problem, method="cp"), path := tmp_path / "plan.csv")
    left = replace(problem, jobs=[replace(jobs[1], release=0)])
    result, times = replanned(left, 15, [row("red/turn", 0, 15)], path)
    assert times["blue/turn"] == (45, 55)
    assert replanned(left, 15, None, result.schedule)[1] == times
    assert replanned(left, 10, None, path, calm=True)[0].changes.moved == ()


def test_a_filled_dispatch_sheet_is_the_report(tmp_path):
    problem = shop(calendar=Calendar("2027-03-01"))
    shopwright.write(PLAN, path := tmp_path / "plan.xlsx", problem=problem)
    book = openpyxl.load_workbook(path)
    header, first, *_ = book["dispatch"].rows
    cells = {name.value: cell for name, cell in zip(header, first, strict=True)}
    cells["actual start"].value, cells["pieces done"].value = datetime(2027, 3, 1, 0, 5), 10
    book.save(path)
    result, times = replanned(problem, "2027-03-01 01:30", path, path, calm=True)
    assert times["A/turn"] == (5, 150)
    shopwright.write(result, path)
    assert replanned(problem, "2027-03-01 01:40", path, path, calm=True)[1] == times
    changes = list(openpyxl.load_workbook(path)["changes"].values)
    assert {change[:3] for change in changes} > {("shifted", "A", "slot"), ("shifted", "B", "turn")}


@pytest.mark.parametrize(
    ("reports", "message"),
    [
        ([row("A/turn", 0, 101)], "row 1, column E (end): 101 is after now, which is 100"),
        ([row("A/turn", 50, 40)], "the operation ends before it starts"),
        ([row("A/turn", None, 40), row("B/turn", 1)], "(start): the cell is empty"),
        ([row("A/turn", 0, machine="lath")], "unknown machine 'lath'; did you mean 'lathe'?"),
        ([row("A/turn", 0, operation="trun")], "unknown operation 'trun'"),
        ([row("A/turn", 0), row("A/turn", 5)], "row 1 already reports this operation"),
        ([7], "expected a dict"),
    ],
)
def test_a_wrong_report_is_named(reports, message):
    with pytest.raises(InputError, match="reported") as caught:
        shopwright.replan(shop(), PLAN, now=100, reported=reports)
    assert message in str(caught.value)


@pytest.mark.parametrize("seed", [0, 1, 3])
def test_a_fortnight_of_surprises_under_every_rule(seed):
    overruns = 0
    for problem, reports, now, _, result in weeks(seed, shifts=14):
        assert shopwright.verify(problem, result.schedule), result.conflict
        rows = {(at.job, at.operation): at for at in result.schedule.operations}
        for report in reports or ():
            fact = rows[report["job"], report["operation"]]
            assert (fact.machine, fact.start) == (report["machine"], report["start"])
            assert fact.end == report["end"] or (report["end"] is None and fact.end >= now)
            overruns += fact.end == now
        if reports is not None:
            assert all(at.reported or at.start >= now for at in rows.values())
    assert overruns


def test_an_overrun_does_not_change_the_order_of_what_follows():
    rows = [("A", "turn", "lathe", 0, 120), ("A", "slot", "mill", 120, 240)]
    problem = replace(shop(), objective=["total_workload"])
    other = Job("C", [Operation("slot", [Mode("mill", 1)])])
    plan = Schedule([ScheduledOperation(*at) for at in [*rows, ("C", "slot", "mill", 240, 241)]])
    problem = replace(problem, jobs=[problem.jobs[0], other])
    options = {"freeze_until": 999, "method": "memetic", "iterations": 1}
    _, times = replanned(problem, 200, [row("A/turn", 0, pieces_done=0)], plan, **options)
    assert (times["A/slot"], times["C/slot"]) == ((320, 440), (440, 441))


@pytest.mark.parametrize("options", [{}, {"calm": True}, {"freeze_until": 999}])
def test_an_oven_stays_blocked_when_its_wait_cannot_be_kept(options):
    problem = shop({"batching": True}, turn={"blocking": True}, slot={"max_wait": 0})
    problem = replace(problem, machines=[problem.machines[0], Machine("mill", ready=200)])
    _, times = replanned(problem, 100, [row("A/turn", 0, pieces_done=10)], **options)
    assert (times["A/slot"][0], times["B/turn"][0]) == (200, 200)


def test_transfer_batches_go_on_from_a_running_step():
    problem = replace(shop(), jobs=[replace(shop().jobs[0], transfer_batch=5)])
    plan = Schedule([PLAN.operations[0], replace(PLAN.operations[1], start=30, end=150)])
    assert replanned(problem, 10, [row("A/turn", 0)], plan, calm=True)[1]["A/slot"] == (30, 150)
    slow = [row("A/turn", 0, pieces_done=0)]
    assert replanned(problem, 10, slow, plan, calm=True)[1]["A/slot"] == (40, 160)


@pytest.mark.parametrize(
    "text",
    [
        "Actual Start,Actual Finish\nA,turn,lathe,2027-03-01 00:00,2027-03-01 02:30",
        "Start Date,Start Time,End Date,End Time\nA,turn,lathe,1.3.2027,0:00,1.3.2027,02:30:00",
    ],
)
def test_a_report_may_have_another_programs_headings(tmp_path, text):
    (path := tmp_path / "floor.csv").write_text(f"Order,Step,Work Center,{text}")
    assert replanned(shop(calendar=Calendar("2027-03-01")), 155, path)[1]["A/turn"] == (0, 150)


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_an_export_keeps_its_plans_start_when_early_orders_leave(tmp_path, suffix):
    lines = ["Order,Step,Machine,Hours,Due Date", "A,a,m,1,2027-03-02", "B,a,m,200,2027-03-10"]
    (export := tmp_path / "export.csv").write_text("\n".join(lines))
    shopwright.write(shopwright.solve(export, method="cp"), plan := tmp_path / f"plan.{suffix}")
    export.write_text("\n".join(lines[::2]))
    result = shopwright.replan(export, plan, now="2027-03-08", calm=True)
    assert (result.problem.calendar.start, result.changes.moved) == (datetime(2027, 3, 1), ())
