"""Which kernels a problem's search will call, as rehearsals on tiny examples."""

from collections.abc import Iterator
from enum import Enum, auto

import numpy as np

from ...instances.problem import Job, Machine, Material, Mode, Operation, Problem
from ...instances.shop import Shop
from ...instances.shop.indexing import index_problem
from ..compilers import Rehearsal
from ..records import NEVER
from ..timing.arrays import FIRST_LEVEL, ShopArrays, is_plain
from ..timing.converting import to_arrays
from .annealing.search import Cooling
from .bounds.ascent import Ascent
from .bounds.pricing import levels_with_sums
from .bounds.relaxation import relax
from .building.construction import Builder
from .building.fitting import has_limits
from .improver import Improver
from .justifying.search import improve_by_justifying, without_pools
from .measuring import Decoder
from .pacing import Pace
from .population import distances
from .solution import Goal, Solution, levels_of, order_by, plain_genes
from .specialists import SPECIALISTS, Specialist, gets_sweeps, specialist_for
from .strategy import suits_line, suits_tabu, way_back_to_cap

_GOAL = Goal((FIRST_LEVEL,), FIRST_LEVEL)
_PACE = Pace(0, lambda: 0)


class Rules(Enum):
    """A kernel that takes the shop is compiled anew for each of these."""

    BASIC = auto()
    HOURS = auto()
    PROCESS = auto()


def rules_of(has_hours: object, has_process: object) -> Rules:
    return Rules.PROCESS if has_process else Rules.HOURS if has_hours else Rules.BASIC


def for_decoding(rules: Rules) -> Rehearsal:
    return Rehearsal(_decode, (rules,))


def for_annealing(rules: Rules) -> Rehearsal:
    return Rehearsal(_anneal, (rules,))


def for_building(arrays: ShopArrays) -> Rehearsal:
    return Rehearsal(_build, (rules_of(arrays.hours, arrays.process),))


def for_priorities(shop: Shop, arrays: ShopArrays) -> list[Rehearsal]:
    """What gives a first schedule comes first, and what is slowest to compile comes last."""
    rules, levels = rules_of(arrays.hours, arrays.process), levels_of(shop)
    needed = [for_building(arrays), Rehearsal(_measure_distances, (rules,))]
    if levels_with_sums(shop):
        needed.append(Rehearsal(_price))
    if has_limits(arrays):
        needed.append(Rehearsal(_fit, (rules,)))
    for place, level in enumerate(levels):
        needed += _improving(arrays, Goal(levels, level, dict.fromkeys(levels[:place], 0)), rules)
    return needed


def _improving(shop: ShopArrays, goal: Goal, rules: Rules) -> Iterator[Rehearsal]:
    """The searches that `Evolution` may give a child."""
    if suits_line(shop, goal):
        yield Rehearsal(_order_line)
    if gets_sweeps(shop, goal):
        yield Rehearsal(_sweep)
    if specialist := specialist_for(shop, goal):
        yield Rehearsal(_specialise, (specialist, rules))
        if specialist.search is improve_by_justifying and (free := without_pools(shop)):
            yield Rehearsal(_search_tabu, (bool(is_plain(free)),))
    if suits_tabu(shop, goal) or way_back_to_cap(shop, goal):
        yield Rehearsal(_search_tabu, (bool(is_plain(shop)),))
    can_miss = shop.hours or has_limits(shop) or shop.jobs["deadline"].min() < NEVER
    if can_miss or not (specialist or suits_tabu(shop, goal)):
        yield Rehearsal(_anneal, (rules,))


def for_front(shop: Shop, arrays: ShopArrays) -> list[Rehearsal]:
    levels, needed = levels_of(shop), [for_building(arrays)]
    if any(suits_tabu(arrays, Goal(levels, level)) for level in levels):
        needed.append(Rehearsal(_search_tabu, (bool(is_plain(arrays)),)))
    return [*needed, Rehearsal(_anneal, (rules_of(arrays.hours, arrays.process),))]


def for_any_problem() -> list[Rehearsal]:
    needed = [Rehearsal(_measure_distances, (Rules.BASIC,)), Rehearsal(_price), Rehearsal(_sweep)]
    needed += [Rehearsal(_order_line), *(Rehearsal(_search_tabu, (p,)) for p in (True, False))]
    for rules in Rules:
        needed += [Rehearsal(_build, (rules,)), Rehearsal(_anneal, (rules,))]
        if rules is not Rules.PROCESS:
            needed.append(Rehearsal(_fit, (rules,)))
        own = [s for s in SPECIALISTS if rules_of(0, s.has_process) is rules]
        needed += [Rehearsal(_specialise, (specialist, rules)) for specialist in own]
    return needed


def example(
    rules: Rules = Rules.BASIC, modes: int = 2, deadline: int | None = None, capacity: int = 1
) -> Shop:
    breaks = [(0, 1)] * (rules is Rules.HOURS)
    machines = [Machine("one", capacity=capacity, breaks=breaks), Machine("other")]
    ways = [Mode("one", 1), Mode("other", 2)][:modes]
    operation = Operation("only", ways, latest_start=9 if rules is Rules.PROCESS else None)
    jobs = [Job(name, [operation], deadline=deadline) for name in "ABC"]
    return index_problem(Problem(machines, jobs))


def _begin(shop: Shop) -> tuple[Improver, Solution]:
    improver = Improver(Builder(to_arrays(shop)), np.random.default_rng(0))
    return improver, next(improver.build(_GOAL, 1))


def _decode(rules: Rules) -> None:
    shop = to_arrays(example(rules))
    order = order_by(shop, np.arange(len(shop.operations)))
    Decoder(shop).evaluate(plain_genes(shop, order, shop.operations["first_mode"].copy()), _GOAL)


def _build(rules: Rules) -> None:
    _begin(example(rules))
    if rules is Rules.PROCESS:  # listing has a kernel for made materials
        ways = [Mode("one", 1, produces={"part": 1}), Mode("one", 1, consumes={"part": 1})]
        jobs = [Job(name, [Operation("only", [way])]) for name, way in zip("AB", ways, strict=True)]
        _begin(index_problem(Problem([Machine("one")], jobs, materials=[Material("part")])))


def _measure_distances(rules: Rules) -> None:
    improver, start = _begin(example(rules))
    distances(improver.shop, start.genes, [start.genes])


def _price() -> None:
    shop = example()
    list(Ascent(relax(shop, shop.terms("flow_time")), aim=0, horizon=1).slices())


def _fit(rules: Rules) -> None:
    improver, start = _begin(example(rules, modes=1))
    next(improver.fit(start, _GOAL))


def _order_line() -> None:
    improver, start = _begin(example())
    next(improver.line(start, _GOAL, _PACE))


def _sweep() -> None:
    improver, start = _begin(example())
    next(improver.sweep(start, _GOAL, _PACE))


def _specialise(specialist: Specialist, rules: Rules) -> None:
    # On a machine with room for two, the justifying does not call the tabu search.
    capacity = 2 if specialist.search is improve_by_justifying else 1
    improver, start = _begin(example(rules, modes=1, capacity=capacity))
    next(improver.run(specialist.search, start, _GOAL, _PACE))


def _search_tabu(plain: bool) -> None:
    improver, start = _begin(example(deadline=None if plain else 9))
    next(improver.tabu(start, _GOAL, 1))


def _anneal(rules: Rules) -> None:
    improver, start = _begin(example(rules))
    next(improver.anneal(start, _GOAL, Cooling(0.1, 0.1), 1, lambda: 0))
