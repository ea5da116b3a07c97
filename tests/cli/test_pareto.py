import json
from pathlib import Path

from shopwright.instances.formats.writing import write_problem
from tests.support.commands import refusal, shopwright
from tests.support.small_shops import clashing_deadlines

EXACT = ("--objective", "makespan,total_workload", "--method", "cp", "--time-limit", 600, "-q")


def test_the_front_is_printed_saved_and_drawn():
    files = ("--out", "front.json", "--out", "front.svg")
    finished = shopwright("pareto", "yun-kim-3x3", *EXACT, "--json", *files)
    document = json.loads(finished.stdout)
    assert (finished.returncode, document["complete"]) == (0, True)
    assert document["schedules"][0]["objectives"]["makespan"] == 89
    assert json.loads(Path("front.json").read_text()) == document
    assert "Pareto front" in Path("front.svg").read_text()


def test_the_summary_states_the_reference_point():
    reference = ("--reference", "makespan=200,total_workload=400.5")
    summary = shopwright("pareto", "yun-kim-3x3", *EXACT, *reference).stdout
    assert ", proved complete (cp" in summary
    assert "below makespan 200, total_workload 400.5" in summary


def test_an_infeasible_problem_exits_with_1():
    write_problem(clashing_deadlines(), "clash.json")
    finished = shopwright("pareto", "clash.json", *EXACT)
    assert finished.returncode == 1
    assert "infeasible" in finished.stdout


def test_a_reference_that_is_no_number_is_refused():
    finished = shopwright("pareto", "yun-kim-3x3", *EXACT, "--reference", "makespan=far")
    assert "--reference: expected a number, found 'far'" in refusal(finished)
