"""A job runs one of its routes. What is not run stays at the job's release, and takes no time."""

from ..variables import Variables


def add(variables: Variables) -> None:
    shop, runs = variables.shop, variables.runs
    for job in shop.jobs:
        if job.routes:
            variables.require("one_route", (job.id,), sum(map(runs, job.routes)) == 1)
    for index, operation in enumerate(shop.operations):
        key = variables.keys[index]
        if operation.route is not None and operation.route != index:
            variables.require("runs_with_route", key, runs(index) == runs(operation.route))
        if operation.skip is not None:
            slack = shop.jobs[operation.job].release - variables.start[index]
            variables.require_unless("stays_unless_run", key, slack, runs(index))
            # On a grid, work beyond its end may take any time.
            slack = variables.start[index] - variables.end[index]
            variables.require_unless("no_time_unless_run", key, slack, runs(index))
