"""A time by which some optimal schedule is complete, if there is any schedule."""

from functools import cache
from operator import attrgetter

from ..rota import Rota
from . import Shop, ShopMode


def horizon(shop: Shop) -> int:
    """Time to run everything one after another, once no date in the problem matters any more.

    From then on, a time in which nothing happens can be cut out of a schedule. That moves all later
    work alike, so waits only shrink, loads stay together, and material comes and goes in its order.
    """
    downtime = (machine.downtime[-1][1] for machine in shop.machines if machine.downtime)
    return max([last_date(shop), *downtime]) + serial_time(shop)


def last_date(shop: Shop) -> int:
    """The last moment that any work may have to wait for, downtime aside."""
    dates = start_dates(shop)
    if shop.waiting_helps:
        dates += [job.due for job in shop.jobs if job.due and job.earliness_weight]
    return max(shop.clocks.settled, *dates, *(machine.ready for machine in shop.machines))


def start_dates(shop: Shop) -> list[int]:
    dates = [max(op.release, op.earliest_start, op.fixed_start or 0) for op in shop.operations]
    return dates + [material.receipts[-1][0] for material in shop.materials if material.receipts]


def serial_time(shop: Shop) -> int:
    """Where shifts repeat, a gap of a whole period can be closed, but no shorter one."""
    rotas = (*shop.clocks, *(resource.capacity for resource in shop.resources))
    period = int(max(rota.period for rota in rotas))

    @cache
    def least_work(clock: int, needs: tuple[int, ...]) -> int:
        """In a period, with any staff who go on meeting."""
        clocks: set[Rota] = {shop.clocks[clock].in_the_end}
        for skill in needs:
            people = (shop.resources[person].clock for person in shop.skills[skill].holders)
            theirs = {shop.clocks[number].in_the_end for number in people}
            clocks = {one & other for one in clocks for other in theirs}
        return int(min((work for c in clocks if (work := c.worked(period))), default=period))

    def span(work: int, clock: int, needs: tuple[int, ...] = ()) -> int:
        in_a_period = least_work(clock, needs)
        return work + -(-work // in_a_period) * (period - in_a_period)

    longest_into: dict[int, int] = {}
    for table in (shop.changeovers, *(machine.changeovers for machine in shop.machines)):
        for (_, family), time in table.items():
            longest_into[family] = max(time, longest_into.get(family, 0))
    transport = max([0, *shop.machine_transport.values(), *shop.plant_transport.values()])

    @cache
    def changeover(family: int, clock: int) -> int:
        time = longest_into.get(family, 0)
        return span(time, clock) if period else time

    def longest(mode: ShopMode) -> int:
        work = span(mode.duration, mode.clock, mode.needs) if period else mode.duration
        family = shop.operations[mode.operation].family
        return work + changeover(family, shop.machines[mode.machine].clock)

    times = shop.by_operation(longest if period or longest_into else attrgetter("duration"))
    return sum(map(max, filter(None, times))) + sum(
        period + operation.transfer_time + (transport if operation.successors else 0)
        for operation in shop.operations
    )
