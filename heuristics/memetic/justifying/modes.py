"""A child's modes: inherited, varied, and brought back within the stocks of material."""

from typing import NamedTuple

from ...bundles import bundle
from ...compiling import helper, inline_kernel
from ...randomness import RandomState, random_below
from ...records import Indices, Integers, Table
from ...signs import signed
from ...timing.arrays import Task
from .passes import Direction

REPAIRS = 4  # tries for each operation


class Way:
    """A mode."""

    duration: int
    needs: int
    burden: float  # in ticks of makespan


@bundle
class Choices(NamedTuple):
    modes: Indices  # the child's; none if no operation has a choice
    tasks: Table[Task]
    ways: Table[Way]
    takes: Integers  # (mode, material)
    stocks: Integers
    left: Integers


@helper
def vary(choices: Choices, changes: int, random: RandomState) -> bool:
    """Change so many modes, and others as the material needs. Says whether it now suffices."""
    modes, left = choices.modes, choices.left
    for _ in range(changes):
        operation = random_below(random, len(modes))
        modes[operation] = _any_mode(choices, operation, random)
    lacking = 0
    for material in range(len(left)):
        left[material] = choices.stocks[material]
        for mode in modes:
            left[material] -= choices.takes[mode, material]
        lacking += max(0, -left[material])
    for _ in range(REPAIRS * len(modes)):
        if not lacking:
            break
        operation, then_lacking = random_below(random, len(modes)), 0
        old, new = modes[operation], _any_mode(choices, operation, random)
        for material in range(len(left)):
            more = choices.takes[new, material] - choices.takes[old, material]
            then_lacking += max(0, more - left[material])
        if then_lacking < lacking:
            modes[operation], lacking = new, then_lacking
            for material in range(len(left)):
                left[material] -= choices.takes[new, material] - choices.takes[old, material]
    return not lacking


@inline_kernel
def _any_mode(choices: Choices, operation: int, random: RandomState) -> int:
    task = choices.tasks[operation]
    return signed(task.first_mode) + random_below(random, signed(task.stop_mode - task.first_mode))


@inline_kernel
def put_in_force(choices: Choices, directions: tuple[Direction, Direction]) -> float:
    """Gives their burden."""
    burden = 0.0
    for operation in range(len(choices.modes)):
        way = choices.ways[choices.modes[operation]]
        burden += way.burden
        for direction in directions:
            activity = direction.activities[operation]
            activity.duration, activity.needs = way.duration, way.needs
    return burden
