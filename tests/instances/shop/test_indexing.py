from fractions import Fraction

import pytest

from shopwright.instances.errors import InputError
from shopwright.instances.formats.reading import read, read_schedule
from shopwright.instances.problem import Fixed, Machine, Mode, Operation, Resource
from shopwright.instances.shop import NO_FAMILY, Plan
from shopwright.instances.shop.indexing import index_problem
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.parts import job, rows, shop_with, step


def test_the_tick_is_the_coarsest_that_keeps_every_time_whole():
    problem = shop_with(job("J", step("a", time=0.25, setup=1), quantity=3, due=0.1))
    shop = index_problem(problem)
    assert (shop.ticks_per_unit, shop.modes[0].duration, shop.jobs[0].due) == (20, 35, 2)
    assert shop.time(35) == Fraction("1.75")
    assert index_problem(problem, also_exact=[Fraction(1, 8)]).ticks_per_unit == 40


def test_the_unit_of_a_cost_undoes_ticks_weights_and_period():
    late = job("J", step("a", time=4.5), due=1, tardiness_weight=0.2)
    shop = index_problem(shop_with(late, objective=["tardiness"], penalty_period=7))
    (value,) = shop.values(Plan([0], [0], [0]))
    assert value * shop.unit("tardiness") == Fraction(1, 10)


def test_operations_are_numbered_after_their_predecessors_however_they_are_listed():
    fed = job("K", step("late", after=["early"]), step("early", after=[]), after=["J"])
    shop = index_problem(shop_with(fed, job("J")))
    assert [(op.id, op.predecessors, op.successors) for op in shop.operations] == [
        ("a", (), (1,)),
        ("early", (0,), (2,)),
        ("late", (1,), ()),
    ]
    assert [(one.id, one.last_operations) for one in shop.jobs] == [("J", (0,)), ("K", (2,))]


@pytest.mark.parametrize(
    ("operation", "machines"),
    [
        (Operation("a", [Mode("M", 1), Mode("N", 1)], fixed=Fixed("N", 0)), [1]),
        (Operation("a", [Mode("M", 1, demand=1.001), Mode("N", 1)]), [1]),
        (Operation("a", [Mode("M", 1, uses={"R": 2}), Mode("N", 1, uses={"R": 3})]), [0]),
        (step("a", time=0, demand=5, uses={"R": 3}), [0]),
        (step("a", demand=2), []),
    ],
)
def test_only_modes_that_can_be_chosen_remain(operation, machines):
    shop = index_problem(shop_with(job("J", operation), resources=[Resource("R", 2)]))
    assert [mode.machine for mode in shop.modes] == machines


def test_overlapping_downtimes_merge_but_touching_ones_do_not():
    machine = Machine("M", downtime=[(8, 9), (1, 6), (2, 3), (5, 8), (20, 20)])
    assert index_problem(shop_with(machines=[machine])).machines[0].downtime == ((1, 8), (8, 9))


def test_a_machines_changeovers_override_entry_by_entry():
    machines = [Machine("M", changeovers={"x": {"y": 0}}), Machine("N"), Machine("O", capacity=2)]
    both = job("J", step("a", family="x"), step("b", family="y"))
    table = {"x": {"y": 5}, "y": {"x": 7}}
    shop = index_problem(shop_with(both, machines=machines, changeovers=table))
    assert [shop.changeover(machine, 0, 1) for machine in range(3)] == [0, 5, 0]
    assert (shop.changeover(0, 1, 0), shop.changeover(1, NO_FAMILY, 0)) == (7, 0)


def test_transport_goes_by_machine_pair_then_by_plant_pair():
    machines = [Machine("M", plant="P"), Machine("N", plant="Q"), Machine("O", plant="Q")]
    table = {"M": {"N": 0, "M": 9}, "P": {"Q": 50}}
    shop = index_problem(shop_with(machines=machines, transport=table))
    assert [shop.transport(*pair) for pair in ((0, 0), (0, 1), (0, 2), (2, 0))] == [0, 0, 50, 0]


@pytest.mark.parametrize(("plant", "lags"), [("P", (1 + 6 + 2, 31 + 2 + 2 - 10)), ("Q", (33, 33))])
def test_batches_overlap_only_inside_a_plant(plant, lags):
    steps = step("a", time=3, setup=1, transfer_time=2), step("b", "N", 1)
    machines = [Machine("M", plant="P"), Machine("N", plant=plant)]
    lot = job("J", *steps, quantity=10, transfer_batch=2)
    shop = index_problem(shop_with(lot, machines=machines))
    assert shop.lags(*shop.modes) == lags


def test_a_printed_schedule_survives_the_way_to_a_plan_and_back():
    shop, schedule = index_problem(read("zhang-gen-17")), read_schedule("zhang-gen-17")
    plan = shop.to_plan(schedule)
    assert shop.values(plan) == (1102,)
    assert set(shop.to_schedule(plan).operations) == set(schedule.operations)


def test_operations_of_duration_zero_keep_their_rows_order():
    shop = index_problem(shop_with(job("J", step("a", time=0), step("b", time=0), step("c"))))
    plan = shop.to_plan(rows(("J/c", "M", 0, 4), ("J/b", "M", 0, 0), ("J/a", "M", 0, 0)))
    assert [row.operation for row in shop.to_schedule(plan).operations] == ["b", "a", "c"]


def test_the_horizon_reaches_a_due_date_that_is_worth_waiting_for():
    waiting = job("J", due=1000, earliness_weight=1)
    assert index_problem(shop_with(waiting, objective=["earliness_tardiness"])).horizon >= 1000
    assert index_problem(shop_with(waiting)).horizon == 4


def test_values_beyond_exact_arithmetic_are_refused():
    with pytest.raises(InputError, match="too large to compute exactly"):
        index_problem(shop_with(job("J", step("a", time=10**12), quantity=10**6)))


@pytest.mark.parametrize(("time", "quantity"), [("999999999999.999", 9), ("999999999999.125", 101)])
def test_times_whose_decimals_a_file_would_round_are_refused(time, quantity):
    end = Fraction(time) * quantity
    assert Fraction(str(float(end))) != end
    index_problem(shop_with(job("J", step("a", time=Fraction(time)))))
    with pytest.raises(InputError, match="too large to compute exactly"):
        index_problem(shop_with(job("J", step("a", time=Fraction(time)), quantity=quantity)))


def test_solvers_are_given_whole_numbers_only():
    for shop in map(index_problem, map(tiny_problem, range(100))):
        numbers = [shop.horizon, *shop.resource_capacities, *shop.changeovers.values()]
        numbers += [number for mode in shop.modes for number in (*mode[:6], mode.setup, mode.cost)]
        assert {type(number) for number in numbers} == {int}
