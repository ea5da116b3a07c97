"""Shops whose people are so many that their number alone would cost time and memory."""

import numpy as np
import pytest

from shopwright import generate
from shopwright.heuristics.memetic.building import dispatching
from shopwright.heuristics.timing import converting
from shopwright.instances.shop.indexing import index_problem
from tests.support.searching import set_up, verified


def test_the_room_for_profiles_grows_with_the_work_and_not_with_the_people():
    shops = (index_problem(generate("shifts", operations=400, machines=n)) for n in (8, 80))
    few, many = (converting.to_arrays(shop) for shop in shops)
    work = [
        shop.most_steps.sum() - len(shop.hours.eras) * len(shop.most_steps) for shop in (few, many)
    ]
    assert work[1] < 1.5 * work[0]


@pytest.mark.parametrize("seed", range(3))
def test_profiles_that_outgrow_their_room_give_the_same_schedule(monkeypatch, seed):
    problem = generate("shifts", operations=300, seed=seed)
    *_, expected = set_up(problem, seed)
    most_steps = converting.most_steps

    def all_for_one(shop, hours):
        steps = most_steps(shop, hours)
        lopsided = np.minimum(steps, 1)
        lopsided[seed] = steps.sum()
        return lopsided

    monkeypatch.setattr(converting, "most_steps", all_for_one)
    shop, _, _, built = set_up(problem, seed)
    assert built.to_plan() == expected.to_plan()
    assert verified(shop, built)


@pytest.mark.parametrize("seed", range(3))
def test_dispatching_by_the_machine_alone_gives_a_feasible_schedule(monkeypatch, seed):
    monkeypatch.setattr(dispatching, "MOST_STAFF_CHOICES", 0)
    shop, _, _, built = set_up(generate("shifts", operations=300, seed=seed), seed)
    assert verified(shop, built)
