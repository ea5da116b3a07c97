"""The process rules hold at their boundaries, and are caught a thousandth beyond."""

from fractions import Fraction

import pytest

from shopwright import Fixed, Machine, Material
from shopwright.validation.checker import check
from tests.support.parts import job, rows, shop_with, step

TICK = Fraction(1, 1000)
OVEN = [Machine("M", capacity=2, batching=True)]
TAKER = job("K", step("a", consumes={"steel": 1}))
BLOCKER = job("J", step("a", blocking=True, transfer_time=1), step("b", "N"))


def broken(problem, *starts):
    """Every operation takes 4."""
    schedule = rows(*((name, machine, start, start + 4) for name, machine, start in starts))
    return {violation.rule for violation in check(problem, schedule).violations}


@pytest.mark.parametrize(
    ("rule", "problem", "others", "limit", "beyond"),
    [
        ("earliest_start", shop_with(job("K", step("a", earliest_start=3))), [], 3, -TICK),
        ("latest_start", shop_with(job("K", step("a", latest_start=3))), [], 3, TICK),
        (
            "max_wait",
            shop_with(job("K", step("b", "N", transfer_time=1), step("a", max_wait=2))),
            [("K/b", "N", 0)],
            7,
            TICK,
        ),
        ("blocking", shop_with(BLOCKER, job("K")), [("J/a", "M", 0), ("J/b", "N", 9)], 8, -TICK),
        (
            "capacity",
            shop_with(
                BLOCKER,
                job("K", step("a", demand=2)),
                machines=[Machine("M", capacity=2), Machine("N")],
            ),
            [("J/a", "M", 0), ("J/b", "N", 9)],
            8,
            -TICK,
        ),
        ("batching", shop_with(job("J"), job("K"), machines=OVEN), [("J/a", "M", 0)], 0, TICK),
        ("batching", shop_with(job("J"), job("K"), machines=OVEN), [("J/a", "M", 0)], 4, -TICK),
        (
            "material",
            shop_with(TAKER, materials=[Material("steel", receipts=[(5, 1)])]),
            [],
            5,
            -TICK,
        ),
        (
            "material",
            shop_with(
                job("J", step("a", "N", produces={"steel": 1}, transfer_time=2)),
                TAKER,
                materials=[Material("steel")],
            ),
            [("J/a", "N", 0)],
            6,
            -TICK,
        ),
    ],
)
def test_a_start_holds_at_its_limit_and_not_beyond(rule, problem, others, limit, beyond):
    assert broken(problem, *others, ("K/a", "M", limit)) == set()
    assert broken(problem, *others, ("K/a", "M", limit + beyond)) == {rule}


@pytest.mark.parametrize(
    ("rule", "fields"), [("batching", {"family": "x"}), ("capacity", {"demand": 1 + TICK})]
)
def test_a_load_has_one_family_and_fits(rule, fields):
    problem = shop_with(job("J"), job("K", step("a", **fields)), machines=OVEN)
    assert broken(problem, ("J/a", "M", 0), ("K/a", "M", 0)) == {rule}


def test_exactly_one_route_is_run_and_a_pin_decides_it():
    def problem(**fields):
        return shop_with(job("J", step("a", route="make", **fields), step("b", "N", route="buy")))

    make, buy = ("J/a", "M", 0), ("J/b", "N", 4)
    assert broken(problem(), make) == broken(problem(), buy) == set()
    assert broken(problem(), make, buy) == {"route"}
    assert broken(problem()) == {"missing"}
    assert broken(problem(fixed=Fixed("M", 0)), buy) == {"fixed"}


def test_precedence_passes_through_a_skipped_operation():
    steps = step("a"), step("b", route="x"), step("c", "N"), step("d", "N", route="y")
    problem, others = shop_with(job("J", *steps)), [("J/a", "M", 0), ("J/d", "N", 8)]
    assert broken(problem, *others, ("J/c", "N", 4)) == set()
    assert broken(problem, *others, ("J/c", "N", 4 - TICK)) == {"precedence"}
