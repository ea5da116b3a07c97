from dataclasses import replace

import pytest

from shopwright.instances.calendar import Calendar, Shift
from shopwright.instances.problem import Fixed, Machine, Resource
from shopwright.solving.proofs.conflict import find_conflict
from shopwright.solving.proofs.suspects import delays, hard_limits, without
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.brute_force import brute_force
from tests.support.parts import job, shop_with, step

PATIENCE = 600


def test_two_clashing_deadlines_among_fifty_are_named():
    others = [job(f"order {n}", step("a", "N"), step("b"), deadline=40 + 9 * n) for n in range(50)]
    jobs = [*others[:17], job("rush", deadline=7), *others[17:], job("hurry", deadline=6)]
    assert find_conflict(shop_with(*jobs), PATIENCE) == (
        "job 'rush' must be complete by 7 (deadline)",
        "job 'hurry' must be complete by 6 (deadline)",
    )


def test_a_pin_in_a_downtime_is_named_with_that_period_alone():
    machine = Machine("M", downtime=[(0, 1), (5, 6.5), (20, 30)], max_load=50)
    problem = shop_with(job("J", step("a", fixed=Fixed("M", 3))), machines=[machine])
    assert find_conflict(problem, PATIENCE) == (
        "machine 'M' is down from 5 to 6.5 (downtime)",
        "operation 'a' of job 'J' must start on machine 'M' at 3 (fixed)",
    )


PINNED = step("b", "N", fixed=Fixed("N", 3))


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (
            shop_with(job("J", step("a"), PINNED, step("c")), job("K", release=9)),
            "operation 'b' of job 'J' must follow operation 'a' (after)",
        ),
        (
            shop_with(job("J", PINNED, after=["K", "L"]), job("K"), job("L", step("a", time=1))),
            "job 'J' must follow job 'K' (after)",
        ),
        (shop_with(job("J", PINNED, release=5)), "job 'J' may not start before 5 (release)"),
        (
            shop_with(job("J", PINNED), machines=[Machine("M", ready=9), Machine("N", ready=5)]),
            "machine 'N' is not ready until 5 (ready)",
        ),
    ],
)
def test_a_pin_that_is_too_early_is_named_with_what_delays_it(problem, cause):
    pin = "operation 'b' of job 'J' must start on machine 'N' at 3 (fixed)"
    assert find_conflict(problem, PATIENCE) == (pin, cause)


def test_a_load_cap_is_named():
    problem = shop_with(job("A", deadline=99), job("B"), machines=[Machine("M", max_load=7)])
    assert find_conflict(problem, PATIENCE) == ("machine 'M' may work for at most 7 (max_load)",)


def test_an_operation_that_fits_nowhere_is_named_with_the_reason():
    problem = shop_with(job("J", step("a", uses={"crew": 3})), resources=[Resource("crew", 2)])
    assert find_conflict(problem, PATIENCE) == (
        "operation 'a' of job 'J' cannot run on any machine: "
        "on 'M' it needs 3 of resource 'crew', whose capacity is 2",
    )


def test_a_job_that_shortens_a_changeover_is_not_left_out_of_a_trial():
    jobs = [job("A", step("a", family="x"), deadline=8), job("B", step("a", family="y"))]
    machines = [Machine("M", initial_family="z")]
    problem = shop_with(*jobs, machines=machines, changeovers={"z": {"x": 50}})
    assert find_conflict(problem, PATIENCE) == ()


def test_nothing_is_blamed_without_the_time_to_prove_it():
    assert find_conflict(shop_with(job("J", deadline=1)), 0) == ()


@pytest.mark.parametrize("seed", range(120))
def test_the_named_rules_clash_and_none_can_be_spared(seed):
    problem = replace(tiny_problem(seed), objective=["makespan"])
    sentences = find_conflict(problem, PATIENCE)
    assert bool(sentences) == (brute_force(problem) is None)
    if sentences and "cannot run" not in sentences[0]:
        rules = list(hard_limits(problem, now=0))
        rules += delays(problem, [rule for rule in rules if rule.sentence in sentences], now=0)
        others = [rule for rule in rules if rule.sentence not in sentences]
        assert brute_force(without(problem, others, now=0)) is None
        for spared in set(rules) - set(others):
            assert brute_force(without(problem, [*others, spared], now=0))


WEEK = Calendar("2027-01-04", unit="hour", shifts={"day": Shift(hours={"mon": ["06:00-14:00"]})})
ANN = Resource("ann", 1, skills=["weld"])


@pytest.mark.parametrize(
    ("problem", "fields", "words"),
    [
        (
            shop_with(
                job("J", step("a", needs=["weld"]), deadline=9),
                resources=[replace(ANN, breaks=[(2, 8), (20, 30)]), Resource("bob", 1)],
            ),
            ["deadline", "breaks", "needs"],
            "resource 'ann' does not work from 2 to 8",
        ),
        (
            shop_with(
                job("J", step("a", fixed=Fixed("M", 3))), machines=[Machine("M", breaks=[(2, 5)])]
            ),
            ["fixed", "breaks"],
            "machine 'M' does not work from 2 to 5",
        ),
        (
            shop_with(
                job("J", step("a", needs=["weld"], fixed=Fixed("M", 3))),
                job("K", step("a", "N", needs=["weld"], fixed=Fixed("N", 4))),
                resources=[ANN],
            ),
            ["fixed", "fixed", "needs"],
            "the skill 'weld', which only 'ann' has",
        ),
        (
            shop_with(job("J", deadline=9), machines=[Machine("M", shift="day")], calendar=WEEK),
            ["deadline", "shift"],
            "machine 'M' works only in the shift 'day'",
        ),
        (
            shop_with(
                job("J", step("a", pausable=False), deadline=6),
                machines=[Machine("M", breaks=[(2, 3)])],
            ),
            ["deadline", "breaks", "pausable"],
            "operation 'a' of job 'J' may not pause",
        ),
        (
            shop_with(
                job("J", step("a", uses={"crew": 2}), deadline=6),
                resources=[Resource("crew", 2, levels=[(2, 3, 1), (8, 9, 0)])],
            ),
            ["deadline", "levels", "uses"],
            "resource 'crew' has a capacity of 1 from 2 to 3",
        ),
        (
            shop_with(
                job("J", step("a", setup=1, setup_uses={"crew": 1}), deadline=9),
                resources=[Resource("crew", crew={"day": 2})],
                calendar=WEEK,
            ),
            ["deadline", "crew", "setup_uses"],
            "resource 'crew' has only 2 in the shift 'day'",
        ),
        (
            shop_with(
                job("J", step("a", uses={"hired": 1})),
                job("K", step("a", "N", uses={"hired": 1}), deadline=99),
                resources=[Resource("hired", 0, levels=[(0, 6, 1)])],
            ),
            ["capacity", "uses"],
            "resource 'hired' has a capacity of 0 outside its levels",
        ),
        (
            shop_with(
                job("J", step("a", family="red", setup_uses={"setter": 1})),
                machines=[Machine("M", initial_family="blue")],
                changeovers={"blue": {"red": 2}},
                resources=[Resource("setter", 0)],
            ),
            ["setup_uses"],
            "changeovers and setups need resource 'setter', of which there is at most 0",
        ),
    ],
)
def test_hours_and_people_are_named_where_they_take_part(problem, fields, words):
    sentences = find_conflict(problem, PATIENCE)
    assert [sentence.rpartition("(")[2][:-1] for sentence in sentences] == fields
    assert words in " ".join(sentences)
