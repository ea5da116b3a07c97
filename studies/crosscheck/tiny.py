"""Seeded problems of two to six operations that mix every rule and objective."""

from fractions import Fraction
from random import Random

from ...instances.numbers import Number
from ...instances.problem import Fixed, Job, Machine, Mode, Operation, Problem, Resource, TimeTable
from . import tiny_hours, tiny_process

FAMILIES = ("red", "green", "blue")
PLANTS = ("north", "south")
TIME_OBJECTIVES = (
    "makespan",
    "flow_time",
    "tardiness",
    "max_tardiness",
    "earliness_tardiness",
    "max_workload",
    "total_workload",
)

# Each problem draws its own rules, so that a rule is met both alone and among others.
_RULES = (
    "lots",
    "plants",
    "transport",
    "transfer_time",
    "changeovers",
    "ready",
    "max_load",
    "capacity",
    "resources",
    "downtime",
    "release",
    "deadline",
    "fixed",
    "graph",
    "feeding",
    "zero",
)
_OFTEN_FATAL = ("max_load", "deadline", "fixed")

_SIZES = ((2,), (4,), (1, 2), (1, 1, 1), (2, 2), (3, 1), (2, 1, 1), (3, 2), (2, 2, 1), (3, 3))
# A load needs several jobs, and a wait or a route several steps.
_PROCESS_SIZES = ((3,), (1, 1, 1), (2, 1), (2, 2), (2, 2), (3, 1), (2, 1, 1), (3, 2), (2, 2, 1))
_SHIFTS_WITH_PROCESS = 0.3  # of the usual share: brute force then tries every start in a week


def tiny_problem(seed: int, *, hours: bool = False, process: bool = False) -> Problem:
    """The same problem for the same seed. About one in five has no schedule.

    With `hours`, it also draws shifts, people and weighted sums, and with `process` ovens,
    materials, waiting limits and routes. With either it has at most five operations.
    """
    dice, name = _Dice(seed), f"tiny-{seed}"
    if process:
        # All rules together would leave few problems a schedule.
        dice.rules -= {rule for rule in _OFTEN_FATAL if dice.random() < 0.4}
    if hours:
        problem = _with_hours(dice, name, process)
    else:
        problem = dice.problem(name, _PROCESS_SIZES if process else _SIZES)
    return tiny_process.ProcessDice(dice, dice.unit).added_to(problem) if process else problem


def crosschecked_problem(seed: int) -> Problem:
    return tiny_problem(seed, hours=seed % 2 == 1, process=seed % 6 > 1)


def _with_hours(dice: "_Dice", name: str, process: bool) -> Problem:
    share = dice.choice((0.3, 0.5, 0.8))
    rules = {rule for rule in tiny_hours.RULES if dice.random() < share}
    if process and dice.random() > _SHIFTS_WITH_PROCESS:
        rules.discard("shifts")
    if "shifts" in rules:
        dice.unit = 1
    if "setters" in rules and dice.random() < 0.7:
        dice.rules.add("changeovers")
    problem = dice.problem(name, _PROCESS_SIZES[:-2] if process else _SIZES[:-1])
    return tiny_hours.HoursDice(dice, rules, dice.unit).added_to(problem)


