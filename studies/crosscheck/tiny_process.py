"""Give a tiny problem ovens, materials, waiting limits, blocking and routes."""

from dataclasses import replace
from fractions import Fraction
from random import Random

from ...instances.numbers import Number
from ...instances.problem import Job, Machine, Material, Mode, Operation, Problem

RULES = ("batching", "materials", "max_wait", "blocking", "start_limits", "routes")

_MATERIALS = ("steel", "paint")


class ProcessDice:
    """`unit` is the problem's step of time."""

    def __init__(self, random: Random, unit: Number) -> None:
        self.random, self.unit = random, unit
        share = random.choice((0.2, 0.5, 0.8))
        self.rules = {rule for rule in RULES if random.random() < share} | {random.choice(RULES)}
        self.materials = _MATERIALS[: random.choice((1, 1, 2))] if self.has("materials") else ()
        # Only operations of one family and length can share a load.
        self.baking = self.time(2, 4)
        self.ovens: set[str] = set()
        self.baked_family: str | None = None

    def has(self, rule: str, chance: float = 1.0) -> bool:
        return rule in self.rules and self.random.random() < chance

    def time(self, low: int, high: int) -> Number:
        return self.random.randint(low, high) * self.unit

    def added_to(self, problem: Problem) -> Problem:
        can_queue = min(map(len, (problem.machines, problem.jobs, problem.jobs[0].operations))) > 1
        if can_queue and (self.has("blocking", 0.8) or self.has("max_wait", 0.5)):
            problem = self.with_a_queue(problem)
        chances = zip(problem.machines, (1.0, 0.3, 0.3), strict=False)
        self.ovens = {machine.id for machine, chance in chances if self.has("batching", chance)}
        self.baked_family = problem.jobs[0].operations[0].family
        jobs = [self.job(job) for job in problem.jobs]
        return replace(
            problem,
            machines=[self.machine(machine) for machine in problem.machines],
            jobs=jobs,
            materials=[self.material(name, jobs) for name in self.materials],
        )

    def with_a_queue(self, problem: Problem) -> Problem:
        """The first job waits for the second machine, while the others need the first.

        Left to chance, a lot rarely has to wait where that is in anyone's way.
        """
        first, second, *others = problem.machines
        jobs = []
        for number, job in enumerate(problem.jobs):
            steps = list(job.operations)
            if number:
                steps[0] = self.only_on(steps[0], first, self.time(6, 8))
            else:
                steps[0] = replace(steps[0], blocking=self.has("blocking"), transfer_time=0)
                steps[1] = replace(steps[1], max_wait=0 if self.has("max_wait", 0.4) else None)
                steps[0] = self.only_on(
                    steps[0], first, self.random.choice((0, 1, 1, 1, 2)) * self.unit
                )
                steps[1] = replace(self.only_on(steps[1], second, self.time(2, 4)), after=None)
            jobs.append(replace(job, operations=steps, after=(), release=0))
        # Each of these would often let the lot wait elsewhere, or at no cost.
        rivals = ("routes", "batching", "start_limits", "materials", "max_wait")
        self.rules -= {rule for rule in rivals if self.random.random() < 0.5}
        first = replace(first, capacity=min(first.capacity, Fraction(3, 2)))
        late = replace(second, ready=first.ready + self.time(4, 5))
        objective = [self.random.choice(("makespan", "flow_time")), *problem.objective[1:]]
        return replace(
            problem,
            machines=[first, late, *others],
            jobs=jobs,
            objective=list(dict.fromkeys(objective)),
        )

    def only_on(self, operation: Operation, machine: Machine, time: Number) -> Operation:
        mode = replace(operation.modes[0], machine=machine.id, time=0, setup=time, demand=1)
        return replace(operation, modes=[mode], fixed=None)

    def machine(self, machine: Machine) -> Machine:
        if machine.id not in self.ovens:
            return machine
        capacities: tuple[Number, ...] = (1, 2, 2, 2, 3, Fraction(5, 2))
        return replace(machine, batching=True, capacity=self.random.choice(capacities))

    def material(self, name: str, jobs: list[Job]) -> Material:
        """About enough for each operation's first mode, so that time and choices decide."""
        random = self.random
        firsts = [(job.quantity, step.modes[0]) for job in jobs for step in job.operations]
        taken = sum(pieces * mode.consumes.get(name, 0) for pieces, mode in firsts)
        made = sum(pieces * mode.produces.get(name, 0) for pieces, mode in firsts)
        bought = max(0, taken - random.choice((0, 0, made)) + random.choice((0, 0, 0, 1, 2, -1)))
        stock = min(bought, random.randint(0, 3))
        early = min(bought - stock, random.randint(0, 3))
        receipts = [(self.time(0, 5), early), (self.time(4, 12), bought - stock - early)]
        return Material(name, stock=stock, receipts=[one for one in receipts if one[1]])

    def job(self, job: Job) -> Job:
        has_routes = len(job.operations) > 1 and self.has("routes", 0.8)
        routes = [self.random.choice(("make", "buy", None)) for _ in job.operations]
        if self.random.random() < 0.9:
            one, other = self.random.sample(range(len(routes)), 2) if has_routes else (0, 0)
            routes[one], routes[other] = "make", "buy"
        operations = [
            replace(self.operation(step, job.quantity), route=route if has_routes else None)
            for step, route in zip(job.operations, routes, strict=True)
        ]
        return replace(job, operations=operations)

    def operation(self, operation: Operation, quantity: int) -> Operation:
        is_baked = any(mode.machine in self.ovens for mode in operation.modes)
        earliest = self.time(1, 8) if self.has("start_limits", 0.3) else None
        latest = (earliest or 0) + self.time(0, 16) if self.has("start_limits", 0.25) else None
        return replace(
            operation,
            modes=[self.mode(mode, quantity) for mode in operation.modes],
            family=self.baked_family
            if is_baked and self.has("batching", 0.7)
            else operation.family,
            earliest_start=earliest,
            latest_start=latest,
            max_wait=self.random.choice((0, 0, 1, 3)) * self.unit
            if self.has("max_wait", 0.6)
            else operation.max_wait,
            blocking=operation.blocking or self.has("blocking", 0.7),
        )

    def mode(self, mode: Mode, quantity: int) -> Mode:
        if mode.machine in self.ovens and self.has("batching", 0.75):
            time = self.unit if quantity * self.unit <= self.baking else 0
            mode = replace(mode, time=time, setup=self.baking - quantity * time)
        return replace(mode, consumes=self.amounts(0.45), produces=self.amounts(0.25))

    def amounts(self, chance: float) -> dict[str, Number]:
        amounts: tuple[Number, ...] = (0, 1, 1, 1, 2, Fraction(1, 2))
        names = [name for name in self.materials if self.has("materials", chance)]
        return {name: self.random.choice(amounts) for name in names}
