"""A time by which some optimal schedule is complete, if there is any schedule."""

from . import Shop


def horizon(shop: Shop) -> int:
    """Time to run everything one after another, once no date in the problem matters any more."""
    downtime = (machine.downtime[-1][1] for machine in shop.machines if machine.downtime)
    return max([last_date(shop), *downtime]) + serial_time(shop)


def last_date(shop: Shop) -> int:
    """The last moment that any work may have to wait for, downtime aside."""
    dates = [max(op.release, op.fixed_start or 0) for op in shop.operations]
    if shop.waiting_helps:
        dates += [job.due for job in shop.jobs if job.due and job.earliness_weight]
    return max(*dates, *(machine.ready for machine in shop.machines))


def serial_time(shop: Shop) -> int:
    longest_into: dict[int, int] = {}
    for table in (shop.changeovers, *(machine.changeovers for machine in shop.machines)):
        for (_, family), time in table.items():
            longest_into[family] = max(time, longest_into.get(family, 0))
    transport = max([0, *shop.machine_transport.values(), *shop.plant_transport.values()])
    return sum(
        max((shop.modes[mode].duration for mode in operation.modes), default=0)
        + longest_into.get(operation.family, 0)
        + operation.transfer_time
        + (transport if operation.successors else 0)
        for operation in shop.operations
    )
