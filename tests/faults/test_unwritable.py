"""Each run here would never end, so a refusal shows that the path was tried before the search."""

import subprocess
from pathlib import Path

import pytest

from shopwright import write
from tests.support.commands import COMMAND, PATIENCE, refusal
from tests.support.permissions import UNPRIVILEGED, make_read_only, needs_permissions
from tests.support.small_shops import hard_job_shop

ENDLESS = ("problem.json", "--time-limit", "inf")


@needs_permissions
@pytest.mark.parametrize(
    ("arguments", "path", "cause"),
    [
        (["solve", *ENDLESS, "--out"], "locked/plan.json", "Permission denied"),
        (["solve", *ENDLESS, "--out"], "folder.json", "it is a folder"),
        (["solve", *ENDLESS, "--convergence"], "problem.json/chart.png", "Not a directory"),
        (["verify", *ENDLESS, "--claim=makespan=1500", "--out"], "locked/a.svg", "Permission"),
        (["pareto", *ENDLESS, "--objective=makespan,flow_time", "--out"], "no/a.json", "No such"),
        (["crosscheck", "--problems=1000000000", "--out"], "locked", "Permission denied"),
    ],
)
def test_an_output_that_cannot_be_written_is_found_before_the_search(arguments, path, cause):
    write(hard_job_shop(), "problem.json")
    Path("folder.json").mkdir()
    Path("locked").mkdir()
    make_read_only(Path("locked"))
    command = [*UNPRIVILEGED, *COMMAND, *arguments, path]
    finished = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
    assert refusal(finished).startswith(f"Error: {path}")
    assert f"cannot be written: {cause}" in finished.stderr
