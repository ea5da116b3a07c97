import json
from pathlib import Path

import pytest

from shopwright import write
from tests.support.commands import refusal, shopwright
from tests.support.small_shops import a_then_b, two_jobs


@pytest.fixture(autouse=True)
def _files(in_an_empty_folder):
    write(two_jobs(), "shop.json")
    write(a_then_b(), "plan.json")


def test_the_page_is_named_after_the_schedule():
    finished = shopwright("report", "shop.json", "plan.json")
    assert (finished.returncode, finished.stdout) == (0, "Wrote plan.html\n")
    assert "<strong>10</strong>" in Path("plan.html").read_text(encoding="utf-8")


def test_a_files_word_on_values_bounds_and_status_is_not_passed_on():
    boast = {"status": "optimal", "objectives": {"makespan": 9}, "bounds": {"makespan": 10}}
    Path("plan.json").write_text(json.dumps(json.loads(Path("plan.json").read_text()) | boast))
    finished = shopwright("report", "shop.json", "plan.json", "--out", "a.html", "--out", "a.json")
    assert finished.returncode == 0
    assert "makespan is stated as 9, but is 10" in finished.stderr
    assert "Checked, not proved optimal" in Path("a.html").read_text(encoding="utf-8")
    written = json.loads(Path("a.json").read_text())
    assert written["objectives"] == {"makespan": 10}
    assert not written.keys() & {"status", "bounds"}


def test_an_infeasible_schedule_gets_its_violations_and_no_file():
    write(a_then_b(delay=-1), "plan.json")
    finished = shopwright("report", "shop.json", "plan.json")
    assert finished.returncode == 1
    assert "b/o2 (on drill, 4 to 9) overlaps a/o2" in finished.stdout
    assert not Path("plan.html").exists()


@pytest.mark.parametrize(("name", "kind"), [("shop.json", "problem"), ("./plan.json", "schedule")])
def test_the_inputs_are_never_replaced(name, kind):
    before = Path(name).read_bytes()
    message = refusal(shopwright("report", "shop.json", "plan.json", "--out", name))
    assert f"the {kind}'s file" in message
    assert Path(name).read_bytes() == before
