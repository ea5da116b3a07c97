"""A shop as a PyJobShop model, stated through its modelling interface alone."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import permutations
from typing import Any

import pyjobshop

from shopwright.instances.rota import Rota
from shopwright.instances.shop import Plan, Shop, ShopJob, ShopOperation

from .peer_limits import WEIGHTS, choices, job_weights, may_pause, start_window


def _is_optional(operation: ShopOperation) -> bool:
    return operation.skip is not None and len(operation.modes) > 1


class PeerModel:
    """For a shop without `obstacles`. It minimises the first objective, in the shop's unit."""

    def __init__(self, shop: Shop) -> None:
        self.shop, self.model = shop, pyjobshop.Model()
        # A task that may be left out is optional, and needs no mode for that.
        skips = {operation.skip for operation in shop.operations if _is_optional(operation)}
        modes = (number for number in range(len(shop.modes)) if number not in skips)
        self.choices = [choice for number in modes for choice in choices(shop, number)]
        self.tasks: list[Any] = []
        weights: Counter[str] = Counter()
        for term in shop.terms(shop.objectives[0]):
            weights.update(dict.fromkeys(WEIGHTS[term.name], term.weight))
        self.model.set_objective(**weights)
        counts_earliness = "weight_total_earliness" in weights
        (late_weights,) = job_weights(shop) or [(1,) * len(shop.jobs)]
        for job, weight in zip(shop.jobs, late_weights, strict=True):
            self._add_job(job, min(weight, job.earliness_weight) if counts_earliness else weight)
        self._add_modes()
        self._add_changeovers()
        for operation, task in zip(shop.operations, self.tasks, strict=True):
            for after in operation.successors:
                self._add_arc(operation, task, after)
        if counts_earliness:
            for job in shop.jobs:
                self._add_rest_of_weight(job)

    def plan(self, solution: Any) -> Plan:
        tasks = solution.tasks[: len(self.tasks)]
        chosen = [
            self.choices[task.mode] if task.present else next(choices(self.shop, op.modes[-1]))
            for op, task in zip(self.shop.operations, tasks, strict=True)
        ]
        modes, staff = [choice.mode for choice in chosen], [choice.staff for choice in chosen]
        return Plan(modes, [task.start for task in tasks], range(len(tasks)), staff)

    def _add_job(self, job: ShopJob, weight: int) -> None:
        shop = self.shop
        deadline = pyjobshop.MAX_VALUE if job.deadline is None else job.deadline
        if shop.pauses:  # shifts are spelt out only so far
            deadline = min(deadline, shop.horizon)
        peer_job = self.model.add_job(weight, job.release, deadline, job.due or 0)
        for number in job.operations:
            operation = shop.operations[number]
            is_run = operation.skip is None or _is_optional(operation)
            task = self.model.add_task(
                peer_job,
                allow_idle=operation.blocking and bool(operation.successors),
                allow_breaks=may_pause(shop, number),
                optional=_is_optional(operation),
                **(start_window(operation) if is_run else {}),
            )
            self.tasks.append(task)
        if job.routes:
            self.model.add_select_exactly_one([self.tasks[route] for route in job.routes])
        for route in job.routes:
            members = [self.tasks[n] for n in job.operations if shop.operations[n].route == route]
            self.model.add_select_all_or_none(members)

    def _add_arc(self, operation: ShopOperation, task: Any, after: int) -> None:
        move, wait = operation.transfer_time, self.shop.operations[after].max_wait
        if operation.blocking or wait == 0:
            self.model.add_end_at_start(task, self.tasks[after], move)
            return
        self.model.add_end_before_start(task, self.tasks[after], move)
        if wait is not None:
            self.model.add_start_before_end(self.tasks[after], task, -move - wait)

    def _add_rest_of_weight(self, job: ShopJob) -> None:
        """A job has one weight for early and late, so a milestone carries the difference.

        It is due with the job, and the job can push it only to the side that weighs more.
        """
        if rest := job.tardiness_weight - job.earliness_weight:
            milestone = self.model.add_task(self.model.add_job(abs(rest), due_date=job.due))
            self.model.add_mode(milestone, [], 0)
            for last in map(self.tasks.__getitem__, job.last_operations):
                self.model.add_end_before_end(*(last, milestone) if rest > 0 else (milestone, last))

    def _add_modes(self) -> None:
        shop, model = self.shop, self.model
        self.machines = [self._machine(number) for number in range(len(shop.machines))]
        resources = [self._resource(number) for number in range(len(shop.resources))]
        stocks = [model.add_consumable(material.stock) for material in shop.materials]
        for choice in self.choices:
            mode = shop.modes[choice.mode]
            held = [(resources[number], amount) for number, amount in choice.held.items()]
            held += [(stocks[number], amount) for number, amount in mode.consumes]
            if machine := self.machines[mode.machine]:
                held.append((machine, mode.demand))
            demands = [0 if isinstance(one, pyjobshop.Machine) else amount for one, amount in held]
            task = self.tasks[mode.operation]
            model.add_mode(task, [one for one, _ in held], mode.duration, demands)

    def _machine(self, number: int) -> Any:
        """None for one that never holds anything up, as in a project."""
        machine = self.shop.machines[number]
        breaks = self._breaks(machine.clock, [(0, machine.ready), *machine.downtime])
        if machine.one_at_a_time:
            return self.model.add_machine(breaks)
        demand = sum(mode.demand for mode in self.shop.modes if mode.machine == number)
        binds = breaks or demand > machine.capacity
        return self.model.add_renewable(machine.capacity, breaks) if binds else None

    def _resource(self, number: int) -> Any:
        """One that is only ever held whole is a machine, for which it has stronger reasoning."""
        capacity = self.shop.resource_capacities[number]
        breaks = self._breaks(self.shop.resources[number].clock)
        if all(choice.held.get(number, capacity) == capacity for choice in self.choices):
            return self.model.add_machine(breaks)
        return self.model.add_renewable(capacity, breaks)

    def _breaks(self, clock: int, closed: Iterable[tuple[int, int]] = ()) -> list[tuple[int, int]]:
        is_open = self.shop.clocks[clock] & Rota.of_periods(((*span, 0) for span in closed), 1)
        pieces = is_open.pieces(0, self.shop.horizon)
        return [(int(start), int(end)) for start, end, works in pieces if not works]

    def _add_changeovers(self) -> None:
        shop = self.shop
        visitors: dict[int, set[int]] = defaultdict(set)
        for mode in shop.modes:
            if shop.changeovers or shop.machines[mode.machine].changeovers:
                visitors[mode.machine].add(mode.operation)
        for machine, operations in visitors.items():
            for pair in permutations(sorted(operations), 2):
                if time := shop.changeover(machine, *(shop.operations[n].family for n in pair)):
                    tasks = map(self.tasks.__getitem__, pair)
                    self.model.add_setup_time(self.machines[machine], *tasks, time)
