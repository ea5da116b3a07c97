"""Seeded problems of some dozens of operations that mix the rules, too large for brute force."""

from dataclasses import replace
from random import Random

import shopwright
from shopwright import Fixed, Job, Machine, Mode, Operation, Problem, Resource
from shopwright.instances.calendar import Calendar, Shift
from shopwright.instances.objectives import OBJECTIVES
from shopwright.studies.crosscheck.tiny import TIME_OBJECTIVES

FAMILIES = ("red", "green", "blue", "black")
SKILLS = ("weld", "turn")
# All shifts share two whole days, in which any operation fits with its changeover.
LONG_RUN = {"thu": ["00:00-24:00"], "fri": ["00:00-24:00"]}
SHIFTS = {"early": ["06:00-14:00"], "late": ["14:00-22:00"], "day": ["08:00-12:00", "13:00-17:00"]}


def medium_problem(seed, *, sequences_only=False, jobs=8, hours=False):
    """Always feasible. With `sequences_only`, it has just the rules that the tabu search takes.

    `hours` adds breaks, shifts and costs and, unless `sequences_only`, people and all objectives.
    """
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
    problem = Problem(
        machines,
        orders,
        objective=[random.choice(["makespan", "max_tardiness"])]
        if sequences_only
        else random.sample(TIME_OBJECTIVES, random.randint(1, 3)),
        resources=[Resource("crew", 4)],
        transport=_table(random, names, 5) if has["moves"] else {},
        changeovers=_table(random, FAMILIES, 9) if has["changeovers"] else {},
        changeovers_attached=random.random() < 0.5,
    )
    return _with_hours(problem, random, sequences_only) if hours else problem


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


def _with_hours(problem, random, sequences_only):
    has = {rule: random.random() < 0.6 for rule in ("shifts", "breaks", "unpausable", "twins")}
    for rule in ("staff", "setters", "tools", "levels"):
        has[rule] = not sequences_only and random.random() < 0.6
    has["breaks"] |= not has["shifts"]
    common = _breaks(random)  # transfer batches overlap only where the pauses are the same

    def hours():
        return {
            "shift": random.choice([None, "day", *SHIFTS]) if has["shifts"] else None,
            "breaks": random.choice([[], common, common, _breaks(random)]) if has["breaks"] else [],
        }

    levels = [(20, 35, 1), (60, 66, 0), (90, 120, 6)] if has["levels"] else []
    resources = [Resource("crew", 4, levels=levels, **hours())]
    if has["staff"]:
        resources += [
            Resource(f"person{number}", random.choice([1, 1, 2]), skills=skills, **hours())
            for number, skills in enumerate([SKILLS[:1], SKILLS[:1], SKILLS[1:], SKILLS])
        ]
    if has["setters"]:
        size = {"crew": {"early": 2, "late": 1}} if has["shifts"] else {"capacity": 1, **hours()}
        resources.append(Resource("setters", **size))
    if has["tools"]:
        resources.append(Resource("mould", 1, tool=True))
    shifts = {
        name: Shift(
            hours=dict.fromkeys(("mon", "tue", "wed"), spans) | LONG_RUN,
            overtime=_breaks(random)[:1],
        )
        for name, spans in SHIFTS.items()
    }
    calendar = Calendar("2027-01-04", unit="hour", holidays=["2027-01-12"], shifts=shifts)
    return replace(
        problem,
        machines=[replace(machine, **hours()) for machine in problem.machines],
        jobs=[
            replace(job, operations=[_with_people(op, random, has) for op in job.operations])
            for job in problem.jobs
        ],
        resources=resources,
        calendar=calendar if has["shifts"] else None,
        objective=problem.objective if sequences_only else _levels(random),
    )


def _breaks(random):
    return [(start, start + random.randint(1, 12)) for start in random.sample(range(200), 6)]


def _with_people(operation, random, has):
    modes = list(operation.modes)
    if has["twins"] and random.random() < 0.3:
        modes.append(replace(modes[0], time=random.randint(1, 6)))
    modes = [
        replace(
            mode,
            needs=random.choices(SKILLS, k=random.choice([0, 1, 1, 2])) if has["staff"] else (),
            uses={**mode.uses, "mould": 1} if has["tools"] and random.random() < 0.3 else mode.uses,
            setup_uses={"setters": 1} if has["setters"] and random.random() < 0.7 else {},
            cost=random.randint(0, 9),
        )
        for mode in modes
    ]
    return replace(operation, modes=modes, pausable=not has["unpausable"] or random.random() < 0.8)


def _levels(random):
    names = random.sample(list(OBJECTIVES), 4)
    levels = [*names[:2], f"{names[2]} + {random.choice([0.5, 2, 3])}*{names[3]}"]
    return random.sample(levels, random.randint(1, 3))
