from shopwright import Machine, Resource
from shopwright.instances.calendar import Calendar, Shift
from shopwright.instances.rules import RULES, fields_set
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.brute_force import brute_force
from tests.support.parts import job, shop_with, step


def test_work_waits_for_the_changeover_of_an_operation_that_starts_after_it():
    # The setter must change M over from 0 to 3, and only then can help on N, where work ends at 4.
    long = job("J", step("a", time=5, family="y", setup_uses={"setter": 1}), release=4, deadline=9)
    short = job("K", step("a", "N", 1, uses={"setter": 1}))
    machines = [Machine("M", initial_family="x", breaks=[(3, 4)]), Machine("N")]
    problem = shop_with(
        long,
        short,
        machines=machines,
        resources=[Resource("setter", 1)],
        changeovers={"x": {"y": 3}},
        objective=["flow_time"],
    )
    assert brute_force(problem) == (5 + 4,)


def test_work_goes_on_after_the_weekend_and_a_holiday():
    nights = Shift(hours={day: ["22:00-02:00"] for day in ("fri", "mon", "tue")})
    calendar = Calendar("2027-01-08", unit="hour", holidays=["2027-01-11"], shifts={"n": nights})
    machines = [Machine("M", shift="n")]
    problem = shop_with(job("J", step("a", time=5)), machines=machines, calendar=calendar)
    assert brute_force(problem) == (4 * 24 + 23,)


def test_the_tiny_problems_draw_every_field_of_every_rule():
    problems = (tiny_problem(seed, hours=True, process=True) for seed in range(40))
    drawn = {field for problem in problems for field, _ in fields_set(problem)}
    assert drawn >= {field for fields in RULES.values() for field in fields}
