"""The sweeps, held against the checker, known optima and the search without them."""

from dataclasses import replace

import numpy as np
import pytest

import shopwright
from shopwright import Job, Machine, Mode, Operation, Problem
from shopwright.heuristics.memetic.measuring import Decoder
from shopwright.heuristics.memetic.pacing import Pace
from shopwright.heuristics.memetic.specialists import gets_sweeps
from shopwright.heuristics.memetic.sweeps import search
from shopwright.heuristics.memetic.sweeps.even_pace import more_promising
from shopwright.heuristics.memetic.sweeps.setting_up import new_frontier
from shopwright.heuristics.memetic.sweeps.steps import sweep
from tests.support.medium import medium_problem
from tests.support.searching import set_up, verified

WEIGHTED = "3*makespan + 2*tardiness"
OBJECTIVES = ("makespan", "max_tardiness", "tardiness", "flow_time", "late_jobs", WEIGHTED)


def job_shop(jobs, machines, objective="makespan"):
    random = np.random.default_rng(jobs)
    orders = []
    for job in range(jobs):
        times = random.integers(1, 100, machines).tolist()
        route = enumerate(random.permutation(machines))
        steps = [Operation(f"s{step}", [Mode(f"m{on}", times[step])]) for step, on in route]
        orders.append(Job(f"j{job}", steps, due=sum(times) + 50 * job))
    return Problem([Machine(f"m{n}") for n in range(machines)], orders, objective=[objective])


def mixed_problem(seed):
    """Graphs, lots, changeovers, transport and operations of no length; or, at times, none."""
    if seed % 5 == 0:
        problem = shopwright.generate("flexible", operations=40, seed=seed)
    else:
        problem = medium_problem(seed, sequences_only=True)
    machines = [replace(machine, downtime=()) for machine in problem.machines]
    return replace(problem, machines=machines, objective=[OBJECTIVES[seed % len(OBJECTIVES)]])


def hot_sweeps(improver, goal, start):
    """After each forward sweep: its solution, and the value that the kernel gives it."""
    work = improver.builder.balance.mode_work
    frontier = new_frontier(improver.shop, start.genes, goal.focus, work, improver.generator)
    state = frontier.state
    state.width, state.bend, state.temperature = 10, 1 / 40, 10
    sweep(improver.shop, frontier, 1, False)
    for _ in range(6):
        state.best_value = np.inf
        sweep(improver.shop, frontier, 2, True)
        genes = start.genes._replace(order=frontier.best_order, modes=frontier.best_modes)
        yield improver.evaluate(genes, goal), state.best_value


@pytest.mark.parametrize("seed", range(40))
def test_each_sweep_gives_a_feasible_schedule_of_the_value_that_it_claims(seed):
    shop, improver, goal, start = set_up(mixed_problem(seed), seed)
    (name,), arrays = shop.objectives, improver.shop
    for solution, claimed in hot_sweeps(improver, goal, start):
        verification = verified(shop, solution)
        assert verification.feasible
        value = verification.objectives[name] / shop.unit(name)
        # An attached changeover is taken to wait for all that the operation itself waits for.
        assert value <= claimed if arrays.attached and arrays.has.batches else value == claimed
    assert not np.array_equal(solution.starts, start.starts)


def test_sweeps_keep_within_load_caps():
    problem = shopwright.generate("flexible", operations=60, seed=1)
    shop, improver, goal, start = set_up(problem, 0)
    modes = improver.shop.modes[start.genes.modes]
    loads = np.bincount(modes["machine"], modes["duration"], len(problem.machines))
    machines = [
        replace(machine, max_load=(int(load) + 5) * shop.unit("makespan"))
        for machine, load in zip(problem.machines, loads, strict=True)
    ]
    shop, improver, goal, _ = set_up(replace(problem, machines=machines), 0)
    for solution, _ in hot_sweeps(improver, goal, start):
        assert verified(shop, solution).feasible
    assert not np.array_equal(solution.genes.modes, start.genes.modes)


def test_sweeps_keep_the_bottleneck_of_a_long_job_shop_busy_throughout():
    shop, improver, goal, start = set_up(job_shop(200, 20), 0)
    modes = improver.shop.modes
    load = int(np.bincount(modes["machine"], modes["duration"]).max())
    *_, best = improver.sweep(start, replace(goal, enough=load), Pace(1, lambda: 0))
    assert start.values[goal.focus] > load == verified(shop, best).objectives["makespan"]


def test_a_large_shop_ends_better_with_sweeps_and_the_same_each_time(monkeypatch):
    problem = job_shop(60, 55, "tardiness")

    def solved():
        return shopwright.solve(problem, method="memetic", iterations=2, workers=2).objectives

    with_sweeps = solved()
    assert with_sweeps == solved()
    monkeypatch.setattr(search, "SWEEPS_FROM", 10**9)
    assert with_sweeps["tardiness"] < 0.9 * solved()["tardiness"]


def test_a_smaller_shop_or_another_rule_gets_no_sweeps():
    large = job_shop(60, 50)
    down = [replace(machine, downtime=[(5, 9)]) for machine in large.machines]
    cases = [(large, True), (job_shop(59, 50), False), (replace(large, machines=down), False)]
    for problem, expected in cases:
        _, improver, goal, _ = set_up(problem, 0)
        assert gets_sweeps(improver.shop, goal) == expected


def test_jobs_that_last_the_whole_plan_start_at_an_even_pace():
    """In every period of a planted schedule, each job is on another machine."""
    random, size = np.random.default_rng(0), 20
    periods = [(random.permutation(size), int(random.integers(1, 100))) for _ in range(40)]
    jobs = [
        Job(
            f"j{job}",
            [
                Operation(f"s{n}", [Mode(f"m{on[job]}", time)])
                for n, (on, time) in enumerate(periods)
            ],
        )
        for job in range(size)
    ]
    shop, improver, goal, start = set_up(Problem([Machine(f"m{n}") for n in range(size)], jobs), 0)
    by_job = start.genes._replace(order=np.sort(start.genes.order))
    chosen = more_promising(Decoder(improver.shop), improver.evaluate(by_job, goal), goal)
    assert verified(shop, chosen).objectives["makespan"] == sum(time for _, time in periods)
