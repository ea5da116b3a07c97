import re

import pytest

from shopwright import Job, Machine, Material, Mode, Operation, Problem, Resource, read
from tests.support.fixtures import FORMAT_1
from tests.support.shared import BENCHMARKS, needs_benchmarks

TEXT = (FORMAT_1.with_name("process-rules") / "project.mm").read_text()
MMLIB = (
    "jobs  (incl. supersource/sink ):\t4\nRESOURCES\n- renewable : 2 R\n- nonrenewable : 1 N\n"
    "- doubly constrained : 0 D\n***\nPRECEDENCE RELATIONS:\njobnr. #modes #successors\n"
    "1\t1\t2\t\t3 2 \n2\t2\t1\t\t4\n3\t1\t1\t\t4\n4\t1\t0\t\t\n***\nREQUESTS/DURATIONS\n"
    "jobnr.\tmode\tdur\tR1\tR2\tN1\t\n---\n1 1 0 0 0 0\n2 1 3 4 0 9\n\t2 7 0 1 2\n3 1 6 2 5 0\n"
    "4 1 0 0 0 0\n***\n\n RESOURCE AVAILABILITIES \n\tR 1\tR 2\tN 1\n\t5\t6\t10\n\n***\n"
)
FAST = Mode("M1", 3, uses={"R1": 4}, consumes={"N1": 9})
SLOW = Mode("M1", 7, uses={"R2": 1}, consumes={"N1": 2})
OPERATIONS = [
    Operation("O1", [Mode("M1", 0)], after=[]),
    Operation("O2", [FAST, SLOW], after=["O1"]),
    Operation("O3", [Mode("M1", 6, uses={"R1": 2, "R2": 5})], after=["O1"]),
    Operation("O4", [Mode("M1", 0)], after=["O2", "O3"]),
]
PROJECT = Problem(
    [Machine("M1", capacity=4)],
    [Job("project", OPERATIONS)],
    name="shop",
    resources=[Resource("R1", 5), Resource("R2", 6)],
    materials=[Material("N1", stock=10)],
)


@pytest.mark.parametrize("text", [TEXT, MMLIB], ids=["psplib", "mmlib"])
@pytest.mark.parametrize(
    "saved",
    [
        str,
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace(" ", "\N{NO-BREAK SPACE}").replace("\n", " \r\n\r\n"),
        lambda text: f"2 projects of ours\n{text}# the end\n\x1a",
        lambda text: re.sub(r"---+\n", "", text).encode("utf-16"),
    ],
)
def test_a_project_is_told_by_its_content(read_from, text, saved):
    assert read_from(saved(text)) == read_from(saved(text), layout="psplib") == PROJECT


def test_the_release_date_is_the_jobs(read_from):
    assert read_from(TEXT.replace("2      0        6", "2      8        6")).jobs[0].release == 8


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (":  1\njobs", ":  2\njobs", "line 5: a file of several projects cannot be read"),
        ("0   D", "1   D", "line 11: doubly constrained resources cannot be read"),
        ("):  4", "):  5", "line 15: the project has 2 jobs, but the header states 5"),
        ("2   R", "3   R", "line 25: by the header the resources are 'R1 R2 R3 N1'"),
        ("PRECEDENCE RELATIONS:\n", "", "line 17: expected the heading PRECEDENCE RELATIONS"),
        ("2           2   3", "1           2   3", "line 19: one number too many for job 1"),
        ("2           2   3", "3           2   3", "line 19: the line ends too early"),
        ("2   3\n", "2   2\n", "line 19: job 1 lists a successor twice"),
        ("2   3\n", "2   5\n", "line 19, number 5: a successor must be from 1 to 4, found 5"),
        ("1          0\n", "1 1 3\n", "line 22: a successor closes a cycle of jobs: '3 -> 4 -> 3'"),
        ("   2        2", "   2        1", "line 29: expected job 3, found job 2"),
        ("   2        2", "   2        3", "line 30: expected mode 3 of job 2, but the line"),
        ("4    0    9", "4    9", "line 28: the line ends too early: the request for N1"),
        ("4    0    9", "4    x    9", "line 28, number 5: expected the request for R2"),
        ("R 2  N 1\n ", "N 1  R 2\n ", "line 34: by the header the resources are 'R1 R2 N1'"),
        ("6   10", "6  -10", "line 35, number 3: the availability of N1 must be from 0"),
    ],
)
def test_damage_is_refused_at_its_line(refusal, old, new, message):
    assert refusal(TEXT.replace(old, new)).startswith(message)


def test_a_file_cut_short_anywhere_is_refused(refusal):
    for length in range(TEXT.index("ours"), len(TEXT.rstrip("*\n")) + 2, 3):
        assert refusal(TEXT[:length]).startswith("line ")
    assert "closing line of asterisks" in refusal(TEXT.rstrip("*\n")[:-1])


def test_a_row_that_is_lost_or_repeated_is_refused(refusal):
    lines = TEXT.splitlines(keepends=True)
    for at in (at for at, line in enumerate(lines) if line.split()[0].isdigit()):
        assert refusal("".join(lines[:at] + lines[at + 1 :])).startswith("line ")
        assert refusal("".join(lines[: at + 1] + lines[at:])).startswith("line ")


@needs_benchmarks
def test_the_published_files_read_as_the_package_reads_them_untouched():
    from psplib import parse_psplib

    paths = [*BENCHMARKS.glob("classes/multi_mode/*.mm"), BENCHMARKS / "variants/j301_1.sm"]
    for path in paths:
        problem, theirs = read(path), parse_psplib(path)
        amounts = {r.id: r.capacity for r in problem.resources}
        amounts |= {material.id: material.stock for material in problem.materials}
        assert list(amounts.values()) == [resource.capacity for resource in theirs.resources]
        for operation, activity in zip(problem.jobs[0].operations, theirs.activities, strict=True):
            assert [
                (mode.time, [{**mode.uses, **mode.consumes}.get(name, 0) for name in amounts])
                for mode in operation.modes
            ] == [(mode.duration, mode.demands) for mode in activity.modes]
    assert problem.jobs[0].operations[19].after == ("O5", "O11", "O18")