class _Dice(Random):
    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        share = self.choice((0.25, 0.5, 0.8))
        self.rules = {rule for rule in _RULES if self.random() < share}
        if self.random() < 0.3:
            self.rules.add("changeovers")
        self.unit = self.one_of(1, 1, 1, 1, Fraction(1, 2), Fraction(1, 8), Fraction(1, 1000))
        self.machine_ids = [f"M{n}" for n in range(1, self.choice((1, 2, 2, 2, 3, 3)) + 1)]

    def has(self, rule: str, chance: float = 1.0) -> bool:
        return rule in self.rules and self.random() < chance

    def one_of(self, *numbers: Number) -> Number:
        return self.choice(numbers)

    def time(self, low: int, high: int) -> Number:
        return self.randint(low, high) * self.unit

    def problem(self, name: str, sizes: tuple[tuple[int, ...], ...]) -> Problem:
        machines = [self.machine(machine) for machine in self.machine_ids]
        job_sizes = self.choice(sizes)
        objective = self.sample(TIME_OBJECTIVES, self.choice((1, 1, 2, 2, 3)))
        if "earliness_tardiness" not in objective and self.random() < 0.15:
            objective[0] = "earliness_tardiness"
        crew = Resource("crew", self.one_of(2, 2, 3, Fraction(5, 2)))
        return Problem(
            machines,
            [self.job(number, size) for number, size in enumerate(job_sizes, 1)],
            name=name,
            objective=objective,
            resources=[crew, Resource("crane", 1)] if self.has("resources") else [],
            transport=self.transport(machines),
            changeovers=self.changeovers(0.8),
            changeovers_attached=self.has("changeovers", 0.5),
            penalty_period=self.one_of(1, 1, 3, 8, Fraction(1, 2)),
        )

    def changeovers(self, density: float) -> TimeTable:
        """Short and long entries side by side break the triangle inequality."""
        if not self.has("changeovers"):
            return {}
        return {
            family: {
                following: self.choice((0, 0, 1, 2, 5, 6)) * self.unit
                for following in FAMILIES
                if self.random() < density
            }
            for family in FAMILIES
        }

    def transport(self, machines: list[Machine]) -> TimeTable:
        plants = sorted({machine.plant for machine in machines if machine.plant})
        table = {plant: {other: self.time(0, 3) for other in plants} for plant in plants}
        for machine in self.machine_ids:
            if self.has("transport"):
                targets = [other for other in self.machine_ids if self.random() < 0.6]
                table[machine] = {other: self.time(0, 3) for other in targets}
        return table

    def machine(self, name: str) -> Machine:
        periods = [self.time(0, 9) for _ in range(2) if self.has("downtime", 0.6)]
        return Machine(
            name,
            plant=self.choice(PLANTS) if self.has("plants", 0.9) else None,
            ready=self.time(1, 4) if self.has("ready", 0.6) else 0,
            max_load=self.time(4, 16) if self.has("max_load", 0.5) else None,
            capacity=self.one_of(2, 3, Fraction(3, 2)) if self.has("capacity", 0.5) else 1,
            changeovers=self.changeovers(0.4) if self.random() < 0.4 else {},
            initial_family=self.choice(FAMILIES) if self.has("changeovers", 0.5) else None,
            downtime=[(start, start + self.time(0, 3)) for start in periods],
        )

    def job(self, number: int, size: int) -> Job:
        quantity = self.randint(2, 3) if self.has("lots", 0.7) else 1
        return Job(
            f"J{number}",
            [self.operation(step, quantity) for step in range(1, size + 1)],
            quantity=quantity,
            transfer_batch=self.choice((1, 1, 2, 3)) if self.has("lots", 0.8) else None,
            release=self.time(1, 5) if self.has("release", 0.6) else 0,
            deadline=self.time(3 + 2 * size, 14 + 5 * size) if self.has("deadline", 0.5) else None,
            due=self.time(1, 8 + 3 * size) if self.random() < 0.85 else None,
            tardiness_weight=self.one_of(0, 1, 1, 2, 3, Fraction(3, 2)),
            earliness_weight=self.one_of(0, 1, 1, 2, 4, Fraction(1, 4)),
            after=[f"J{other}" for other in range(1, number) if self.has("feeding", 0.5)],
        )

    def operation(self, step: int, quantity: int) -> Operation:
        count = min(self.choice((1, 2, 2)), len(self.machine_ids))
        machines = self.sample(self.machine_ids, count)
        earlier = [f"O{other}" for other in range(1, step) if self.random() < 0.5]
        return Operation(
            f"O{step}",
            [self.mode(machine, quantity) for machine in machines],
            after=earlier if self.has("graph", 0.8) else None,
            family=self.choice(FAMILIES) if self.has("changeovers", 0.9) else None,
            transfer_time=self.time(1, 2) if self.has("transfer_time", 0.5) else 0,
            fixed=Fixed(machines[0], self.time(step, 7 * step))
            if self.has("fixed", 0.15)
            else None,
        )

    def mode(self, machine: str, quantity: int) -> Mode:
        demands = (0, 1, 1, 1, 1, 1, 1, Fraction(1, 2), Fraction(1, 2), Fraction(3, 2))
        uses = {"crew": self.one_of(0, 1, 1, 2, Fraction(3, 2)), "crane": 1}
        return Mode(
            machine,
            0 if self.has("zero", 0.4) else self.time(1, 2 if quantity > 1 else 4),
            setup=self.time(1, 2) if self.has("lots", 0.3) else 0,
            demand=self.one_of(*demands) if self.has("capacity") else 1,
            uses={
                name: used
                for (name, used), chance in zip(uses.items(), (0.8, 0.25), strict=True)
                if self.has("resources", chance)
            },
        )
