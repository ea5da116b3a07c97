"""Give a shop the materials that can run short, and its modes what they take and make of them."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from math import lcm

from ..errors import InputError, shown
from ..numbers import Number
from ..problem import Material
from . import Shop, ShopMaterial

_LARGEST_TOTAL = 2**50


def with_materials(shop: Shop) -> Shop:
    if not shop.problem.materials:
        return shop
    steps = {(job.id, op.id): (job, op) for job in shop.problem.jobs for op in job.operations}
    takes: dict[str, dict[int, Number]] = defaultdict(dict)  # by material, and then by mode
    makes: dict[str, dict[int, Number]] = defaultdict(dict)
    for number, mode in enumerate(shop.modes):
        operation = shop.operations[mode.operation]
        job, step = steps[shop.jobs[operation.job].id, operation.id]
        stated = step.modes[mode.place - 1]
        for found, amounts in ((takes, stated.consumes), (makes, stated.produces)):
            for name, amount in amounts.items():
                found[name] |= {number: job.quantity * amount} if amount else {}
    modes, materials = list(shop.modes), list[ShopMaterial]()
    for material in shop.problem.materials:
        taken, made = takes[material.id], makes[material.id]
        if _most(shop, taken) <= material.stock:
            continue
        materials.append(_counted(shop, material, [*taken.values(), *made.values()]))
        number, scale = len(materials) - 1, materials[-1].amounts_per_unit
        for index, amount in taken.items():
            consumes = (*modes[index].consumes, (number, int(amount * scale)))
            modes[index] = modes[index]._replace(consumes=consumes)
        for index, amount in made.items():
            produces = (*modes[index].produces, (number, int(amount * scale)))
            modes[index] = modes[index]._replace(produces=produces)
    return replace(shop, modes=tuple(modes), materials=tuple(materials))


def _most(shop: Shop, amounts: Mapping[int, Number]) -> Number:
    """The total if every operation takes the mode with its largest amount."""
    largest: dict[int, Number] = defaultdict(int)
    for mode, amount in amounts.items():
        operation = shop.modes[mode].operation
        largest[operation] = max(largest[operation], amount)
    return sum(largest.values())


def _counted(shop: Shop, material: Material, amounts: list[Number]) -> ShopMaterial:
    """In whole multiples of its finest amount."""
    amounts = [*amounts, material.stock, *(amount for _, amount in material.receipts)]
    scale = lcm(*(amount.denominator for amount in amounts))
    if sum(amounts) * scale > _LARGEST_TOTAL:
        cause = "the amounts are too large to compute exactly; use a larger unit or fewer decimals"
        raise InputError(cause, f"material {shown(material.id)}")
    arriving: Counter[int] = Counter()
    for time, amount in ((0, material.stock), *material.receipts):
        arriving[int(time * shop.ticks_per_unit)] += int(amount * scale)
    stock = arriving.pop(0)
    return ShopMaterial(material.id, stock, tuple(sorted((+arriving).items())), scale)
