"""The Pyomo model's shared variables, and the means by which each rule adds its own rows."""

from collections import defaultdict
from collections.abc import Callable
from operator import attrgetter
from typing import Any

import pyomo.environ as pyo
from pyomo.contrib.fbbt.fbbt import compute_bounds_on_expr

from ...instances.errors import InputError
from ...instances.shop import Shop, ShopMode
from ...validation.bounds.windows import Windows, shortest_durations
from ..building import Ancestry, by_machine, may_stay, pools_of, watching
from .grid import Grid, Kind, needs_grid, time_step
from .grid import Key as Key
from .grid import Term as Term

MOST_ENTRIES = 600_000
_TOO_LARGE = f"the MIP would have over {MOST_ENTRIES:,} variables and rows, so it was not built"
FIRST = -1  # stands for a machine's initial state where a mode is expected

_DURATION = attrgetter("duration")


class TooLargeError(InputError):
    """The model would take minutes to build, and no MIP solver would get anywhere with it."""


class Variables:
    """Times are in ticks. The model is indexed by the user's names, these lists by number.

    Rules read `end`, and need not know how it follows from a start. There is a `grid` only where
    the shop needs one.
    """

    def __init__(
        self,
        shop: Shop,
        windows: Windows,
        extensible: bool,
        cancelled: Callable[[], bool],
        grid_end: int | None = None,
    ) -> None:
        self.shop = shop
        self.windows = windows
        self.extensible = extensible
        self.model = pyo.ConcreteModel(name="shopwright")
        self.keep_going = watching(cancelled)
        self.modes_on = by_machine(shop, range(len(shop.modes)))
        self.pools = pools_of(shop, range(len(shop.modes)))
        rivals = [on for n, on in enumerate(self.modes_on) if shop.machines[n].takes_turns]
        sizes = [*map(len, rivals), *(len(pool.holders) for pool in self.pools)]
        self.expect(sum(size**2 for size in sizes))
        self.step = 1 if extensible else time_step(shop)
        grid_end = windows.horizon + 1 if grid_end is None else grid_end
        self.grid = Grid(shop, self.step, grid_end) if needs_grid(shop) else None
        self.ancestry = Ancestry(shop)
        self._durations = shortest_durations(shop)
        self._before: dict[tuple[int, int], Term] = {}
        self._entries = 0
        self.keys: list[Key] = [(shop.jobs[op.job].id, op.id) for op in shop.operations]
        # The problem's own rules have an optimum at whole ticks; a user's rules may not.
        # Under process rules the order does not give the times, so the solver's own must be exact.
        is_whole = extensible or (shop.has_process and not self.grid)
        domain = pyo.Integers if is_whole else pyo.Reals
        self.start = [
            self.variable("start", key, earliest, max(earliest, latest), domain)
            for key, earliest, latest in zip(
                self.keys, windows.earliest_start, windows.latest_start, strict=True
            )
        ]
        self.assign = [
            self.binary("assign", self.mode_key(mode)) for mode in range(len(shop.modes))
        ]
        self.end = [self._end(index) for index in range(len(shop.operations))]
        for key, operation in zip(self.keys, shop.operations, strict=True):
            self.require("one_machine", key, sum(self.assign[m] for m in operation.modes) == 1)
        self.staying = may_stay(shop, range(len(shop.modes)))
        self.leave = [self._leave(index) for index in range(len(shop.operations))]
        # The rules `batching`, `changeovers` and `pools` fill these in, and say what they mean.
        self.leads = list(map(self.chosen, range(len(shop.modes))))
        self.joins: dict[tuple[int, int], Term] = {}
        self.own_changeovers: dict[int, Term] = defaultdict(int)
        self.gaps: dict[tuple[int, int], int] = {}
        self.has_shortcuts: set[int] = set()
        self.changeover: dict[int, Term] = {}
        self.longest_changeover: dict[int, int] = defaultdict(int)
        self.entering: dict[int, dict[int, list[Term]]] = {}
        self.changeovers_on: dict[int, Term] = {}
        self.hands_over: dict[tuple[int, int], Term] = {}

    def mode_key(self, number: int) -> Key:
        mode = self.shop.modes[number]
        machine = self.shop.machines[mode.machine].id
        return (*self.keys[mode.operation], machine, *self._place(number))

    def pair_key(self, one: int, other: int) -> Key:
        """For two modes on one machine."""
        first = self.keys[self.shop.modes[one].operation]
        return (*first, *self._place(one), *self.mode_key(other))

    def kind_of(self, person: int) -> Kind:
        return Kind(self.shop.resources[person].clock, self.shop.resources[person].tool)

    def chosen(self, mode: int) -> Term:
        """1 if the mode is used: a constant where the operation has no other."""
        operation = self.shop.operations[self.shop.modes[mode].operation]
        return self.assign[mode] if len(operation.modes) > 1 else 1

    def load(self, machine: int, of_mode: Callable[[ShopMode], int] = _DURATION) -> Term:
        return sum(of_mode(self.shop.modes[m]) * self.chosen(m) for m in self.modes_on[machine])

    def available(self, job: int) -> dict[int, Term]:
        """By last operation. The job completes at the latest of these."""
        return {
            last: self.end[last] + self.shop.operations[last].transfer_time * self.runs(last)
            for last in self.shop.jobs[job].last_operations
        }

    def runs(self, index: int) -> Term:
        skip = self.shop.operations[index].skip
        return 1 if skip is None else 1 - self.chosen(skip)

    def void(self, before: int, after: int) -> Term:
        """0 if the chosen routes have this arc, and otherwise at least 1."""
        return sum(map(self.runs, self.shop.unless.get((before, after), ())))

    def begin(self, index: int) -> Term:
        """When its changeover begins, where neighbours are modelled."""
        return self.start[index] - self.changeover.get(index, 0)

    def before(self, one: int, other: int) -> Term:
        """1 if `one` goes first should they share a machine: a constant if there is no choice."""
        if one > other:
            return 1 - self.before(other, one)
        if (one, other) not in self._before:
            self._before[one, other] = self._decide_order(one, other)
        return self._before[one, other]

    def may_precede(self, one: int, other: int) -> bool:
        before = 0 if one == other else self.before(one, other)
        return not isinstance(before, int) or before == 1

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

    def require_unless(self, name: str, key: Key, slack: Term, excuse: Term) -> None:
        """`slack` is at least 0, unless `excuse` is at least 1."""
        if isinstance(excuse, int) and not excuse:
            self.require(name, key, slack >= 0)
        elif (least := range_of(slack)[0]) < 0:
            self.require(name, key, slack >= least * excuse)

    def expect(self, entries: int) -> None:
        """Give up before building what would be too large."""
        if entries > MOST_ENTRIES:
            raise TooLargeError(_TOO_LARGE)

    def _end(self, index: int) -> Term:
        if self.grid:
            earliest, latest = self.windows.earliest_end[index], self.windows.latest_end[index]
            return self.variable("end", self.keys[index], min(earliest, latest), latest)
        modes = self.shop.operations[index].modes
        return self.start[index] + sum(self.shop.modes[m].duration * self.chosen(m) for m in modes)

    def _leave(self, index: int) -> Term:
        """When it frees its machine."""
        if index not in self.staying:
            return self.end[index]
        key, horizon = self.keys[index], self.windows.horizon
        leave = self.variable("leave", key, min(self.windows.earliest_end[index], horizon), horizon)
        self.require("leaves_after_end", key, leave >= self.end[index])
        return leave

    def _place(self, number: int) -> Key:
        """The mode's place, where its machine does not tell it from the operation's others."""
        modes, mode = self.shop.modes, self.shop.modes[number]
        others = (other for other in self.shop.operations[mode.operation].modes if other != number)
        return (mode.place,) if any(modes[n].machine == mode.machine for n in others) else ()

    def _decide_order(self, one: int, other: int) -> Term:
        def fits(first: int, second: int) -> bool:
            return self.windows.earliest_end[first] <= self.windows.latest_start[second]

        # Two operations of duration 0 at one time may run against their precedence.
        takes_time = self._durations[one] or self._durations[other]
        if (takes_time and self.ancestry.precedes(one, other)) or not fits(other, one):
            return 1
        return self.binary("before", self.keys[one] + self.keys[other]) if fits(one, other) else 0

    def _family(self, name: str, make: Callable[[], Any]) -> Any:
        self._entries += 1
        self.expect(self._entries)
        self.keep_going()
        if self.model.component(name) is None:
            self.model.add_component(name, make())
        return self.model.component(name)


def range_of(term: Term) -> tuple[int, int]:
    lower, upper = (term, term) if isinstance(term, int) else compute_bounds_on_expr(term)
    return int(lower), int(upper)


def is_set(switch: Term) -> bool:
    """Whether a binary variable, or the constant that stands for one, is 1 in the solution."""
    return bool((pyo.value(switch, exception=False) or 0) > 0.5)
