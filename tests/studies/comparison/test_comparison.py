import json
import subprocess
import sys

import pandas
import pytest

import shopwright
from shopwright import InputError
from tests.support import commands
from tests.support.clusters import run_files
from tests.support.small_shops import clashing_deadlines, two_jobs


def test_the_command_writes_every_file_and_a_script_then_reuses_its_runs(tmp_path):
    shopwright.write(
        two_jobs(name="=two", objective=["makespan", "flow_time"]), tmp_path / "a.json"
    )
    shopwright.write(clashing_deadlines(), tmp_path / "b.json")
    (tmp_path / "bounds.csv").write_text("path,upper\na.json,8\n")
    words = ["a.json", "b.json", "--method", "cp,sap,ga+cp", "--seeds", 2, "--bounds", "bounds.csv"]
    finished = commands.shopwright("compare", *words, "--processes", 1, "--json", cwd=tmp_path)
    assert finished.returncode == 0, finished.stderr
    runs = json.loads(finished.stdout)["runs"]
    assert list(runs[0])[:7] == ["problem", "method", "seed", "value", "bound", "gap", "seconds"]
    assert [(run["method"], run["seed"], run["status"]) for run in runs[6:10]] == [
        ("cp", 0, "infeasible"),
        ("cp", 1, "infeasible"),
        ("sap", 0, "refused"),
        ("sap", 1, "refused"),
    ]
    assert (runs[4]["method"], runs[4]["value"], runs[4]["gap"]) == ("ga+cp", 7, 0)
    assert runs[4]["gap_to_best_known"] == 7 / 8 - 1
    assert "12/12 runs" in finished.stderr

    study = tmp_path / "study"
    assert list(pandas.read_csv(study / "runs.csv")["value"][:6]) == [r["value"] for r in runs[:6]]
    assert r"**7\***" in (study / "summary.md").read_text(encoding="utf-8")
    assert r"\textbf{7{*}}" in (study / "summary.tex").read_text(encoding="utf-8")
    page = (study / "index.html").read_text(encoding="utf-8")
    assert page.count("<svg") == 3
    for part in ("Paired tests", "Later objectives", "beats the best known", "sap refused"):
        assert part in page

    before = run_files(study)
    (tmp_path / "unguarded.py").write_text(
        "import shopwright\n"
        "study = shopwright.compare(['a.json', 'b.json'], method='cp', seeds=3, processes=1)\n"
        "print(study.reused, len(study.rows))\n"
    )
    script = [sys.executable, "unguarded.py"]
    printed = subprocess.check_output(script, cwd=tmp_path, stderr=subprocess.STDOUT, text=True)
    assert printed == "4 6\n"
    assert before.items() < run_files(study).items()


def test_a_study_does_not_write_over_its_own_input(tmp_path):
    (tmp_path / "summary.csv").write_text("problem,upper\nproblem,7\n")
    with pytest.raises(InputError, match="would write over this file"):
        shopwright.compare(two_jobs(), bounds=tmp_path / "summary.csv", out=tmp_path)


@pytest.mark.parametrize(
    "wrong",
    [{"seeds": 0}, {"method": "cp+cp"}, {"target": -1}, {"processes": 0}, {"cluster": 8786}],
)
def test_a_wrong_argument_is_refused_before_anything_runs(tmp_path, wrong):
    with pytest.raises(InputError):
        shopwright.compare(two_jobs(), out=tmp_path, **wrong)
    assert not run_files(tmp_path)
