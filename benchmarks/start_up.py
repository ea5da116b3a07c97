"""How long the command takes with an empty cache of compiled code, and with a full one."""

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

_WARM_RUNS = 5


class Timing(NamedTuple):
    """In seconds from the start of the process."""

    first_schedule: float
    end: float
    result: dict[str, Any]

    @property
    def outcome(self) -> str:
        values = (f"{name} {value}" for name, value in self.result["objectives"].items())
        return ", ".join([self.result["status"], *values])


def _start(cache: Path, *arguments: object) -> subprocess.Popen[str]:
    command = [sys.executable, "-m", "shopwright", *map(str, arguments)]
    # Without bytecode, Python would parse every library anew, which no user's does.
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache), "PYTHONDONTWRITEBYTECODE": ""}
    pipe = subprocess.PIPE
    return subprocess.Popen(command, stdout=pipe, stderr=pipe, text=True, env=environment)


def _finish(process: subprocess.Popen[str]) -> str:
    output, errors = process.communicate()
    if process.returncode:
        sys.exit(f"{process.args!r} ended with exit code {process.returncode}\n{errors}")
    return output


def timed_solve(cache: Path, *arguments: object) -> Timing:
    began = time.perf_counter()
    process = _start(cache, "solve", *arguments, "--json")
    assert process.stderr
    # A line of progress with a gap has a schedule. Without one, the first comes with the result.
    next((line for line in process.stderr if " gap " in line), None)
    first = time.perf_counter() - began
    result = json.loads(_finish(process))
    return Timing(first, time.perf_counter() - began, result)


def rows(problem: Path, scratch: Path) -> list[tuple[str, float, str]]:
    workbook, warm = scratch / "shop.xlsx", scratch / "warm"
    _finish(_start(warm, "template", workbook))
    _finish(_start(warm, "compile", workbook))
    # The first of these reads the libraries from the disk, and writes their bytecode.
    _, *small = (timed_solve(warm, workbook) for _ in range(1 + _WARM_RUNS))
    proof = timed_solve(scratch / "empty", "zhang-gen-17")
    search = timed_solve(scratch / "also empty", problem, "--time-limit", 10)
    return [
        ("Empty cache: `solve zhang-gen-17`", proof.end, proof.outcome),
        (f"Empty cache: {problem.stem}, first schedule", search.first_schedule, ""),
        (f"Empty cache: {problem.stem} with `--time-limit 10`", search.end, search.outcome),
        ("Full cache: the template's workbook", median(t.end for t in small), small[0].outcome),
    ]


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.start_up", description=__doc__)
    parser.add_argument("problem", type=Path, help="one that is not soon proved, such as mk10.fjs")
    problem = parser.parse_args(arguments).problem
    if not problem.is_file():
        parser.error(f"there is no file {problem}")
    with TemporaryDirectory() as scratch:
        measured = rows(problem, Path(scratch))
    print("| What | From the start of the process | Result |\n|---|---|---|")
    for what, seconds, outcome in measured:
        print(f"| {what} | {seconds:.1f} s | {outcome} |")


if __name__ == "__main__":
    main()
