import json
import shlex
from dataclasses import replace

import pytest

import shopwright
from shopwright import InputError, Job, Machine, Mode, Operation, Problem
from tests.support import commands

# Every run meets the bound on the makespan with its first chromosome, so the 162 take little time.
NAME = "-my <b>shop.json"
SHOP = Problem(
    [Machine("saw")],
    [Job(name, [Operation("cut", [Mode("saw", 2)])]) for name in "ab"],
    name="<script>shop",
    objective=["flow_time"],
)


@pytest.fixture(scope="module")
def tuned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tune")
    shopwright.write(SHOP, folder / NAME)
    flags = ["--objective", "makespan", "--seeds", 2, "--processes", 1]
    finished = commands.shopwright("tune", *flags, "--", NAME, cwd=folder)
    assert finished.returncode == 0, finished.stderr
    return folder, finished.stdout.splitlines()


def test_the_last_line_is_a_command_that_solves_with_the_best_settings(tuned):
    folder, lines = tuned
    assert "162 runs of gast (0 reused)" in lines[0]
    program, *words = shlex.split(lines[-1])
    assert (program, words.count("--set")) == ("shopwright", 6)
    result = json.loads(commands.shopwright(*words, "--json", cwd=folder).stdout)
    assert (result["method"], result["objectives"]) == ("gast", {"makespan": 4})


def test_python_reuses_the_runs_and_gives_parameters_for_solve(tuned):
    tuning = shopwright.tune(SHOP, objective="makespan", seeds=2, out=tuned[0] / "tuning")
    assert (len(tuning.runs), tuning.reused) == (162, 162)
    assert {row["source"]: row["df"] for row in tuning.anova}["error"] == 138
    assert json.loads(json.dumps(tuning.to_dict(), allow_nan=False))["notes"] == [
        "Every schedule has makespan 4, which is optimal, "
        "so no setting gives a better value than another."
    ]
    result = shopwright.solve(tuning.problem, method=tuning.method, parameters=tuning.parameters)
    assert result.status == "optimal"


def test_the_page_has_the_plot_and_keeps_names_as_text(tuned):
    page = (tuned[0] / "tuning" / "index.html").read_text(encoding="utf-8")
    assert "<svg" in page
    assert "&lt;script&gt;shop" in page
    assert "<script" not in page
    assert len((tuned[0] / "tuning" / "runs.csv").read_text().splitlines()) == 1 + 162


def test_an_infeasible_problem_has_no_best_settings(tmp_path):
    late = replace(SHOP, jobs=[replace(job, deadline=1) for job in SHOP.jobs])
    tuning = shopwright.tune(late, seeds=1, processes=1, out=tmp_path)
    assert (tuning.parameters, tuning.command) == ({}, "")
    assert "nothing to tune" in (tmp_path / "index.html").read_text(encoding="utf-8")


def test_a_rule_that_gast_cannot_honour_is_refused_before_any_run(tmp_path):
    pinned = Operation("cut", [Mode("saw", 2)], fixed=shopwright.Fixed("saw", 3))
    with pytest.raises(InputError, match="fixed"):
        shopwright.tune(replace(SHOP, jobs=[Job("a", [pinned])]), out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("seeds", [0, 1.5, 10**9, "many"])
def test_a_wrong_number_of_seeds_is_refused(seeds, tmp_path):
    with pytest.raises(InputError, match="seeds"):
        shopwright.tune(SHOP, seeds=seeds, out=tmp_path)


def test_the_problems_file_is_never_written_over(tmp_path):
    (tmp_path / "runs.csv").write_text("job,operation,machine,time\na,cut,saw,2\n")
    with pytest.raises(InputError, match="would be lost"):
        shopwright.tune(tmp_path / "runs.csv", out=tmp_path)
