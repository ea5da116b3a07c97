"""A shop whose plan is under way: the past holds only what is pinned in it."""

from dataclasses import replace

from ..rota import FOREVER
from . import Shop, ShopOperation, merged_periods


def closed_before(shop: Shop, now: int) -> Shop:
    """Releases keep the operations out of the past, and downtime keeps their changeovers out."""
    pins: list[list[ShopOperation]] = [[] for _ in shop.machines]
    for operation in shop.operations:
        if operation.fixed_start is not None and operation.modes and operation.skip is None:
            pins[shop.modes[operation.modes[0]].machine].append(operation)
    machines = tuple(
        machine._replace(
            downtime=merged_periods([*machine.downtime, _last_idle(shop, index, pins[index], now)])
        )
        if machine.takes_turns and (machine.changeovers or shop.changeovers)
        else machine
        for index, machine in enumerate(shop.machines)
    )
    operations = tuple(
        op._replace(release=max(op.release, now)) if op.fixed_start is None else op
        for op in shop.operations
    )
    return replace(shop, machines=machines, operations=operations, now=now)


def _last_idle(shop: Shop, machine: int, pins: list[ShopOperation], now: int) -> tuple[int, int]:
    """From the end of the machine's last work until now, or until a changeover under way began."""
    station = shop.machines[machine]
    free, family = 0, station.initial_family
    for start, end, next_family in sorted((*_span(shop, pin), pin.family) for pin in pins):
        if start >= now:
            changeover = shop.changeover(machine, family, next_family)
            return free, min(now, int(shop.clocks[station.clock].before(start, changeover)))
        free, family = end, next_family
    return free, now


def _span(shop: Shop, pin: ShopOperation) -> tuple[int, int]:
    """Work that has started has one mode, which `uses` its staff."""
    start, mode = pin.fixed_start or 0, shop.modes[pin.modes[0]]
    end = shop.clocks[mode.clock].after(start, mode.duration)
    return start, start if end == FOREVER else int(end)
