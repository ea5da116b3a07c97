"""A planner's problem for each process rule, with its optimum."""

from shopwright import Machine, Material, Problem
from tests.support.parts import job, step


def _machines(*names):
    return [Machine(name) for name in names]


def bakery(batching):
    lots = [
        job(name, step("shape", "bench", time), step("bake", "oven", 10), step("pack", "packer", 3))
        for name, time in zip("ABC", (2, 3, 3), strict=True)
    ]
    oven = Machine("oven", capacity=3, batching=batching)
    return Problem([*_machines("bench", "packer"), oven], lots)


_FILLING = Problem(
    _machines("mixer", "filler"),
    [
        job(name, step("mix", "mixer", mixing), step("fill", "filler", filling, max_wait=1))
        for name, mixing, filling in zip("ABCD", (1, 1, 8, 4), (6, 6, 1, 1), strict=True)
    ],
)
_ONE_TOOL = Problem(
    _machines("tool"),
    [
        job("A", step("run", "tool", 10)),
        job("B", step("run", "tool", 60, latest_start=0)),
        job("C", step("run", "tool", 20)),
    ],
    objective=["flow_time"],
)
_LATE_PART = Problem(
    _machines("saw", "bench"),
    [job("A", step("cut", "saw", 8), step("fit", "bench", 2, consumes={"part": 1}))],
    materials=[Material("part", receipts=[(10, 1)])],
)
_SHEET_METAL = Problem(
    _machines("laser", "shear", "punch"),
    [
        job(
            name,
            step("burn", "laser", laser, route="laser"),
            step("cut", "shear", shear, route="press"),
            step("punch", "punch", punch, route="press"),
        )
        for name, laser, shear, punch in (("A", 5, 3, 4), ("B", 6, 4, 5))
    ],
)

CASES = {
    "oven": (bakery(batching=True), 27),
    "waiting limit": (_FILLING, 16),
    "latest start": (_ONE_TOOL, 220),
    "late part": (_LATE_PART, 12),
    "routes": (_SHEET_METAL, 7),
}
