"""Seeded problems of some dozens of operations that mix the rules, too large for brute force."""

from dataclasses import replace
from random import Random

import shopwright
from shopwright import Fixed, Job, Machine, Mode, Operation, Problem, Resource
from shopwright.instances.objectives import OBJECTIVES

FAMILIES = ("red", "green", "blue", "black")


def medium_problem(seed, *, sequences_only=False, jobs=8):
    """Always feasible. With `sequences_only`, it has just the rules that the tabu search takes."""
    random = Random(seed)
    has = {
        rule: random.random() < 0.5 for rule in ("graphs", "lots", "changeovers", "moves", "zeros")
    }
    has["pools"] = not sequences_only and random.random() < 0.4
    has["downtime"] = random.random() < 0.4
    machines = [_machine(random, has, number) for number in range(4)]
    orders = []
    for number in range(jobs):
        feeders = [job.id for job in orders if has["graphs"] and random.random() < 0.15]
        orders.append(_job(random, has, f"job{number}", feeders, machines))
    names = [machine.id for machine in machines]
    return Problem(
        machines,
        orders,
        objective=[random.choice(["makespan", "max_tardiness"])]
        if sequences_only
        else random.sample(list(OBJECTIVES), random.randint(1, 3)),
        resources=[Resource("crew", 4)],
        transport=_table(random, names, 5) if has["moves"] else {},
        changeovers=_table(random, FAMILIES, 9) if has["changeovers"] else {},
        changeovers_attached=random.random() < 0.5,
    )


def with_hard_limits(problem, seed):
    """The problem with deadlines, pins and load caps that one known schedule just meets."""
    random = Random(seed)
    rows = shopwright.solve(problem, method="memetic", iterations=1, workers=1).schedule.operations
    placed = {(row.job, row.operation): row for row in rows}
    jobs = []
    for job in problem.jobs:
        operations = [
            replace(op, fixed=Fixed(placed[job.id, op.id].machine, placed[job.id, op.id].start))
            if random.random() < 0.1
            else op
            for op in job.operations
        ]
        completion = max(placed[job.id, op.id].end + op.transfer_time for op in operations)
        deadline = completion + 5 if random.random() < 0.3 else None
        jobs.append(replace(job, operations=operations, deadline=deadline))
    machines = [
        replace(machine, max_load=5 + sum(r.end - r.start for r in rows if r.machine == machine.id))
        for machine in problem.machines
    ]
    return replace(problem, jobs=jobs, machines=machines)


def _table(random, names, longest):
    return {one: {other: random.randint(0, longest) for other in names} for one in names}


def _machine(random, has, number):
    starts = random.sample(range(0, 200, 10), 4) if has["downtime"] else []
    return Machine(
        f"machine{number}",
        plant=f"plant{number % 2}" if has["moves"] else None,
        ready=random.choice([0, 0, 7]),
        capacity=3 if has["pools"] and number == 0 else 1,
        initial_family=random.choice(FAMILIES),
        changeovers=_table(random, FAMILIES[:2], 9) if has["changeovers"] and number == 1 else {},
        downtime=[(start, start + random.randint(1, 12)) for start in starts],
    )


def _job(random, has, name, feeders, machines):
    operations = []
    for number in range(random.randint(2, 5)):
        modes = [
            Mode(
                machine.id,
                0 if has["zeros"] and random.random() < 0.25 else random.randint(1, 6),
                setup=random.choice([0, 0, 2]),
                demand=random.randint(1, machine.capacity),
                uses={"crew": random.randint(0, 3)} if has["pools"] else {},
            )
            for machine in random.sample(machines, random.randint(1, 3))
        ]
        earlier = [operation.id for operation in operations if random.random() < 0.5]
        operations.append(
            Operation(
                f"step{number}",
                modes,
                after=earlier if has["graphs"] else None,
                family=random.choice([*FAMILIES, None]),
                transfer_time=random.choice([0, 3]) if has["moves"] else 0,
            )
        )
    return Job(
        name,
        operations,
        quantity=3 if has["lots"] else 1,
        transfer_batch=random.randint(1, 3),
        release=random.choice([0, 0, 15]),
        due=random.choice([None, *range(10, 150, 20)]),
        tardiness_weight=random.randint(0, 3),
        earliness_weight=random.randint(0, 2),
        after=feeders,
    )
