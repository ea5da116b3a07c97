"""The shop as arrays of records, which all kernels and threads read and none writes.

Indices are unsigned, because Numba tests every signed one for being negative. A pair of fields
`first_x` and `stop_x` is a range in the array of x.
"""

from collections.abc import Iterable
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...instances.shop import NO_FAMILY, Shop

Records: TypeAlias = NDArray[Any]
Record: TypeAlias = Any
Indices: TypeAlias = NDArray[np.uint32]
Times: TypeAlias = NDArray[np.int64]

NEVER = 2**58  # later than any time, with room left to scale it and add to it
NOT_PINNED = -1
_LARGEST_DENSE_TABLE = 4_000_000


def record_type(*, wide: str = "", indices: str = "", reals: str = "") -> np.dtype[Any]:
    """A record of the named int64, uint32 and float64 fields."""
    kinds = ((wide, np.int64), (reals, np.float64), (indices, np.uint32))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


OPERATION = record_type(
    wide="transfer_time release pinned_start",
    indices="job family is_last first_mode stop_mode first_in stop_in first_out stop_out",
)
MODE = record_type(
    wide="duration first_batch last_batch", indices="machine plant first_use stop_use"
)
ARC = record_type(wide="transfer_time", indices="source target in_batches")
JOB = record_type(
    wide="release deadline due tardiness_weight earliness_weight",
    indices="first_operation stop_operation first_last stop_last",
)
MACHINE = record_type(
    wide="ready max_load", indices="one_at_a_time initial_family table first_down stop_down"
)
PERIOD = record_type(wide="start end")
USE = record_type(wide="amount", indices="pool")


class ShopArrays(NamedTuple):
    operations: Records
    modes: Records
    jobs: Records
    machines: Records
    arcs: Records  # by target
    arcs_out: Indices  # into `arcs`, by source
    last_operations: Indices
    pinned: Indices
    path_ends: Indices  # the last operations and the pinned ones
    downtime: Records
    uses: Records
    pool_capacities: Times  # the resources, then the machines that run several operations at once
    transport: Times  # [from * machines + to], or empty
    changeovers: Times  # [(table * families + from) * families + to], or by `changeover_keys`
    changeover_keys: Times  # sorted; empty unless a dense table would be too large
    families: int  # the last one stands for "no family"
    attached: bool
    chains: bool  # each job is a chain in which an operation waits just for its predecessor's end
    has_windows: bool  # downtime, pins or deadlines
    plain: bool  # chains without windows
    sequences_suffice: bool  # no pools, downtime or pins: the machines' sequences give the times


def to_arrays(shop: Shop) -> ShopArrays:
    arcs = _arcs(shop)
    modes, uses, capacities = _modes(shop)
    changeovers, keys = _changeovers(shop)
    transport = _transport(shop)
    operations = _operations(shop)
    chains = (
        not (changeovers.size or transport.size or shop.now)
        and not (arcs["transfer_time"].any() or arcs["in_batches"].any())
        and [*zip(arcs["source"].tolist(), arcs["target"].tolist(), strict=True)]
        == [pair for job in shop.jobs for pair in pairwise(job.operations)]
    )
    jobs = _jobs(shop)
    downtime = np.array([down for machine in shop.machines for down in machine.downtime], PERIOD)
    is_last, is_pinned = operations["is_last"] > 0, operations["pinned_start"] != NOT_PINNED
    is_interrupted = bool(len(downtime) or is_pinned.any())
    has_windows = is_interrupted or bool((jobs["deadline"] < NEVER).any())
    return ShopArrays(
        operations=operations,
        modes=modes,
        jobs=jobs,
        machines=_machines(shop),
        arcs=arcs,
        arcs_out=np.argsort(arcs["source"], kind="stable").astype(np.uint32),
        last_operations=np.flatnonzero(is_last).astype(np.uint32),
        pinned=np.flatnonzero(is_pinned).astype(np.uint32),
        path_ends=np.flatnonzero(is_last | is_pinned).astype(np.uint32),
        downtime=downtime,
        uses=uses,
        pool_capacities=capacities,
        transport=transport,
        changeovers=changeovers,
        changeover_keys=keys,
        families=shop.family_count + 1,
        attached=shop.changeovers_attached,
        chains=chains,
        has_windows=has_windows,
        plain=chains and not has_windows,
        sequences_suffice=not (len(capacities) or is_interrupted),
    )


def _records(kind: np.dtype[Any], size: int, **columns: Iterable[int]) -> Records:
    records = np.zeros(size, kind)
    for name, column in columns.items():
        records[name] = list(column)
    return records


def _ranges(name: str, sizes: Iterable[int]) -> dict[str, list[int]]:
    bounds = list(accumulate(sizes, initial=0))
    return {f"first_{name}": bounds[:-1], f"stop_{name}": bounds[1:]}


def _family(shop: Shop, family: int) -> int:
    return shop.family_count if family == NO_FAMILY else family


def _limit(time: int | None) -> int:
    return NEVER if time is None else time


