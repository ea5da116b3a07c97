"""Keep a result honest when added constraints may have pushed the optimum beyond the horizon."""

from collections.abc import Mapping
from dataclasses import replace

from ...instances.numbers import Number, to_text
from ...instances.shop import Shop
from ...runs.result import Result, in_user_terms
from ...validation.bounds.simple import bounds_beyond


def allowing_for_later_schedules(result: Result, shop: Shop) -> Result:
    """Lower every bound to what also holds for schedules that the model could not see."""
    later = bounds_beyond(shop, shop.horizon)
    if not later:
        return result
    beyond = in_user_terms(shop, tuple(map(min, zip(*later, strict=True))))
    history = (replace(at, bounds=_held(at.bounds, at.objectives, beyond)) for at in result.history)
    result = replace(result, history=tuple(history))
    horizon = to_text(shop.time(shop.horizon))
    advice = "give the model a horizon to look further, or to make this one a rule"
    if result.status == "infeasible":
        note = f"no schedule completes by the horizon of {horizon}; {advice}"
        return replace(result, status="unknown", proved_by=(), notes=(*result.notes, note))
    bounds = _held(result.bounds, result.objectives, beyond)
    if result.status == "optimal" and bounds != result.bounds:
        note = f"optimal among the schedules that complete by the horizon of {horizon}; {advice}"
        result = replace(result, status="feasible", proved_by=(), notes=(*result.notes, note))
    return replace(result, bounds=bounds)


def _held(
    bounds: Mapping[str, Number], values: Mapping[str, Number], beyond: Mapping[str, Number]
) -> dict[str, Number]:
    held = dict(bounds)
    for name, bound in bounds.items():
        held[name] = min(bound, beyond[name])
        # Later bounds assume that this objective is no worse, which rules those schedules out.
        if name in values and values[name] < beyond[name]:
            break
    return held
