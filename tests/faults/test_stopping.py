"""Signals to the real command, and to the process in which it runs HiGHS."""

import json
import os
import signal
from contextlib import contextmanager

import pytest

from shopwright import verify, write
from tests.support.commands import COMMAND, PATIENCE, started
from tests.support.processes import descendants, eventually, have_ended
from tests.support.small_shops import hard_job_shop

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")

MIP = ("--method", "mip")
CERTIFY = ("--certify", "--iterations", 10**9)


@contextmanager
def searching(*flags):
    """A run without an end, and the makespan that it has shown."""
    write(hard_job_shop(10 if flags == MIP else 20), "problem.json")
    arguments = ["problem.json", *flags, "--time-limit", "inf", "--workers", 2, "--json"]
    command = [*COMMAND, "solve", *arguments, "--out", "plan.json"]
    with started(command, start_new_session=True) as process:
        words = next(line for line in process.stderr if "gap" in line).split()
        yield process, int(words[words.index("makespan") + 1])


def kept_schedule(process, shown):
    output, errors = process.communicate(timeout=PATIENCE)
    document = json.loads(output)
    assert (process.returncode, document["status"]) == (0, "feasible")
    assert "Traceback" not in errors
    assert document["objectives"]["makespan"] <= shown
    assert verify("problem.json", "plan.json").objectives["makespan"] <= shown
    assert verify("problem.json", "plan.json")
    return document


@pytest.mark.parametrize(
    ("flags", "request_to_stop"),
    [
        ((), signal.SIGINT),
        (MIP, signal.SIGTERM),
        (CERTIFY, signal.SIGINT),
    ],
    ids=["hybrid-ctrl-c", "mip-term", "certify-ctrl-c"],
)
def test_a_signal_keeps_the_best_schedule_and_leaves_no_process(flags, request_to_stop):
    with searching(*flags) as (process, shown):
        children = eventually(lambda: descendants(process)) if flags else descendants(process)
        os.killpg(process.pid, request_to_stop)  # to the whole group, as a terminal does
        document = kept_schedule(process, shown)
    assert document["interrupted"]
    assert not any("failed" in note for note in document.get("notes", ()))
    assert eventually(lambda: have_ended(children))


def test_highs_ends_in_mid_search_when_the_command_is_killed():
    with searching(*MIP) as (process, _):
        (highs,) = descendants(process)
        process.kill()
        assert eventually(lambda: have_ended([highs]))


def test_when_highs_is_killed_the_run_says_so_and_keeps_its_schedule():
    with searching(*MIP) as (process, shown):
        (highs,) = descendants(process)
        highs.kill()
        document = kept_schedule(process, shown)
    assert document["notes"] == ["highs failed: its process died with exit code -9"]
    assert "interrupted" not in document
