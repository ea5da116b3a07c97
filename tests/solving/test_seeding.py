import pytest

from shopwright.heuristics.papers.search import Search
from shopwright.heuristics.papers.yun_kim import AHGA
from shopwright.heuristics.papers.zhang_gen import MOGA
from shopwright.instances.formats.reading import read, read_schedule
from shopwright.instances.problem import Job, Machine, Mode, Operation, Problem
from shopwright.solving import seeding
from shopwright.solving.paper_methods import paper_method
from shopwright.solving.seeding import seeded_from_cp
from shopwright.solving.solve import solve
from tests.support.papers import finished, new_run


@pytest.mark.parametrize("method", ["moga", "ahga", "memetic"])
def test_a_seeded_run_stops_at_the_bound(method):
    endless = {} if method == "memetic" else {"generations": 10**12}
    result = solve(read("yun-kim-3x3"), method=method, seed_from_cp=True, parameters=endless)
    assert result.status == "optimal"
    assert list(result.objectives.values()) == [89, 241, 0]


def test_a_genetic_algorithm_stops_when_it_reaches_a_proven_bound():
    run = new_run("zhang-gen-10", seconds=60)
    run.prove(0, 974, "cp-sat")
    paper_method("moga", run.shop.problem, {"generations": 10**12})(run)
    assert (run.best.values, run.best.source) == ((974,), "moga")
    assert run.time_left > 0


def test_the_method_gets_several_schedules_and_the_bound(monkeypatch):
    found = list(finished("yun-kim-10x5", "ga", iterations=50).recent)

    def exact_solver(branch):
        for incumbent in found:
            branch.offer(incumbent.plan, "cp-sat")
        branch.prove(0, 30, "cp-sat")

    monkeypatch.setattr(seeding, "solve_cp", exact_solver)
    seen = []
    seeded_from_cp(lambda run: seen.append((list(run.recent), run.bounds)))(new_run("yun-kim-10x5"))
    [(recent, bounds)] = seen
    assert len(found) > 1
    assert [seed.plan for seed in recent] == [incumbent.plan for incumbent in found]
    assert bounds[0] == 30


def test_a_proof_of_infeasibility_spares_the_method():
    jobs = [Job(name, [Operation("o", [Mode("M", 2)])], deadline=3) for name in "AB"]
    run = new_run(Problem([Machine("M")], jobs))
    seeded_from_cp(lambda _: pytest.fail("the method ran"))(run)
    assert run.infeasible_by == ["cp-sat"]


def test_a_seeded_run_without_a_time_limit_repeats(monkeypatch):
    monkeypatch.setattr(seeding, "_ITERATIONS", 5)
    first, second = (
        solve(read("yun-kim-10x5"), method="ga", seed_from_cp=True, iterations=5) for _ in range(2)
    )
    assert first.schedule.operations == second.schedule.operations


@pytest.mark.parametrize(
    ("method", "name", "values"),
    [(MOGA, "zhang-gen-17", [1102]), (AHGA, "yun-kim-3x3", [123, 315, 491])],
)
def test_the_start_schedule_becomes_a_chromosome(method, name, values):
    run = new_run(name)
    run.offer(run.shop.to_plan(read_schedule(name)), "start")
    search = Search(run, method)
    assert search.evaluate(search.random_population(4)).values[0].tolist() == values


def test_seeds_take_at_most_half_of_the_population_with_the_best_first():
    run = finished("yun-kim-20x10", "ga", iterations=100)
    modes = Search(run, AHGA).random_population(4).modes.tolist()
    seeds = [seed.plan.modes for seed in reversed(run.recent)]
    assert modes[:2] == seeds[:2]
    assert modes[2] not in seeds
