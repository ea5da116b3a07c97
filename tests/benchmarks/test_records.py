"""The record schedules, held against the checker and against a second reading of each file."""

import json
from itertools import pairwise
from pathlib import Path

import pytest

import shopwright
from tests.support.shared import BENCHMARKS, needs_benchmarks

FOLDER = Path(__file__).resolve().parents[2] / "benchmarks" / "records"
RECORDS = sorted(FOLDER.glob("*.json"))
BY_CLASS = sorted(FOLDER.glob("*/*.json"))


def problem_file(record):
    name = record.stem.split("-")[-2]
    return BENCHMARKS / "sdst" / "hurink_edata" / f"{name}.fjs"


def second_reading(path):
    """Each operation's times by machine, the number of jobs, and the changeover matrices' cells."""
    header, _, body = path.read_text().strip().partition("\n")
    jobs, numbers = int(header.split()[0]), map(int, body.split())
    times = {
        (job, step): {next(numbers): next(numbers) for _ in range(next(numbers))}
        for job in range(1, jobs + 1)
        for step in range(1, next(numbers) + 1)
    }
    return times, jobs, list(numbers)


@needs_benchmarks
@pytest.mark.parametrize("record", RECORDS, ids=lambda record: record.stem)
def test_a_record_is_feasible_and_has_the_makespan_in_its_name(record):
    makespan = int(record.stem.split("-")[-1])
    verification = shopwright.verify(problem_file(record), record)
    assert (verification.violations, verification.objectives["makespan"]) == ((), makespan)

    times, jobs, cells = second_reading(problem_file(record))
    rows = {
        (int(row["job"][1:]), int(row["operation"][1:])): (
            int(row["machine"][1:]),
            row["start"],
            row["end"],
        )
        for row in json.loads(record.read_text())["operations"]
    }
    assert rows.keys() == times.keys()
    assert max(end for _, _, end in rows.values()) == makespan
    for (job, step), (machine, start, end) in rows.items():
        assert end - start == times[job, step][machine]
        assert start >= (rows[job, step - 1][2] if step > 1 else 0)
    for first, second in pairwise(sorted(rows, key=rows.get)):
        (machine, _, end), (next_machine, start, _) = rows[first], rows[second]
        if machine == next_machine:
            cell = ((machine - 1) * jobs + first[0] - 1) * jobs + second[0] - 1
            assert start >= end + cells[cell]


@needs_benchmarks
@pytest.mark.parametrize("record", BY_CLASS, ids=lambda record: record.stem)
def test_a_record_with_due_dates_is_feasible_and_costs_what_its_name_says(record):
    name, _, value = record.stem.rpartition("-")
    path = BENCHMARKS / "classes" / record.parent.name / f"{name}.json"
    problem, verification = json.loads(path.read_text()), shopwright.verify(path, record)
    assert verification.violations == ()
    assert float(verification.objectives[problem["objective"][0]]) == pytest.approx(float(value))

    rows = {(r["job"], r["operation"]): r for r in json.loads(record.read_text())["operations"]}
    completions, cost = {}, 0
    for job in problem["jobs"]:
        time = max([job.get("release", 0), *(completions[other] for other in job.get("after", []))])
        for operation in job["operations"]:
            row, (mode,) = rows[job["id"], operation["id"]], operation["modes"]
            assert (row["machine"], row["end"] - row["start"]) == (mode["machine"], mode["time"])
            assert row["start"] >= time
            time = completions[job["id"]] = row["end"]
        over = time - job["due"]
        cost += max(over * job["tardiness_weight"], -over * job.get("earliness_weight", 0))
    assert cost == pytest.approx(float(value))
    spans = sorted((row["machine"], row["start"], row["end"]) for row in rows.values())
    assert all(one[0] != other[0] or one[2] <= other[1] for one, other in pairwise(spans))
