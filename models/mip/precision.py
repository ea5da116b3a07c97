"""From a floating-point solver's bound to one that holds exactly."""

from itertools import chain
from math import ceil, gcd

from ...instances.shop import Shop

_ABSOLUTE_DOUBT = 0.1
_RELATIVE_DOUBT = 2e-8


def time_step(shop: Shop) -> int:
    """The ticks that divide every time in the shop. Some optimal schedule keeps to them."""
    tables = [shop.changeovers, shop.machine_transport, shop.plant_transport]
    tables += [machine.changeovers for machine in shop.machines]
    times = chain(
        *(table.values() for table in tables),
        *((machine.ready, *chain(*machine.downtime)) for machine in shop.machines),
        *((job.release, job.deadline, job.due) for job in shop.jobs),
        *((op.transfer_time, op.release, op.fixed_start) for op in shop.operations),
        *((mode.duration, mode.first_batch, mode.last_batch) for mode in shop.modes),
    )
    return gcd(*(time for time in times if time)) or 1


def weights_of(shop: Shop, objective: str) -> list[int]:
    """What a tick can cost in this objective."""
    weights = []
    if objective in ("tardiness", "earliness_tardiness"):
        weights += [job.tardiness_weight for job in shop.jobs]
    if objective == "earliness_tardiness":
        weights += [job.earliness_weight for job in shop.jobs]
    return [weight for weight in weights if weight] or [1]


def safe_bound(bound: float, reach: float, step: int) -> int:
    """Allow for the solver's tolerances, then round up to a value that an optimum can have.

    `reach` is the size of the numbers that the solver worked with, in the objective's units.
    """
    doubt = _ABSOLUTE_DOUBT + _RELATIVE_DOUBT * reach + abs(bound) / 2**50
    return max(0, ceil((bound - doubt) / step) * step)
