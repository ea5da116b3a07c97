"""A machine shop with shifts, operators chosen by skill, a crew of setters and due dates.

Every machine, at least one operator of each skill and the setters share the early shift, and no
rule sets a latest time. So running one operation after another always gives a schedule.
"""

from math import isqrt

from ..calendar import Calendar, Shift
from ..problem import Job, Machine, Mode, Operation, Problem, Resource
from ..working_week import WEEKDAYS
from .dice import Dice

_WORKDAYS = WEEKDAYS[:5]
_HOURS = {
    "early": ("06:00-10:00", "10:30-14:00"),
    "late": ("14:00-18:00", "18:30-22:00"),
    "both": ("06:00-10:00", "10:30-18:00", "18:30-22:00"),
}
_CALENDAR = Calendar(
    "2027-01-04",  # a Monday
    shifts={name: Shift(hours=dict.fromkeys(_WORKDAYS, spans)) for name, spans in _HOURS.items()},
)
_SKILLS = ("turning", "milling", "drilling", "grinding")
_FAMILIES = ("steel", "stainless", "aluminium", "brass", "cast iron")
_SETTERS = "setters"
_MACHINES_PER_SETTER = 4
_STEPS_PER_ORDER = 4
_LONGEST_CHANGEOVER = 45


def shifts_problem(dice: Dice, operations: int, machines: int | None) -> Problem:
    count = machines or max(len(_SKILLS), isqrt(operations))
    skill_of = {f"M{n + 1}": _SKILLS[n % len(_SKILLS)] for n in range(count)}
    groups = {
        skill: [name for name in skill_of if skill_of[name] == skill] for skill in _SKILLS[:count]
    }
    shop = [Machine(name, shift=dice.pick(("early", "both", "both"))) for name in skill_of]
    lengths = dice.split(operations, max(1, operations // _STEPS_PER_ORDER))
    routes = [_route(dice, length, groups) for length in lengths]
    quantities = [dice.between(5, 30) for _ in routes]
    works = list(map(_work, routes, quantities))
    shop_time = sum(works) // count
    early = _CALENDAR.shift_clock("early")
    jobs = [
        Job(
            f"order{index + 1}",
            route,
            quantity=quantity,
            due=early.after(0, dice.due_date(work, shop_time)),
            tardiness_weight=dice.between(1, 3),
        )
        for index, (route, quantity, work) in enumerate(zip(routes, quantities, works, strict=True))
    ]
    setters = 1 + count // _MACHINES_PER_SETTER
    crew = Resource(_SETTERS, crew={"early": setters, "late": (setters + 1) // 2})
    return Problem(
        shop,
        jobs,
        objective=("tardiness",),
        resources=[*_operators(dice, shop, skill_of, list(groups)), crew],
        changeovers={
            family: {to: dice.between(10, _LONGEST_CHANGEOVER) for to in _FAMILIES if to != family}
            for family in _FAMILIES
        },
        calendar=_CALENDAR,
    )


def _route(dice: Dice, length: int, groups: dict[str, list[str]]) -> list[Operation]:
    family = dice.pick(_FAMILIES)
    return [
        Operation(
            f"o{step + 1}",
            [_mode(dice, name, skill) for name in dice.some(groups[skill], dice.between(1, 3))],
            family=family,
        )
        for step, skill in enumerate(dice.dealt(dice.some(list(groups), length), length))
    ]


def _mode(dice: Dice, machine: str, skill: str) -> Mode:
    time, setup = dice.between(2, 9), dice.between(10, 30)
    return Mode(machine, time, setup=setup, needs=[skill], setup_uses={_SETTERS: 1})


def _work(route: list[Operation], quantity: int) -> int:
    """Working time enough for the order alone."""
    fastest = (min(mode.setup + quantity * mode.time for mode in step.modes) for step in route)
    return int(sum(fastest))


def _operators(
    dice: Dice, shop: list[Machine], skill_of: dict[str, str], skills: list[str]
) -> list[Resource]:
    """Somewhat fewer than the machines that run, so that people are a bottleneck too."""
    posts = [("early", skill) for skill in skills]
    posts += [("early", skill_of[machine.id]) for machine in shop[len(skills) :] if _manned(dice)]
    posts += [("late", skill_of[m.id]) for m in shop if m.shift == "both" and _manned(dice)]
    return [
        Resource(f"operator{n + 1}", 1, shift=shift, skills=sorted({skill, dice.pick(skills)}))
        for n, (shift, skill) in enumerate(posts)
    ]


def _manned(dice: Dice) -> bool:
    return dice.between(1, 4) > 1
