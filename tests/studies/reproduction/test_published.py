"""The papers' figures, held against each other, and the full experiment's plan."""

from collections import Counter
from statistics import fmean

import pytest

import shopwright
from shopwright.studies.reproduction import kim_gen, pongcharoen, yun_kim, zhang_gen
from shopwright.studies.reproduction.bench import Bench
from shopwright.studies.reproduction.budget import FULL
from shopwright.studies.reproduction.reproduce import published
from shopwright.studies.tuning.design import FACTORS, OPERATORS

PAPERS = published()


@pytest.mark.parametrize("problem", PAPERS["pongcharoen"]["problems"], ids=lambda at: at["name"])
def test_pongcharoens_ranks_means_and_best_operators_agree(problem):
    overall = []
    for factor in OPERATORS:
        ranked = sorted(FACTORS[factor], key=lambda level: problem["table7"][level][2])
        means = [problem["table7"][level][0] for level in ranked]
        assert means == sorted(means)
        assert ranked[0] == problem["best"][factor]
        overall.append(fmean(means))
    assert overall[0] == pytest.approx(overall[1], abs=1)


def test_zhang_and_gens_tables_agree_and_the_stand_ins_have_their_sizes():
    for entry in PAPERS["zhang-gen"]["unprinted"]:
        assert entry["table8"][-1][2] == entry["table9"]["moga"]
        jobs = shopwright.generate(entry["stand_in"]).jobs
        assert sum(len(job.operations) for job in jobs) == entry["operations"]


def test_the_fastest_machines_keep_ties_and_drop_the_rest():
    problem = shopwright.read("zhang-gen-17")
    for job, kept in zip(problem.jobs, zhang_gen.on_fastest_machines(problem).jobs, strict=True):
        for step, fast in zip(job.operations, kept.operations, strict=True):
            least = min(mode.time for mode in step.modes)
            assert list(fast.modes) == [mode for mode in step.modes if mode.time == least]


def test_the_full_plan_runs_each_method_for_the_papers_own_generations(monkeypatch):
    tasks = []
    for name in ("order", "order_fronts"):
        monkeypatch.setattr(Bench, name, lambda _, ordered: tasks.extend(ordered))
    for paper, module in zip(
        PAPERS.values(), (zhang_gen, kim_gen, pongcharoen, yun_kim), strict=True
    ):
        module.exhibits(Bench(FULL), paper)
    methods = Counter(task.method for task in tasks)
    assert methods["gast"] == 3 * 405
    assert len(methods) == 9 + 1
    assert {(at.iterations, at.time_limit) for at in tasks if at.method != "hybrid"} == {
        (None, None)
    }
