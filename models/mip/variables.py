"""The Pyomo model's shared variables, and the means by which each rule adds its own rows."""

from collections.abc import Callable
from typing import Any, TypeAlias

import pyomo.environ as pyo

from ...instances.shop import Shop
from .windows import Windows

Term: TypeAlias = Any  # a Pyomo variable, a linear expression or a plain number
Key: TypeAlias = tuple[str | int, ...]

MOST_ENTRIES = 600_000


class TooLargeError(Exception):
    """The model would take minutes to build, and no MIP solver would get anywhere with it."""


class AbandonedError(Exception):
    """The run ended while the model was being built."""


class Variables:
    """Times are in ticks. The model is indexed by the user's names, these lists by number."""

    def __init__(
        self, shop: Shop, windows: Windows, extensible: bool, cancelled: Callable[[], bool]
    ) -> None:
        self.shop = shop
        self.windows = windows
        self.extensible = extensible
        self.model = pyo.ConcreteModel(name="shopwright")
        self._cancelled = cancelled
        self._entries = 0
        self.keys: list[Key] = [(shop.jobs[op.job].id, op.id) for op in shop.operations]
        # The problem's own rules have an optimum at whole ticks; a user's rules may not.
        domain = pyo.Integers if extensible else pyo.Reals
        self.start = [
            self.variable("start", key, earliest, latest, domain)
            for key, earliest, latest in zip(
                self.keys, windows.earliest_start, windows.latest_start, strict=True
            )
        ]
        self.assign = [
            self.binary("assign", self.mode_key(mode)) for mode in range(len(shop.modes))
        ]
        self.end = [
            start + sum(shop.modes[mode].duration * self.chosen(mode) for mode in operation.modes)
            for start, operation in zip(self.start, shop.operations, strict=True)
        ]
        self.modes_on: list[list[int]] = [[] for _ in shop.machines]
        for number, mode in enumerate(shop.modes):
            self.modes_on[mode.machine].append(number)

    def mode_key(self, number: int) -> Key:
        mode = self.shop.modes[number]
        return (*self.keys[mode.operation], self.shop.machines[mode.machine].id)

    def chosen(self, mode: int) -> Term:
        """1 if the mode is used: a constant where the operation has no other."""
        operation = self.shop.operations[self.shop.modes[mode].operation]
        return self.assign[mode] if len(operation.modes) > 1 else 1

    def load(self, machine: int) -> Term:
        modes = self.shop.modes
        return sum(modes[mode].duration * self.chosen(mode) for mode in self.modes_on[machine])

    def variable(self, name: str, key: Key, lower: int, upper: int, domain: Any = None) -> Term:
        variable = self._family(name, lambda: pyo.Var(pyo.Any, dense=False))[key]
        variable.domain = pyo.Reals if domain is None else domain
        variable.bounds = (lower, upper)
        return variable

    def binary(self, name: str, key: Key) -> Term:
        return self.variable(name, key, 0, 1, pyo.Binary)

    def require(self, name: str, key: Key, relation: Any) -> None:
        """Add a row. A relation between constants is left out if it holds."""
        if relation is False:
            relation = self.start[0] <= -1  # solvers and file formats want a variable in each row
        if relation is not True:
            self._family(name, lambda: pyo.Constraint(pyo.Any))[key] = relation

    def keep_going(self) -> None:
        if self._cancelled():
            raise AbandonedError

    def _family(self, name: str, make: Callable[[], Any]) -> Any:
        self._entries += 1
        if self._entries > MOST_ENTRIES:
            raise TooLargeError
        if self._entries % 64 == 0:
            self.keep_going()
        if self.model.component(name) is None:
            self.model.add_component(name, make())
        return self.model.component(name)


def is_set(switch: Term) -> bool:
    """Whether a binary variable, or the constant that stands for one, is 1 in the solution."""
    return bool((pyo.value(switch, exception=False) or 0) > 0.5)
