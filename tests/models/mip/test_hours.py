from dataclasses import replace

import pyomo.environ as pyo
import pytest

from shopwright import Calendar, Machine, Mode, Operation, Resource, export, mip_model, solve
from shopwright.instances.calendar import Shift
from shopwright.instances.shop.indexing import index_problem
from shopwright.models.mip.highs import Highs
from shopwright.models.mip.model import MipFormulation
from shopwright.models.mip.solving import solve_with
from shopwright.runs.result import conclude
from shopwright.runs.run import Limits, Run
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.solving.custom.test_export import optimum_of
from tests.support.brute_force import brute_force
from tests.support.parts import job, shop_with, step

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri")
IN_AN_HOUR = {"hour": 1, "minute": 60}


@pytest.fixture(scope="module")
def highs():
    with Highs() as process:
        yield process


def proved(problem, highs):
    """The optimum, or None if there is no schedule, with no help from the simple bounds."""
    run = Run(index_problem(problem), Limits(seconds=600))
    solve_with(run, highs)
    result = conclude(run, "mip")
    assert (result.status, result.notes) == ("optimal" if result.schedule else "infeasible", ())
    return tuple(result.objectives.values()) or None


def weekdays(start, unit="hour", **hours):
    shifts = {name: Shift(hours=dict.fromkeys(WEEKDAYS, (span,))) for name, span in hours.items()}
    return Calendar(start, unit=unit, shifts=shifts)


def mill_and_lathe(unit="hour", **fields):
    hour = IN_AN_HOUR[unit]
    return shop_with(
        job("A", step("a", "mill", 10 * hour), step("b", "lathe", 6 * hour), **fields),
        job("B", step("a", "lathe", 12 * hour), **fields),
        machines=[Machine("mill", shift="early"), Machine("lathe", shift="both")],
        calendar=weekdays("2027-01-04", unit, early="06:00-14:00", both="06:00-22:00"),
    )


def colours(time, *names):
    return {one: {other: time for other in names if other != one} for one in names}


@pytest.mark.parametrize("seed", range(5, 12))
def test_highs_and_brute_force_agree(seed, highs):
    problem = tiny_problem(seed, hours=True)
    if all(operation.modes for operation in index_problem(problem).operations):
        assert proved(problem, highs) == brute_force(problem)
    else:
        assert brute_force(problem) is None


@pytest.mark.parametrize("unit", IN_AN_HOUR)
def test_work_pauses_overnight(unit, highs):
    assert proved(mill_and_lathe(unit), highs) == (38 * IN_AN_HOUR[unit],)


@pytest.mark.parametrize("unit", IN_AN_HOUR)
def test_a_rest_goes_on_through_the_weekend(unit, highs):
    hour = IN_AN_HOUR[unit]
    coat = step("coat", "M", 4 * hour, transfer_time=48 * hour)
    problem = shop_with(
        job("roll", coat, step("slit", "N", 2 * hour)),
        machines=[Machine(name, shift="day") for name in "MN"],
        calendar=weekdays("2027-01-08", unit, day="08:00-16:00"),
    )
    assert proved(problem, highs) == ((3 * 24 + 10) * hour,)


def test_one_machine_may_have_several_modes(highs):
    either = Operation("a", [Mode("L", 4, uses={"one": 1}), Mode("L", 6, uses={"two": 1})])
    problem = shop_with(
        job("A", either),
        job("B", step("a", "M", 5, uses={"one": 1})),
        job("C", step("a", "G", 2, uses={"two": 1})),
        machines=[Machine(name) for name in "LMG"],
        resources=[Resource("one", 1), Resource("two", 1)],
    )
    assert proved(problem, highs) == (8,)


def test_each_mode_on_a_machine_keeps_clear_of_other_work(highs):
    either = Operation("a", [Mode("M", 2, cost=1), Mode("M", 3, cost=5)])
    problem = shop_with(job("J", either), job("K", either), objective=["makespan + cost"])
    assert proved(problem, highs) == (6,)


def test_one_worker_does_every_job_and_every_change(highs):
    held = {"uses": {"worker": 1}, "setup_uses": {"worker": 1}}
    table = colours(5, "red", "blue")
    jobs = [job(on + hue, step("a", on, 2, family=hue, **held)) for on in "MN" for hue in table]
    problem = shop_with(*jobs, resources=[Resource("worker", 1)], changeovers=table)
    assert proved(problem, highs) == (18,)


def test_late_jobs_are_counted(highs):
    dates = [(6, 6), (2, 7), (2, 9), (2, 11)]
    jobs = [job(f"J{due}", step("a", time=time), due=due) for time, due in dates]
    assert proved(shop_with(*jobs, objective=["late_jobs", "2*flow_time"]), highs) == (1, 48)


