"""Which search a problem gets."""

from collections.abc import Mapping
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ...instances.objectives import OBJECTIVES
from ..records import NEVER, Table, readable
from ..timing.arrays import BY_JOB, JobCost, Part, ShopArrays, is_plain
from .settings import LEAST_LINE, MOST_BACKFLOW
from .solution import Goal


class JobsBy(Enum):
    """What makes a job urgent in the first schedules."""

    WORK_LEFT = auto()
    DUE_DATE = auto()
    APPARENT_COST = auto()


class ModesBy(Enum):
    SOONEST_END = auto()
    EVEN_BOTTLENECKS = auto()
    EVEN_MACHINES = auto()
    LEAST_COST = auto()


class Strategy(NamedTuple):
    jobs_by: JobsBy
    modes_by: ModesBy
    is_a_path: bool = False  # the tabu search takes it; everything else is annealed


STRATEGIES: Mapping[str, Strategy] = {
    "makespan": Strategy(JobsBy.WORK_LEFT, ModesBy.EVEN_BOTTLENECKS, is_a_path=True),
    "flow_time": Strategy(JobsBy.APPARENT_COST, ModesBy.SOONEST_END),
    "tardiness": Strategy(JobsBy.APPARENT_COST, ModesBy.SOONEST_END),
    "max_tardiness": Strategy(JobsBy.DUE_DATE, ModesBy.SOONEST_END, is_a_path=True),
    "earliness_tardiness": Strategy(JobsBy.DUE_DATE, ModesBy.SOONEST_END),
    "max_workload": Strategy(JobsBy.WORK_LEFT, ModesBy.EVEN_MACHINES),
    "total_workload": Strategy(JobsBy.WORK_LEFT, ModesBy.LEAST_COST),
    "late_jobs": Strategy(JobsBy.APPARENT_COST, ModesBy.SOONEST_END),
    "changeover_time": Strategy(JobsBy.WORK_LEFT, ModesBy.SOONEST_END),
    "cost": Strategy(JobsBy.WORK_LEFT, ModesBy.LEAST_COST),
}


def parts_of(shop: ShopArrays, level: int) -> list[Part]:
    return [part for part in readable(shop.parts) if part.level == level]


def costs_of(shop: ShopArrays, part: Part) -> Table[JobCost]:
    return shop.job_costs[part.first_cost : part.first_cost + len(shop.jobs)]


def is_makespan(shop: ShopArrays, part: Part) -> bool:
    """Whether a part that counts jobs is just their last completion."""
    costs = costs_of(shop, part)
    return bool(not part.is_sum and costs["late"].all() and not costs["target"].any())


def wants_makespan(shop: ShopArrays, goal: Goal) -> bool:
    part, *others = parts_of(shop, goal.focus)
    return not (others or goal.caps) and part.counts == BY_JOB and is_makespan(shop, part)


def is_only_linked(shop: ShopArrays) -> bool:
    """Whether it is a plain job shop but for blocking and waiting limits."""
    process = shop.process
    if not process or not process.has_links or process.has_more or len(process.flows):
        return False
    has_rules = process.others.links or process.others.windows or process.others.pools
    has_more = shop.machines["max_load"].min() < NEVER or shop.operations["transfer_time"].any()
    return bool(shop.modes["duration"].all() and not (has_rules or has_more))


def name_of(part: Part) -> str:
    return list(OBJECTIVES)[part.objective]


def suits_tabu(shop: ShopArrays, goal: Goal) -> bool:
    """Whether the goal is the length of the longest path, and the graph holds every rule."""
    part, *others = parts_of(shop, goal.focus)
    is_a_path = STRATEGIES[name_of(part)].is_a_path and not (others or goal.caps)
    return is_a_path and not (shop.has.pools or shop.hours)


def suits_line(shop: ShopArrays, goal: Goal) -> bool:
    """Whether jobs flow through stages of equal machines, and the goal wants them done early."""
    part, *others = parts_of(shop, goal.focus)
    if others or goal.caps or part.counts != BY_JOB or shop.has.earliness or not is_plain(shop):
        return False
    first_modes, durations = shop.operations["first_mode"].astype(int), shop.modes["duration"]
    are_equal = np.minimum.reduceat(durations, first_modes) == np.maximum.reduceat(
        durations, first_modes
    )
    if (
        len(shop.jobs) < LEAST_LINE
        or not are_equal.all()
        or shop.machines["max_load"].min() < NEVER
    ):
        return False
    # A stage's place in the line is how far through their jobs its operations are, on average.
    stages = np.minimum.reduceat(shop.modes["machine"], first_modes)
    jobs, steps = shop.operations["job"], np.arange(len(stages))
    first, stop = shop.jobs["first_operation"][jobs], shop.jobs["stop_operation"][jobs]
    way = (
        np.bincount(stages, (steps - first + 0.5) / (stop - first))[stages]
        / np.bincount(stages)[stages]
    )
    goes_back = way[shop.arcs["target"]] <= way[shop.arcs["source"]]
    return bool(goes_back.sum() <= MOST_BACKFLOW * len(goes_back))


def way_back_to_cap(shop: ShopArrays, goal: Goal) -> Goal | None:
    """The goal of a tabu search that brings a solution within the first cap, if one can."""
    for level, cap in goal.caps.items():
        first = Goal(goal.priorities, level, enough=cap)
        return first if suits_tabu(shop, first) else None
    return None
