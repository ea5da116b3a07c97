"""A shop with every rule, and a floor that never quite keeps to its plan."""

from dataclasses import replace
from random import Random

import shopwright
from shopwright import Material
from tests.support.medium import medium_problem


def shop_with_every_rule(seed):
    """Always feasible: it has no hard limit on a time, but for waits that can be kept."""
    random, problem = Random(seed), medium_problem(seed, jobs=7, hours=seed % 4 > 0)
    machines = [replace(m, batching=m.capacity > 1 and seed % 2 > 0) for m in problem.machines]

    def varied(job):
        steps = list(job.operations)
        is_chain = all(step.after is None for step in steps)
        match random.randrange(6):
            case 0 if is_chain and not job.after:
                steps[0] = replace(steps[0], blocking=True)
            case 1 if is_chain:
                steps[1] = replace(steps[1], max_wait=5000)
            case 2 if len(steps) > 2:
                steps[-2:] = [replace(step, route=step.id) for step in steps[-2:]]
            case 3:
                modes = [replace(mode, consumes={"steel": 1}) for mode in steps[-1].modes]
                steps[-1] = replace(steps[-1], modes=modes)
        return replace(job, operations=steps)

    steel = Material("steel", stock=4, receipts=[(40, 1000)])
    return replace(problem, machines=machines, jobs=[*map(varied, problem.jobs)], materials=[steel])


def reports_on(problem, plan, now, random):
    """What was planned before now, with overruns, other machines and rows that were forgotten."""
    quantities = {job.id: job.quantity for job in problem.jobs}
    for row in plan.operations:
        if row.start >= now or row.job not in quantities or row.reported == "finished":
            continue
        report = {"job": row.job, "operation": row.operation, "machine": row.machine}
        report |= {"start": row.start, "end": row.end if row.end <= now else None}
        match random.randrange(10):
            case 0:
                continue
            case 1:
                report |= {"end": None, "pieces_done": random.randint(0, quantities[row.job])}
            case 2:
                report["end"] = None
            case 3:
                report["end"] = min(now, row.end + random.randint(1, 9))
            case 4:
                report["machine"] = random.choice(problem.machines).id
            case 5:
                report["start"] = max(0, row.start - random.randint(1, 30))
        yield report


def with_a_surprise(problem, plan, now, random):
    """A breakdown, a rush order, or finished orders that leave the problem."""
    machines, jobs = list(problem.machines), list(problem.jobs)
    match random.randrange(4):
        case 0:
            broken = machines[place := random.randrange(len(machines))]
            period = (max(0, now - random.randint(0, 3)), now + random.randint(1, 25))
            machines[place] = replace(broken, downtime=[*broken.downtime, period])
        case 1:
            jobs.append(replace(random.choice(jobs), id=f"rush{now}", after=(), due=now + 30))
        case 2:
            busy = {row.job for row in plan.operations if row.reported != "finished"}
            busy |= {feeder for job in jobs for feeder in job.after}
            jobs = [job for job in jobs if job.id in busy] or jobs
    return replace(problem, machines=machines, jobs=jobs)


def weeks(seed, shifts, **limits):
    """Each replanning's problem, reports, time, old plan and result."""
    random, problem = Random(seed), shop_with_every_rule(seed)
    limits = {"method": "memetic", "iterations": 1, "workers": 1} | limits
    plan, now = shopwright.solve(problem, **limits).schedule, 0
    for shift in range(shifts):
        coming = sorted(row.start for row in plan.operations if row.start >= now) or [now]
        now = int(coming[min(len(coming) - 1, random.randint(1, 3))]) + random.randint(1, 4)
        problem = with_a_surprise(problem, plan, now, random)
        reports = list(reports_on(problem, plan, now, random)) if shift % 4 < 3 else None
        options = {"calm": shift % 5 != 4, "freeze_until": now + 20 if shift % 7 == 6 else None}
        result = shopwright.replan(problem, plan, now=now, reported=reports, **options, **limits)
        yield problem, reports, now, plan, result
        plan = result.schedule
