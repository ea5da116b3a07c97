from dataclasses import replace

import pytest

from shopwright import (
    InputError,
    Machine,
    Problem,
    Progress,
    pareto,
    read,
    read_schedule,
    solve,
    write,
)
from shopwright.reports.convergence import convergence_chart
from shopwright.reports.front import front_chart
from tests.support.brute_force import brute_force_front
from tests.support.small_shops import a_then_b, job, two_jobs


@pytest.fixture(scope="module")
def result():
    return solve(two_jobs(), method="cp", time_limit=120)


def test_json_files_read_back_as_they_were(tmp_path, result):
    for thing, name in ((two_jobs(), "problem"), (a_then_b(), "schedule"), (result, "result")):
        write(thing, tmp_path / f"{name}.json")
    assert read(tmp_path / "problem.json") == two_jobs()
    assert read_schedule(tmp_path / "schedule.json") == a_then_b()
    assert read_schedule(tmp_path / "result.json") == result.schedule


@pytest.mark.parametrize(
    ("suffix", "mark"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_a_chart_has_the_format_of_its_extension_and_is_the_same_each_time(
    tmp_path, result, suffix, mark
):
    paths = [tmp_path / f"{name}.{suffix}" for name in ("one", "two")]
    for path in paths:
        write(result, path)
    assert paths[0].read_bytes().startswith(mark)
    assert paths[0].read_bytes() == paths[1].read_bytes()


def test_what_cannot_be_written_is_refused_and_leaves_no_file(tmp_path, result):
    empty = replace(result, status="unknown", schedule=None)
    for thing, name, options, message in (
        (result, "plan.docx", {}, "choose from .json"),
        (result, "plan", {}, "has no extension"),
        (a_then_b(), "plan.png", {}, "needs its problem"),
        (empty, "plan.png", {}, "no schedule to draw"),
        (empty, "plan.png", {"convergence": True}, "no convergence to draw"),
        (a_then_b(), "plan.png", {"convergence": True}, "needs a Result"),
        ({}, "plan.json", {}, "expected a Problem, Schedule, Result or Front"),
    ):
        with pytest.raises(InputError, match=message):
            write(thing, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_convergence_draws_value_and_bound_from_the_first_schedule_to_the_end(result):
    history = (
        Progress(0.5, {}, {"makespan": 5}),
        Progress(1, {"makespan": 10}, {"makespan": 6}),
        Progress(2, {"makespan": 7}, {"makespan": 6}),
    )
    best, bound = convergence_chart(replace(result, history=history, seconds=3)).axes[0].lines
    assert best.get_xydata().tolist() == [[1, 10], [2, 7], [3, 7]]
    assert bound.get_xydata().tolist() == [[1, 6], [2, 6], [3, 7]]


@pytest.mark.parametrize(("seconds", "scale"), [(0.1, "linear"), (100, "log")])
def test_time_is_logarithmic_when_all_the_news_comes_early(result, seconds, scale):
    history = tuple(Progress(at / 50, {"makespan": 10 - at}, {"makespan": 6}) for at in (1, 2, 3))
    figure = convergence_chart(replace(result, history=history, seconds=seconds))
    figure.draw_without_rendering()
    assert figure.axes[0].get_xscale() == scale


@pytest.mark.parametrize(
    ("objective", "drawn"),
    [
        (("flow_time", "tardiness"), "front"),
        (("flow_time", "tardiness", "max_tardiness"), "front-flow_time-tardiness"),
    ],
)
def test_a_fronts_chart_shows_each_of_its_points(tmp_path, objective, drawn):
    jobs = [job("long", ("saw", 9), due=9, tardiness_weight=9)]
    jobs += [job(f"short{time}", ("saw", time), due=14) for time in (1, 2)]
    problem = Problem([Machine("saw")], jobs, objective=objective)
    front = pareto(problem, method="cp", time_limit=120)
    (dots,) = front_chart(front).findobj(lambda artist: artist.get_gid() == drawn)
    points = set(map(tuple, dots.get_offsets().tolist()))
    assert points == {values[:2] for values in brute_force_front(problem)}
    write(front, tmp_path / "front.svg")
    assert "3 non-dominated schedules  ·  proved complete" in (tmp_path / "front.svg").read_text()
