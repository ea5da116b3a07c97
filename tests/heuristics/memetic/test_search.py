import subprocess
import sys
from dataclasses import replace

import pytest

import shopwright
from shopwright import Machine, Mode, Operation
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.brute_force import brute_force
from tests.support.medium import medium_problem, with_hard_limits
from tests.support.parts import job, shop_with, step
from tests.support.shared import BENCHMARKS, needs_benchmarks


def search(problem, iterations, workers=1, **options):
    return shopwright.solve(
        problem, method="memetic", iterations=iterations, workers=workers, **options
    )


@pytest.mark.parametrize("seed", range(80))
def test_it_finds_the_brute_force_optimum_of_a_tiny_problem_or_nothing(seed):
    problem = tiny_problem(seed)
    assert (tuple(search(problem, 12).objectives.values()) or None) == brute_force(problem)


@pytest.mark.parametrize("seed", range(7))
def test_it_meets_tight_deadlines_pins_and_load_caps(seed):
    problem = with_hard_limits(medium_problem(seed), seed)
    assert shopwright.verify(problem, search(problem, 30, seed=1).schedule)


@pytest.mark.parametrize(
    ("name", "makespan"),
    [("zhang-gen-10", 974), ("zhang-gen-17", 1102), ("yun-kim-example1", 42)],
)
def test_it_reaches_the_proven_makespan_of_a_papers_problem(name, makespan):
    assert search(name, 30, objective="makespan").objectives == {"makespan": makespan}


@needs_benchmarks
def test_it_reaches_the_optimum_of_the_classic_ten_by_ten_job_shop():
    assert search(BENCHMARKS / "jsp/ft/ft10", 200, workers=2).objectives == {"makespan": 930}


@pytest.mark.parametrize("objective", ["makespan", "tardiness,flow_time"])
def test_the_same_seed_iterations_and_workers_give_the_same_schedule(objective):
    problem = shopwright.generate("flexible", operations=80)
    first, again, other = (
        search(problem, 9, workers=3, seed=seed, objective=objective).schedule for seed in (1, 1, 2)
    )
    assert first == again
    assert first != other


def test_it_waits_for_a_late_product_where_that_saves_more_earliness():
    # Each period that the product waits costs 1, and makes two components 1 less early.
    parts = [
        job(name, step("make", machine, 2), due=10, earliness_weight=1, tardiness_weight=0)
        for name, machine in (("left", "M"), ("right", "N"))
    ]
    product = job("product", step("fit", "M", 1), after=["left", "right"], due=5)
    problem = shop_with(*parts, product, objective=["earliness_tardiness"])
    assert search(problem, 8).objectives == {"earliness_tardiness": 6}


def test_times_beyond_32_bits_do_not_wrap():
    small = shopwright.read("yun-kim-3x3")
    jobs = [
        replace(
            order,
            operations=[
                Operation(op.id, [Mode(mode.machine, mode.time * 10**10) for mode in op.modes])
                for op in order.operations
            ],
        )
        for order in small.jobs
    ]
    result = search(replace(small, jobs=jobs), 10, objective="makespan,flow_time")
    assert result.objectives == {"makespan": 89 * 10**10, "flow_time": 241 * 10**10}


def test_prices_prove_a_load_bound_that_the_shortest_times_do_not():
    # Six operations of 1 on the fast machine or 2 on the slow one need 4, not 6 / 2.
    either = Operation("a", [Mode("fast", 1), Mode("slow", 2)])
    jobs = [job(f"J{number}", either) for number in range(6)]
    result = search(shop_with(*jobs, machines=[Machine("fast"), Machine("slow")]), 4)
    assert (result.status, result.bounds) == ("optimal", {"makespan": 4})


def test_a_second_process_compiles_nothing():
    for name in ("zhang-gen-17", "kim-gen-42-pool", "yun-kim-10x5"):
        search(name, 1)
    program = """
import shopwright
from numba.core import event
from shopwright.heuristics import loading
loading.compile_in_children = None
with event.install_recorder("numba:compile") as compiled:
    for name in ("zhang-gen-17", "kim-gen-42-pool", "yun-kim-10x5"):
        shopwright.solve(name, method="memetic", iterations=6)
print(len(compiled.buffer))
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.stdout.strip(), done.stderr) == ("0", "")
