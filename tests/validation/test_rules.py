"""Each rule holds at its boundary, and is the only one broken a thousandth beyond it."""

from fractions import Fraction

import pytest

from shopwright.instances.problem import Fixed, Machine, Mode, Operation, Resource
from shopwright.instances.rules import RULES
from shopwright.validation import rules as checked
from shopwright.validation.checker import check
from tests.support.parts import job, rows, shop_with, step

TICK = Fraction(1, 1000)
TABLE = {"x": {"y": 3, "z": 20}, "y": {"x": 7, "z": 1}}
X, Y, Z = (job(name.upper(), step("a", family=name)) for name in "xyz")
X_FIRST = ("X/a", "M", 0, 4)
TWO_STEPS = job("J", step("a"), step("b", "N", family="y"))
A_FIRST = ("J/a", "M", 0, 4)
SET_UP_FOR_X = [Machine("M"), Machine("N", initial_family="x")]
TWO_PLANTS = [Machine("M", plant="P"), Machine("N", plant="Q")]
ATTACHED = {"changeovers": TABLE, "changeovers_attached": True}


def on(*jobs, **machine_fields):
    return shop_with(*jobs, machines=[Machine("M", **machine_fields)], changeovers=TABLE)


def lot(first_time, second_time):
    steps = step("a", time=first_time, setup=1, transfer_time=2), step("b", "N", second_time)
    return job("J", *steps, quantity=4, transfer_batch=1)


def broken(problem, *placements):
    return [violation.rule for violation in check(problem, rows(*placements)).violations]


# name: (rule, problem, other rows, the row that starts as early as it may)
EARLIEST = {
    "release": ("release", shop_with(job("J", release=5)), [], ("J/a", "M", 5, 9)),
    "ready": ("ready", on(ready=5), [], ("J/a", "M", 5, 9)),
    "pin": ("fixed", on(job("J", step("a", fixed=Fixed("M", 5)))), [], ("J/a", "M", 5, 9)),
    "one at a time": ("overlap", shop_with(X, Y), [X_FIRST], ("Y/a", "M", 4, 8)),
    "small demands do not share a plain machine": (
        "overlap",
        on(job("J", step("a", demand=0.5)), job("K", step("a", demand=0))),
        [A_FIRST],
        ("K/a", "M", 4, 8),
    ),
    "duration 0 takes its turn": (
        "overlap",
        on(job("J"), job("K", step("a", time=0))),
        [A_FIRST],
        ("K/a", "M", 4, 4),
    ),
    "changeover": ("changeover", on(X, Y), [X_FIRST], ("Y/a", "M", 7, 11)),
    "the machine's own changeover": (
        "changeover",
        on(X, Y, changeovers={"x": {"y": 1}}),
        [X_FIRST],
        ("Y/a", "M", 5, 9),
    ),
    "changeovers join direct neighbours only": (
        "changeover",
        on(X, Y, Z, changeovers={"y": {"x": 0}}),
        [X_FIRST, ("Y/a", "M", 7, 11)],
        ("Z/a", "M", 12, 16),
    ),
    "no family, no changeover": (
        "overlap",
        on(X, job("J"), Z),
        [X_FIRST, ("J/a", "M", 4, 8)],
        ("Z/a", "M", 8, 12),
    ),
    "first changeover": ("ready", on(Y, ready=5, initial_family="x"), [], ("Y/a", "M", 8, 12)),
    "after downtime": ("downtime", on(downtime=[(1, 9), (2, 3)]), [], ("J/a", "M", 9, 13)),
    "changeover after downtime": (
        "downtime",
        on(Y, initial_family="x", downtime=[(1, 9)]),
        [],
        ("Y/a", "M", 12, 16),
    ),
    "duration 0 in downtime": (
        "downtime",
        on(job("J", step("a", time=0)), downtime=[(1, 9)]),
        [],
        ("J/a", "M", 9, 9),
    ),
    "capacity": (
        "capacity",
        on(X, Y, Z, capacity=2),
        [X_FIRST, ("Y/a", "M", 1, 5)],
        ("Z/a", "M", 4, 8),
    ),
    "resource": (
        "resource",
        shop_with(
            job("J", step("a", uses={"R": 2})),
            job("K", step("a", "N", uses={"R": 0.001})),
            resources=[Resource("R", 2)],
        ),
        [A_FIRST],
        ("K/a", "N", 4, 8),
    ),
    "chain": ("precedence", shop_with(TWO_STEPS), [A_FIRST], ("J/b", "N", 4, 8)),
    "plant transport": (
        "precedence",
        shop_with(TWO_STEPS, machines=TWO_PLANTS, transport={"P": {"Q": 5}, "Q": {"P": 9}}),
        [A_FIRST],
        ("J/b", "N", 9, 13),
    ),
    "machine transport wins": (
        "precedence",
        shop_with(TWO_STEPS, machines=TWO_PLANTS, transport={"P": {"Q": 5}, "M": {"N": 0}}),
        [A_FIRST],
        ("J/b", "N", 4, 8),
    ),
    "no transport on one machine": (
        "precedence",
        shop_with(job("J", step("a", transfer_time=1), step("b")), transport={"M": {"M": 9}}),
        [A_FIRST],
        ("J/b", "M", 5, 9),
    ),
    "first batch": ("precedence", shop_with(lot(1, 5)), [("J/a", "M", 0, 5)], ("J/b", "N", 4, 24)),
    "last batch": ("precedence", shop_with(lot(5, 1)), [("J/a", "M", 0, 21)], ("J/b", "N", 20, 24)),
    "whole lot between plants": (
        "precedence",
        shop_with(lot(1, 5), machines=TWO_PLANTS),
        [("J/a", "M", 0, 5)],
        ("J/b", "N", 7, 27),
    ),
    "whole lot between jobs": (
        "precedence",
        shop_with(job("J", quantity=2, transfer_batch=1), job("K", step("a", "N"), after=["J"])),
        [("J/a", "M", 0, 8)],
        ("K/a", "N", 8, 12),
    ),
    "a detached changeover runs ahead": (
        "precedence",
        shop_with(TWO_STEPS, machines=SET_UP_FOR_X, changeovers=TABLE),
        [A_FIRST],
        ("J/b", "N", 4, 8),
    ),
    "an attached changeover waits for the pieces": (
        "precedence",
        shop_with(TWO_STEPS, machines=SET_UP_FOR_X, **ATTACHED),
        [A_FIRST],
        ("J/b", "N", 7, 11),
    ),
    "an attached changeover waits for the release": (
        "release",
        shop_with(
            job("J", step("a", "N", family="y"), release=5), machines=SET_UP_FOR_X, **ATTACHED
        ),
        [],
        ("J/a", "N", 8, 12),
    ),
}

