from dataclasses import replace
from fractions import Fraction
from random import Random

import pandas as pd
import pytest
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm

from shopwright.studies.running.records import Record
from shopwright.studies.tuning.design import FACTORS
from shopwright.studies.tuning.experiment import analyse, design_tasks
from shopwright.studies.tuning.plots import main_effects
from shopwright.studies.tuning.writing import advice
from tests.support.small_shops import two_jobs

TASKS = design_tasks(two_jobs(objective=("makespan", "flow_time")), 5)


def runs(response, seeds=5):
    """`response` gives a run's makespan, both its values, or a status without a schedule."""

    def record(task):
        outcome = response(task.parameters)
        if isinstance(outcome, str):
            return Record(task=task, status=outcome, objectives={}, bounds={}, seconds=0)
        values = outcome if isinstance(outcome, tuple) else (outcome, 7)
        named = dict(zip(task.problem.objective, values, strict=True))
        return Record(task=task, status="feasible", objectives=named, bounds={}, seconds=0)

    return [record(task) for task in TASKS if task.seed < seeds]


def planted(seed=0):
    noise = Random(seed)
    return lambda at: (
        (1000 - 12 * (at["crossover"] == "OX") - 8 * (at["mutation_rate"] == 0.15))
        + round(noise.gauss(0, 10))
    )


def sources(findings):
    return {source.source: source for source in findings.anova}


def test_five_seeds_make_405_runs_and_378_error_degrees_of_freedom():
    assert len(TASKS) == 405
    assert {source.source: source.df for source in analyse(runs(planted())).anova} == {
        "size": 2, "crossover_rate": 2, "mutation_rate": 2, "crossover": 8, "mutation": 8,
        "seed": 4, "error": 378, "total": 404,
    }  # fmt: skip


def test_planted_effects_are_found_and_no_others():
    findings = analyse(runs(planted()))
    assert {at.source for at in findings.anova if at.significant} == {"crossover", "mutation_rate"}
    assert (findings.best["crossover"], findings.best["mutation_rate"]) == ("OX", 0.15)
    rows = [source._asdict() for source in findings.anova]
    assert advice(rows).startswith("Significant at 5%: mutation rate, crossover.")


def test_absent_effects_are_found_about_as_often_as_the_level_says():
    absent = ("size", "crossover_rate", "mutation", "seed")
    alarms = [
        source.significant
        for seed in range(25)
        for source in analyse(runs(planted(seed), seeds=2)).anova
        if source.source in absent
    ]
    assert len(alarms) == 100
    assert 1 <= sum(alarms) <= 11


def test_sums_of_squares_and_spreads_are_the_textbook_ones():
    records = runs(planted())
    frame = pd.DataFrame({**at.task.parameters, "y": at.value} for at in records)
    groups, findings = frame.groupby("crossover").y, analyse(records)
    between = 45 * ((groups.mean() - frame.y.mean()) ** 2).sum()
    table = sources(findings)
    assert table["crossover"].sum_of_squares == pytest.approx(between)
    assert table["crossover"].f == pytest.approx(
        between / 8 / (table["error"].sum_of_squares / 378)
    )
    parts = [at.sum_of_squares for at in findings.anova]
    assert sum(parts[:-1]) == pytest.approx(parts[-1])
    for at in (effect for effect in findings.effects if effect.factor == "crossover"):
        expected = [
            figure[at.level] for figure in (groups.mean(), groups.std(), groups.mean().rank())
        ]
        assert [at.mean, at.sd, at.rank] == pytest.approx(expected)


def test_failed_runs_are_left_out_and_each_factor_is_adjusted_for_the_others():
    response, dice = planted(), Random(1)
    records = runs(lambda at: "failed" if dice.random() < 0.2 else response(at))
    kept = [record for record in records if record.objectives]
    frame = pd.DataFrame({**at.task.parameters, "seed": at.task.seed, "y": at.value} for at in kept)
    terms = ["population", "crossover_rate", "mutation_rate", "crossover", "mutation", "seed"]
    model = ols("y ~ " + " + ".join(f"C({term})" for term in terms), frame).fit()
    findings = analyse(records)
    assert [at.f for at in findings.anova[:6]] == pytest.approx(list(anova_lm(model, typ=2).F[:6]))
    assert sources(findings)["error"].df == len(kept) - 27
    assert findings.notes[0].startswith(f"{405 - len(kept)} of 405 runs failed")


def test_a_level_that_never_finds_a_schedule_has_no_rank():
    response = planted()
    findings = analyse(runs(lambda at: "unknown" if at["crossover"] == "OX" else response(at)))
    (effect,) = (at for at in findings.effects if at.level == "OX")
    assert (effect.runs, effect.mean, effect.rank) == (0, None, None)
    assert sources(findings)["crossover"].df == 7
    assert len(main_effects(findings).axes) == 5


def test_a_level_is_not_chosen_for_its_few_lucky_runs():
    def response(at):
        if at["mutation"] != "IM":
            return 100
        return 1 if at["crossover"] == "CX" else "unknown"

    findings = analyse(runs(response))
    assert findings.best["mutation"] != "IM"
    assert "40 of 405 runs found no schedule" in findings.notes[0]


def test_one_seed_has_no_seed_term():
    table = sources(analyse(runs(planted(), seeds=1)))
    assert list(table) == [*FACTORS, "error", "total"]
    assert table["error"].df == 58


def test_a_response_that_never_varies_tests_nothing_and_keeps_the_defaults():
    findings = analyse(runs(lambda _: Fraction(1, 3)))
    assert {(at.sum_of_squares, at.f, at.p) for at in findings.anova} == {(0, None, None)}
    assert list(findings.best.values()) == ["50x50", 0.9, 0.1, "MPX", "MMUT"]
    assert "no setting gives a better value" in findings.notes[0]
    assert len(main_effects(findings).axes) == 5


def test_a_later_objective_judges_when_the_first_never_varies():
    response = planted()
    findings = analyse(runs(lambda at: (50, response(at))))
    assert (findings.objective, findings.best["crossover"]) == ("flow_time", "OX")


def test_an_effect_without_noise_is_certain_even_on_huge_values():
    findings = analyse(runs(lambda at: 10**17 - (at["mutation"] == "SOM")))
    assert {at.source: at.p for at in findings.anova if at.p is not None} == {"mutation": 0}
    assert findings.best["mutation"] == "SOM"


@pytest.mark.parametrize("kept", [0, 1, 2])
def test_too_few_runs_give_no_test(kept):
    records = runs(planted(), seeds=1)
    records[kept:] = [replace(at, status="failed", objectives={}) for at in records[kept:]]
    findings = analyse(records)
    assert bool(findings.best) == bool(kept)
    assert not any(source.p is not None for source in findings.anova)
