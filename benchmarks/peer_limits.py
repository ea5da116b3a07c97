"""What the benchmark's PyJobShop model can state.

It takes a problem only where the rules mean the same to both, so that it loses no schedule.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from shopwright.instances.rules import RULES, fields_set
from shopwright.instances.shop import Shop, ShopMode, ShopOperation, ShopResource

# Each objective's arguments of `set_objective`.
WEIGHTS = {
    "makespan": ["weight_makespan"],
    "flow_time": ["weight_total_flow_time"],
    "tardiness": ["weight_total_tardiness"],
    "earliness_tardiness": ["weight_total_tardiness", "weight_total_earliness"],
    "max_tardiness": ["weight_max_tardiness"],
    "late_jobs": ["weight_tardy_jobs"],
}

_STATED_RULES = (
    *("time_limits", "sequence", "downtime", "pools", "pauses", "staff"),
    *("routes", "max_wait", "blocking", "materials"),
)
_STATED_FIELDS = {
    *("name", "objective", "calendar", "penalty_period", "quantity", "setup", "cost"),
    *("due", "tardiness_weight", "earliness_weight"),
    *("after", "transfer_time", "plant", "changeovers", "family"),
    *(field for rule in _STATED_RULES for field in RULES[rule]),
}


class Choice(NamedTuple):
    """A mode with its staff, which is one mode to PyJobShop."""

    mode: int
    staff: tuple[int, ...]
    held: dict[int, int]  # the amount of each resource
    clock: int


def choices(shop: Shop, number: int) -> Iterator[Choice]:
    mode = shop.modes[number]
    if not mode.duration:
        yield Choice(number, mode.some_staff, {}, mode.clock)
        return
    for staff in product(*(shop.skills[skill].holders for skill in mode.needs)):
        held = dict(mode.uses)
        for person in staff:
            held[person] = held.get(person, 0) + shop.amounts_per_unit
        if all(amount <= shop.resource_capacities[n] for n, amount in held.items()):
            yield Choice(number, staff, held, shop.clock_number(mode, staff))


def job_weights(shop: Shop) -> set[tuple[int, ...]]:
    """The jobs' weights for being late, as each term of the first objective has them."""
    terms = (term for term in shop.terms(shop.objectives[0]) if term.name != "makespan")
    costs = (map(term.objective.of_job, shop.jobs) for term in terms if term.objective.of_job)
    return {tuple(cost.late or cost.missed for cost in of_jobs) for of_jobs in costs}


def obstacles(shop: Shop) -> Iterator[str]:
    """Each reason why the model cannot state the problem."""
    yield from (field for field, _ in fields_set(shop.problem, skipping=_STATED_FIELDS))
    names = [term.name for term in shop.terms(shop.objectives[0])]
    yield from (f"the objective {name}" for name in names if name not in WEIGHTS)
    is_early = "earliness_tardiness" in names
    if len(job_weights(shop)) > 1 or (is_early and len(names) > 1):
        yield "a sum that gives a job several weights"
    for job in shop.jobs:
        if any(shop.operations[last].transfer_time for last in job.last_operations):
            yield "a transfer time after a job's last operation"
        if is_early and job.earliness_weight > job.tardiness_weight and job.last_operations[1:]:
            yield "earliness that outweighs tardiness, with several last operations"
        if is_early and any(shop.operations[n].skip is not None for n in job.operations):
            yield "earliness with routes"  # a task that is left out may still end its job
    if any(m.receipts for m in shop.materials) or any(mode.produces for mode in shop.modes):
        yield "material that is delivered or made"
    for number in range(len(shop.operations)):
        yield from _in_operation(shop, number)
    for number, mode in enumerate(shop.modes):
        yield from _in_mode(shop, number, mode)
    if any(_varies(shop, resource) for resource in shop.resources):
        yield "a capacity that changes with time"