LATEST = {
    "deadline": on(job("J", step("a", transfer_time=1), deadline=10)),
    "downtime": on(downtime=[(9, 20)]),
    "fixed": on(job("J", step("a", fixed=Fixed("M", 5)))),
}


@pytest.mark.parametrize("case", EARLIEST)
def test_a_start_may_be_this_early_and_no_earlier(case):
    rule, problem, others, (name, machine, start, end) = EARLIEST[case]
    assert broken(problem, (name, machine, start, end), *others) == []
    assert broken(problem, (name, machine, start - TICK, end - TICK), *others) == [rule]


@pytest.mark.parametrize("rule", LATEST)
def test_a_start_may_be_this_late_and_no_later(rule):
    assert broken(LATEST[rule], ("J/a", "M", 5, 9)) == []
    assert broken(LATEST[rule], ("J/a", "M", 5 + TICK, 9 + TICK)) == [rule]


def test_a_duration_is_the_setup_and_all_pieces_exactly():
    problem = on(job("J", step("a", time=0.1, setup=2), quantity=3))
    verdicts = [broken(problem, ("J/a", "M", 0, end)) for end in (2.299, 2.3, 2.301)]
    assert verdicts == [["duration"], [], ["duration"]]


def test_the_load_counts_operations_but_not_changeovers():
    placements = X_FIRST, ("Y/a", "M", 7, 11)
    assert broken(on(X, Y, max_load=8), *placements) == []
    assert broken(on(X, Y, max_load=8 - TICK), *placements) == ["max_load"]


def test_a_pin_holds_the_machine_too():
    pinned = Operation("a", [Mode("M", 4), Mode("N", 4)], fixed=Fixed("M", 0))
    assert broken(shop_with(job("J", pinned)), ("J/a", "N", 0, 4)) == ["fixed"]


def test_one_operation_can_be_too_large_unless_it_takes_no_time():
    for time, rules in ((4, ["capacity", "resource"]), (0, [])):
        large = job("J", step("a", time=time, demand=2, uses={"R": 2}))
        problem = shop_with(large, resources=[Resource("R", 1)])
        assert broken(problem, ("J/a", "M", 0, time)) == rules


def test_rows_decide_between_operations_of_duration_zero():
    instant = [job(name.upper(), step("a", time=0, family=name)) for name in "yz"]
    placements = [("Z/a", "M", 5, 5), ("Y/a", "M", 5, 5)]
    assert broken(on(*instant), *placements) == []
    assert broken(on(*instant), *reversed(placements)) == ["changeover"]


@pytest.mark.parametrize(
    ("placements", "rules"),
    [
        ([], ["missing"]),
        ([A_FIRST, ("J/a", "M", 4, 8)], ["duplicate"]),
        ([A_FIRST, ("J/z", "M", 4, 8)], ["unknown"]),
        ([("J/a", "N", 0, 4)], ["mode"]),
        ([("J/a", "nowhere", 0, 4)], ["mode"]),
        ([("J/a", "M", -1, 3)], ["release", "ready"]),
    ],
)
def test_every_operation_runs_once_on_one_of_its_machines(placements, rules):
    assert broken(shop_with(), *placements) == rules


def test_every_rule_has_a_file_of_its_name_that_the_checker_asks():
    assert {rule.__name__.rpartition(".")[2] for rule in checked.RULES} == set(RULES)
