from dataclasses import replace

import pytest

from shopwright.instances.objectives import OBJECTIVES
from shopwright.instances.shop import Plan
from shopwright.models.mip.highs import Highs
from shopwright.solving.methods import METHODS, load_method
from shopwright.studies.crosscheck import breaking
from shopwright.studies.crosscheck.contenders import Contender, all_contenders
from shopwright.studies.crosscheck.findings import Findings
from shopwright.studies.crosscheck.tiny import crosschecked_problem
from shopwright.studies.crosscheck.trial import examine
from shopwright.validation.checker import check
from tests.support.brute_force import brute_force

RULES = [
    "batching",
    "blocking",
    "capacity",
    "changeover",
    "deadline",
    "downtime",
    "duplicate",
    "duration",
    "earliest_start",
    "fixed",
    "latest_start",
    "material",
    "max_load",
    "max_wait",
    "missing",
    "mode",
    "overlap",
    "pause",
    "precedence",
    "ready",
    "release",
    "resource",
    "route",
    "setter",
    "staff",
    "stated_value",
    "unknown",
]


def examined(seeds, contenders=()):
    total = Findings()
    for seed in seeds:
        total.add(examine(seed, contenders))
    return total


def first_disagreement(contenders=(), hours=False):
    found = (examine(seed, contenders).disagreements for seed in range(45 if hours else 0, 600, 2))
    return next(filter(None, found))[0]


def test_every_method_agrees_with_brute_force():
    with Highs() as highs:
        total = examined(range(1001, 1021), all_contenders(highs))
    assert total.disagreements == []
    assert set(total.runs) == set(METHODS)
    assert total.optima["cp"] == total.optima["mip"] == total.problems == 20
    assert 0 < total.infeasible < 10


def test_the_checker_is_tried_on_every_rule_and_on_feasible_schedules():
    total = examined([*range(0, 140, 2), *range(45, 60, 2)])
    assert total.disagreements == []
    assert sorted(total.caught) == RULES
    assert total.broken < total.altered
    levels = {level for seed in range(80) for level in crosschecked_problem(seed).objective}
    assert levels > set(OBJECTIVES)


@pytest.mark.parametrize("rule", RULES)
def test_a_checker_that_forgets_a_rule_is_caught(rule, monkeypatch):
    def forgetful(problem, schedule):
        verification = check(problem, schedule)
        kept = tuple(found for found in verification.violations if found.rule != rule)
        return replace(verification, violations=kept, feasible=verification.feasible or not kept)

    monkeypatch.setattr(breaking, "check", forgetful)
    assert first_disagreement(hours=rule in ("pause", "setter", "staff")).source == "checker"


def test_a_checker_that_refuses_everything_is_caught(monkeypatch):
    def fussy(problem, schedule):
        verification = check(problem, schedule)
        twice = replace(schedule, operations=schedule.operations * 2)
        return check(problem, twice) if verification else verification

    monkeypatch.setattr(breaking, "check", fussy)
    assert "refused a feasible schedule" in first_disagreement().message


def starts_everything_at_once(run):
    operations = range(len(run.shop.operations))
    modes = [operation.modes[0] for operation in run.shop.operations]
    run.offer(Plan(modes, [0] * len(modes), operations), "planted")


def proves_one_too_many(run):
    if optimum := brute_force(run.shop.problem):
        run.prove(0, int(optimum[0] / run.shop.unit(run.shop.objectives[0])) + 1, "planted")


def calls_its_first_schedule_optimal(run):
    search = run.branch(replace(run.limits, iterations=None))
    load_method("cp")(search)
    if search.recent:
        run.offer(search.recent[0].plan, "planted")
        for level, value in enumerate(run.best.values):
            run.prove(level, value, "planted")


@pytest.mark.parametrize(
    ("method", "iterations", "message"),
    [
        (starts_everything_at_once, 1, "planted gave a schedule that breaks a rule"),
        (proves_one_too_many, 1, "from planted, but brute force reaches"),
        (calls_its_first_schedule_optimal, 1, "optimal, but brute force finds"),
        (lambda run: run.prove_infeasible("planted"), 1, "calls the problem infeasible"),
        (lambda run: None, None, "ends as 'unknown', but brute force finds"),
        (lambda run: 1 / 0, 1, "raised ZeroDivisionError"),
    ],
)
def test_a_faulty_method_is_caught(method, iterations, message):
    disagreement = first_disagreement([Contender("planted", lambda _: method, iterations)])
    assert disagreement.source == "planted"
    assert message in disagreement.message


def test_a_schedule_that_brute_force_overlooks_is_caught(monkeypatch):
    monkeypatch.setattr("shopwright.studies.crosscheck.trial.best_schedules", lambda *_, **__: {})
    contender = Contender("cp", lambda _: load_method("cp"))
    assert "which should not exist" in first_disagreement([contender]).message


def test_a_problem_that_is_too_hard_for_brute_force_is_counted_as_skipped(monkeypatch):
    monkeypatch.setattr("shopwright.studies.crosscheck.trial._TRIES", 1)
    findings = examine(1, [])
    assert (findings.problems, findings.skipped, findings.altered) == (1, 1, 0)
