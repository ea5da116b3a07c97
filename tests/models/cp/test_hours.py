from dataclasses import replace
from itertools import product

import pytest

from shopwright import cp_model, export
from shopwright.instances.calendar import Calendar, Shift
from shopwright.instances.problem import Machine, Mode, Operation, Resource
from shopwright.instances.rota import Rota
from shopwright.instances.shop.indexing import index_problem
from shopwright.models.cp.horizons import horizons
from shopwright.models.cp.model import CpFormulation
from shopwright.models.cp.size import model_size
from shopwright.models.cp.solving import is_infeasible, solve_cp
from shopwright.models.cp.spans import Stretches
from shopwright.runs.result import checked_schedule
from shopwright.runs.run import Limits, Run
from shopwright.solving.solve import solve
from tests.support.parts import job, shop_with, step
from tests.support.people import solved_shops
from tests.support.shared import needs_benchmarks

WEEK = 168
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri")
HOURS = {"early": "06:00-14:00", "double": "06:00-22:00", "day": "08:00-16:00"}
CALENDAR = Calendar(
    "2027-01-04",
    unit="hour",
    shifts={name: Shift(hours=dict.fromkeys(WEEKDAYS, (span,))) for name, span in HOURS.items()},
)


def on_shifts(*jobs, shifts=("early", "double"), **fields):
    machines = [Machine(name, shift=shift) for name, shift in zip("MN", shifts, strict=True)]
    return shop_with(*jobs, machines=machines, calendar=CALENDAR, **fields)


def optimum(problem):
    result = solve(problem, method="cp", workers=1, time_limit=600)
    assert result.status == "optimal"
    return tuple(result.objectives.values())


def coloured(name, family, time, machines, **fields):
    modes = [Mode(machine, time, **fields) for machine in machines]
    return job(name, Operation("a", modes, family=family))


def colour_changes(time, colours):
    return {one: {other: time for other in colours if other != one} for one in colours}


@needs_benchmarks
def test_the_known_optima_are_proved():
    for shop, plan in solved_shops():
        run = Run(shop, Limits(seconds=600))
        solve_cp(run)
        assert checked_schedule(shop, run.best)
        assert run.best.values == run.bounds == shop.values(plan), shop.problem.name


def test_spans_agree_with_counting_tick_by_tick():
    pauses = [(3, 5), (6, 10), (14, 15)]
    clock = Rota.of_periods(((start, end, 0) for start, end in pauses), otherwise=1)
    ticks = [tick for tick in range(21) if not any(a <= tick < b for a, b in pauses)]
    stretches = Stretches(clock, 0, 20)
    for work, place in product(range(1, 7), range(len(ticks) - 7)):
        start, end = ticks[place], ticks[place + work - 1] + 1
        for moment, backwards in ((start, False), (end, True)):
            spans = stretches.spans(work, backwards)
            assert [span for span in spans if spans[span].contains(moment)] == [end - start]


def test_work_pauses_overnight_and_resting_does_not():
    a, b = job("A", step("a", "M", 10), step("b", "N", 6)), job("B", step("a", "N", 12))
    assert optimum(on_shifts(a, b)) == (24 + 14,)
    roll = job("R", step("a", "M", 4, transfer_time=48), step("b", "N", 2), release=4 * 24 + 8)
    assert optimum(on_shifts(roll, shifts=("day", "day"))) == (WEEK + 10,)


def test_the_operator_is_chosen_with_the_mode():
    turn = Operation("a", [Mode("M", 4, uses={"one": 1}), Mode("M", 6, uses={"two": 1})])
    jobs = (
        job("B", step("a", "N", 5, uses={"one": 1})),
        job("C", step("a", "G", 2, uses={"two": 1})),
    )
    people = [Resource("one", 1), Resource("two", 1)]
    problem = shop_with(job("A", turn), *jobs, machines=[*map(Machine, "MNG")], resources=people)
    assert optimum(problem) == (8,)
    model = cp_model(problem)
    model.model.add(model.assigned["A", "a", "M"] == 1)
    assert model.solve(workers=1).objectives == {"makespan": 8}


def test_a_worker_is_held_for_every_job_and_change():
    jobs = [
        coloured(machine + colour, colour, 2, machine, uses={"W": 1}, setup_uses={"W": 1})
        for machine, colour in product("MN", "rb")
    ]
    changeovers = colour_changes(5, "rb")
    assert optimum(shop_with(*jobs, resources=[Resource("W", 1)], changeovers=changeovers)) == (18,)


