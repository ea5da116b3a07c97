"""How far the model looks. With weekly shifts its size depends on that, so it grows in steps."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice

from ...instances.shop import Shop
from ...instances.shop.horizon import start_dates
from ...validation.bounds.simple import bounds_beyond, least_makespan

_ROOMY_STEPS = 3


def period_of(shop: Shop) -> int:
    """The length of the weekly pattern, or 0 if nothing repeats."""
    rotas = (*shop.clocks, *(resource.capacity for resource in shop.resources))
    return int(max(rota.period for rota in rotas))


def horizons(shop: Shop) -> Iterator[int]:
    """Ever later times, of which the last is the shop's own horizon."""
    if period := period_of(shop):
        dates = [job.due or 0 for job in shop.jobs if job.earliness_weight and shop.waiting_helps]
        dates += start_dates(shop)
        soonest = max(least_makespan(shop), *dates)
        spare = period + (soonest - max(dates)) // 2
        while soonest + spare < shop.horizon:
            yield soonest + spare
            spare *= 2
    yield shop.horizon


def roomy_horizon(shop: Shop) -> int:
    """For a model that cannot grow later. It holds plans that are far from good."""
    return [*islice(horizons(shop), _ROOMY_STEPS)][-1]


def room_after(shop: Shop, time: int) -> int:
    """A horizon for a search near plans that complete by `time`. It is good for no proof."""
    period = period_of(shop)
    return time + period if period else max(time, shop.horizon)


def least_beyond(shop: Shop, horizon: int, level: int, caps: Sequence[int | None]) -> float:
    """A bound for the schedules within the caps that a model with this horizon leaves out."""
    if horizon >= shop.horizon:
        return math.inf
    return min(
        (
            values[level]
            for values in bounds_beyond(shop, horizon)
            if all(cap is None or value <= cap for value, cap in zip(values, caps, strict=False))
        ),
        default=math.inf,
    )
