"""What a mode holds only during its changeover and its setup."""

from ortools.sat.python.cp_model import IntervalVar

from ..variables import Hold, Variables
from .pauses import end_after, works_of


def add(variables: Variables) -> None:
    for index, modes in enumerate(variables.scope.modes):
        if set_up := [mode for mode in modes if variables.shop.modes[mode].setup_uses]:
            variables.keep_going()
            _hold_in_changeover(variables, index, set_up)
            _hold_in_setup(variables, index, set_up)


def _hold_in_changeover(variables: Variables, index: int, modes: list[int]) -> None:
    shop, begin, start = variables.shop, variables.begin[index], variables.start[index]
    for mode in modes if begin is not start else ():
        chosen, clock = variables.chosen[mode], shop.machines[shop.modes[mode].machine].clock
        if index in variables.span:
            interval = variables.between(begin, start, 0, chosen)
        else:
            size = variables.changeover[index]
            interval = variables.model.new_optional_interval_var(begin, size, start, chosen, "")
        _hold(variables, mode, interval, clock)


def _hold_in_setup(variables: Variables, index: int, modes: list[int]) -> None:
    shop, start = variables.shop, variables.start[index]
    ways = [w for w in variables.ways[index] if w.mode in modes and shop.modes[w.mode].setup]
    if ways:
        works = works_of(variables, index, lambda mode: mode.setup if mode.setup_uses else 0)
        end = end_after(variables, start, works)
        for mode, clock, literal in ways:
            interval = variables.between(start, end, shop.modes[mode].setup, literal)
            _hold(variables, mode, interval, clock)


def _hold(variables: Variables, mode: int, interval: IntervalVar, clock: int) -> None:
    for resource, amount in variables.shop.modes[mode].setup_uses:
        variables.holds[resource].append(Hold(interval, amount, clock, is_setup=True))
