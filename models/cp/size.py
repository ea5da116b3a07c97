"""The whole model, unless it would be too large to load."""

from collections import Counter
from functools import cache
from math import comb, prod

from ...instances.shop import Shop
from ...runs.run import Run
from ...validation.bounds import earliest_times
from ..building import AbandonedError, by_machine
from .horizons import horizons
from .model import CpFormulation
from .scope import whole_scope
from .successions import has_changeovers

# Beyond this, CP-SAT needs gigabytes and seconds to load a model, and cannot be stopped meanwhile.
LARGEST_MODEL = 150_000


def build(run: Run, reaching: int = 0) -> CpFormulation | None:
    """The run's whole model up to a time, unless it is too large or the run ends first."""
    shop = run.shop
    horizon = min(shop.horizon, max(reaching, next(horizons(shop))))
    size = model_size(shop, horizon)
    if size > LARGEST_MODEL:
        run.notes.append(
            f"the problem is too large for CP-SAT (about {size:,} variables, where the limit is "
            f"{LARGEST_MODEL:,}); the methods 'hybrid' and 'memetic' have no such limit"
        )
        return None
    try:
        return CpFormulation(shop, whole_scope(shop, horizon), lambda: run.done)
    except AbandonedError:
        return None


def model_size(shop: Shop, horizon: int | None = None) -> int:
    """About how many variables and literals the whole model has, by default at first."""
    size = 2 * len(shop.operations) + len(shop.modes)
    for machine, modes in enumerate(by_machine(shop, range(len(shop.modes)))):
        size += len(modes) * len(shop.machines[machine].downtime)
        if has_changeovers(shop, machine, modes):
            size += len(modes) * (len(modes) + 1)
        if shop.machines[machine].batching:
            size += len(modes) ** 2
    by_pair = shop.machine_transport or shop.plant_transport
    for operation in shop.operations:
        size += len(operation.predecessors)
        if by_pair or shop.jobs[operation.job].in_batches:
            before = sum(len(shop.operations[other].modes) for other in operation.predecessors)
            size += before * len(operation.modes)
    if size > LARGEST_MODEL and shop.pauses:
        return size  # counting on would take long, and change nothing
    return size + _for_hours_and_people(shop, horizon or next(horizons(shop)))


def _for_hours_and_people(shop: Shop, horizon: int) -> int:
    """CP-SAT makes a literal for each stretch of time in which a piece of work may start."""
    first = min(earliest_times(shop)[0]) if shop.pauses else 0

    @cache
    def changes(clock: int) -> int:
        rota = shop.clocks[clock]
        if not rota.period:
            return len(rota.eras) - 1
        weekly = max(len(era.pattern) for era in rota.eras)
        return len(rota.eras) + int(weekly * max(0, horizon - first) // rota.period)

    @cache
    def of_staff(needs: tuple[int, ...]) -> tuple[int, int, int]:
        """The candidates, the sets of clocks that they can form, and the most changes of one."""
        people = {skill: shop.skills[skill].holders for skill in needs}
        clocks = {s: {shop.resources[person].clock for person in people[s]} for s in needs}
        sets = prod(comb(len(clocks[s]) + n - 1, n) for s, n in Counter(needs).items())
        most = max((changes(clock) for own in clocks.values() for clock in own), default=0)
        return sum(len(people[skill]) for skill in needs), sets, most

    size = 0
    for mode in shop.modes:
        candidates, ways, most = of_staff(mode.needs)
        pieces = (
            1
            + bool(mode.setup_uses)
            + 2 * shop.jobs[shop.operations[mode.operation].job].in_batches
        )
        size += candidates + len(mode.setup_uses) + ways * pieces * max(most, changes(mode.clock))
        if shop.changeovers or shop.machines[mode.machine].changeovers:
            size += changes(shop.machines[mode.machine].clock)
    for resource in shop.resources:
        size += len(resource.capacity.eras) - 1
    return size
