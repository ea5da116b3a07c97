import pickle
from dataclasses import FrozenInstanceError, replace

import pytest

from shopwright.instances.errors import InputError
from shopwright.instances.graphs import precedence_graph
from shopwright.instances.problem import Fixed, Job, Machine, Mode, Operation, Problem
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.parts import job, shop_with, step

IN_PLANTS = [Machine("M", plant="P"), Machine("N", plant="Q")]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Mode("", 1), "machine: must not be empty"),
        (lambda: Mode(1, 1), "machine: expected text in quotes, found 1"),
        (lambda: Mode("\ud800", 1), "is not valid Unicode text"),
        (lambda: Mode("M", 1, uses={"crew": -1}), "uses, 'crew': must not be negative"),
        (lambda: Operation("a", []), "modes: needs at least one entry"),
        (lambda: Operation("a", [("M", 1)]), "modes: expected a Mode"),
        (lambda: step("a", after="b"), "after: expected a list, found 'b'"),
        (lambda: step("a", fixed=Fixed("N", 0)), "fixed: the operation has no mode on 'N'"),
        (lambda: Job("J", []), "operations: needs at least one entry"),
        (lambda: job("J", quantity=1.5), "quantity: expected a whole number from 1 up"),
        (lambda: job("J", transfer_batch=0), "transfer_batch: expected a whole number from 1 up"),
        (lambda: job("J", step("a"), step("a")), "operation 'a' appears twice"),
        (lambda: job("J", step("a", after=["z"])), "operation 'a', after: unknown operation 'z'"),
        (lambda: Machine("M", capacity=0.5), "capacity: must be at least 1, found 0.5"),
        (lambda: Machine("M", downtime=[(5, 4)]), "the period [5, 4] ends before it starts"),
        (lambda: Machine("M", downtime=[(1, 2, 3)]), "each period is a pair"),
        (lambda: Problem([Machine("M")], []), "jobs: needs at least one entry"),
        (lambda: shop_with(job("J"), job("J")), "jobs: job 'J' appears twice"),
        (lambda: shop_with(job("J", after=["K"])), "job 'J', after: unknown job 'K'"),
        (lambda: shop_with(job("J", step("a", "X"))), "operation 'a': unknown machine 'X'"),
        (lambda: shop_with(job("J", step("a", uses={"R": 1}))), "uses: unknown resource 'R'"),
        (lambda: shop_with(machines=[Machine("M", plant="M")]), "a plant has the same name"),
        (lambda: shop_with(transport={"M": {"X": 1}}), "unknown machine or plant 'X'"),
        (lambda: shop_with(machines=IN_PLANTS, transport={"M": {"Q": 1}}), "not a mix"),
        (lambda: shop_with(objective=["flowtime"]), "did you mean 'flow_time'?"),
        (lambda: shop_with(objective=["makespan"] * 2), "objective 'makespan' appears twice"),
        (lambda: shop_with(penalty_period=0), "penalty_period: must be above 0"),
        (lambda: shop_with(changeovers_attached="no"), "expected true or false"),
    ],
)
def test_a_wrong_part_is_refused_with_its_field(make, message):
    with pytest.raises(InputError) as caught:
        make()
    assert message in str(caught.value)


def test_a_cycle_of_operations_is_named_with_its_implied_arcs():
    with pytest.raises(InputError, match="operations form a cycle: 'a' -> 'b' -> 'c' -> 'a'"):
        job("J", step("a", after=["c"]), step("b"), step("c"), step("d"))


def test_a_cycle_of_jobs_is_named():
    with pytest.raises(InputError, match="jobs form a cycle: 'J' -> 'K' -> 'J'"):
        shop_with(job("J", after=["K"]), job("K", after=["J"]), job("L"))


def test_a_long_cycle_is_cut_short():
    with pytest.raises(InputError, match=r"'19' -> 980 more -> '0'$"):
        job("J", step("0", after=["999"]), *(step(str(n)) for n in range(1, 1000)))


def test_every_last_operation_of_a_feeder_precedes_every_first_one():
    feeder = job("J", step("a"), step("b"), step("c", after=["a"]))
    fed = job("K", step("x"), step("y", after=[]), step("z"), after=["J"])
    arcs = {
        before[1] + after[1] for before, after in precedence_graph(shop_with(feeder, fed)).edges
    }
    assert arcs == {"ab", "ac", "yz", "bx", "by", "cx", "cy"}


def test_a_problem_cannot_be_changed_even_through_what_it_was_made_from():
    table, jobs = {"red": {"blue": 1}}, [job("J")]
    problem = Problem([Machine("M")], jobs, changeovers=table)
    table["red"]["blue"] = 9
    jobs.clear()
    assert (problem.changeovers["red"]["blue"], len(problem.jobs)) == (1, 1)
    with pytest.raises(FrozenInstanceError):
        problem.jobs[0].due = 1
    with pytest.raises(TypeError):
        problem.changeovers["red"]["blue"] = 9


def test_a_changed_copy_is_checked_again():
    with pytest.raises(InputError, match="unknown machine 'M'"):
        replace(shop_with(), machines=[Machine("N")])


def test_problems_can_be_pickled_and_used_as_keys():
    seeds = {tiny_problem(seed): seed for seed in range(20)}
    assert [seeds[pickle.loads(pickle.dumps(problem))] for problem in seeds] == list(range(20))


def test_an_input_error_keeps_its_parts_across_processes():
    error = InputError("too large", "time").within("job 'J'", "shop.json")
    assert str(pickle.loads(pickle.dumps(error))) == "shop.json: job 'J', time: too large"
