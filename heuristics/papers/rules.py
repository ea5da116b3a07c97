"""What each of the papers' methods takes."""

from collections import Counter

from ...instances.errors import InputError, shown
from ...instances.problem import Problem
from ...instances.rules import RULES, Takes
from ...instances.shop import Shop
from ...instances.shop.indexing import index_problem

_RULES = ("precedence", "time_limits", "sequence", "changeovers", "downtime", "max_load", "pools")
_OBJECTIVES = (
    *("makespan", "flow_time", "tardiness", "max_tardiness", "earliness_tardiness"),
    *("max_workload", "total_workload"),
)
_NEVER = {"fixed": "its decoder starts every operation as early as possible"}
_NEVER |= dict.fromkeys(("levels", "tool"), "it was not made for it")
_NEVER |= dict.fromkeys(
    ("earliest_start", "latest_start", "max_wait", "blocking", "route", "batching")
    + RULES["materials"],
    "the papers' methods know no start or waiting limits, blocking, routes, loads or materials",
)
_NO_LIMITS = dict.fromkeys(("deadline", "max_load"), "it builds one schedule and never revises it")


def require_honoured(method: str, problem: Problem) -> None:
    refused = _NEVER | _NO_LIMITS if method in ("sap", "ddp") else _NEVER
    Takes(_RULES, _OBJECTIVES, but=refused).require(method, problem)
    if method == "moon-kim-gen" and any(m.max_load is not None for m in problem.machines):
        _require_room_on_fastest_machines(method, index_problem(problem))


def fastest_modes(shop: Shop) -> list[int]:
    """Each operation's shortest mode; among equals, the one listed first."""
    durations = [mode.duration for mode in shop.modes]
    return [min(operation.modes, key=durations.__getitem__) for operation in shop.operations]


def _require_room_on_fastest_machines(method: str, shop: Shop) -> None:
    if not all(operation.modes for operation in shop.operations):
        return
    loads: Counter[int] = Counter()
    for mode in fastest_modes(shop):
        loads[shop.modes[mode].machine] += shop.modes[mode].duration
    for number, machine in enumerate(shop.machines):
        if machine.max_load is not None and loads[number] > machine.max_load:
            raise InputError(
                f"{method} cannot honour the rule 'max_load': it takes each operation's fastest "
                "machine, which overloads this one; use the method 'hybrid'",
                f"machine {shown(machine.id)}",
            )
