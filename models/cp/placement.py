"""A plan with all that follows from it, from which every variable's value can be read."""

from itertools import pairwise

from ...instances.shop import Plan, Shop
from .successions import NOBODY, changeover_between
from .teams import posts_of


class Placement:
    def __init__(self, shop: Shop, plan: Plan) -> None:
        self.modes, self.starts = plan.modes, plan.starts
        self.ends = shop.ends(plan)
        self.staff = list(map(plan.staff_of, range(len(plan.modes))))
        self.posts = {
            (index, post): person
            for index, people in enumerate(plan.staff)
            for post, person in zip(posts_of(shop.modes[plan.modes[index]]), people, strict=True)
        }
        self.order = sorted(plan.order, key=lambda index: (self.starts[index], self.ends[index]))
        self.sequences: list[list[int]] = [[] for _ in shop.machines]
        for index in self.order:
            self.sequences[shop.modes[plan.modes[index]].machine].append(index)
        self.neighbours: set[tuple[int, int, int]] = set()
        self.changeovers = [0] * len(plan.modes)
        for machine, sequence in enumerate(self.sequences):
            for before, after in pairwise([NOBODY, *sequence, NOBODY]):
                self.neighbours.add((machine, before, after))
                if after != NOBODY:
                    self.changeovers[after] = changeover_between(shop, machine, before, after)
        self.completions = [
            max(self.ends[i] + shop.operations[i].transfer_time for i in job.last_operations)
            for job in shop.jobs
        ]
