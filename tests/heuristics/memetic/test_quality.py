"""Seeded runs of a fixed length, which a damaged search would fail.

Each value is a little above the worst of several seeds, so that another platform's rounding passes.
"""

from random import Random

import pytest

import shopwright
from shopwright import Job, Machine, Mode, Operation, Problem, Resource
from shopwright.heuristics.memetic.evolution import Evolution


def job_shop(size, workers=0):
    """Each job visits each machine once. With `workers`, the time depends on who does it."""
    random = Random(1)

    def modes(machine):
        time = random.randint(10, 99)
        people = random.sample(range(workers), min(workers, 4))
        return [
            Mode(f"M{machine}", time + random.randint(0, 9), uses={f"W{n}": 1}) for n in people
        ] or [Mode(f"M{machine}", time)]

    jobs = [
        Job(f"J{n}", [Operation(f"on {m}", modes(m)) for m in random.sample(range(size), size)])
        for n in range(size)
    ]
    resources = [Resource(f"W{n}", 1) for n in range(workers)]
    return Problem([Machine(f"M{n}") for n in range(size)], jobs, resources=resources)


def generated(shape, operations):
    return lambda: shopwright.generate(shape, operations=operations, seed=1)


CLASSES = {
    "job shop": (lambda: job_shop(15), "makespan", 60, 1260),
    "flexible": (generated("flexible", 300), "makespan", 12, 56),
    "plants": (generated("plants", 80), "makespan", 20, 2200),
    "due dates": (generated("orders", 80), "tardiness", 8, 280),
    "flow time": (generated("orders", 80), "flow_time", 8, 2720),
    "one pool": (generated("orders-pool", 60), "makespan", 8, 970),
    "assemblies": (generated("assembly", 80), "earliness_tardiness", 8, 6122),
    "workers": (lambda: job_shop(8, workers=6), "makespan", 8, 770),
    "shifts": (generated("shifts", 100), "flow_time", 8, 58500),
}


def reached(name, seed=0):
    problem, objective, iterations, _ = CLASSES[name]
    options = {"objective": objective, "iterations": iterations, "workers": 1, "seed": seed}
    return shopwright.solve(problem(), method="memetic", **options).objectives[objective]


@pytest.mark.parametrize("name", CLASSES)
def test_a_short_run_reaches_its_stated_value(name):
    assert reached(name) <= CLASSES[name][-1]


def test_children_are_crosses_of_their_parents(monkeypatch):
    bred, are_new = Evolution._bred, []

    def watched(evolution, generator):
        genes = bred(evolution, generator)
        members = evolution._population.members
        are_new.append(all((genes.order != member.genes.order).any() for member in members))
        return genes

    monkeypatch.setattr(Evolution, "_bred", watched)
    shopwright.solve(job_shop(10), method="memetic", iterations=30, workers=1)
    assert sum(are_new) > len(are_new) / 2 > 0
