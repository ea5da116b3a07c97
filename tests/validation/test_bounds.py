from dataclasses import replace
from itertools import combinations
from random import Random

import pytest

from shopwright.instances.objectives import OBJECTIVES
from shopwright.instances.problem import Job, Machine, Mode, Operation, Resource
from shopwright.instances.shop.indexing import index_problem
from shopwright.studies.crosscheck.tiny import tiny_problem
from shopwright.validation.bounds import earliest_times, shortest_tails, simple_bounds
from shopwright.validation.bounds.queues import Piece, least_finish
from shopwright.validation.bounds.supply import Supply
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


def routed(name, head, work, tail, machines="M", now=0, due=None):
    """A job whose one operation has this head and this tail."""
    modes = [Mode(machine, work) for machine in machines]
    operation = Operation("a", modes, transfer_time=tail)
    return Job(name, [operation], release=now + head, due=due and now + due)


@pytest.mark.parametrize("now", [0, 1_800_000_000])
def test_only_some_of_a_machines_work_makes_the_bottleneck(now):
    # K and L run from 10 to 18, and then one of them has 5 to go.
    times = {"J": (0, 1, 0), "K": (10, 4, 5), "L": (10, 4, 6)}
    jobs = [routed(name, *them, now=now, due=20 + (name == "J")) for name, them in times.items()]
    problem = shop_with(*jobs, objective=["makespan", "max_tardiness"])
    assert simple_bounds(index_problem(problem)) == (now + 23, 3)


def test_each_parallel_machine_has_a_head_and_a_tail_of_its_own():
    times = [(0, 6, 3), (4, 6, 3), (4, 6, 0), (4, 6, 3)]
    problem = shop_with(*(routed(f"J{n}", *them, "MN") for n, them in enumerate(times)))
    assert simple_bounds(index_problem(problem)) == brute_force(problem) == (16,)


@pytest.mark.parametrize("breaks", [[], [(3, 7), (12, 13)]])
def test_a_queues_bound_is_that_of_its_worst_subset(breaks):
    shop = index_problem(replace(shop_with(job("J")), machines=[Machine("M", breaks=breaks)]))
    supply, dice = Supply.of_machines(replace(shop, horizon=99), [0]), Random(0)
    for _ in range(60):
        pieces = [Piece(*(dice.randint(1, most) for most in (20, 6, 20))) for _ in range(5)]
        subsets = (some for size in range(1, 6) for some in combinations(pieces, size))
        columns = (zip(*some, strict=True) for some in subsets)
        worst = max(supply.done_by(min(h), sum(w)) + min(t) for h, w, t in columns)
        assert least_finish(supply, pieces) == worst


def test_the_bound_on_a_sum_is_the_same_in_unix_time():
    jobs = [job(name, release=1_800_000_000) for name in "JKL"]
    problem = shop_with(*jobs, objective=["flow_time"])
    assert simple_bounds(index_problem(replace(problem, machines=problem.machines[:1]))) == (24,)