def _operations(shop: Shop) -> Records:
    operations = shop.operations
    last = {index for job in shop.jobs for index in job.last_operations}
    return _records(
        OPERATION,
        len(operations),
        transfer_time=(op.transfer_time for op in operations),
        release=(op.release for op in operations),
        pinned_start=(
            NOT_PINNED if op.fixed_start is None else op.fixed_start for op in operations
        ),
        job=(op.job for op in operations),
        family=(_family(shop, op.family) for op in operations),
        is_last=(index in last for index in range(len(operations))),
        **_ranges("mode", (len(op.modes) for op in operations)),
        **_ranges("in", (len(op.predecessors) for op in operations)),
        **_ranges("out", (len(op.successors) for op in operations)),
    )


def _arcs(shop: Shop) -> Records:
    arcs = []
    for target, operation in enumerate(shop.operations):
        for source in operation.predecessors:
            before = shop.operations[source]
            in_batches = before.job == operation.job and shop.jobs[before.job].in_batches
            arcs.append((before.transfer_time, source, target, in_batches))
    return np.array(arcs, ARC)


def _modes(shop: Shop) -> tuple[Records, Records, Times]:
    capacities, machine_pools = list(shop.resource_capacities), {}
    for index, machine in enumerate(shop.machines):
        if not machine.one_at_a_time:
            machine_pools[index] = len(capacities)
            capacities.append(machine.capacity)
    modes: list[tuple[int, ...]] = []
    uses: list[tuple[int, int]] = []
    for mode in shop.modes:
        first_use = len(uses)
        uses.extend((amount, resource) for resource, amount in mode.uses)
        if mode.demand and mode.machine in machine_pools:
            uses.append((mode.demand, machine_pools[mode.machine]))
        times = (mode.duration, mode.first_batch, mode.last_batch)
        plant = shop.machines[mode.machine].plant
        modes.append((*times, mode.machine, plant, first_use, len(uses)))
    return np.array(modes, MODE), np.array(uses, USE), np.array(capacities, np.int64)


def _jobs(shop: Shop) -> Records:
    jobs = shop.jobs
    # Weights are known to fit in 64 bits only where an objective uses them.
    weighted = bool({"tardiness", "earliness_tardiness"} & set(shop.objectives))
    return _records(
        JOB,
        len(jobs),
        release=(job.release for job in jobs),
        deadline=(_limit(job.deadline) for job in jobs),
        due=(_limit(job.due) for job in jobs),
        tardiness_weight=(job.tardiness_weight * weighted for job in jobs),
        earliness_weight=(job.earliness_weight * weighted for job in jobs),
        **_ranges("operation", (len(job.operations) for job in jobs)),
        **_ranges("last", (len(job.last_operations) for job in jobs)),
    )


def _machines(shop: Shop) -> Records:
    machines = shop.machines
    own_tables = accumulate(bool(machine.changeovers) for machine in machines)
    return _records(
        MACHINE,
        len(machines),
        ready=(machine.ready for machine in machines),
        max_load=(_limit(machine.max_load) for machine in machines),
        one_at_a_time=(machine.one_at_a_time for machine in machines),
        initial_family=(_family(shop, machine.initial_family) for machine in machines),
        table=(n if m.changeovers else 0 for n, m in zip(own_tables, machines, strict=True)),
        **_ranges("down", (len(machine.downtime) for machine in machines)),
    )


def _transport(shop: Shop) -> Times:
    if not any(shop.machine_transport.values()) and not any(shop.plant_transport.values()):
        return np.zeros(0, np.int64)
    plants = np.array([machine.plant for machine in shop.machines])
    between_plants = np.zeros((plants.max() + 1,) * 2, np.int64)
    for pair, time in shop.plant_transport.items():
        between_plants[pair] = time
    table = between_plants[np.ix_(plants, plants)]
    for pair, time in shop.machine_transport.items():
        table[pair] = time
    np.fill_diagonal(table, 0)
    return np.asarray(table).ravel()


def _is_too_sparse(cells: int, entries: int) -> bool:
    return cells > max(_LARGEST_DENSE_TABLE, 4 * entries)


def _changeovers(shop: Shop) -> tuple[Times, Times]:
    """Table 0 is the problem's; the others are those of machines that override it."""
    tables = [shop.changeovers, *(m.changeovers for m in shop.machines if m.changeovers)]
    if not any(any(table.values()) for table in tables):
        return np.zeros(0, np.int64), np.zeros(0, np.int64)
    families = shop.family_count + 1
    keys = np.array(
        [
            (number * families + origin) * families + target
            for number, table in enumerate(tables)
            for origin, target in table
        ]
    )
    times = np.array([time for table in tables for time in table.values()])
    if _is_too_sparse(len(tables) * families**2, len(keys)):
        by_key = np.argsort(keys)
        return times[by_key], keys[by_key]
    common = np.zeros(families**2, np.int64)
    common[keys[: len(shop.changeovers)]] = times[: len(shop.changeovers)]
    dense = np.tile(common, len(tables))
    dense[keys] = times
    return dense, np.zeros(0, np.int64)
