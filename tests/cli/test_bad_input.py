"""A bad file gets exit code 2 and one line with its cause, through the real command."""

import json
import os
import sys
from pathlib import Path

import pytest

from shopwright.instances import limits
from tests.support.commands import refusal, shopwright, started

MODE = '{"machine": "mill", "time": 3}'
JOB = f'{{"id": "shaft", "operations": [{{"id": "turn", "modes": [{MODE}]}}]}}'
GOOD = f'{{"machines": [{{"id": "mill"}}], "jobs": [{JOB}]}}'
TURN = "job 'shaft', operation 'turn'"

BAD = {
    "a cycle": (
        GOOD.replace('"turn"', f'"face", "after": ["turn"], "modes": [{MODE}]}}, {{"id": "turn"'),
        "job 'shaft', after: the operations form a cycle: 'face' -> 'turn' -> 'face'",
    ),
    "an unknown machine": (
        GOOD.replace('"machine": "mill"', '"machine": "mil"'),
        f"{TURN}: unknown machine 'mil'; did you mean 'mill'?",
    ),
    "a negative time": (
        GOOD.replace("3", "-3"),
        f"{TURN}, mode 1, time: must not be negative, found -3",
    ),
    "a time of NaN": (
        GOOD.replace("3", "NaN"),
        f"{TURN}, mode 1, time: expected a finite number, found NaN",
    ),
    "a time of 1e30": (
        GOOD.replace("3", "1e30"),
        f"{TURN}, mode 1, time: 1E+30 is too large; the limit is 1,000,000,000,000",
    ),
    "a misspelt field": (
        GOOD.replace('"shaft"', '"shaft", "dedline": 9'),
        "job 'shaft': unknown field 'dedline'; did you mean 'deadline'?",
    ),
    "a repeated id": (GOOD.replace(JOB, f"{JOB}, {JOB}"), "jobs: job 'shaft' appears twice"),
    "an operation with no mode": (
        GOOD.replace(MODE, ""),
        f"{TURN}, modes: needs at least one entry",
    ),
    "a cut-off file": (GOOD[:39], "line 1, column 40: not valid JSON: the file ends too early"),
    "an empty file": ("", "the file is empty"),
    "a million brackets": ("[" * 10**6, "too many levels of nested brackets; the limit is 32"),
    "two billion jobs": (
        "2000000000 5\n1 1 1 5\n",
        "line 1, number 1: the number of jobs must be from 1 to 500,000, found 2000000000 "
        "(read as fjsplib)",
    ),
}


def filled(start, piece, end=""):
    """Just within the limit on a file's size."""
    return start + piece * ((limits.FILE_BYTES.most - 100) // len(piece)) + end


def joined_densely():
    """A small file whose one `after` stands for 25 million arcs."""
    steps = [{"id": str(n), "after": [], "modes": [json.loads(MODE)]} for n in range(5000)]
    jobs = [{"id": "a", "operations": steps}, {"id": "b", "after": ["a"], "operations": steps}]
    return json.dumps({"machines": [{"id": "mill"}], "jobs": jobs})


HUGE = {
    "lists": (lambda: filled('{"jobs": [', "[],", "[]]}"), "too many lists and objects"),
    "objects": (lambda: filled('{"jobs": [', "{},", "{}]}"), "too many lists and objects"),
    "zeros": (lambda: filled('{"jobs": [', "0,", "0]}"), "too many values in the file"),
    "lines": (lambda: filled("", "0\n"), "too many lines"),
    "words": (lambda: filled("", "10 "), "too many values in the file"),
    "digits": (lambda: GOOD.replace("3", f"3.{'1' * 10**7}"), "too many digits in a number"),
    "a name": (lambda: GOOD.replace("shaft", "x" * 10**7), "too many characters in a name"),
    "operations": (
        lambda: GOOD.replace('"operations": [', '"operations": [' + "{}," * limits.OPERATIONS.most),
        "jobs: too many operations; the limit is 500,000",
    ),
    "arcs": (joined_densely, "after: too many precedence arcs; the limit is 2,000,000"),
}

capped = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")


def cap_memory():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))


@pytest.mark.parametrize(("text", "cause"), BAD.values(), ids=BAD)
def test_a_bad_problem_is_refused_with_its_cause(text, cause):
    Path("shop").write_text(text)
    assert refusal(shopwright("solve", "shop")) == f"Error: shop: {cause}"


@capped
@pytest.mark.parametrize(("make", "cause"), HUGE.values(), ids=HUGE)
def test_a_file_past_a_limit_is_refused_within_a_gigabyte(make, cause):
    Path("shop").write_text(make())
    finished = shopwright("solve", "shop", preexec_fn=cap_memory)
    Path("shop").unlink()
    assert cause in refusal(finished)


@capped
def test_a_file_that_is_too_large_is_refused_unread():
    Path("shop").touch()
    os.truncate("shop", 5 * 10**9)
    finished = shopwright("verify", "zhang-gen-17", "shop", preexec_fn=cap_memory)
    Path("shop").unlink()
    assert refusal(finished) == "Error: shop: too many bytes in the file; the limit is 128,000,000"


@capped
def test_an_endless_pipe_is_refused():
    with started(["yes"]) as endless:
        finished = shopwright("solve", "/dev/stdin", stdin=endless.stdout, preexec_fn=cap_memory)
    assert "too many bytes in the file" in refusal(finished)


@capped
def test_a_problem_can_come_through_a_pipe():
    finished = shopwright("convert", "/dev/stdin", "shop.fjs", input=GOOD, preexec_fn=cap_memory)
    assert (finished.returncode, Path("shop.fjs").read_text()) == (0, "1 1 1.00\n1 1 1 3\n")


@capped
def test_a_huge_problem_is_not_generated():
    finished = shopwright("generate", "plants", "--operations", 2 * 10**9, preexec_fn=cap_memory)
    assert "operations: expected a whole number from 1 to 250,000" in refusal(finished)
