"""One thread's searches, set up by hand."""

import numpy as np

from shopwright.heuristics.memetic.building.construction import Builder
from shopwright.heuristics.memetic.improver import Improver
from shopwright.heuristics.memetic.solution import Goal, levels_of
from shopwright.heuristics.timing.converting import to_arrays
from shopwright.instances.shop.indexing import index_problem
from shopwright.validation.checker import check


def set_up(problem, seed):
    shop = index_problem(problem)
    improver = Improver(Builder(to_arrays(shop)), np.random.default_rng(seed))
    priorities = levels_of(shop)
    goal = Goal(priorities, priorities[0])
    return shop, improver, goal, next(improver.build(goal, 1))


def verified(shop, solution):
    return check(shop.problem, shop.to_schedule(solution.to_plan()))
