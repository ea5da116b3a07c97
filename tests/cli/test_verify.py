import json
from pathlib import Path

import pytest

from shopwright import verify, write
from tests.support.commands import refusal, shopwright
from tests.support.small_shops import a_then_b, hard_job_shop, two_jobs


@pytest.fixture(autouse=True)
def problem_file(in_an_empty_folder):
    write(two_jobs(), "problem.json")


def test_a_feasible_schedule_exits_with_0_and_its_values():
    finished = shopwright("verify", "zhang-gen-17", "zhang-gen-17", "--json")
    document = json.loads(finished.stdout)
    assert (finished.returncode, document["feasible"], document["violations"]) == (0, True, [])
    assert document["objectives"]["makespan"] == 1102


def test_an_infeasible_schedule_exits_with_1_and_can_still_be_drawn():
    write(a_then_b(delay=-1), "plan.json")
    finished = shopwright("verify", "problem.json", "plan.json", "--json", "--out", "plan.svg")
    document = json.loads(finished.stdout)
    assert (finished.returncode, document["feasible"]) == (1, False)
    assert [set(violation) for violation in document["violations"]] == [{"rule", "message"}] * 2
    assert "NOT FEASIBLE: 2 violations" in Path("plan.svg").read_text()


def test_a_wrong_stated_value_exits_with_1():
    write(a_then_b(objectives={"makespan": 9}), "plan.json")
    finished = shopwright("verify", "problem.json", "plan.json")
    assert finished.returncode == 1
    assert "Schedule: feasible, but a stated value is wrong" in finished.stdout
    assert "makespan is stated as 9, but is 10" in finished.stdout


@pytest.mark.parametrize(("value", "verdict", "code"), [(7, "optimal", 0), (6, "impossible", 1)])
def test_a_claim_gets_its_verdict_and_exit_code(value, verdict, code):
    claim = ("--claim", f"makespan={value}", "--time-limit", 120)
    finished = shopwright("verify", "problem.json", *claim, "--json")
    document = json.loads(finished.stdout)
    assert (finished.returncode, document["verdict"], document["lower"]) == (code, verdict, 7)


def test_the_summary_of_an_impossible_claim_gives_what_is_possible():
    stdout = shopwright("verify", "problem.json", "--claim", "makespan=2.5").stdout
    assert "Claim: makespan 2.5\nVerdict: impossible." in stdout
    assert "The best makespan is at least 7." in stdout


def test_an_improvable_claim_hands_over_the_better_schedule():
    claim = ("--claim", "makespan=10", "--time-limit", 120)
    finished = shopwright("verify", "problem.json", *claim, "--out", "better.json")
    assert finished.returncode == 1
    assert "Verdict: improvable" in finished.stdout
    assert verify("problem.json", "better.json").objectives["makespan"] < 10


def test_an_open_claim_exits_with_3_and_its_bracket():
    write(hard_job_shop(), "hard.json")
    claim = ("--claim", "makespan=1600", "--time-limit", 1e-9)
    finished = shopwright("verify", "hard.json", *claim, "--json")
    document = json.loads(finished.stdout)
    assert (finished.returncode, document["verdict"]) == (3, "open")
    assert 0 < document["lower"] <= 1600
    assert document["upper"] is None or document["upper"] >= 1600


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "give either a SCHEDULE"),
        (["plan.json", "--claim", "makespan=7"], "give either a SCHEDULE"),
        (["--claim", "7"], "--claim: expected NAME=VALUE"),
        (["--claim", "makespan=soon"], "--claim, makespan: expected a number, found 'soon'"),
        (["--claim", "makespan=7,makespan=8"], "'makespan' is given twice"),
        (["--claim", "makspan=7"], "did you mean 'makespan'"),
        (["problem.json"], "problem.json: format: expected 'shopwright-schedule/1'"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    assert message in refusal(shopwright("verify", "problem.json", *arguments))
