from random import Random

import pytest

from shopwright import Job, Machine, Mode, Operation, Problem
from shopwright.heuristics.memetic.pacing import Pace
from shopwright.heuristics.memetic.sums.search import improve_sum, new_paths
from shopwright.heuristics.memetic.sums.steps import run_rounds
from shopwright.heuristics.timing.arrays import PlainShop
from tests.support.brute_force import brute_force
from tests.support.searching import set_up, verified

OBJECTIVES = ["tardiness", "flow_time", "late_jobs", "makespan + 2*tardiness"]


def flexible_shop(seed, jobs, steps, origin=0):
    """Jobs come back to machines, some steps take no time, and the last machine is too slow."""
    random = Random(seed)

    def step(name):
        machines = random.sample("ABC", random.choice([1, 1, 1, 2]))
        modes = [Mode(machine, random.randint(0, 9)) for machine in machines]
        return Operation(f"{name}", modes + [Mode("D", 40)] * (random.random() < 0.2))

    def job(name):
        route = [step(name) for name in range(random.randint(1, steps))]
        release, due = origin + random.randint(0, 9), origin + random.randint(0, 5 * jobs)
        return Job(
            f"{name}", route, release=release, due=due, tardiness_weight=random.randint(0, 4)
        )

    machines = [Machine(name, ready=origin + random.randint(0, 5)) for name in "ABCD"]
    return Problem(machines, [job(name) for name in range(jobs)], objective=[OBJECTIVES[seed % 4]])


@pytest.mark.parametrize("seed", range(40))
def test_the_graphs_value_is_the_checkers(seed):
    problem = flexible_shop(seed, jobs=2 + seed // 2, steps=6, origin=1_800_000_000 * (seed % 3))
    shop, improver, goal, start = set_up(problem, seed)
    paths = new_paths(improver.shop, start, goal, improver.generator)
    paths.state.temperature = 1e9
    for _ in range(10):
        run_rounds(PlainShop(*improver.shop), paths, 3)
        found = paths.accepted
        genes = start.genes._replace(order=found.order.copy(), modes=found.modes.copy())
        verification, (name,) = verified(shop, improver.evaluate(genes, goal)), shop.objectives
        assert verification.feasible
        assert verification.objectives[name] == found.standing.value * shop.unit(name)


@pytest.mark.parametrize("seed", range(20))
def test_it_finds_the_optimum_of_a_tiny_shop(seed):
    problem = flexible_shop(seed, jobs=3, steps=2)
    shop, improver, goal, start = set_up(problem, seed)
    *_, best = improver.run(improve_sum, start, goal, Pace(1, lambda: 0))
    assert (verified(shop, best).objectives[problem.objective[0]],) == brute_force(problem)
