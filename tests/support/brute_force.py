"""Exact optima and fronts of tiny problems, by the cross-check's search."""

from operator import le

from shopwright.studies.crosscheck.brute_force import best_schedules
from shopwright.studies.crosscheck.reading import Reading


def brute_force(problem):
    """The optimal values in priority order, or None if there is no schedule."""
    return min(best_schedules(Reading(problem), no_worse=le), default=None)


def brute_force_front(problem):
    return set(best_schedules(Reading(problem)))
