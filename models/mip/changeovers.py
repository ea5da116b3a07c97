"""Changeovers, which only direct neighbours on a machine have between them."""

from collections import defaultdict
from itertools import permutations

from .ordering import Ordering
from .variables import Term, Variables

FIRST = -1  # stands for the machine's initial state where a mode is expected


class Changeovers:
    """`gaps[a, b]` is the least idle time between two modes of a machine, neighbours or not.

    On most machines no detour over other operations is quicker than a direct changeover, so the
    gaps are the changeovers themselves. Neighbours are only modelled where that is not so
    (`has_shortcuts`), or where it matters when a changeover begins.
    """

    def __init__(self, variables: Variables, ordering: Ordering) -> None:
        self._variables = variables
        self._ordering = ordering
        self.gaps: dict[tuple[int, int], int] = {}
        self.has_shortcuts: set[int] = set()
        self.time: dict[int, Term] = {}  # by operation, where neighbours are modelled
        self.longest: dict[int, int] = defaultdict(int)
        self.between_operations: dict[int, Term] = {}  # each such machine's total
        self._terms: dict[int, list[Term]] = defaultdict(list)
        shop = variables.shop
        for number, machine in enumerate(shop.machines):
            if machine.one_at_a_time and (machine.changeovers or shop.changeovers):
                self._add_machine(number)
        for index, terms in self._terms.items():
            key = variables.keys[index]
            self.time[index] = variables.variable("changeover", key, 0, self.longest[index])
            variables.require("changeover_time", key, self.time[index] == sum(terms))

    def _add_machine(self, machine: int) -> None:
        shop = self._variables.shop
        times = self._direct_times(machine)
        if not any(times.values()):
            return
        leaving: dict[int, int] = {}
        entering: dict[int, int] = {}
        for (a, b), time in times.items():
            detour = time + shop.modes[b].duration
            leaving[a] = min(detour, leaving.get(a, detour))
            if a != FIRST:
                entering[b] = min(time, entering.get(b, time))
        for (a, b), time in times.items():
            self.gaps[a, b] = min(time, leaving[a] + entering.get(b, 0))
            if self.gaps[a, b] < time:
                self.has_shortcuts.add(machine)
        timed = shop.changeovers_attached or shop.machines[machine].downtime
        if timed or machine in self.has_shortcuts:
            self._add_neighbours(machine, times)
        self._rank_instants(machine)

    def _direct_times(self, machine: int) -> dict[tuple[int, int], int]:
        shop, modes = self._variables.shop, self._variables.modes_on[machine]
        operations = {mode: shop.modes[mode].operation for mode in modes}
        families = {mode: shop.operations[index].family for mode, index in operations.items()}
        families[FIRST] = shop.machines[machine].initial_family
        times = {}
        for a in (FIRST, *modes):
            self._variables.keep_going()
            for b in modes:
                if a == FIRST or (a != b and self._ordering.possible(operations[a], operations[b])):
                    times[a, b] = shop.changeover(machine, families[a], families[b])
        return times

    def _add_neighbours(self, machine: int, times: dict[tuple[int, int], int]) -> None:
        """One path through the machine's operations.

        Only one path agrees with the order, so these variables are whole without being declared
        so, and the solver need not branch on them.
        """
        variables, shop = self._variables, self._variables.shop
        entering: dict[int, list[Term]] = defaultdict(list)
        leaving: dict[int, list[Term]] = defaultdict(list)
        between = []
        for (a, b), time in times.items():
            index = shop.modes[b].operation
            if a == FIRST:
                arc = variables.variable("first", variables.mode_key(b), 0, 1)
            else:
                previous = shop.modes[a].operation
                key = (*variables.keys[previous], *variables.mode_key(b))
                arc = variables.variable("next", key, 0, 1)
                before = self._ordering.before(previous, index)
                if not isinstance(before, int):
                    variables.require("neighbours_in_order", key, arc <= before)
                between.append(time * arc)
            leaving[a].append(arc)
            entering[b].append(arc)
            if time:
                self._terms[index].append(time * arc)
                self.longest[index] = max(time, self.longest[index])
        variables.require("one_first", (shop.machines[machine].id,), sum(leaving[FIRST]) <= 1)
        for mode in variables.modes_on[machine]:
            key, chosen = variables.mode_key(mode), variables.chosen(mode)
            variables.require("one_previous", key, sum(entering[mode]) == chosen)
            if leaving[mode]:
                variables.require("one_next", key, sum(leaving[mode]) <= chosen)
        self.between_operations[machine] = sum(between)

    def _rank_instants(self, machine: int) -> None:
        """Times cannot keep operations of duration 0 from following each other in a circle."""
        variables, shop = self._variables, self._variables.shop
        instants = [mode for mode in variables.modes_on[machine] if not shop.modes[mode].duration]
        count = len(instants)
        if count < 3:
            return
        ranks = {m: variables.variable("rank", variables.mode_key(m), 1, count) for m in instants}
        for a, b in permutations(instants, 2):
            one, other = shop.modes[a].operation, shop.modes[b].operation
            unless = 3 - self._ordering.before(one, other) - variables.chosen(a)
            unless -= variables.chosen(b)
            key = (*variables.keys[one], *variables.mode_key(b))
            variables.require("instants_in_order", key, ranks[b] >= ranks[a] + 1 - count * unless)
