"""A small plan with breaks, a welder, a setter and a tool. Its times are easy to check by hand."""

from shopwright import Job, Machine, Mode, Operation, Problem, Resource, Schedule
from shopwright import ScheduledOperation as Row


def small_shop(objective=("makespan",)):
    """The press is changed over before its break, and the seam pauses while ann is away."""
    press = Machine("press", breaks=[(6, 10)], downtime=[(20, 22)])
    resources = [
        Resource("ann", 1, skills=["weld"], breaks=[(16, 19)]),
        Resource("sam", 1),
        Resource("jig", 1, tool=True),
    ]
    stamp = Mode("press", 3, setup=1, setup_uses={"sam": 1})
    seam = Mode("booth", 5, needs=["weld"], uses={"jig": 1}, cost=7)
    jobs = [
        Job("lid", [Operation("cut", [Mode("press", 4)], family="thin")], due=30),
        Job(
            "box", [Operation("stamp", [stamp], family="thick"), Operation("seam", [seam])], due=20
        ),
    ]
    problem = Problem(
        [press, Machine("booth")],
        jobs,
        resources=resources,
        changeovers={"thin": {"thick": 2}},
        objective=objective,
    )
    rows = [
        Row("lid", "cut", "press", 0, 4),
        Row("box", "stamp", "press", 10, 14),
        Row("box", "seam", "booth", 14, 22, staff=["ann"]),
    ]
    return problem, Schedule(rows)
