import pytest

import shopwright
from shopwright import Material, Mode, Operation
from shopwright.instances.shop.indexing import index_problem
from shopwright.solving.unfit import unfit_work
from tests.support.parts import job, shop_with, step

STEEL = Material("steel", stock=2, receipts=[(10, 3.5)])


def takes(amount, name="a", **fields):
    return step(name, consumes={"steel": amount}, **fields)


def makes(amount):
    return job("maker", step("a", "N", produces={"steel": amount}, transfer_time=1))


def shortage(*jobs):
    return "".join(unfit_work(index_problem(shop_with(*jobs, materials=[STEEL]))))


def test_a_shortage_is_proved_and_named_with_the_material_the_amount_and_the_time():
    problem = shop_with(job("J", takes(2), quantity=3), materials=[STEEL])
    result = shopwright.solve(problem)
    assert (result.status, result.proved_by) == ("infeasible", ("simple-bound",))
    assert result.conflict == (
        "material 'steel' is short by 0.5: the work takes at least 6, "
        "but only 5.5 is there by 10, and no receipt comes later",
    )


def test_the_thriftiest_mode_and_route_count_and_so_does_what_is_made():
    modes = [Mode("M", 1, consumes={"steel": amount}) for amount in (9, 5)]
    assert not shortage(job("J", Operation("a", modes)))
    routed = job("J", takes(9, route="x"), takes(4, "b", route="y"), takes(3, "c", route="y"))
    assert "short by 1.5: the work takes at least 7," in shortage(routed)
    assert "short by 0.5: the work takes at least 6 more than" in shortage(routed, makes(1))
    assert not shortage(routed, makes(1.5))


def test_material_that_comes_too_late_for_a_latest_start():
    assert shortage(job("J", takes(5, latest_start=9))) == (
        "material 'steel' is short by 3 at 9: J/a (latest_start) must have started by then, "
        "and takes 5, but at most 2 is there; no more comes before 10"
    )
    assert not shortage(job("J", takes(5, latest_start=10)))


def test_a_deadline_counts_back_through_the_later_steps():
    jobs = job("J", takes(2), step("b"), deadline=17), job("K", takes(1, latest_start=3))
    assert "short by 1 at 9: J/a (deadline), K/a (latest_start) must" in shortage(*jobs)


@pytest.mark.parametrize(("latest", "is_short"), [(4, True), (5, False)])
def test_what_is_made_comes_after_its_transfer_time(latest, is_short):
    assert bool(shortage(job("J", takes(5, latest_start=latest)), makes(3))) == is_short


def test_material_is_not_blamed_for_a_deadline_that_is_out_of_reach_anyway():
    assert not shortage(job("J", takes(5), release=3, deadline=6))
