"""A limit on the size of files stands in for a full disk: writes fail in just the same places."""

import os
import subprocess
import sys
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import pytest

import shopwright
from shopwright.instances.formats.writing import PROBLEM_SUFFIXES
from shopwright.reports.formats import RESULT_SUFFIXES
from shopwright.solving.custom.export import MODEL_SUFFIXES
from tests.support import commands
from tests.support.small_shops import two_jobs

resource = pytest.importorskip("resource")


def limit_files_to(size):
    _, hard = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, hard))


@contextmanager
def room_for(size):
    usual, _ = resource.getrlimit(resource.RLIMIT_FSIZE)
    limit_files_to(size)
    try:
        yield
    finally:
        limit_files_to(usual)


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


@pytest.fixture(scope="module")
def writers():
    result = shopwright.solve(two_jobs(), method="cp", time_limit=commands.PATIENCE)
    return {
        "result": partial(shopwright.write, result),
        "problem": partial(shopwright.write, two_jobs()),
        "model": partial(shopwright.export, two_jobs()),
    }


@pytest.mark.parametrize(
    "name",
    [
        *(f"result{suffix}" for suffix in RESULT_SUFFIXES),
        *(f"problem{suffix}" for suffix in PROBLEM_SUFFIXES),
        *(f"model{suffix}" for suffix in MODEL_SUFFIXES),
    ],
)
def test_a_disk_that_fills_early_or_late_leaves_the_old_file_whole(name, writers, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", True)  # Python would keep a cut-off .pyc
    write = writers[Path(name).stem]
    write(name)
    before = files()
    for room in (0, len(before[name]) * 9 // 10):
        with pytest.raises(shopwright.InputError) as failure, room_for(room):
            write(name)
        assert (failure.value.file, files()) == (name, before)


def test_the_command_names_each_file_that_it_could_not_write_and_still_prints_its_result():
    names = ["plan.json", "plan.csv", "plan.xlsx", "plan.html"]
    for name in names:
        Path(name).write_text("old")
    finished = commands.shopwright(
        *("solve", "zhang-gen-10", "--method", "cp", "--time-limit", "inf", "-q"),
        *(f"--out={name}" for name in names),
        preexec_fn=partial(limit_files_to, 100),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert finished.returncode == 2
    assert finished.stderr.splitlines() == [
        f"Error: {name}: cannot be written: File too large" for name in names
    ]
    assert "makespan  974" in finished.stdout
    assert files() == dict.fromkeys(names, b"old")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="no device that is always full")
def test_standard_output_on_a_full_disk_loses_no_file():
    arguments = ("zhang-gen-10", "--method", "cp", "--time-limit", "inf", "--json", "-q")
    with Path("/dev/full").open("w") as full:
        streams = {"capture_output": False, "stdout": full, "stderr": subprocess.PIPE}
        finished = commands.shopwright("solve", *arguments, "--out", "plan.json", **streams)
    assert finished.returncode == 2
    assert finished.stderr == "Error: standard output: cannot be written: No space left on device\n"
    assert shopwright.verify("zhang-gen-10", "plan.json")
