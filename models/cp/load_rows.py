"""Redundant rows that make the makespan's bound strong."""

from ortools.sat.python.cp_model import LinearExpr

from .successions import NOBODY
from .variables import Circuit, Expression, Variables

# A row whose sum could come near 64 bits is left out, or CP-SAT would refuse the model.
LARGEST_ROW = 2**60


def add_load_rows(variables: Variables, makespan: Expression) -> None:
    for machine, modes in enumerate(variables.scope.modes_by_machine):
        variables.keep_going()
        circuit = variables.circuits.get(machine)
        if circuit and not circuit.certain and variables.shop.machines[machine].one_at_a_time:
            _add_tour_row(variables, makespan, machine, circuit)
        elif variables.shop.machines[machine].one_at_a_time:
            _add_energy_row(variables, makespan, 1, dict.fromkeys(modes, 1))
    for pool in variables.scope.pools:
        _add_energy_row(variables, makespan, pool.capacity, pool.amounts)


def _add_energy_row(
    variables: Variables, makespan: Expression, capacity: int, amounts: dict[int, int]
) -> None:
    """A pool's work fits between the earliest head and the shortest tail of its users."""
    modes, windows = variables.shop.modes, variables.scope.windows
    energies = {mode: amount * modes[mode].duration for mode, amount in amounts.items()}
    if not energies or sum(energies.values()) + capacity * windows.horizon > LARGEST_ROW:
        return
    users = [modes[mode] for mode in energies]
    heads = [windows.earliest_start[mode.operation] for mode in users]
    if any(variables.chosen[mode] is True for mode in energies):
        # Ready times count only where the pool cannot be left unused.
        ready = [variables.shop.machines[mode.machine].ready for mode in users]
        heads = list(map(max, heads, ready))
    idle = min(heads) + min(windows.tail[mode.operation] for mode in users)
    work = variables.if_chosen(energies.items())
    variables.model.add(capacity * (makespan - idle) >= work)


def _add_tour_row(
    variables: Variables, makespan: Expression, machine: int, circuit: Circuit
) -> None:
    """A machine's first head, work, changeovers and last tail fit in the makespan."""
    windows = variables.scope.windows
    ready, times = variables.shop.machines[machine].ready, []
    for before, after, changeover in circuit.choices:
        if after == NOBODY:
            times.append(0 if before == NOBODY else windows.tail[before])
        elif before == NOBODY:
            times.append(max(windows.earliest_start[after], ready + changeover))
        else:
            times.append(changeover)
    if sum(times) < LARGEST_ROW:
        between = LinearExpr.weighted_sum(list(circuit.choices.values()), times)
        variables.model.add(makespan >= variables.load(machine) + between)
