from dataclasses import replace

import pytest

from shopwright.instances.objectives import OBJECTIVES
from shopwright.instances.problem import Machine, Resource
from shopwright.instances.shop.indexing import index_problem
from shopwright.studies.crosscheck.tiny import tiny_problem
from shopwright.validation.bounds import earliest_times, shortest_tails, simple_bounds
from shopwright.validation.bounds.windows import time_windows
from tests.support.brute_force import brute_force
from tests.support.parts import job, shop_with, step
from tests.support.people import solved_shops
from tests.support.shared import needs_benchmarks


def feasible_cases(objective, seeds):
    for seed in seeds:
        problem = replace(tiny_problem(seed), objective=[objective])
        if optimum := brute_force(problem):
            yield index_problem(problem), optimum[0]


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_no_bound_is_above_the_optimum_and_some_reach_it(objective):
    first = 40 * list(OBJECTIVES).index(objective)
    gaps = [
        optimum - simple_bounds(shop)[0] * shop.unit(objective)
        for shop, optimum in feasible_cases(objective, range(first, first + 40))
    ]
    assert min(gaps) == 0


def test_time_windows_and_the_horizon_leave_room_for_the_optimum():
    for shop, optimum in feasible_cases("makespan", range(300, 400)):
        _, ends = earliest_times(shop)
        through = max(end + tail for end, tail in zip(ends, shortest_tails(shop), strict=True))
        assert shop.time(through) <= optimum <= shop.time(shop.horizon), shop.problem.name


def test_windows_follow_releases_transfers_and_batches():
    steps = step("a", time=5, setup=1, transfer_time=2), step("b", "N", 1, transfer_time=3)
    whole, split = (
        index_problem(shop_with(job("J", *steps, quantity=4, transfer_batch=batch, release=10)))
        for batch in (4, 1)
    )
    assert (earliest_times(whole), shortest_tails(whole)) == (([10, 33], [31, 37]), [9, 3])
    assert (earliest_times(split), shortest_tails(split)) == (([10, 18], [31, 34]), [6, 3])


def test_jobs_that_queue_for_one_machine_raise_the_bounds():
    problem = shop_with(*map(job, "JKL"), objective=["makespan", "flow_time", "max_workload"])
    assert simple_bounds(index_problem(replace(problem, machines=problem.machines[:1]))) == (
        12,
        24,
        12,
    )


def test_a_shared_resource_raises_the_makespan_bound():
    jobs = [job(machine, step("a", machine, uses={"R": 3})) for machine in "MN"]
    assert simple_bounds(index_problem(shop_with(*jobs, resources=[Resource("R", 4)]))) == (6,)


@pytest.mark.parametrize(("objective", "optimum"), [("max_tardiness", 8), ("tardiness", 12)])
def test_a_queue_makes_jobs_late_that_alone_would_be_on_time(objective, optimum):
    jobs = [job(name, due=4) for name in "JKL"]
    problem = shop_with(*jobs, objective=[objective])
    shop = index_problem(replace(problem, machines=problem.machines[:1]))
    assert simple_bounds(shop) == (optimum,)


@needs_benchmarks
def test_known_optima_with_hours_and_people_lie_within_the_windows_and_bounds():
    for shop, plan in solved_shops():
        values = shop.values(plan)
        assert all(map(int.__le__, simple_bounds(shop), values))
        windows = time_windows(shop, shop.horizon, values)
        for n, (start, end) in enumerate(zip(plan.starts, shop.ends(plan), strict=True)):
            assert windows.earliest_start[n] <= start <= windows.latest_start[n]
            assert windows.earliest_end[n] <= end <= windows.latest_end[n]


def test_bounds_count_working_time_and_people_by_skill():
    jobs = [job(machine, step("a", machine, needs=["weld"])) for machine in "MN"]
    welder = Resource("W", 1, skills=["weld"], breaks=[(0, 2), (7, 17)])
    shop = index_problem(shop_with(*jobs, resources=[welder], objective=["2*makespan + cost"]))
    assert earliest_times(shop) == ([2, 2], [6, 6])
    assert simple_bounds(shop) == (40,)
    queue = replace(shop_with(job("J"), job("K")), machines=[Machine("M", breaks=[(5, 9)])])
    assert simple_bounds(index_problem(queue)) == (12,)
