import pytest

from shopwright import Job, Machine, Mode, Operation, Problem, Resource, Schedule
from shopwright import ScheduledOperation as Row
from shopwright.reports.plan.waits import find_waits
from shopwright.validation.timetable import Timetable


@pytest.mark.parametrize(("first_ends", "holder"), [(5, ("a", "o1")), (4, None)])
def test_a_chain_goes_on_through_the_night_only_if_the_person_was_busy_until_then(
    first_ends, holder
):
    jobs = [Job(name, [Operation("o1", [Mode(name, 4, needs=["weld"])])]) for name in ("a", "b")]
    ann = Resource("ann", 1, skills=["weld"], breaks=[(5, 20)])
    problem = Problem([Machine("a"), Machine("b")], jobs, resources=[ann])
    rows = [
        Row(name, "o1", name, end - 4, end, staff=["ann"])
        for name, end in (("a", first_ends), ("b", 24))
    ]
    wait = find_waits(Timetable(problem, Schedule(rows)))["b", "o1"]
    assert (wait.holder and wait.holder.key, wait.resource) == (holder, "ann")
    assert (wait.reason, wait.stalled) == (("staff", 15) if holder else ("shift", 0))
