"""A blocking operation leaves when its successors take over. `sequence` and `pools` read that."""

from ..variables import Variables
from .precedence import add_lags, moves_between


def add(variables: Variables) -> None:
    for index, operation in enumerate(variables.shop.operations):
        for after in operation.successors if operation.blocking else ():
            variables.keep_going()
            _stay_for(variables, index, after)


def _stay_for(variables: Variables, index: int, after: int) -> None:
    modes, chosen, leave = variables.shop.modes, variables.chosen, variables.leave[index]
    lags = {pair: -move for pair, move in moves_between(variables, index, after).items()}
    start, begin = variables.start[after], variables.begin[after]
    holds = variables.arc_holds(index, after)
    apart = [pair for pair in lags if modes[pair[0]].machine != modes[pair[1]].machine]
    if begin is start or len(apart) == len(lags):
        add_lags(variables, start, leave, lags, holds)
        return
    # On one machine, the lot is taken over when the changeover begins.
    add_lags(variables, begin, leave, lags, holds)
    for one, other in apart:
        stays = leave >= start + lags[one, other]
        variables.model.add(stays).only_enforce_if(chosen[one], chosen[other], *holds)
