import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import numba
import pytest

from shopwright import read
from shopwright.studies.crosscheck.tiny import crosschecked_problem
from tests.support import planted_child
from tests.support.commands import PATIENCE, refusal, shopwright, started
from tests.support.processes import descendants, have_ended

PROGRAM = f"""
import sys
from shopwright.cli.app import main
from shopwright.studies.crosscheck import processes
sys.path.append({str(Path(planted_child.__file__).parents[2])!r})
processes.PROGRAM = {planted_child.__name__!r}
main()
"""
PLANTED = [sys.executable, "-c", PROGRAM, "crosscheck", "--processes", "2"]


def crosscheck(*arguments):
    command = [*PLANTED, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)


def test_agreement_exits_with_0_and_saves_nothing():
    finished = crosscheck("--problems", 5, "--quiet")
    assert (finished.returncode, finished.stderr) == (0, "")
    assert finished.stdout.startswith("Problems: 5 from seed 0, ")
    assert finished.stdout.endswith("Disagreements: none\n")
    assert not list(Path().iterdir())


def test_a_kernel_out_of_bounds_and_a_crash_are_each_saved_and_the_other_problems_still_run():
    finished = crosscheck("--problems", 8, "--seed", 10, "--json", "--out", "saved")
    document = json.loads(finished.stdout)
    assert (finished.returncode, document["problems"], document["interrupted"]) == (1, 8, False)
    assert [tuple(found.values())[:3] for found in document["disagreements"]] == [
        (planted_child.OUT_OF_BOUNDS, "memetic", "raised IndexError: index is out of bounds"),
        (planted_child.CRASH, "process", "died with exit code -9"),
    ]
    assert document["methods"]["memetic"]["runs"] == 6
    for found in document["disagreements"]:
        assert read(found["file"]) == crosschecked_problem(found["seed"])
    assert "read_past_the_end" in Path("saved/tiny-11.evidence.json").read_text()


@pytest.mark.skipif(numba.config.BOUNDSCHECK == 1, reason="the tests themselves check bounds")
def test_outside_the_cross_check_the_same_kernel_goes_unnoticed():
    assert planted_child.read_past_the_end() == 4


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
def test_ctrl_c_reports_what_was_checked_and_leaves_no_process():
    with started([*PLANTED, "--problems", 10**6, "--seed", 100, "--json"]) as process:
        assert "1 of 1000000 problems" in process.stderr.readline()
        children = descendants(process)
        process.send_signal(signal.SIGINT)
        document = json.loads(process.communicate(timeout=PATIENCE)[0])
    assert (process.returncode, document["interrupted"], len(children)) == (3, True, 2)
    assert document["problems"] >= 1
    assert have_ended(children)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--problems", 0], "--problems: expected a whole number from 1 up"),
        (["--seed", 2**31 - 1], "the last seed would be above"),
    ],
)
def test_bad_flags_are_refused(arguments, message):
    assert message in refusal(shopwright("crosscheck", *arguments))
