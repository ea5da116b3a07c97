import pytest

from shopwright import Fixed, Machine, Material
from shopwright.solving.proofs.conflict import find_conflict
from tests.support.parts import job, shop_with, step

PATIENCE = 600
OVEN = Machine("M", capacity=2, batching=True)
TAKES = {"consumes": {"steel": 1}}
CASES = {
    "a window": (
        shop_with(job("J", step("a", earliest_start=3), step("b", latest_start=6)), job("K")),
        ["latest_start", "after", "earliest_start"],
        "operation 'b' of job 'J' must start by 6",
    ),
    "two steps that must both end last": (
        shop_with(job("J", step("a"), step("b", after=[]), step("c", after=[*"ab"], max_wait=3))),
        ["max_wait"],
        "operation 'c' of job 'J' must start within 3 of its pieces' arrival",
    ),
    "a later job that holds back its feeder": (
        shop_with(job("J", deadline=9), job("K", step("a", max_wait=0), after=["J"], release=10)),
        ["deadline", "max_wait", "release", "after"],
        "job 'K' may not start before 10",
    ),
    "a lot with nowhere to go": (
        shop_with(
            job("J", step("a", blocking=True, latest_start=0), step("b", "N", earliest_start=9)),
            job("K", deadline=12),
        ),
        ["latest_start", "deadline", "blocking", "earliest_start"],
        "operation 'a' of job 'J' keeps its machine until",
    ),
    "loads": (
        shop_with(job("J", deadline=6), job("K", step("a", time=3), deadline=6), machines=[OVEN]),
        ["deadline", "deadline", "batching"],
        "machine 'M' works in loads",
    ),
    "late material on a busy machine": (
        shop_with(
            *(job(name, step("a", **TAKES), deadline=12) for name in "JK"),
            materials=[Material("steel", receipts=[(5, 2)])],
        ),
        ["deadline", "deadline", "materials"],
        "material 'steel', which has a stock of 0 and receipts of 2 at 5",
    ),
    "material that only its taker makes": (
        shop_with(
            job("J", step("a", produces={"steel": 1}, **TAKES)), materials=[Material("steel")]
        ),
        ["materials"],
        "besides what is produced",
    ),
    "a pin behind either route": (
        shop_with(
            job("J", step("x", route="1"), step("y", route="2"), step("z", fixed=Fixed("M", 3)))
        ),
        ["fixed", "after"],
        "must follow operation 'x' or 'y'",
    ),
    "a pin on a route": (
        shop_with(
            job("J", step("a"), step("x", route="1"), step("y", route="2", fixed=Fixed("M", 3)))
        ),
        ["fixed", "after"],
        "the route '2' (fixed) operation 'y' of job 'J' must follow operation 'a' (after)",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_process_rules_are_named_where_they_take_part(case):
    problem, fields, words = CASES[case]
    sentences = find_conflict(problem, PATIENCE)
    assert [sentence.rpartition("(")[2][:-1] for sentence in sentences] == fields
    assert words in " ".join(sentences)


def test_the_job_that_makes_the_material_is_not_left_out_of_a_trial():
    jobs = job("J", step("a", **TAKES), deadline=8), job("K", step("a", produces={"steel": 1}))
    assert find_conflict(shop_with(*jobs, materials=[Material("steel")]), PATIENCE) == ()
