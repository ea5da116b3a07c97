import os
import subprocess
import sys
import time
from threading import Thread

import pytest

from shopwright.models.mip.highs import Highs
from shopwright.models.mip.model import MipFormulation
from shopwright.models.mip.solving import solve_mip
from shopwright.runs.result import conclude
from shopwright.runs.run import Limits
from shopwright.solving.running import prepare
from tests.support.commands import PATIENCE
from tests.support.small_shops import hard_job_shop, two_jobs


@pytest.fixture
def children(monkeypatch):
    """The processes that the test starts."""
    started, start = [], subprocess.Popen

    def recording(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", recording)
    return started


def solving_until_a_schedule_is_found():
    run = prepare(hard_job_shop(10), Limits(seconds=PATIENCE))
    thread = Thread(target=solve_mip, args=(run,))
    thread.start()
    while run.best is None and thread.is_alive():
        time.sleep(0.01)
    return run, thread


def test_a_stop_keeps_the_schedule_and_leaves_no_process(children):
    run, thread = solving_until_a_schedule_is_found()
    run.stop()
    thread.join()
    result = conclude(run, "mip")
    assert (result.status, result.notes) == ("feasible", ())
    assert children
    assert all(child.poll() is not None for child in children)


def test_if_the_process_dies_the_run_says_so_and_keeps_its_schedule(children):
    run, thread = solving_until_a_schedule_is_found()
    children[-1].kill()
    thread.join()
    result = conclude(run, "mip")
    assert result.status == "feasible"
    assert "highs failed: its process died" in result.notes[0]


@pytest.mark.skipif(os.name != "posix", reason="process groups")
def test_the_terminals_ctrl_c_does_not_reach_the_process(children):
    run = prepare(two_jobs(), Limits())
    with Highs() as highs:
        *_, last = highs.minimise(run, MipFormulation(run.shop), 0, None)
        assert last == ("end", "optimal")
        assert os.getpgid(children[-1].pid) != os.getpgid(0)


def test_the_process_ends_when_its_parent_goes_and_never_loads_ortools():
    command = [sys.executable, "-P", "-X", "importtime", "-m", "shopwright.models.mip.highs_child"]
    ended = subprocess.run(command, input="", capture_output=True, text=True, timeout=PATIENCE)
    assert ended.returncode == 0
    assert "highspy" in ended.stderr
    assert "ortools" not in ended.stderr


def test_a_process_that_cannot_start_is_a_note(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    run = prepare(two_jobs(), Limits())
    solve_mip(run)
    assert "could not be started" in run.notes[0]
