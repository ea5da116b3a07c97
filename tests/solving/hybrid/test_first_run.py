"""Runs with an empty cache, played by compilers that never finish."""

import subprocess
import sys

import pytest

import shopwright
from shopwright.heuristics import loading
from shopwright.heuristics.memetic import warm_up
from shopwright.heuristics.memetic.evolution import Evolution
from shopwright.heuristics.memetic.search import PriorityBreeder
from shopwright.heuristics.memetic.team import Team
from shopwright.models.mip.solving import solve_mip
from shopwright.runs.children import Child
from shopwright.runs.run import Limits
from shopwright.solving.kernels import compile_ahead, needed_for
from shopwright.solving.running import prepare
from tests.support.commands import PATIENCE
from tests.support.processes import eventually
from tests.support.small_shops import a_then_b, clashing_deadlines, hard_job_shop, two_jobs


def empty_the_cache(monkeypatch):
    def never_finish(_rehearsals, _cores, wanted):
        eventually(lambda: not wanted())

    monkeypatch.setattr(loading, "load_cached", lambda _: False)
    monkeypatch.setattr(loading, "compile_in_children", never_finish)


@pytest.fixture
def no_kernels(monkeypatch):
    empty_the_cache(monkeypatch)
    monkeypatch.setattr(warm_up, "load_cached", lambda _: False)


def stop_at_a_schedule(now):
    if now.objectives:
        raise KeyboardInterrupt


@pytest.mark.parametrize("certify", [False, True])
def test_what_cp_sat_proves_meanwhile_does_not_wait(no_kernels, certify):
    result = shopwright.solve("yun-kim-3x3", certify=certify, time_limit=PATIENCE)
    assert (result.status, [*result.objectives.values()]) == ("optimal", [89, 241, 0])
    assert not certify or result.proved_by == ("cp-sat", "highs")


def test_nor_does_a_problem_without_a_schedule(no_kernels):
    assert shopwright.solve(clashing_deadlines()).status == "infeasible"


def test_cp_sat_gives_a_first_schedule_meanwhile(no_kernels):
    result = shopwright.solve(hard_job_shop(), progress=stop_at_a_schedule)
    assert (result.status, result.interrupted) == ("feasible", True)


def test_dispatching_gives_one_as_soon_as_it_is_compiled(monkeypatch):
    compile_ahead(needed_for(hard_job_shop()))
    empty_the_cache(monkeypatch)
    result = shopwright.solve(hard_job_shop(), method="memetic", progress=stop_at_a_schedule)
    assert (result.status, result.interrupted) == ("feasible", True)


def test_a_run_that_counts_iterations_takes_nothing_from_the_wait(monkeypatch):
    given = []
    monkeypatch.setattr(warm_up, "load", lambda _run, _needed, meanwhile: given.extend(meanwhile))
    shopwright.solve(hard_job_shop(5), iterations=3)
    assert not given


def test_the_first_children_are_built_and_not_bred_from_the_stopgap(monkeypatch):
    run, welcomed = prepare(two_jobs(), Limits(60, workers=2), start=a_then_b()), []
    compile_ahead(needed_for(two_jobs()))
    monkeypatch.setattr(Evolution, "welcome", lambda _, genes: welcomed.append(genes))
    breeder = PriorityBreeder(Team(run, warm_up.arrays_to_search(run.shop), stopgap=run.best))
    counts = [breeder.conceive(None) and len(welcomed) for _ in range(3)]
    assert counts == [0, 0, 1]


@pytest.mark.parametrize("certify", [False, True])
def test_no_solver_is_imported_on_the_clock(certify):
    program = f"""
import sys, shopwright
from shopwright.solving import solve

def supervise(*_):
    sys.exit(str([name in sys.modules for name in ("numba", "ortools.sat.python.cp_model")]))

solve.supervise = supervise
shopwright.solve("yun-kim-3x3", certify={certify})
"""
    finished = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert finished.stderr == "[True, True]\n"


def test_the_clock_stands_still_until_highs_has_started(monkeypatch):
    run, answers, clock = prepare(two_jobs(), Limits(PATIENCE)), Child.answers, []

    def noting(child, wanted):
        before = run.elapsed
        for answer in answers(child, wanted):
            clock.append(run.elapsed - before)
            yield answer

    monkeypatch.setattr(Child, "answers", noting)
    solve_mip(run)
    assert clock[0] == 0 < max(clock)
