"""The same problem with far larger times, to test a solver's numerics."""

from dataclasses import replace


def stretched(problem, factor):
    """Every time, and so every objective value, multiplied."""

    def time(value):
        return value and value * factor

    def table(rows):
        return {a: {b: time(value) for b, value in row.items()} for a, row in rows.items()}

    def times(record, *names, **others):
        return replace(record, **{name: time(getattr(record, name)) for name in names}, **others)

    def operation(old):
        modes = [times(mode, "time", "setup") for mode in old.modes]
        fixed = old.fixed and times(old.fixed, "start")
        return times(old, "transfer_time", modes=modes, fixed=fixed)

    def machine(old):
        downtime = [(time(down), time(up)) for down, up in old.downtime]
        changeovers = table(old.changeovers)
        return times(old, "ready", "max_load", downtime=downtime, changeovers=changeovers)

    return replace(
        problem,
        machines=list(map(machine, problem.machines)),
        jobs=[
            times(
                job, "release", "deadline", "due", operations=list(map(operation, job.operations))
            )
            for job in problem.jobs
        ],
        transport=table(problem.transport),
        changeovers=table(problem.changeovers),
    )
