import json
import os
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from shopwright import write
from shopwright.instances.formats.documents import problem_from_document
from tests.support.commands import COMMAND, PATIENCE, shopwright
from tests.support.small_shops import two_jobs

HEAVY = {"numpy", "networkx", "rich", "numba", "ortools", "pyomo", "matplotlib", "pydantic"}


def solve_with_faulty_method(body):
    """Run `solve` on `two_jobs` with a method that has this line as its body."""
    write(two_jobs(), "problem.json")
    program = (
        "from shopwright.cli.app import main\n"
        "from shopwright.solving import solve\n"
        "from shopwright.instances.shop import Plan\n"
        f"solve.load_method = lambda name: lambda run: {body}\n"
        "main()"
    )
    command = [sys.executable, "-c", program, "solve", "problem.json", "--json", "--quiet"]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, check=False)


def test_help_imports_nothing_heavy():
    finished = shopwright("--help", env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip() for line in finished.stderr.splitlines()}
    assert (finished.returncode, "typer" in imported) == (0, True)
    assert not imported & HEAVY


def test_version_is_the_installed_one():
    assert shopwright("--version").stdout == f"shopwright {version('shopwright')}\n"


@pytest.mark.parametrize("arguments", [["slove"], ["solve"], ["solve", "x", "--seed", "many"]])
def test_wrong_usage_exits_with_2_and_no_traceback(arguments):
    finished = shopwright(*arguments)
    assert (finished.returncode, finished.stdout) == (2, "")
    assert finished.stderr.count("Error") == 1
    assert "Traceback" not in finished.stderr


def test_the_bundled_problems_are_listed_with_their_sizes():
    listed = json.loads(shopwright("problems", "--json").stdout)["problems"]
    assert {row["name"]: row["operations"] for row in listed}["zhang-gen-17"] == 17


def test_a_reader_that_has_gone_changes_neither_the_exit_code_nor_the_files():
    reading, writing = os.pipe()
    os.close(reading)
    command = [*COMMAND, "solve", "zhang-gen-10", "--method", "cp", "-q", "--out", "plan.json"]
    finished = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (finished.returncode, finished.stderr) == (0, b"")
    assert json.loads(Path("plan.json").read_text())["operations"]


@pytest.mark.parametrize(
    ("words", "unbuffered"),
    [
        ("solve zhang-gen-10 --method cp --json -q", "1"),
        ("generate flexible", "1"),
        ("generate flexible", ""),
        ("problems", "1"),
        ("--help", "1"),
    ],
)
def test_standard_output_that_fills_up_half_way_is_an_error(words, unbuffered):
    resource, room = pytest.importorskip("resource"), 200
    with Path("printed").open("w") as printed:
        finished = shopwright(
            *words.split(),
            capture_output=False,
            stdout=printed,
            stderr=subprocess.PIPE,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered, "PYTHONDONTWRITEBYTECODE": "1"},
        )
    assert (finished.returncode, Path("printed").stat().st_size) == (2, room)
    assert finished.stderr == "Error: standard output: cannot be written: File too large\n"


def test_a_schedule_that_fails_the_checker_is_withheld_and_the_evidence_saved():
    finished = solve_with_faulty_method("run.offer(Plan(range(4), [0] * 4, range(4)), 'liar')")
    (saved,) = Path().glob("shopwright-evidence-*.json")
    evidence = json.loads(saved.read_text())
    assert (finished.returncode, finished.stdout) == (4, "")
    assert "liar gave a schedule that breaks a rule" in finished.stderr
    assert saved.name in finished.stderr
    assert problem_from_document(evidence["problem"]) == two_jobs()
    assert len(evidence["schedule"]["operations"]) == 4


def test_a_crash_cannot_be_mistaken_for_the_answer_no():
    finished = solve_with_faulty_method("1 / 0")
    assert (finished.returncode, finished.stdout) == (4, "")
    assert "ZeroDivisionError" in finished.stderr
