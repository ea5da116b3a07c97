import json

import pytest

from tests.support.commands import refusal, shopwright

PROBLEM = {
    "calendar": {"start": "2027-01-04 08:00", "hours": {"mon": ["08:00-16:00"]}},
    "objective": ["tardiness"],
    "machines": [{"id": "saw"}],
    "jobs": [
        {
            "id": name,
            "due": due,
            "operations": [{"id": "cut", "modes": [{"machine": "saw", "time": 60}]}],
        }
        for name, due in (("door", "2027-01-04 09:00"), ("frame", "2027-01-04 10:00"))
    ],
}
PLAN = json.dumps(
    {
        "operations": [
            {"job": name, "operation": "cut", "machine": "saw", "start": start, "end": start + 60}
            for name, start in (("door", 0), ("frame", 60))
        ]
    }
)


@pytest.fixture
def replan(tmp_path):
    def run(down_from, *flags):
        machine = {"id": "saw", "downtime": [[f"2027-01-04 {down_from}", "2027-01-04 11:00"]]}
        (tmp_path / "shop.json").write_text(json.dumps(PROBLEM | {"machines": [machine]}))
        (tmp_path / "plan.json").write_text(PLAN)
        files = ("shop.json", "plan.json", "--out", "plan.json")
        return shopwright("replan", *files, "--method", "cp", "--quiet", *flags, cwd=tmp_path)

    return run


def test_it_says_in_dates_what_moved_and_what_became_late(replan, tmp_path):
    finished = replan("09:00", "--now", "2027-01-04 08:30")
    assert finished.returncode == 0
    assert (
        "frame/cut  saw at Mon 2027-01-04 09:00  ->  saw at Mon 2027-01-04 11:00" in finished.stdout
    )
    assert "late by 120 working minutes  newly late" in finished.stdout
    assert json.loads((tmp_path / "plan.json").read_text())["changes"]["newly_late"] == ["frame"]


def test_a_clash_is_a_no_that_leaves_the_old_plan_whole(replan, tmp_path):
    finished = replan("08:30", "--now", "30")
    assert finished.returncode == 1
    assert "--redo door/cut" in finished.stdout
    assert (tmp_path / "plan.json").read_text() == PLAN


def test_an_unclear_now_is_refused(replan):
    assert "now: expected a date such as" in refusal(replan("09:00", "--now", "04/01/2027"))
