"""From the `Shop`'s shifts and people to their arrays."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, pairwise, product
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from ...instances.errors import InputError
from ...instances.rota import Rota
from ...instances.shop import Shop, ShopMode
from ..records import NEVER, Integers, Table, table, table_of_rows
from .arrays import Era, Hours, ModeHours, Need, Pool, Turn, Use

_MOST_STEPS = 50_000_000
_STEPS_BESIDE_PAUSES = 8  # for each user: the edges of its changeover, setup and work

_Holding = tuple[tuple[tuple[int, int], ...], tuple[int, ...]]  # (pool, amount) pairs, and skills


def mode_column(shop: Shop, field: str) -> Integers:
    return np.fromiter(map(attrgetter(field), shop.modes), np.int64, len(shop.modes))


def has_hours(shop: Shop) -> bool:
    """Whether it needs more than pools of a constant size."""
    if not shop.resources:
        return shop.pauses
    varies = any(len(resource.capacity.values) > 1 for resource in shop.resources)
    return shop.pauses or varies or any(mode.needs or mode.setup_uses for mode in shop.modes)


def to_hours(shop: Shop) -> Hours:
    clocks = [*shop.clocks]
    rotas: dict[Rota, int] = {}

    def number(rota: Rota) -> int:
        return rotas.setdefault(rota, len(clocks) + len(rotas))

    pools = [
        (resource.clock, number(resource.capacity), number(shop.setup_room(n)), resource.tool)
        for n, resource in enumerate(shop.resources)
    ]
    pools += [(0, number(Rota.constant(m.capacity)), 0, True) for m in shop.machines]
    first_eras, eras, turns = _rotas([*clocks, *rotas], shop.reach)
    skills = Counter(person for skill in shop.skills for person in skill.holders)
    holders = [sorted(skill.holders, key=skills.__getitem__) for skill in shop.skills]
    spans = [*pairwise(accumulate(map(len, holders), initial=0))]
    needs = [
        (*spans[skill], person)
        for mode in shop.modes
        for skill, person in zip(mode.needs, mode.some_staff, strict=True)
    ]
    setters = [(amount, pool) for mode in shop.modes for pool, amount in mode.setup_uses]
    counts = np.transpose(
        [[len(m.needs) for m in shop.modes], [len(m.setup_uses) for m in shop.modes]]
    )
    firsts = np.cumsum(counts, axis=0) - counts
    downtime = (machine.downtime[-1][1] for machine in shop.machines if machine.downtime)
    return Hours(
        modes=table(
            ModeHours,
            len(shop.modes),
            clock=mode_column(shop, "clock"),
            setup=mode_column(shop, "setup"),
            first_need=firsts[:, 0],
            needs=counts[:, 0],
            first_setter=firsts[:, 1],
            setters=counts[:, 1],
        ),
        pools=table_of_rows(Pool, pools),
        needs=table_of_rows(Need, needs),
        holders=np.array([person for people in holders for person in people], np.uint32),
        setters=table_of_rows(Use, setters),
        machine_clocks=np.array([machine.clock for machine in shop.machines], np.int64),
        first_eras=first_eras,
        eras=eras,
        turns=turns,
        covers=_covers(shop, clocks),
        period=int(max(rota.period for rota in (*clocks, *rotas))),
        settled=max([shop.clocks.settled, *downtime]),
        one_person=shop.amounts_per_unit,
    )


def _rotas(rotas: Sequence[Rota], last: int) -> tuple[Integers, Table[Era], Table[Turn]]:
    """Before 0 and after `last` nothing is in the way, so that every search for room ends."""
    first_eras, eras, turns = [0], [], [(0, 0, NEVER)]
    for rota in rotas:
        eras.append((-2 * NEVER, 0, 0, False))
        ends = [*(era.start for era in rota.eras[1:]), last + 1]
        for (start, pattern), end in zip(rota.eras, ends, strict=True):
            eras.append((int(start), int(end), len(turns), len(pattern) > 1))
            steps = pairwise([*pattern, (rota.period, 0)])
            turns += [(int(time), int(until), int(value)) for (time, value), (until, _) in steps]
        eras.append((last + 1, 2 * NEVER, 0, False))
        first_eras.append(len(eras))
    return np.array(first_eras), table_of_rows(Era, eras), table_of_rows(Turn, turns)


def _covers(shop: Shop, clocks: Sequence[Rota]) -> NDArray[np.bool_]:
    """Only transfer batches ask, and only with staff need they ask about different clocks."""
    if not any(job.in_batches for job in shop.jobs):
        return np.zeros((0, 0), np.bool_)
    covers = np.eye(len(clocks), dtype=np.bool_)
    people = {shop.resources[person].clock for skill in shop.skills for person in skill.holders}
    for one, other in product(range(len(clocks)), people):
        both = clocks[one] & clocks[other]
        covers[one, other], covers[other, one] = map(both.same_as, (clocks[one], clocks[other]))
    return covers


def most_steps(shop: Shop, hours: Hours) -> Integers:
    """A profile has steps where its users begin and end, and where they pause and go on."""
    repeating = hours.turns["start"][hours.turns["end"] > 0]
    shortest = int(np.diff(np.unique([*repeating, hours.period])).min(initial=NEVER))
    tables = (shop.changeovers, *(machine.changeovers for machine in shop.machines))
    changeover = max((time for times in tables for time in times.values()), default=0)

    def holds(mode: ShopMode) -> _Holding:
        is_pool = mode.demand and not shop.machines[mode.machine].one_at_a_time
        own = ((len(shop.resources) + mode.machine, mode.demand),) if is_pool else ()
        return mode.uses + mode.setup_uses + own, mode.needs

    # A skill may have hundreds of holders, so operations that hold the same are counted together.
    totals: Counter[frozenset[_Holding]] = Counter()
    durations = shop.by_operation(attrgetter("duration"))
    for holdings, times in zip(shop.by_operation(holds), durations, strict=True):
        stretches = (changeover + max(times)) // shortest + 2
        totals[frozenset(holdings)] += _STEPS_BESIDE_PAUSES + 2 * stretches
    steps, at_once = np.zeros(len(hours.pools)), 0
    for held, total in totals.items():
        pools = {pool for amounts, _ in held for pool, _ in amounts}
        pools.update(*(shop.skills[skill].holders for _, needs in held for skill in needs))
        steps[list(pools)] += total
        at_once += total * min(
            len(pools), max(len(amounts) + len(needs) for amounts, needs in held)
        )
    # An operation takes one mode and few of the people, and the profiles share their room.
    shares = np.ceil(steps / max(1, steps.sum()) * at_once) + (steps > 0) * len(hours.eras)
    if shares.sum() > _MOST_STEPS:
        raise InputError("the work spans too many shifts to plan; check the unit of its times")
    return np.asarray(shares, np.int64)
