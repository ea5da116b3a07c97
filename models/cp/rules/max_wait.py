"""A longest wait is a precedence arc that runs backwards, with a negative lag."""

from ..variables import Variables
from .precedence import add_lags, moves_between


def add(variables: Variables) -> None:
    for index, operation in enumerate(variables.shop.operations):
        if (most := operation.max_wait) is None:
            continue
        for before in operation.predecessors:
            variables.keep_going()
            moves = moves_between(variables, before, index)
            lags = {pair: -move - most for pair, move in moves.items()}
            holds = variables.arc_holds(before, index)
            add_lags(variables, variables.start[index], variables.end[before], lags, holds)