def start_window(operation: ShopOperation) -> dict[str, int]:
    """The arguments of `add_task` for its pin and its limits."""
    window = {"earliest_start": max(operation.earliest_start, operation.fixed_start or 0)}
    if limits := [at for at in (operation.latest_start, operation.fixed_start) if at is not None]:
        window["latest_start"] = min(limits)
    return window


def _in_operation(shop: Shop, number: int) -> Iterator[str]:
    operation = shop.operations[number]
    window = start_window(operation)
    if "latest_start" in window and window["earliest_start"] > window["latest_start"]:
        yield "limits that leave an operation no start"
    modes = [shop.modes[n] for n in operation.modes if n != operation.skip]
    if modes and all(any(n > shop.materials[m].stock for m, n in one.consumes) for one in modes):
        yield "an operation that the whole stock does not suffice for"
    for after in operation.successors:
        is_tight = operation.blocking or shop.operations[after].max_wait is not None
        if is_tight and _is_void_though_both_run(shop, number, after):
            yield "blocking or a waiting limit between two steps that only some routes join"
    if operation.blocking and operation.successors:
        yield from (f"blocking {cause}" for cause in _against_blocking(shop, number))


def _is_void_though_both_run(shop: Shop, before: int, after: int) -> bool:
    """Its arcs hold whenever both tasks run. For plain precedence, a detour implies as much."""
    ends = shop.operations[before], shop.operations[after]
    return any(
        all(end.job != shop.operations[route].job or end.route in (None, route) for end in ends)
        for route in shop.unless.get((before, after), ())
    )


def _against_blocking(shop: Shop, number: int) -> Iterator[str]:
    """A blocking task ends only when it leaves, and keeps all that it holds until then."""
    operation = shop.operations[number]
    taker, *others = map(shop.operations.__getitem__, operation.successors)
    if others or number in shop.jobs[operation.job].last_operations:
        yield "with several successors, or at the end of a job"
    if taker.max_wait is not None:
        yield "before a waiting limit"
    for mode in (shop.modes[n] for n in operation.modes if n != operation.skip):
        machine = shop.machines[mode.machine]
        if mode.uses or mode.needs or not mode.duration:
            yield "with resources, or with no duration"
        if machine.clock or machine.downtime:
            yield "on a machine with breaks or downtime"
        is_shared = any(shop.modes[n].machine == mode.machine for n in taker.modes)
        if is_shared and (shop.changeovers or machine.changeovers):
            yield "before a changeover for the same lot"


def _in_mode(shop: Shop, number: int, mode: ShopMode) -> Iterator[str]:
    machine, operation = shop.machines[mode.machine], shop.operations[mode.operation]
    stops = machine.clock or machine.downtime
    changes_over = machine.one_at_a_time and (shop.changeovers or machine.changeovers)
    if stops and changes_over:  # its setup times run on through breaks
        yield "changeovers on a machine with breaks or downtime"
    if not mode.duration and (stops or changes_over):
        yield "an operation of no duration among breaks, downtime or changeovers"
    if not operation.pausable or not shop.pauses:
        return
    # A task pauses for all breaks or for none, and keeps all that it holds meanwhile.
    if machine.downtime and may_pause(shop, mode.operation):
        yield "downtime for an operation that may pause"
    for choice in choices(shop, number):
        held = map(shop.resources.__getitem__, choice.held)
        if any(not resource.tool and resource.clock != choice.clock for resource in held):
            yield "people who are free for other work during a pause"


def may_pause(shop: Shop, number: int) -> bool:
    operation = shop.operations[number]
    clocks = (choice.clock for mode in operation.modes for choice in choices(shop, mode))
    return shop.pauses and operation.pausable and any(clocks)


def _varies(shop: Shop, resource: ShopResource) -> bool:
    capacity = resource.capacity
    if not resource.tool:
        most = max(capacity.values)
        capacity = capacity.combined(shop.clocks[resource.clock], lambda n, on: n if on else most)
    return len(capacity.values) > 1
