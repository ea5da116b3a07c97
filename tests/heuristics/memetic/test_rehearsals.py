"""The rehearsals call the kernels that the search will, and no costly others."""

import sys
from contextlib import contextmanager, suppress
from dataclasses import replace

import pytest
from numba.extending import is_jitted

import shopwright
from shopwright.heuristics.kernel_cache import file_of
from shopwright.solving.kernels import compile_ahead, needed_for, needed_for_anything
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.small_shops import hard_job_shop


def with_a_crew(problem):
    def manned(operation):
        return replace(operation, modes=[replace(operation.modes[0], uses={"crew": 1})])

    jobs = [replace(job, operations=[*map(manned, job.operations)]) for job in problem.jobs]
    return replace(problem, jobs=jobs, resources=[shopwright.Resource("crew", 3)])


FLEXIBLE = shopwright.generate("flexible", operations=60)
PROBLEMS = {
    "makespan": replace(FLEXIBLE, objective=["makespan"]),
    "ranked": replace(FLEXIBLE, objective=["makespan", "flow_time"]),
    "sum": replace(hard_job_shop(5), objective=["flow_time"]),
    "pool": shopwright.read("kim-gen-42-pool"),
    "crew": with_a_crew(hard_job_shop(5)),
    "shifts": shopwright.generate("shifts", operations=30),
    **{f"tiny-{seed}": tiny_problem(seed) for seed in range(12)},
}


@contextmanager
def noting_calls(*, for_real=True):
    """The cache's files for the kernels that Python calls within the block."""
    files = set()

    def noting(kernel):
        def call(*arguments):
            files.add(file_of(kernel, map(kernel.typeof_pyval, arguments)).name)
            return kernel(*arguments) if for_real else 1

        return call

    with pytest.MonkeyPatch.context() as patch:
        for name, module in list(sys.modules.items()):
            if name.startswith("shopwright.heuristics"):
                for attribute, kernel in list(vars(module).items()):
                    if is_jitted(kernel):
                        patch.setattr(module, attribute, noting(kernel))
        yield files


def called_by(rehearsals, *, for_real=True):
    with noting_calls(for_real=for_real) as files:
        for rehearsal in rehearsals:
            with suppress(*[] if for_real else [Exception]):
                rehearsal.play()
    return files


@pytest.fixture(scope="module")
def everything():
    compile_ahead(needed_for_anything())  # which cannot be done while kernels are replaced
    return called_by(needed_for_anything())


def test_rehearsals_without_machine_code_come_to_the_same_calls(everything):
    assert called_by(needed_for_anything(), for_real=False) == everything


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_search_calls_only_what_was_rehearsed(name, everything):
    rehearsed = called_by(needed_for(PROBLEMS[name]), for_real=False)
    with noting_calls() as called:
        shopwright.solve(PROBLEMS[name], method="memetic", iterations=3, workers=1)
    assert called <= rehearsed <= everything


def test_a_plain_makespan_needs_one_local_search():
    files = called_by(needed_for(PROBLEMS["makespan"]), for_real=False)
    searches = [name.partition("-")[0] for name in files if "_steps" in name]
    assert searches == ["tabu_steps"]
