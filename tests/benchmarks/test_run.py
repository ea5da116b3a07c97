import json
import sys

from benchmarks import run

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
