from collections import Counter
from random import Random

import numpy as np
import pytest
from numba import njit

from shopwright import Job, Machine, Material, Mode, Operation, Problem, Resource
from shopwright.heuristics.memetic.justifying.converting import direction_of
from shopwright.heuristics.memetic.justifying.passes import justify
from shopwright.heuristics.memetic.justifying.search import improve_by_justifying
from shopwright.heuristics.memetic.pacing import Pace
from shopwright.heuristics.memetic.specialists import specialist_for
from tests.support.brute_force import brute_force
from tests.support.searching import set_up, verified

ROOM = {"A": 1, "B": 1, "floor": 3, "crew": 4, "cranes": 7}


def project(seed, size):
    random = Random(seed)

    def job(number):
        uses = {pool: random.randint(1, ROOM[pool]) for pool in ("crew", "cranes")}
        mode = Mode(random.choice(["A", "B", "floor"]), random.randint(1, 9), uses=uses)
        return Job(
            f"{number}",
            [Operation("only", [mode], transfer_time=random.choice([0, 0, 2]))],
            release=random.choice([0, 0, 11]),
            after=[f"{other}" for other in range(number) if random.random() < 2 / size],
        )

    machines = [Machine(name, capacity=ROOM[name]) for name in ("A", "B", "floor")]
    resources = [Resource(name, ROOM[name]) for name in ("crew", "cranes")]
    return Problem(machines, [job(number) for number in range(size)], resources=resources)


def tick_by_tick(jobs):
    """The makespan, if each job in turn takes the first time at which it fits."""
    used, completions = Counter(), {}
    for job in jobs:
        (operation,), (mode,) = job.operations, job.operations[0].modes
        start = max([job.release, *(completions[other] for other in job.after)])
        needs = [
            (p, n, t) for p, n in [(mode.machine, 1), *mode.uses.items()] for t in range(mode.time)
        ]
        while any(used[pool, start + tick] + amount > ROOM[pool] for pool, amount, tick in needs):
            start += 1
        used.update({(pool, start + tick): amount for pool, amount, tick in needs})
        completions[job.id] = start + mode.time + operation.transfer_time
    return max(completions.values())


@njit
def one_pass(direction, order, starts):
    return justify(direction, order, starts)


@pytest.mark.parametrize("seed", range(30))
def test_a_pass_places_as_a_count_of_ticks_does_and_the_next_is_no_longer(seed):
    problem = project(seed, 25)
    _, improver, _, start = set_up(problem, seed)
    order, starts, lengths = start.genes.order.copy(), np.zeros(25, np.int64), []
    for _ in range(3):
        expected = tick_by_tick([problem.jobs[number] for number in order])
        for is_forwards in (True, False):
            lengths.append(
                one_pass(direction_of(improver.shop, is_forwards=is_forwards), order, starts)
            )
        assert lengths[-2] == expected
    assert lengths == sorted(lengths, reverse=True)


@pytest.mark.parametrize("seed", range(10))
def test_it_finds_the_optimum_of_a_tiny_project(seed):
    problem = project(seed, 5)
    shop, improver, goal, start = set_up(problem, seed)
    assert specialist_for(improver.shop, goal).search is improve_by_justifying
    *_, best = improver.run(improve_by_justifying, start, goal, Pace(1, lambda: 0))
    assert (verified(shop, best).objectives["makespan"],) == brute_force(problem)


def project_with_modes(seed):
    random = Random(seed)

    def job(number):
        modes = [
            Mode("site", time, uses={"crew": random.randint(1, 4)}, consumes={"money": money})
            for time, money in ((random.randint(1, 3), 3), (random.randint(4, 9), 1))
        ]
        after = [f"{other}" for other in range(number) if random.random() < 0.3]
        return Job(f"{number}", [Operation("only", modes)], after=after)

    return Problem(
        [Machine("site", capacity=5)],
        [job(number) for number in range(5)],
        resources=[Resource("crew", 4)],
        materials=[Material("money", stock=9)],
    )


@pytest.mark.parametrize("seed", range(8))
def test_it_spends_a_material_on_the_modes_that_gain_most(seed):
    problem = project_with_modes(seed)
    shop, improver, goal, start = set_up(problem, seed)
    assert specialist_for(improver.shop, goal).search is improve_by_justifying
    thrifty = improver.shop.operations["stop_mode"] - 1
    start = improver.evaluate(start.genes._replace(modes=thrifty), goal)
    *_, best = improver.run(improve_by_justifying, start, goal, Pace(1, lambda: 0))
    assert verified(shop, best).violations == ()
    assert (verified(shop, best).objectives["makespan"],) == brute_force(problem)
