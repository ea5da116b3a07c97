import json
import sys

import shopwright
from benchmarks import run
from tests.support.parts import job, shop_with

# Two jobs on one machine, of 3 and 4: the makespan is 7 whatever the order.
ONE_MACHINE = "2 1\n1 1 1 3\n1 1 1 4\n"


def run_benchmark(folder, known, *more):
    (folder / "pair.fjs").write_text(ONE_MACHINE)
    (folder / "bounds.csv").write_text(f"path,upper\npair.fjs,{known}\n")
    options = ["--solvers", "cp", "--seconds", "30", "--seeds", "2", "--out", str(folder / "out")]
    run.main([str(folder), "*.fjs", *options, *more])
    return (folder / "out" / "table.md").read_text()


def test_the_table_gives_the_gap_to_the_best_known_value(tmp_path):
    peer = f"peer={sys.executable} -c 'import sys; print(sys.argv[2], 10)'"
    table = run_benchmark(tmp_path, 5, "--beside", peer)
    assert "| pair | 5 | 7* | 10 |" in table
    assert "| **40.00%** | **100.00%** |" in table
    assert (tmp_path / "out" / "gaps.png").read_bytes().startswith(b"\x89PNG")


def test_a_schedule_below_the_best_known_value_is_kept(tmp_path):
    run_benchmark(tmp_path, 8)
    assert len(json.loads((tmp_path / "out" / "pair-7.json").read_text())["operations"]) == 2


def test_a_second_call_repeats_no_run(tmp_path):
    run_benchmark(tmp_path, 7)
    saved = (tmp_path / "out" / "runs.json").read_text()
    run_benchmark(tmp_path, 7)
    assert (tmp_path / "out" / "runs.json").read_text() == saved


def test_each_list_has_a_row_and_the_peer_its_own_number_of_seeds(tmp_path, monkeypatch):
    # Only what the peer cannot state is asked of it, so it need not be installed.
    monkeypatch.setattr(run, "warm_up", lambda *_: None)
    for name, deadline in (("loose", 9), ("tight", 1)):
        problem = shop_with(job("J", deadline=deadline), transport={"M": {"N": 1}})
        shopwright.write(problem, tmp_path / f"{name}.json")
    (tmp_path / "both.txt").write_text("loose.json\ntight.json\n")
    (tmp_path / "bounds.csv").write_text("path,upper\nloose.json,5\n")
    flags = ["--solvers", "cp,pyjobshop", "--seconds", "30", "--seeds", "2", "--peer-seeds", "1"]
    run.main([str(tmp_path), "@both.txt", "l*.json", *flags, "--out", str(tmp_path / "out")])
    runs = json.loads((tmp_path / "out" / "runs.json").read_text())
    assert [one["solver"] for one in runs] == ["cp", "cp", "pyjobshop"] * 2
    assert "| loose | 5 | 4* | cannot state it |" in (tmp_path / "out" / "table.md").read_text()
    assert (tmp_path / "out" / "classes.md").read_text().splitlines()[2:] == [
        "| `both` | 2 | -20.00%, no schedule for 1 | cannot state it | 20.0% below (of 1) |",
        "| `l*.json` | 1 | -20.00% | cannot state it | 20.0% below |",
    ]


def test_runs_that_were_saved_without_a_bound_still_count(tmp_path):
    old = {"problem": "pair.fjs", "solver": "cp", "limit": 30, "value": 9, "proven": False}
    (tmp_path / "out").mkdir()
    runs = [old | {"seed": seed, "seconds": 1} for seed in (0, 1)]
    (tmp_path / "out" / "runs.json").write_text(json.dumps(runs))
    assert "| pair | 6 | 9 |" in run_benchmark(tmp_path, 6)
    assert "| `*.fjs` | 1 | 50.00% |\n" in (tmp_path / "out" / "classes.md").read_text()
