"""A plan with all that follows from it, from which every variable's value can be read."""

from itertools import pairwise

from ...instances.shop import Plan, Shop
from .successions import NOBODY
from .teams import posts_of


class Placement:
    def __init__(self, shop: Shop, plan: Plan) -> None:
        plan = _with_skipped_at_release(shop, plan)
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
        self.leaders, self.changeovers = shop.leaders_of(plan), shop.changeovers_of(plan)
        for machine, sequence in enumerate(self.sequences):
            turns = [index for index in sequence if self.leaders[index] == index]
            self.neighbours.update((machine, *pair) for pair in pairwise([NOBODY, *turns, NOBODY]))
        self.completions = shop.completions(plan)
        self.leaves = list(self.ends)  # a leader stays until its whole load has left
        for index, operation in enumerate(shop.operations):
            for after in operation.successors if operation.blocking else ():
                if not any(shop.runs(plan, other) for other in shop.unless.get((index, after), ())):
                    for holder in (index, self.leaders[index]):
                        taken = self._taken_over(shop, index, after)
                        self.leaves[holder] = max(self.leaves[holder], taken)

    def _taken_over(self, shop: Shop, before: int, after: int) -> int:
        one, other, time = shop.modes[self.modes[before]], shop.modes[self.modes[after]], 0
        if one.machine == other.machine:
            time = self.changeovers[after]
        clock = shop.clocks[shop.machines[one.machine].clock]
        return int(clock.before(self.starts[after], time)) - shop.move(one, other)


def _with_skipped_at_release(shop: Shop, plan: Plan) -> Plan:
    """That is where the model keeps what is not run."""
    starts = [
        start if shop.runs(plan, index) else shop.jobs[shop.operations[index].job].release
        for index, start in enumerate(plan.starts)
    ]
    return plan._replace(starts=starts)
