import json
from collections import Counter
from dataclasses import replace
from hashlib import sha256

import networkx as nx
import pytest

from shopwright.instances.errors import InputError
from shopwright.instances.formats.documents import problem_to_document
from shopwright.instances.generators import PRESETS, SHAPES, generate
from shopwright.instances.graphs import product_structure
from shopwright.instances.schedule import Schedule, ScheduledOperation
from shopwright.instances.shop import Plan
from shopwright.instances.shop.indexing import index_problem
from shopwright.solving.solve import solve
from shopwright.validation.bounds.windows import time_windows
from shopwright.validation.checker import check

# Users cite a problem by its arguments, so these must never change.
FINGERPRINTS = {
    "plants": "d9683111eb3b",
    "orders": "e3daf4279a9c",
    "orders-pool": "31ea4f1aee24",
    "assembly": "c469a235fa6a",
    "flexible": "09a348f38f26",
    "shifts": "3c09492f35c8",
    "like-zhang-gen-21": "c93aa82e1114",
    "like-zhang-gen-33": "140b3265ad15",
    "like-zhang-gen-64": "6c1286790448",
    "like-zhang-gen-124": "73c1eb1cd3df",
    "like-pongcharoen-34": "1e4fc0e2cedb",
    "like-pongcharoen-67": "4dc41d501f53",
    "like-pongcharoen-135": "0b735e29568f",
}


def size(jobs):
    return sum(len(job.operations) for job in jobs)


def one_a_day(problem):
    """Each operation on a working day of its own, from 07:00, with an early operator."""
    rows = []
    for job in problem.jobs:
        for operation in job.operations:
            mode, (week, day) = operation.modes[0], divmod(len(rows), 5)
            start, work = (7 * week + day) * 1440 + 7 * 60, mode.setup + job.quantity * mode.time
            end = start + work + 30 * (work > 3 * 60)  # the break at 10:00
            able = (
                r.id for r in problem.resources if r.shift == "early" and mode.needs[0] in r.skills
            )
            place = (job.id, operation.id, mode.machine, start, end)
            rows.append(ScheduledOperation(*place, staff=[next(able)]))
    return Schedule(rows)


def one_after_another(problem):
    """Each operation on its least loaded machine, long after the one before it."""
    if problem.calendar:
        return one_a_day(problem)
    shop, loads, modes = index_problem(problem), Counter(), []
    for operation in shop.operations:
        options = [(shop.modes[mode], mode) for mode in operation.modes]
        load, machine, mode = min(
            (loads[shop.machines[m.machine].id] + m.duration, shop.machines[m.machine].id, mode)
            for m, mode in options
        )
        loads[machine] = load
        modes.append(mode)
    order = range(len(modes))
    return shop.to_schedule(Plan(modes, [2000 * (index + 1) for index in order], order))


@pytest.mark.parametrize("shape", [*SHAPES, *PRESETS])
def test_a_seed_gives_the_same_problem_for_ever(shape):
    text = json.dumps(problem_to_document(generate(shape, seed=7)), sort_keys=True)
    assert sha256(text.encode()).hexdigest()[:12] == FINGERPRINTS[shape]


@pytest.mark.parametrize("shape", SHAPES)
def test_another_seed_gives_other_jobs(shape):
    assert generate(shape, seed=1).jobs != generate(shape, seed=2).jobs


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("machines", [None, 1, 2, 40])
def test_any_size_is_met_exactly_and_has_a_schedule(shape, machines):
    for operations in (1, 2, 3, 5, 10, 16, 34, 69, 200):
        problem = generate(shape, operations=operations, machines=machines, seed=operations)
        assert size(problem.jobs) == operations
        assert machines in (None, len(problem.machines))
        assert problem.name.startswith(f"generated-{shape}-{operations}x")
        assert check(problem, one_after_another(problem)).violations == ()


@pytest.mark.parametrize(
    ("orders", "operations", "plants", "machines"),
    [(5, 21, 2, 6), (8, 33, 3, 9), (15, 64, 3, 9), (29, 124, 5, 15)],
)
def test_zhang_and_gens_presets_have_the_sizes_of_table_9(orders, operations, plants, machines):
    problem = generate(f"like-zhang-gen-{operations}")
    assert (len(problem.jobs), size(problem.jobs)) == (orders, operations)
    assert (len({m.plant for m in problem.machines}), len(problem.machines)) == (plants, machines)
    assert check(problem, one_after_another(problem))


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("components", "machining", "assembling", "machines"),
    [(6, 25, 9, 8), (8, 57, 10, 7), (12, 118, 17, 17)],
)
def test_pongcharoens_presets_have_the_sizes_of_table_2(
    components, machining, assembling, machines, seed
):
    problem = generate(f"like-pongcharoen-{machining + assembling}", seed=seed)
    structure = product_structure(problem)
    leaves = [job for job in problem.jobs if not job.after]
    products = [job.id for job in problem.jobs if not structure.out_degree(job.id)]
    assert (len(products), len(leaves), size(leaves)) == (2, components, machining)
    assert size(problem.jobs) == machining + assembling
    assert len({op.modes[0].machine for job in problem.jobs for op in job.operations}) == machines
    assert len(nx.dag_longest_path(structure)) == 4
    assert [job.id for job in problem.jobs if job.tardiness_weight] == products


@pytest.mark.parametrize("shape", SHAPES)
def test_no_due_date_is_out_of_reach_for_its_job_alone(shape):
    for seed in range(5):
        problem = replace(generate(shape, seed=seed), objective=["max_tardiness"])
        assert all(job.due for job in problem.jobs)
        shop = index_problem(problem)
        soonest = time_windows(shop, shop.horizon).earliest_completion
        assert all(end <= job.due for job, end in zip(shop.jobs, soonest, strict=True))


def test_due_dates_compete_in_a_busy_shop():
    problem = generate("flexible", operations=20, machines=2)
    result = solve(problem, method="cp", objective="tardiness", time_limit=300)
    assert result.status == "optimal"
    assert result.objectives["tardiness"] > 0


@pytest.mark.parametrize(
    ("shape", "options", "message"),
    [
        ("plant", {}, "did you mean 'plants'"),
        ("plants", {"operations": 0}, "operations: expected a whole number from 1"),
        ("plants", {"operations": 2 * 10**9}, "to 250,000, found 2000000000"),
        ("plants", {"operations": 2.5}, "operations: expected a whole number"),
        ("plants", {"machines": 0}, "machines: expected a whole number from 1"),
        ("plants", {"seed": -1}, "seed: expected a whole number from 0"),
        ("like-zhang-gen-21", {"operations": 50}, "has its own size"),
    ],
)
def test_wrong_arguments_are_refused(shape, options, message):
    with pytest.raises(InputError, match=message):
        generate(shape, **options)
