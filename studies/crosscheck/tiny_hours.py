"""Give a tiny problem shifts, breaks, people, tools and the objectives that go with them."""

from dataclasses import replace
from datetime import datetime, timedelta
from fractions import Fraction
from random import Random
from typing import Any

from ...instances.calendar import Calendar, Shift
from ...instances.numbers import Number
from ...instances.objectives import OBJECTIVES
from ...instances.problem import Job, Mode, Operation, Problem, Resource
from ...instances.working_week import WEEKDAYS

RULES = ("breaks", "shifts", "levels", "tools", "staff", "setters", "unpausable", "twins")

_SKILLS = ("weld", "turn")
_MONDAY = datetime(2027, 1, 4)
_DAYS = (
    ["00:00-08:00"],
    ["04:00-16:00"],
    ["02:00-05:00", "06:00-12:00"],
    ["08:00-20:00"],
    ["22:00-06:00"],
    ["01:00-03:00", "04:00-07:00", "09:00-24:00"],
)
_PLANT_DAY = ["00:00-20:00"]  # which holds the first four of those days


class HoursDice:
    """`unit` is the problem's step of time. With shifts, it must be an hour."""

    def __init__(self, random: Random, rules: set[str], unit: Number) -> None:
        self.random, self.rules, self.unit = random, rules, unit
        # Transfer batches overlap only where the pauses are the same.
        self.common = self.own_hours()

    def has(self, rule: str, chance: float = 1.0) -> bool:
        return rule in self.rules and self.random.random() < chance

    def added_to(self, problem: Problem) -> Problem:
        resources = [self.resource(old.id, old.capacity) for old in problem.resources]
        if self.has("tools"):
            resources.append(self.resource("mould", 1, tool=True))
        if self.has("staff"):
            skills = self.random.choice(([_SKILLS], [_SKILLS[:1], _SKILLS], [_SKILLS, _SKILLS]))
            for name, own in zip(("ann", "bob"), skills, strict=False):
                size = self.random.choice((1, 1, 2))
                resources.append(self.resource(name, size, skills=own, tool=self.has("tools", 0.1)))
        if self.has("setters"):
            size = self.random.choice((1, 1, 1, 2))
            resources.append(self.resource("setter", size, tool=self.has("tools", 0.2)))
        names = [resource.id for resource in resources]
        return replace(
            problem,
            machines=[replace(machine, **self.hours()) for machine in problem.machines],
            jobs=[self.job(job, names) for job in problem.jobs],
            resources=resources,
            calendar=self.calendar() if self.has("shifts") else None,
            objective=list(dict.fromkeys(map(self.level, problem.objective))),
        )

    def level(self, old: str) -> str:
        random = self.random
        name = random.choice((old, old, random.choice(("late_jobs", "changeover_time", "cost"))))
        if random.random() < 0.6:
            return name
        return f"{name} + {random.choice((0.5, 1, 2, 3))}*{random.choice(list(OBJECTIVES))}"

    def period(self, earliest: int, latest: int) -> tuple[Number, Number]:
        start = self.random.randint(earliest, latest)
        return start * self.unit, (start + self.random.randint(1, 4)) * self.unit

    def own_hours(self) -> dict[str, Any]:
        return {
            "shift": self.random.choice(("one", "two")) if self.has("shifts", 0.8) else None,
            "breaks": [self.period(0, 14) for _ in range(3) if self.has("breaks", 0.6)],
        }

    def hours(self) -> dict[str, Any]:
        return self.random.choice(({}, self.common, self.common, self.own_hours()))

    def calendar(self) -> Calendar:
        random = self.random
        start = _MONDAY + timedelta(days=random.choice((0, 0, 4)), hours=random.choice((0, 0, 3)))
        stops = random.random() < 0.2

        def holidays() -> list[Any]:
            return [start.date() + timedelta(days=day) for day in (0, 1) if random.random() < 0.1]

        def shift() -> Shift:
            days = WEEKDAYS[: random.choice((5, 7, 7))]
            return Shift(
                hours=dict.fromkeys(days, random.choice(_DAYS[:4] if stops else _DAYS)),
                holidays=holidays(),
                overtime=[self.period(0, 20)] if random.random() < 0.3 else [],
            )

        shifts = {"one": shift(), "two": shift()}
        calendar = Calendar(start, unit="hour", holidays=holidays(), shifts=shifts)
        return replace(calendar, hours=dict.fromkeys(WEEKDAYS, _PLANT_DAY)) if stops else calendar

    def resource(self, name: str, capacity: Number | None, **fields: Any) -> Resource:
        random = self.random
        periods = [self.period(0, 4), self.period(8, 12)]
        levels = [(*at, random.choice((0, 0, 1, 3))) for at in periods if self.has("levels", 0.5)]
        fields |= self.hours()
        if self.has("shifts", 0.3):
            crew = {"one": random.choice((1, 2)), "two": random.choice((0, 1, 1, 2))}
            capacity, fields = None, fields | {"shift": None, "crew": crew}
        return Resource(name, capacity, levels=levels, **fields)

    def job(self, job: Job, resources: list[str]) -> Job:
        operations = [self.operation(operation, resources) for operation in job.operations]
        # Pauses make work take longer, and most problems should keep a schedule.
        deadline = job.deadline and job.deadline * self.random.choice((1, 2, 4))
        return replace(job, operations=operations, deadline=deadline)

    def operation(self, operation: Operation, resources: list[str]) -> Operation:
        modes = list(operation.modes)
        if self.has("twins", 0.5):
            slower = self.random.randint(0, 1) * self.unit
            modes[1:] = [replace(modes[0], time=modes[0].time + slower)]
        return replace(
            operation,
            modes=[self.mode(mode, resources) for mode in modes],
            pausable=not self.has("unpausable", 0.4),
        )

    def mode(self, mode: Mode, resources: list[str]) -> Mode:
        random = self.random
        setup_uses: dict[str, Number] = {}
        if self.has("setters", 0.8):
            # Now and then the setter is someone who also does other work.
            setup_uses["setter" if random.random() < 0.7 else random.choice(resources)] = 1
        people = random.choice((1, 1, 1, 2)) if self.has("staff", 0.6) else 0
        return replace(
            mode,
            setup=self.unit * random.randint(1, 2) if self.has("setters", 0.3) else mode.setup,
            uses={**mode.uses, "mould": 1} if self.has("tools", 0.5) else mode.uses,
            needs=random.choices(_SKILLS, k=people),
            setup_uses=setup_uses,
            cost=random.choice((0, 1, 2, 5, Fraction(3, 2))),
        )
