"""The shop as arrays for the decoder, and the board on which it builds a schedule.

Records refer to their lists by `first_...` and `end_...`, which bound a slice of another array.
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...instances.objectives import OBJECTIVES
from ...instances.shop import Shop

Records: TypeAlias = NDArray[Any]
Genes: TypeAlias = NDArray[np.int32]
Integers: TypeAlias = NDArray[np.int64]

# What a chromosome's permutation holds.
PRIORITIES, OPERATIONS, JOBS = range(3)

_NO_LIMIT = 2**62


def _record(fields: str) -> np.dtype[np.void]:
    return np.dtype([(name, np.int64) for name in fields.split()], align=True)


_OPERATION = _record(
    "job family transfer_time first_mode end_mode first_predecessor first_successor end_successor"
)
_MODE = _record("operation machine duration first_batch last_batch first_use end_use")
_JOB = _record(
    "first_operation end_operation in_batches release deadline due tardiness_weight "
    "earliness_weight"
)
_MACHINE = _record(
    "plant ready max_load one_at_a_time initial_family table first_downtime end_downtime first_slot"
)
_USE = _record("pool amount")
_POOL = _record("capacity first_step")
_PLACED = _record("mode start end arrival")
_QUEUE = _record("end_slot load")
_STEP = _record("time level")
_SORTING = _record("wished rank waiting passed_over")


class Decoding(NamedTuple):
    """How a paper reads a chromosome."""

    genes: int
    fills_gaps: bool = False  # else an operation goes last on its machine
    picks_machines: bool = False  # the one that ends first, whatever the chromosome says


class Tables(NamedTuple):
    operations: Records
    arcs: Integers  # each operation's predecessors, then its successors
    modes: Records
    uses: Records
    pools: Records  # the resources, then the machines' own capacities
    jobs: Records
    machines: Records
    downtime: Integers  # (period, 2)
    changeovers: Integers  # (table, family + 1, next family + 1)
    transport: Integers  # (machine, machine)
    objectives: Integers  # places in `OBJECTIVES`
    changeovers_attached: bool
    decoding: Decoding


class Board(NamedTuple):
    """A schedule under construction."""

    placed: Records  # by operation
    slots: Integers  # each machine's operations, in order
    queues: Records  # by machine
    steps: Records  # each pool's use over time: a level holds until the next step's time
    end_steps: Integers  # by pool
    sequence: Integers  # the order in which the operations are placed
    sorting: Records  # scratch for finding that order


def make_tables(shop: Shop, decoding: Decoding) -> Tables:
    arcs = [(*op.predecessors, *op.successors) for op in shop.operations]
    operations = [
        (
            *(op.job, op.family + 1, op.transfer_time, op.modes.start, op.modes.stop),
            *(first, first + len(op.predecessors), end),
        )
        for op, (first, end) in zip(shop.operations, _spans(arcs), strict=True)
    ]
    uses = _uses(shop)
    modes = [
        (mode.operation, mode.machine, mode.duration, mode.first_batch, mode.last_batch, *span)
        for mode, span in zip(shop.modes, _spans(uses), strict=True)
    ]
    all_uses = np.array([use for listed in uses for use in listed], _USE)
    downtime = [period for machine in shop.machines for period in machine.downtime]
    changeovers, table_numbers = _changeovers(shop)
    return Tables(
        operations=np.array(operations, _OPERATION),
        arcs=np.array([other for listed in arcs for other in listed], np.int64),
        modes=np.array(modes, _MODE),
        uses=all_uses,
        pools=_pools(shop, all_uses),
        jobs=_jobs(shop),
        machines=_machines(shop, table_numbers),
        downtime=np.array(downtime, np.int64).reshape(-1, 2),
        changeovers=changeovers,
        transport=_transport(shop),
        objectives=np.array([list(OBJECTIVES).index(name) for name in shop.objectives], np.int64),
        changeovers_attached=shop.changeovers_attached,
        decoding=decoding,
    )


def make_board(tables: Tables) -> Board:
    count = len(tables.operations)
    return Board(
        placed=np.zeros(count, _PLACED),
        slots=np.zeros(len(tables.modes), np.int64),
        queues=np.zeros(len(tables.machines), _QUEUE),
        steps=np.zeros(2 * len(tables.uses) + len(tables.pools), _STEP),
        end_steps=np.zeros(len(tables.pools), np.int64),
        sequence=np.zeros(count, np.int64),
        sorting=np.zeros(count, _SORTING),
    )


def _spans(lists: Iterable[Sequence[object]]) -> Iterable[tuple[int, int]]:
    return pairwise(accumulate(map(len, lists), initial=0))


def _uses(shop: Shop) -> list[tuple[tuple[int, int], ...]]:
    first_machine_pool = len(shop.resource_capacities)
    return [
        (*mode.uses, (first_machine_pool + mode.machine, mode.demand))
        if mode.demand and not shop.machines[mode.machine].one_at_a_time
        else mode.uses
        for mode in shop.modes
    ]


def _pools(shop: Shop, uses: Records) -> Records:
    capacities = [*shop.resource_capacities, *(machine.capacity for machine in shop.machines)]
    most_steps = 2 * np.bincount(uses["pool"], minlength=len(capacities)) + 1
    return np.array(list(zip(capacities, most_steps.cumsum() - most_steps, strict=True)), _POOL)


def _jobs(shop: Shop) -> Records:
    rows = [
        (
            *(job.operations.start, job.operations.stop, job.in_batches, job.release),
            *(_limit(job.deadline), _limit(job.due), job.tardiness_weight, job.earliness_weight),
        )
        for job in shop.jobs
    ]
    return np.array(rows, _JOB)


def _machines(shop: Shop, table_numbers: list[int]) -> Records:
    slots = np.bincount([mode.machine for mode in shop.modes], minlength=len(shop.machines))
    downtime = _spans(machine.downtime for machine in shop.machines)
    rows = [
        (
            *(machine.plant, machine.ready, _limit(machine.max_load), machine.one_at_a_time),
            *(machine.initial_family + 1, table, *periods, first_slot),
        )
        for machine, table, periods, first_slot in zip(
            shop.machines, table_numbers, downtime, slots.cumsum() - slots, strict=True
        )
    ]
    return np.array(rows, _MACHINE)


def _limit(value: int | None) -> int:
    return _NO_LIMIT if value is None else value


def _changeovers(shop: Shop) -> tuple[Integers, list[int]]:
    """The distinct tables, and each machine's. Table 0 is empty, and table 1 the problem's."""
    entries = [{}, shop.changeovers]
    numbers = []
    for machine in shop.machines:
        if machine.one_at_a_time and machine.changeovers:
            numbers.append(len(entries))
            entries.append({**shop.changeovers, **machine.changeovers})
        else:
            numbers.append(1 if machine.one_at_a_time else 0)
    tables = np.zeros((len(entries), shop.family_count + 1, shop.family_count + 1), np.int64)
    for table, times in zip(tables, entries, strict=True):
        pairs = np.array(list(times), np.int64).reshape(-1, 2) + 1
        table[pairs[:, 0], pairs[:, 1]] = list(times.values())
    return tables, numbers


def _transport(shop: Shop) -> Integers:
    plants = np.array([machine.plant for machine in shop.machines])
    between_plants = np.zeros((plants.max() + 1, plants.max() + 1), np.int64)
    for pair, time in shop.plant_transport.items():
        between_plants[pair] = time
    times = between_plants[np.ix_(plants, plants)]
    for pair, time in shop.machine_transport.items():
        times[pair] = time
    np.fill_diagonal(times, 0)
    return np.ascontiguousarray(times)
