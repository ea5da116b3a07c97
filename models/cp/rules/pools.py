"""Shared resources, and machines that run several operations at once."""

from ..variables import Variables


def add(variables: Variables) -> None:
    for pool in variables.scope.pools:
        variables.keep_going()
        intervals = [variables.interval(mode) for mode in pool.amounts]
        variables.model.add_cumulative(intervals, list(pool.amounts.values()), pool.capacity)
    for before, after in variables.scope.queued:
        variables.model.add(variables.start[after] >= variables.end[before])
