import json
import os
import signal
from pathlib import Path
from select import select

import pytest

from shopwright import read_schedule, verify, write
from shopwright.reports.formats import RESULT_SUFFIXES
from tests.support.commands import COMMAND, PATIENCE, refusal, shopwright, started
from tests.support.small_shops import (
    a_then_b,
    clashing_deadlines,
    hard_job_shop,
    schedule,
    two_jobs,
)

EXACTLY = ("--method", "cp", "--time-limit", 120)


def test_json_is_the_schedule_file_and_every_output_is_written():
    outputs = ("--out", "plan.json", "--out", "plan.SVG", "--convergence", "progress.png")
    finished = shopwright("solve", "zhang-gen-10", *EXACTLY, "--json", *outputs)
    document = json.loads(finished.stdout)
    assert finished.returncode == 0
    assert document == json.loads(Path("plan.json").read_text())
    assert (document["format"], document["status"]) == ("shopwright-schedule/1", "optimal")
    assert document["objectives"] == document["bounds"] == {"makespan": 974}
    assert verify("zhang-gen-10", "plan.json")
    assert "makespan 974" in Path("plan.SVG").read_text()
    assert Path("progress.png").read_bytes().startswith(b"\x89PNG")


def test_the_summary_gives_status_values_and_files_and_keeps_names_as_text():
    write(two_jobs(name="[bold]Müller\x1b[2J"), "problem.json")
    arguments = ("--objective", "flow_time,makespan", "--out", "plan.json", "--quiet")
    narrow = {**os.environ, "PYTHONIOENCODING": "ascii"}
    finished = shopwright("solve", "problem.json", *EXACTLY, *arguments, env=narrow)
    heading, status, *rest = finished.stdout.splitlines()
    assert (finished.returncode, finished.stderr) == (0, "")
    assert heading == r"[bold]M\xfcller\x1b[2J: 2 jobs, 4 operations, 2 machines"
    assert status.startswith("Status: optimal, proved by CP-SAT")
    assert rest == [
        "  flow_time  13  bound 13  gap 0%",
        "  makespan   7   bound 7   gap 0%",
        "Wrote plan.json",
    ]


def test_an_infeasible_problem_exits_with_1_and_a_document_that_names_the_cause():
    write(clashing_deadlines(), "problem.json")
    outputs = [f"--out=plan{suffix}" for suffix in RESULT_SUFFIXES]
    finished = shopwright("solve", "problem.json", *EXACTLY, "--json", *outputs)
    document = json.loads(finished.stdout)
    assert (finished.returncode, document["status"]) == (1, "infeasible")
    assert (len(document["conflict"]), document["operations"]) == (2, [])
    assert "Did not write plan.png" in finished.stderr
    assert {path.suffix for path in Path().glob("plan.*")} == {".json", ".csv", ".xlsx"}


def test_no_schedule_within_the_limit_exits_with_3():
    finished = shopwright("solve", "kim-gen-42", "--method", "cp", "--time-limit", 1e-9, "--json")
    assert (finished.returncode, json.loads(finished.stdout)["status"]) == (3, "unknown")


def test_a_run_may_replace_its_own_start():
    write(two_jobs(), "problem.json")
    write(a_then_b(), "plan.json")
    shopwright("solve", "problem.json", *EXACTLY, "--start", "plan.json", "--out", "plan.json")
    assert read_schedule("plan.json").objectives == {"makespan": 7}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--out", "plan.jpg"], "plan.jpg: cannot be written as .jpg; choose from .json"),
        (["--out", "missing/plan.json"], "missing/plan.json: cannot be written"),
        (["--out", "./problem.json"], "problem.json: this is the problem's file"),
        (["--convergence", "progress.json"], "progress.json: cannot be written as .json"),
        (["--convergence", "a.png", "--out", "a.png"], "name the same file"),
        (["--start", "half.json"], "half.json: start: the schedule is not feasible"),
        (["--method", "ga", "--set", "population"], "--set: expected NAME=VALUE"),
        (["--method", "ga", "--set", "popluation=4"], "did you mean 'population'"),
    ],
)
def test_bad_flags_are_refused_before_the_search(arguments, message):
    write(two_jobs(), "problem.json")
    write(schedule(("a", "o1", "saw", 0, 4)), "half.json")
    assert message in refusal(shopwright("solve", "problem.json", "--json", *arguments))
    assert sorted(path.name for path in Path().iterdir()) == ["half.json", "problem.json"]


def test_a_bad_file_is_told_with_its_place_and_cause():
    write(two_jobs(), "problem.json")
    Path("problem.json").write_text(Path("problem.json").read_text().replace(": 4}", ": -4}"))
    message = refusal(shopwright("solve", "problem.json"))
    assert message.startswith("Error: problem.json: job 'a', operation 'o1', mode 1, time: must")


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize("request_to_stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_run_and_keeps_the_best_schedule(request_to_stop):
    write(hard_job_shop(), "problem.json")
    arguments = ["problem.json", "--method", "cp", "--time-limit", "inf", "--out", "plan.json"]
    with started([*COMMAND, "solve", *arguments, "--json"]) as process:
        words = next(line for line in process.stderr if "gap" in line).split()
        process.send_signal(request_to_stop)
        process.send_signal(request_to_stop)
        document = json.loads(process.communicate(timeout=PATIENCE)[0])
    assert (process.returncode, document["interrupted"]) == (0, True)
    assert document["objectives"]["makespan"] <= int(words[words.index("makespan") + 1])
    assert verify("problem.json", "plan.json")


def test_on_a_terminal_one_line_is_redrawn_and_then_erased():
    pty = pytest.importorskip("pty")
    screen, terminal = pty.openpty()
    command = [*COMMAND, "solve", "zhang-gen-10", *EXACTLY]
    with started(command, stderr=terminal, env={**os.environ, "TERM": "xterm"}) as process:
        shown = b""
        while not shown.endswith(b"\x1b[1A\x1b[2K"):  # up a line, and erase it
            assert select([screen], [], [], PATIENCE)[0]
            shown += os.read(screen, 4096)
        assert process.wait(PATIENCE) == 0
    os.close(screen)
    os.close(terminal)
    assert b"makespan 974  bound 974  gap 0%" in shown
    assert shown.count(b"\n") == 1
