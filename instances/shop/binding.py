"""Drop the rules that cannot bind, since a search is quicker without them."""

from collections import Counter
from dataclasses import replace

from . import Shop
from .horizon import last_date, serial_time


def without_idle_rules(shop: Shop) -> Shop:
    """A shop with the same numbering, whose schedules without needless waits are all `shop`'s."""
    if shop.resources and (ample := _ample_resources(shop)):
        modes = (
            mode._replace(uses=tuple(use for use in mode.uses if use[0] not in ample))
            for mode in shop.modes
        )
        shop = replace(shop, modes=tuple(modes))
    has_windows = any(machine.downtime for machine in shop.machines) or any(
        job.deadline is not None for job in shop.jobs
    )
    if not has_windows or shop.waiting_helps or shop.has_process:
        return shop
    last = _last_completion(shop)
    machines = (
        machine._replace(
            downtime=tuple(
                (start, end)
                for start, end in machine.downtime
                if start < last and end > machine.ready
            )
        )
        for machine in shop.machines
    )
    jobs = (job._replace(deadline=None) if (job.deadline or 0) > last else job for job in shop.jobs)
    return replace(shop, machines=tuple(machines), jobs=tuple(jobs))


def _ample_resources(shop: Shop) -> set[int]:
    """Those with room for all that can run at once: one operation on each ordinary machine."""
    most: Counter[tuple[int, bool, int]] = Counter()
    for mode in shop.modes:
        for resource, amount in mode.uses:
            is_alone = shop.machines[mode.machine].one_at_a_time
            key = (resource, is_alone, mode.machine if is_alone else mode.operation)
            most[key] = max(most[key], amount)
    peaks: Counter[int] = Counter()
    for (resource, *_), amount in most.items():
        peaks[resource] += amount
    others = {person for skill in shop.skills for person in skill.holders}
    others |= {resource for mode in shop.modes for resource, _ in mode.setup_uses}
    return {n for n in peaks.keys() - others if peaks[n] <= min(shop.resources[n].capacity.values)}


def _last_completion(shop: Shop) -> int:
    """The horizon, without the downtime that begins when all work must be over."""
    work = serial_time(shop)
    last = last_date(shop) + work
    for start, end in sorted(period for machine in shop.machines for period in machine.downtime):
        if start < last:
            last = max(last, end + work)
    return last
