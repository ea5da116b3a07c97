"""Build a model that a user has asked for, or say why there is none."""

from dataclasses import replace
from typing import TYPE_CHECKING

from ...instances.errors import InputError, shown
from ...instances.shop import Shop

if TYPE_CHECKING:
    from ...models.cp.model import CpFormulation


def require_usable_modes(shop: Shop) -> None:
    for operation in shop.operations:
        if not operation.modes:
            raise InputError(
                f"none of its modes can run ({'; '.join(operation.unfit)}), "
                "so there is no schedule to model",
                f"job {shown(shop.jobs[operation.job].id)}, operation {shown(operation.id)}",
            )


def with_skipping_named(shop: Shop) -> Shop:
    """Variables are named after their machines, and that of skipped operations has no name."""
    *machines, last = shop.machines
    if len(shop.machines) == len(shop.problem.machines):
        return shop
    name, taken = "skipped", {machine.id for machine in machines}
    while name in taken:
        name += "_"
    return replace(shop, machines=(*machines, last._replace(id=name)))


def with_roomy_horizon(shop: Shop) -> Shop:
    """With weekly shifts, a horizon that is sure to hold an optimum makes too large a model."""
    from ...models.cp.horizons import roomy_horizon

    return replace(shop, horizon=roomy_horizon(shop))


def whole_cp_model(shop: Shop) -> "CpFormulation":
    from ...models.cp.model import CpFormulation
    from ...models.cp.size import LARGEST_MODEL, model_size

    if model_size(shop, shop.horizon) > LARGEST_MODEL:
        raise InputError(f"the CP-SAT model would have over {LARGEST_MODEL:,} variables")
    return CpFormulation(shop)
