from dataclasses import replace

import pytest

from shopwright import Job, Machine, Mode, Operation, Problem, Resource
from shopwright.heuristics.timing.arrays import is_plain
from shopwright.heuristics.timing.converting import to_arrays
from shopwright.instances.shop.binding import without_idle_rules
from shopwright.instances.shop.indexing import index_problem


def two_machines(crew=2, down=(100, 200), deadline=1000):
    """All work can be over by 12."""
    jobs = [
        Job(f"{machine}{n}", [Operation("a", [Mode(machine, 3, uses={"crew": 1})])])
        for machine in "MN"
        for n in range(2)
    ]
    jobs[0] = replace(jobs[0], deadline=deadline)
    machines = [Machine("M", downtime=[down]), Machine("N"), Machine("unused oven", capacity=4)]
    return Problem(machines, jobs, resources=[Resource("crew", crew), Resource("unused", 1)])


def stays_plain(problem):
    return is_plain(to_arrays(without_idle_rules(index_problem(problem))))


def test_rules_that_cannot_bind_leave_a_plain_job_shop():
    assert stays_plain(two_machines())


@pytest.mark.parametrize("rule", [{"crew": 1}, {"down": (11, 200)}, {"deadline": 11}])
def test_a_rule_that_can_bind_stays(rule):
    assert not stays_plain(two_machines(**rule))
