"""An operation starts within its `max_wait` of the whole lot's arrival."""

from ..variables import Variables
from .precedence import moves_between


def add(variables: Variables) -> None:
    for index, operation in enumerate(variables.shop.operations):
        if (most := operation.max_wait) is None:
            continue
        for before in operation.predecessors:
            for move in moves_between(variables, before, index):
                slack = variables.end[before] + move.time + most - variables.start[index]
                variables.require_unless("max_wait", move.key, slack, move.excuse)