def test_late_jobs_and_a_weighted_sum():
    orders = enumerate([(6, 6), (2, 7), (2, 9), (2, 11)])
    jobs = [job(f"J{n}", step("a", time=time), due=due) for n, (time, due) in orders]
    assert optimum(shop_with(*jobs, objective=["late_jobs"])) == (1,)
    lots = enumerate(zip("rrrbbg", (9, 9, 4, 4, 4, 2), strict=True))
    jobs = [coloured(f"J{n}", colour, time, "MN") for n, (colour, time) in lots]
    level = "3*makespan + 5*changeover_time"
    problem = shop_with(*jobs, changeovers=colour_changes(3, "rbg"), objective=[level])
    assert optimum(problem) == (81,)


def test_a_step_of_no_duration_may_follow_its_changeover_into_a_break():
    jobs = coloured("J", "r", 2, "M"), replace(coloured("K", "b", 0, "M"), release=7)
    machine = Machine("M", breaks=[(5, 20)])
    assert optimum(shop_with(*jobs, machines=[machine], changeovers={"r": {"b": 3}})) == (7,)


def test_fifty_people_on_two_shifts_add_few_variables():
    people = [
        Resource(f"P{n}", 1, shift=("early", "day")[n // 25], skills=[("weld", "fit")[n // 25]])
        for n in range(50)
    ]
    jobs = [job(m, step("a", m, 5, needs=["weld", "fit", "weld"])) for m in "MN"]
    problem = on_shifts(*jobs, resources=people)
    assert len(CpFormulation(index_problem(problem)).model.proto.variables) < 50
    assert optimum(problem) == (13,)


def test_equal_people_are_told_apart_where_their_work_pauses_at_different_times():
    """Each two of the three jobs meet, though never all, so two people are too few."""
    idle = {"A": [(1, 2)], "B": [(2, 3)], "C": [(0, 1)]}
    machines = [Machine(name, breaks=breaks) for name, breaks in idle.items()]
    jobs = [job(name, step("a", name, 2, needs=["weld"])) for name in idle]
    people = [Resource(name, 1, skills=["weld"]) for name in "PQ"]
    assert optimum(shop_with(*jobs, machines=machines, resources=people)) == (4,)


def late_bargain(**fields):
    """The cheap mode is free only long after the first horizon."""
    machines = [Machine("M", shift="early"), Machine("N", shift="early", downtime=[(0, 20 * WEEK)])]
    order = job("J", Operation("a", [Mode("M", 4, cost=5), Mode("N", 4, cost=1)]), **fields)
    return shop_with(order, machines=machines, calendar=CALENDAR, objective=["cost", "makespan"])


def test_a_short_horizon_gives_no_false_optimum():
    assert next(horizons(index_problem(late_bargain()))) < 20 * WEEK
    assert optimum(late_bargain()) == (1, 20 * WEEK + 10)
    assert optimum(late_bargain(deadline=19 * WEEK)) == (5, 10)


@pytest.mark.parametrize(("deadline", "infeasible"), [(None, False), (19 * WEEK, True)])
def test_a_short_horizon_gives_no_false_proof_of_infeasibility(deadline, infeasible):
    closed = late_bargain().machines[1]
    order = job("J", step("a", "N"), deadline=deadline)
    problem = shop_with(order, machines=[closed], calendar=CALENDAR)
    assert is_infeasible(Run(index_problem(problem), Limits(seconds=600))) is infeasible
    status = solve(problem, method="cp", workers=1).status
    assert status == ("infeasible" if infeasible else "optimal")


def test_a_users_model_says_where_its_horizon_may_be_too_short(tmp_path):
    assert cp_model(late_bargain()).solve(workers=1).status == "feasible"
    longer = cp_model(late_bargain(), horizon=21 * WEEK).solve(workers=1)
    assert (longer.status, longer.objectives["cost"]) == ("optimal", 1)
    assert "only the schedules that complete by" in export(late_bargain(), tmp_path / "a.pb")[0]


def test_a_release_in_a_year_costs_no_more_than_one_next_week():
    soon, late = (
        on_shifts(*(job(name, step("a", "M", 9), release=weeks * WEEK) for name in "JKL"))
        for weeks in (1, 52)
    )
    assert model_size(index_problem(late)) == model_size(index_problem(soon))
    assert optimum(late) == (52 * WEEK + 3 * 24 + 9,)
