"""The shop as arrays of records, which all kernels and threads read and none writes."""

from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..bundles import bundle
from ..compiling import inline_kernel
from ..records import Index, Indices, Integers, Table

NOT_PINNED = -1
NO_TWIN = NO_ROUTE = 2**32 - 1

# A solution's values: its violation, its total work, each objective level, and then each part.
VIOLATION, WORK, FIRST_LEVEL = range(3)

# What a part of an objective counts.
BY_JOB, BY_MACHINE, BY_CHANGEOVER = range(3)


class Task:
    """An operation."""

    transfer_time: int
    release: int
    not_before: int  # unlike a release, it does not hold back an attached changeover
    pinned_start: int
    job: Index
    family: Index
    is_last: Index
    pausable: Index
    first_mode: Index
    stop_mode: Index
    first_in: Index
    stop_in: Index
    first_out: Index
    stop_out: Index


class Mode:
    duration: int
    first_batch: int
    last_batch: int
    machine: Index
    plant: Index
    first_use: Index
    stop_use: Index


class Arc:
    transfer_time: int
    source: Index
    target: Index
    in_batches: Index


class Job:
    release: int
    deadline: int
    due: int
    first_operation: Index
    stop_operation: Index
    first_last: Index
    stop_last: Index


class Machine:
    ready: int
    max_load: int
    one_at_a_time: Index
    batching: Index
    initial_family: Index
    table: Index  # of changeovers
    first_down: Index
    stop_down: Index


class Period:
    start: int
    end: int


class Use:
    amount: int
    pool: Index


class Part:
    """One objective within a level."""

    weight: int
    level: Index  # the place of its level's value
    value: Index  # the place of its own
    objective: Index  # its place in the table of objectives
    counts: Index
    is_sum: Index
    counts_misses: Index
    first_cost: Index  # in `job_costs`, or its row of `mode_costs`


class JobCost:
    target: int
    late: int
    early: int
    missed: int


class Era:
    start: int
    end: int
    first_turn: Index
    repeats: Index  # otherwise its one turn lasts throughout


class Turn:
    """A part of the period."""

    start: int
    end: int
    value: int


class Pool:
    clock: int
    room: int  # the rota of its capacity
    setup_room: int
    is_tool: int


class Need:
    first_holder: int
    stop_holder: int
    fallback: Index


class ModeHours:
    clock: int
    setup: int
    first_need: int
    needs: int
    first_setter: int
    setters: int


@bundle
class Hours(NamedTuple):
    """Shifts and people. A shop without them has `None`, and its kernels are compiled without."""

    modes: Table[ModeHours]
    pools: Table[Pool]
    needs: Table[Need]
    holders: Indices  # by skill, the least versatile first
    setters: Table[Use]
    machine_clocks: Integers
    first_eras: Integers  # by rota, and one more; the first rotas are the shop's clocks
    eras: Table[Era]
    turns: Table[Turn]
    covers: NDArray[np.bool_]  # whether one clock pauses whenever another does
    period: int
    settled: int  # from then on, nothing but the weekly pattern is in the way
    one_person: int


class Has(NamedTuple):
    """Which rules can bind."""

    links: bool = False  # an operation waits for more than the end of the one before it in its job
    changeovers: bool = False
    downtime: bool = False
    pools: bool = False
    batches: bool = False
    earliness: bool = False  # some job costs more if it completes sooner
    windows: bool = False  # downtime, pins or deadlines
    obstacles: bool = False  # pools, downtime or pins: sequences alone do not give the times


class TaskRules:
    latest_start: int
    max_wait: int
    blocking: Index
    route: Index  # the first operation of its route, if that is still to be chosen
    group: Index  # the first of those that waiting limits and blocking tie it to


class ModeRules:
    demand: int
    first_flow: Index
    stop_flow: Index


class ArcRules:
    first_unless: Index
    stop_unless: Index


class Material:
    worth: float  # ticks of violation for each unit that is lacking
    first_receipt: Index
    stop_receipt: Index


class Flow:
    amount: int  # below 0 if it is consumed
    material: Index


class Receipt:
    time: int
    amount: int


@bundle
class Process(NamedTuple):
    """Ovens, materials, waiting limits and routes. Like `Hours`, they are compiled in or out.

    A shop with these always has `Hours` too, so that there are three sets of kernels, not four.
    """

    others: Has  # which rules could bind without these
    has_links: bool  # waiting limits or blocking
    has_makers: bool
    has_more: bool  # ovens, receipts, routes or limits on an operation's own start
    operations: Table[TaskRules]
    modes: Table[ModeRules]
    arcs: Table[ArcRules]
    unless: Indices  # an arc is void if one of its operations here is run
    materials: Table[Material]
    flows: Table[Flow]
    receipts: Table[Receipt]  # the stock comes at 0
    nowhere: int  # the machine of operations that are not run
    first_machine_pool: int


@bundle
class ShopArrays(NamedTuple):
    has: Has
    hours: Hours | None
    process: Process | None
    operations: Table[Task]
    modes: Table[Mode]
    twins: Indices  # (mode, 2): see `twin_links`
    jobs: Table[Job]
    machines: Table[Machine]
    arcs: Table[Arc]  # by target
    arcs_out: Indices  # into `arcs`, by source
    last_operations: Indices
    pinned: Indices
    path_ends: Indices  # the last operations and the pinned ones
    downtime: Table[Period]
    uses: Table[Use]
    pool_capacities: Integers  # the resources, then the machines
    most_steps: Integers  # by pool: its share of the steps that all profiles can have at once
    transport: Integers  # [from * machines + to], or empty
    changeovers: Integers  # [(table * families + from) * families + to], or by `changeover_keys`
    changeover_keys: Integers  # sorted; empty unless a dense table would be too large
    parts: Table[Part]
    job_costs: Table[JobCost]
    mode_costs: Integers  # (row, mode)
    families: int  # the last one stands for "no family"
    attached: bool
    horizon: int  # no job need complete later, and none is due later


class PlainShop(ShopArrays):
    """A plain job shop. Its kernels are compiled without the tests for other rules."""

    CONSTANTS: ClassVar = {"has": Has()}


@inline_kernel
def is_plain(shop: ShopArrays) -> bool:
    """Whether it is a flexible job shop, with at most releases, ready times and load caps."""
    return not (shop.has.links or shop.has.windows or shop.has.pools)
