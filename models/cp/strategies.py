"""CP-SAT's parameters, in its text format, for the kind of problem and the cores at hand.

Where the machines' loads decide, only the linear relaxation gives a proof. Where changeovers,
capacities or due dates decide, it gives little and slows the search tenfold.
"""

from ...instances.objectives import OBJECTIVES, terms_of
from ...instances.shop import Shop

# From here on CP-SAT's own choice of searches includes both kinds.
_MANY_CORES = 8

# Idle time is a linear program; without all its rows it is found tick by tick.
_WHOLE_LP = "add_lp_constraints_lazily: false cut_level: 0"

# From this horizon on, finding idle time tick by tick costs more than the linear program does.
_MANY_TICKS = 500_000

# A part is solved in a fraction of a second, of which presolve would take most.
_LIGHT = "num_workers: 1 cp_model_probing_level: 0 symmetry_level: 0 max_presolve_iterations: 1"
STEADYING = f"{_LIGHT} linearization_level: 0"


def strategy(shop: Shop, cores: int, level: int = 0, failures: int = 0, timed: bool = False) -> str:
    """For the whole model, `timed` if it has a time index, after `failures` at this level."""
    if cores == 1:
        if _waiting_helps(shop.objectives[level]) and shop.horizon >= _MANY_TICKS:
            return f"num_workers: 1 {_WHOLE_LP}"
        # Every third attempt doubts the guess.
        with_lp = (timed or _loads_decide(shop, shop.objectives[level])) != (failures % 3 == 2)
        return f"num_workers: 1 linearization_level: {(2 if timed else 1) if with_lp else 0}"
    if cores >= _MANY_CORES:
        return f"num_workers: {cores}"
    searches = ["no_lp", "max_lp" if timed else "default_lp", "quick_restart_no_lp", "core"]
    searches = searches[: max(2, cores - 2)]
    named = " ".join(f'subsolvers: "{name}"' for name in searches)
    # Workers beyond the full searches run neighbourhoods, which are worth a third thread.
    return f"num_workers: {max(3, cores)} num_full_subsolvers: {len(searches)} {named}"


def part_strategy(objective: str) -> str:
    if _waiting_helps(objective):
        return f"{_LIGHT} {_WHOLE_LP} root_lp_iterations: 100000 optimize_with_core: true"
    return f"{_LIGHT} linearization_level: {int(_counts_modes(objective))}"


def _waiting_helps(level: str) -> bool:
    return any(OBJECTIVES[name].waiting_helps for name in terms_of(level))


def _counts_modes(level: str) -> bool:
    return any(OBJECTIVES[name].of_mode for name in terms_of(level))


def _loads_decide(shop: Shop, objective: str) -> bool:
    return _counts_modes(objective) or (
        objective == "makespan"
        and len(shop.modes) > len(shop.operations)
        and not (shop.changeovers or shop.resource_capacities or shop.pauses)
        and all(machine.one_at_a_time and not machine.changeovers for machine in shop.machines)
    )
