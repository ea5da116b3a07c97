"""The searches for blocking and waiting limits, against brute force and the checker."""

from itertools import permutations
from random import Random

import pytest

from shopwright import Job, Machine, Mode, Operation, Problem
from shopwright.heuristics.memetic.linked.search import improve_by_rebuilding, new_rebuilder
from shopwright.heuristics.memetic.linked.steps import rebuild
from shopwright.heuristics.memetic.linked.tour import improve_tour
from shopwright.heuristics.memetic.pacing import Pace
from shopwright.heuristics.memetic.specialists import specialist_for
from tests.support.brute_force import brute_force
from tests.support.searching import set_up, verified

PACE = Pace(0.02, lambda: 0)


def linked_shop(seed, sizes, machines):
    """Jobs may come back to a machine, and choose among them."""
    random, names = Random(seed), [f"M{number}" for number in range(machines)]

    def operation(number):
        modes = [Mode(name, random.randint(1, 9)) for name in random.sample(names, 2)]
        return Operation(
            f"{number}",
            modes[: random.choice([1, 1, 2])],
            blocking=number == 0 or random.random() < 0.5,
            max_wait=random.choice([None, None, 0, 2]) if seed % 2 else None,
        )

    jobs = [
        Job(f"J{number}", [*map(operation, range(size))], release=random.choice([0, 0, 4]))
        for number, size in enumerate(sizes)
    ]
    return Problem([Machine(name, ready=random.choice([0, 0, 3])) for name in names], jobs)


@pytest.mark.parametrize("seed", range(12))
def test_rebuilding_finds_the_optimum_of_a_tiny_shop(seed):
    problem = linked_shop(seed, (2, 2, 2), 2 + seed % 2)
    shop, improver, goal, start = set_up(problem, seed)
    assert specialist_for(improver.shop, goal).search is improve_by_rebuilding
    *_, best = improver.run(improve_by_rebuilding, start, goal, PACE)
    assert (verified(shop, best).objectives["makespan"],) == brute_force(problem)


@pytest.mark.parametrize("seed", range(20))
def test_the_network_always_holds_a_schedule_of_the_length_that_it_says(seed):
    shop, improver, goal, start = set_up(linked_shop(seed, [5] * 8, 4), seed)
    rebuilder = new_rebuilder(improver.shop, start, improver.generator)
    rebuilder.state.temperature = 3
    for _ in range(5):
        rebuild(rebuilder, 20)
        nodes = rebuilder.network.nodes[:40]
        genes = start.genes._replace(modes=nodes["mode"])
        verification = verified(shop, start._replace(genes=genes, starts=nodes["head"]))
        assert verification.violations == ()
        assert verification.objectives["makespan"] == rebuilder.state.makespan
    assert rebuilder.state.best < start.values[goal.focus]


def no_wait_length(rows, ready):
    """Each job starts at the first tick from which it finds every machine free."""
    free = list(ready)
    for times in rows:
        start = 0
        while any(start + sum(times[:stage]) < time for stage, time in enumerate(free)):
            start += 1
        free = [start + sum(times[: stage + 1]) for stage in range(len(times))]
    return free[-1]


@pytest.mark.parametrize("seed", range(8))
def test_the_round_trip_is_the_best_order_of_a_no_wait_line(seed):
    random = Random(seed)
    rows = [[random.randint(1, 9) for _ in range(3)] for _ in range(min(6, 2 + seed))]
    ready = [random.choice([0, 8]) for _ in range(3)]
    jobs = [
        Job(
            f"J{job}",
            [Operation(f"{n}", [Mode(f"M{n}", t)], max_wait=0) for n, t in enumerate(row)],
        )
        for job, row in enumerate(rows)
    ]
    machines = [Machine(f"M{number}", ready=time) for number, time in enumerate(ready)]
    shop, improver, goal, start = set_up(Problem(machines, jobs), seed)
    assert specialist_for(improver.shop, goal).search is improve_tour
    *_, best = improver.run(improve_tour, start, goal, PACE)
    shortest = min(no_wait_length(order, ready) for order in permutations(rows))
    assert verified(shop, best).objectives["makespan"] == shortest
