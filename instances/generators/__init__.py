"""Seeded problems of any size in the shapes of the four papers, and of a shop with shifts."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..errors import InputError, shown, unknown
from ..memory import collector_paused
from ..problem import Problem
from .assembly import AssemblySize, assembly_of_size, assembly_problem
from .dice import Dice
from .flexible import flexible_problem
from .orders import orders_problem
from .plants import plants_problem
from .shifts import shifts_problem

_MOST_OPERATIONS = 250_000  # with their modes, these stay within the limits on a file
_MOST_MACHINES = 1_000
_LARGEST_SEED = 2**64 - 1
_USUAL_OPERATIONS = 100

SHAPES: dict[str, Callable[[Dice, int, int | None], Problem]] = {
    "plants": plants_problem,
    "orders": partial(orders_problem, one_pool=False),
    "orders-pool": partial(orders_problem, one_pool=True),
    "assembly": assembly_problem,
    "flexible": flexible_problem,
    "shifts": shifts_problem,
}

# The sizes that Zhang and Gen (Table 9) and Pongcharoen et al. (Table 2) give without their data.
PRESETS: dict[str, Callable[[Dice], Problem]] = {
    "like-zhang-gen-21": partial(plants_problem, operations=21, machines=6, orders=5),
    "like-zhang-gen-33": partial(plants_problem, operations=33, machines=9, orders=8),
    "like-zhang-gen-64": partial(plants_problem, operations=64, machines=9, orders=15),
    "like-zhang-gen-124": partial(plants_problem, operations=124, machines=15, orders=29),
    "like-pongcharoen-34": partial(assembly_of_size, size=AssemblySize(2, 6, 25, 9, 8)),
    "like-pongcharoen-67": partial(assembly_of_size, size=AssemblySize(2, 8, 57, 10, 7)),
    "like-pongcharoen-135": partial(assembly_of_size, size=AssemblySize(2, 12, 118, 17, 17)),
}


@collector_paused()
def generate(
    shape: str, *, operations: int | None = None, machines: int | None = None, seed: int = 0
) -> Problem:
    """Make a feasible problem of a shape or a preset. The same arguments always give the same one.

    A shape has 100 operations unless told, and as many machines as suit its size.
    """
    dice = Dice(_within("seed", seed, 0, _LARGEST_SEED))
    if shape in PRESETS:
        if operations is not None or machines is not None:
            raise InputError(f"{shape} has its own size; for another, pick {', '.join(SHAPES)}")
        return replace(PRESETS[shape](dice), name=f"generated-{shape}-seed{seed}")
    if shape not in SHAPES:
        raise unknown("shape", shape, [*SHAPES, *PRESETS])
    operations = _USUAL_OPERATIONS if operations is None else operations
    _within("operations", operations, 1, _MOST_OPERATIONS)
    if machines is not None:
        _within("machines", machines, 1, _MOST_MACHINES)
    problem = SHAPES[shape](dice, operations, machines)
    size = f"{operations}x{len(problem.machines)}"
    return replace(problem, name=f"generated-{shape}-{size}-seed{seed}")


def _within(name: str, value: int, least: int, most: int) -> int:
    if type(value) is not int or not least <= value <= most:
        cause = f"expected a whole number from {least} to {most:,}, found {shown(value)}"
        raise InputError(cause, name)
    return value
