from dataclasses import replace
from random import Random

import pytest

import shopwright
from shopwright import Job, Machine, Mode, Operation, Problem
from shopwright.heuristics.memetic.pacing import Pace
from shopwright.heuristics.memetic.solution import Goal
from shopwright.heuristics.memetic.strategy import suits_line
from shopwright.heuristics.timing.arrays import FIRST_LEVEL
from shopwright.heuristics.timing.converting import to_arrays
from shopwright.instances.shop.indexing import index_problem
from tests.support.searching import set_up, verified


def line(stages, width=1, skipped=0.0, jobs=40):
    random = Random(1)

    def step(stage):
        time = random.randint(1, 99)
        return Operation(f"s{stage}", [Mode(f"M{stage}.{n}", time) for n in range(width)])

    orders = [
        Job(f"J{n}", [step(s) for s in range(stages) if not s or random.random() >= skipped])
        for n in range(jobs)
    ]
    return Problem([Machine(f"M{s}.{n}") for s in range(stages) for n in range(width)], orders)


def in_order(jobs):
    """The jobs' completions, where each step goes last on the machine that is free first."""
    free, completions = {}, []
    for job in jobs:
        time = 0
        for operation in job.operations:
            mode = min(operation.modes, key=lambda mode: free.get(mode.machine, 0))
            time = free[mode.machine] = max(time, free.get(mode.machine, 0)) + mode.time
        completions.append(time)
    return completions


def by_insertion(problem, total):
    """Nawaz, Enscore and Ham: each job in turn goes to its best place among those before."""
    order = []
    jobs = sorted(problem.jobs, key=lambda job: sum(op.modes[0].time for op in job.operations))
    for job in jobs if total is sum else reversed(jobs):
        places = ([*order[:n], job, *order[n:]] for n in range(len(order) + 1))
        order = min(places, key=lambda jobs: total(in_order(jobs)))
    return total(in_order(order))


@pytest.mark.parametrize(("objective", "total"), [("makespan", max), ("flow_time", sum)])
@pytest.mark.parametrize("kind", [{}, {"width": 2}, {"skipped": 0.2}], ids=str)
def test_two_children_beat_the_insertion_rule(kind, objective, total):
    problem = line(10, **kind)
    result = shopwright.solve(
        problem, method="memetic", objective=objective, iterations=2, workers=1
    )
    assert result.objectives[objective] < by_insertion(problem, total)


def test_a_mirrored_line_beats_the_insertion_rule_from_its_end():
    problem = line(10, width=2, skipped=0.2)
    shop, improver, goal, start = set_up(problem, 0)
    *_, best = improver.line(start, goal, Pace(0.05, lambda: 0), may_mirror=True)
    turned = [replace(job, operations=job.operations[::-1]) for job in problem.jobs]
    makespan = verified(shop, best).objectives["makespan"]
    assert makespan < by_insertion(replace(problem, jobs=turned), max)


def test_a_shop_whose_jobs_go_both_ways_is_no_line():
    def is_line(problem):
        return suits_line(to_arrays(index_problem(problem)), Goal((FIRST_LEVEL,), FIRST_LEVEL))

    problem = line(10, skipped=0.3)
    turned = [replace(job, operations=job.operations[::-1]) for job in problem.jobs[:10]]
    assert is_line(problem)
    assert not is_line(replace(problem, jobs=[*turned, *problem.jobs[10:]]))