def test_changeovers_are_weighed_against_the_makespan(highs):
    lots = [("red", 9), ("red", 9), ("red", 4), ("blue", 4), ("blue", 4), ("green", 2)]
    jobs = [
        job(f"J{n}", Operation("a", [Mode("M", time), Mode("N", time)], family=hue))
        for n, (hue, time) in enumerate(lots)
    ]
    table = colours(3, "red", "blue", "green")
    problem = shop_with(*jobs, changeovers=table, objective=["3*makespan + 5*changeover_time"])
    assert proved(problem, highs) == (81,)


def cheap_after_leave(**fields):
    """The cheap machine is away for far longer than the first grids last."""
    either = Operation("a", [Mode("M", 2, cost=9), Mode("N", 2, cost=1)])
    machines = [Machine("M"), Machine("N", breaks=[(1, 90)])]
    return shop_with(job("J", either, release=1, **fields), machines=machines, objective=["cost"])


def test_a_short_grid_gives_no_false_optimum(highs):
    assert proved(cheap_after_leave(), highs) == (1,)
    assert proved(cheap_after_leave(deadline=91), highs) == (9,)


@pytest.mark.parametrize(("back", "optimum"), [(90, (94,)), (200, None)])
def test_a_short_grid_gives_no_false_infeasibility(back, optimum, highs):
    jobs = [job(name, step("a", time=2, uses={"R": 1}), deadline=100) for name in "JKL"]
    problem = shop_with(*jobs, resources=[Resource("R", 1, levels=[(2, back, 0)])])
    assert proved(problem, highs) == optimum


def test_a_count_of_late_jobs_is_proved_without_the_whole_horizon(highs, monkeypatch):
    problem = replace(mill_and_lathe(due=20), objective=["late_jobs"])
    whole = MipFormulation(index_problem(problem)).model.nvariables()
    monkeypatch.setattr("shopwright.models.mip.variables.MOST_ENTRIES", whole)
    assert proved(problem, highs) == (1,)


def test_starting_a_tick_later_may_avoid_earliness_by_a_whole_pause(highs):
    patient = job("J", step("a", time=10), due=40, earliness_weight=1)
    machines = [Machine("M", breaks=[(10, 40)])]
    problem = shop_with(patient, machines=machines, objective=["earliness_tardiness"])
    assert proved(problem, highs) == (1,)


def test_fifty_people_for_two_skills_make_few_ways(highs):
    skills, breaks = ("weld", "lift"), ([(2, 5)], [(1, 2), (6, 8)])
    people = [Resource(f"P{n}", 1, skills=skills, breaks=breaks[n % 2]) for n in range(50)]
    problem = shop_with(job("J", step("a", needs=skills)), resources=people)
    assert len(MipFormulation(index_problem(problem)).variables.grid.ways[0]) == 4
    assert proved(problem, highs) == (5,)


def test_a_warm_start_on_the_grid_reaches_highs(highs):
    solved = Run(index_problem(mill_and_lathe()), Limits())
    solve_with(solved, highs)
    run = Run(solved.shop, Limits())
    run.offer(solved.best.plan, "start")
    with Highs({"mip_max_nodes": 0, "presolve": "off"}) as idle:
        answers = dict(idle.minimise(run, MipFormulation(run.shop), 0, None))
    assert "solution" in answers


def test_a_grid_that_is_too_large_is_declined_before_it_is_built():
    machines = [Machine("M", breaks=[(7, 10**7)])]
    jobs = [job(name, step("a", time=10**6 + 1)) for name in "JK"]
    result = solve(shop_with(*jobs, machines=machines), method="mip", time_limit=600)
    assert result.status == "unknown"
    assert "not built" in result.notes[0]


def test_an_added_row_may_name_an_end_after_a_pause():
    custom = mip_model(mill_and_lathe(deadline=100))
    custom.model.held_back = pyo.Constraint(expr=custom.end["A", "a"] >= 39)
    result = custom.solve(time_limit=600)
    # The mill's next hour ends on Wednesday at 07:00, and the lathe then takes 6.
    assert (result.status, result.objectives) == ("optimal", {"makespan": 61})


def test_an_exported_grid_has_the_optimum(tmp_path):
    problem = replace(mill_and_lathe("minute"), objective=["0.5*makespan + late_jobs"])
    export(problem, tmp_path / "shifts.lp")
    assert optimum_of(tmp_path / "shifts.lp") == pytest.approx(19 * 60)
