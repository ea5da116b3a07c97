import json
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction

import pytest

import shopwright
from shopwright import Calendar, InputError, Machine, Problem
from shopwright.studies.running import hosting
from shopwright.studies.running import tasks as task_module
from shopwright.studies.running.records import load_record, result_document, save_record
from shopwright.studies.running.runner import Task, run_tasks
from shopwright.studies.running.tasks import run_keys
from tests.support import commands
from tests.support.clusters import (
    descendants,
    have_ended,
    listens_on_loopback_only,
    run_files,
    wait_for,
)
from tests.support.small_shops import hard_job_shop, job, two_jobs


def key(problem=None, method="moga", **settings):
    return run_keys([Task(problem or two_jobs(), method, **settings)])[0]


def test_any_change_of_problem_settings_or_version_gives_another_key(monkeypatch):
    keys = [
        key(),
        key(two_jobs(transport={"saw": {"drill": 0.001}})),
        key(two_jobs(calendar=Calendar("2027-01-04T08:00"))),
        key(two_jobs(calendar=Calendar("2027-01-04T08:00", holidays=["2027-01-05"]))),
        key(method="ga"),
        key(seed=1),
        key(objective="flow_time"),
        key(objective="makespan,flow_time"),
        key(time_limit=10),
        key(iterations=10),
        key(workers=2),
        key(seed_from_cp=True),
        key(parameters={"mutation_rate": 0.31}),
    ]
    monkeypatch.setattr(task_module, "own_version", lambda: "99")
    assert len({*keys, key()}) == len(keys) + 1


def test_names_and_the_spelling_of_settings_do_not_change_the_key():
    assert key() == key(two_jobs(name="renamed"), label="other", objective=["makespan"])
    assert key(parameters={"mutation-rate": "0.50"}) == key(parameters={"mutation_rate": 0.5})
    assert key(method="cp") == key(method="cp", time_limit=10.0)


@pytest.mark.parametrize(
    "wrong",
    [{"method": "mogga"}, {"seed": -1}, {"time_limit": 0}, {"parameters": {"popul": 3}}],
)
def test_a_wrong_task_is_refused_before_anything_runs(wrong):
    with pytest.raises(InputError):
        key(**wrong)


@pytest.fixture(scope="module")
def solved():
    """A task whose optimum, 2/3, no float can hold, and a worker's answer to it."""
    jobs = [job("late", ("saw", 3), due=1)]
    problem = Problem([Machine("saw")], jobs, penalty_period=3, calendar=Calendar("2027-01-04"))
    task = Task(problem, "cp", objective="tardiness")
    return task, json.dumps(result_document(shopwright.solve(task.problem, method="cp"), {}))


def test_a_saved_run_keeps_exact_values_and_is_a_schedule_file(solved, tmp_path):
    task, answer = solved
    saved = save_record(task, json.loads(answer), tmp_path / "run.json")
    assert (saved.status, saved.value, saved.bound) == ("optimal", Fraction(2, 3), Fraction(2, 3))
    assert saved.objectives["makespan"] == 3
    assert load_record(task, saved.path) == replace(saved, reused=True)
    assert shopwright.verify(task.problem, saved.path)


@pytest.mark.parametrize(("true", "false"), [('"end": 3', '"end": 2'), ('"2/3"', '"1"')])
def test_a_wrong_schedule_or_bound_is_neither_accepted_nor_reused(solved, tmp_path, true, false):
    task, answer = solved
    path = tmp_path / "run.json"
    record = save_record(task, json.loads(answer.replace(true, false)), path)
    assert (record.status, record.value, record.schedule()) == ("failed", None, None)
    save_record(task, json.loads(answer), path)
    path.write_text(path.read_text().replace(true, false))
    assert load_record(task, path) is None


def test_optimal_is_not_taken_on_a_workers_word(solved, tmp_path):
    task, answer = solved
    weaker = json.loads(answer.replace('"2/3"', '"1/3"'))
    assert save_record(task, weaker, tmp_path / "run.json").status == "feasible"


def test_a_damaged_or_misplaced_file_is_not_reused_and_a_newer_one_is_kept(solved, tmp_path):
    task, answer = solved
    path = save_record(task, json.loads(answer), tmp_path / "run.json").path
    text = path.read_text()
    assert load_record(task, path.rename(tmp_path / "other.json")) is None
    for damaged in ("", text[:200], '{"run": []}', text.replace('"exact_bounds"', '"x"')):
        path.write_text(damaged)
        assert load_record(task, path) is None
    path.write_text(text.replace("shopwright-run/1", "shopwright-run/2"))
    with pytest.raises(InputError, match="needs a newer Shopwright"):
        load_record(task, path)


def test_a_crash_or_a_refusal_stops_no_other_run_and_only_the_crash_is_tried_again(tmp_path):
    urgent = Problem([Machine("saw")], [job("a", ("saw", 1), deadline=5)])
    tasks = [Task(two_jobs(), "ga"), Task(urgent, "sap"), Task(two_jobs(), "ga", 1)]
    tasks.append(replace(tasks[2], label="twin"))
    with ThreadPoolExecutor() as pool:
        study = pool.submit(run_tasks, tasks, tmp_path, processes=1)
        wait_for(lambda: descendants(os.getpid(), "run_process"))[0].kill()
    crashed, refused, fine, twin = study.result()
    assert (crashed.status, refused.status, fine.value) == ("failed", "refused", 7)
    assert "exit code -9" in crashed.message
    assert "cannot honour the rule 'deadline'" in refused.message
    assert (twin.path, twin.task.label) == (fine.path, "twin")
    assert not descendants(os.getpid(), "run_process")

    again = run_tasks(tasks, tmp_path, processes=1)
    assert [record.reused for record in again] == [False, True, True, True]
    assert again[0].value == 7
    # With nothing left to do, no cluster is needed.
    assert all(record.reused for record in run_tasks(tasks, tmp_path, cluster="nonsense://"))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_stopping_keeps_finished_runs_and_leaves_no_process(tmp_path, stop):
    files = [tmp_path / "easy.json", tmp_path / "hard.json"]
    shopwright.write(two_jobs(), files[0])
    shopwright.write(hard_job_shop(12), files[1])
    words = ["compare", *files, "--method", "mip", "--seeds", 1, "--time-limit", 3000, "-q"]
    with commands.started(
        [*commands.COMMAND, *words, "--processes", 1, "--out", tmp_path]
    ) as study:
        wait_for(lambda: run_files(tmp_path) and descendants(study.pid, "highs"))
        assert listens_on_loopback_only(study.pid)
        children = descendants(study.pid)
        study.send_signal(stop)
        printed, said = study.communicate(timeout=commands.PATIENCE)
    assert (study.returncode, printed, len(said.splitlines())) == (130, "", 1)
    assert "the same command resumes" in said
    assert len(run_files(tmp_path)) == 1
    assert wait_for(lambda: have_ended(children))


def test_a_process_that_gets_no_more_runs_is_ended(monkeypatch):
    monkeypatch.setattr(hosting, "_IDLE_SECONDS", 0.01)
    process = hosting._engage("abandoned")
    assert process.alive
    hosting._release(process)
    assert wait_for(lambda: not process.alive)
