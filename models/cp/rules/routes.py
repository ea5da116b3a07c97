"""A job runs one of its routes. What is not run stays at the job's release, and takes no time."""

from ortools.sat.python.cp_model import LinearExpr

from ..variables import Variables


def add(variables: Variables) -> None:
    shop, model, skipped = variables.shop, variables.model, variables.skipped
    for job in shop.jobs:
        if job.routes:
            model.add(LinearExpr.sum(list(map(skipped, job.routes))) == len(job.routes) - 1)
    for index, operation in enumerate(shop.operations):
        if operation.route not in (None, index):
            assert operation.route is not None
            model.add(skipped(index) == skipped(operation.route))
        if operation.skip is not None:
            release = shop.jobs[operation.job].release
            model.add(variables.start[index] == release).only_enforce_if(skipped(index))
