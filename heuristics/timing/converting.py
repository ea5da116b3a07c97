"""From the `Shop` to its arrays."""

from itertools import accumulate, chain, pairwise
from operator import attrgetter

import numpy as np

from ...instances import objectives
from ...instances.memory import collector_paused
from ...instances.objectives import OBJECTIVES
from ...instances.shop import NO_FAMILY, Shop, ShopMode
from ..records import NEVER, Integers, Table, ranges, table, table_of_rows
from .arrays import (
    BY_CHANGEOVER,
    BY_JOB,
    BY_MACHINE,
    FIRST_LEVEL,
    NOT_PINNED,
    Arc,
    Has,
    Job,
    JobCost,
    Machine,
    Mode,
    Part,
    Period,
    ShopArrays,
    Task,
    Use,
)
from .changeovers import changeover_tables
from .converting_hours import has_hours, mode_column, most_steps, to_hours
from .converting_process import has_process, to_process
from .precedence import transport_table
from .switching import twin_links


@collector_paused()
def to_arrays(shop: Shop) -> ShopArrays:
    operations, jobs, arcs = _operations(shop), _jobs(shop), _arcs(shop)
    machines = _machines(shop)
    modes, uses = _modes(shop, machines)
    changeovers, keys = changeover_tables(shop)
    transport = transport_table(shop)
    downtime = [period for machine in shop.machines for period in machine.downtime]
    parts, job_costs, mode_costs = _objectives(shop)
    is_last, is_pinned = operations["is_last"] > 0, operations["pinned_start"] != NOT_PINNED
    are_chains = [*zip(arcs["source"].tolist(), arcs["target"].tolist(), strict=True)] == [
        pair for job in shop.jobs for pair in pairwise(job.operations)
    ]
    has_lags = arcs["transfer_time"].any() or arcs["in_batches"].any() or transport.size
    is_held_back = (operations["release"] != jobs["release"][operations["job"]]).any()
    pools = len(shop.resources) + len(shop.machines)
    has_limits = bool((jobs["deadline"] < NEVER).any())
    with_hours, with_process = has_hours(shop), has_process(shop)
    hours = to_hours(shop) if with_hours or with_process else None
    if hours:
        # No clock pauses beyond the horizon, so work that gets there has found no place.
        jobs["deadline"] = np.minimum(jobs["deadline"], shop.reach)
        steps = most_steps(shop, hours)
    else:
        steps = 2 * np.minimum(np.bincount(uses["pool"], minlength=pools), len(operations))
    has_pools = steps.any() or not machines["one_at_a_time"][modes["machine"]].all()
    is_interrupted = bool(downtime or is_pinned.any() or with_hours)
    has = Has(
        links=bool(not are_chains or has_lags or changeovers.size or is_held_back),
        changeovers=changeovers.size > 0,
        downtime=bool(downtime),
        pools=bool(has_pools),
        batches=bool(arcs["in_batches"].any()),
        earliness=bool(job_costs["early"].any()),
        windows=is_interrupted or has_limits,
        obstacles=bool(is_interrupted or has_pools),
    )
    process = to_process(shop, has) if with_process else None
    return ShopArrays(
        has=has._replace(links=True, pools=True, windows=True, obstacles=True) if process else has,
        hours=hours,
        process=process,
        operations=operations,
        modes=modes,
        twins=twin_links(modes, mode_column(shop, "operation").astype(np.uint32)),
        jobs=jobs,
        machines=machines,
        arcs=arcs,
        arcs_out=np.argsort(arcs["source"], kind="stable").astype(np.uint32),
        last_operations=np.flatnonzero(is_last).astype(np.uint32),
        pinned=np.flatnonzero(is_pinned).astype(np.uint32),
        path_ends=np.flatnonzero(is_last | is_pinned).astype(np.uint32),
        downtime=table_of_rows(Period, downtime),
        uses=uses,
        pool_capacities=np.array([*shop.resource_capacities, *(m.capacity for m in shop.machines)]),
        most_steps=steps,
        transport=transport,
        changeovers=changeovers,
        changeover_keys=keys,
        parts=parts,
        job_costs=job_costs,
        mode_costs=mode_costs,
        families=shop.family_count + 1,
        attached=shop.changeovers_attached,
        horizon=shop.reach,
    )


def _family(shop: Shop, family: int) -> int:
    return shop.family_count if family == NO_FAMILY else family


def _limit(time: int | None) -> int:
    return NEVER if time is None else time


def _operations(shop: Shop) -> Table[Task]:
    operations = shop.operations
    last = {index for job in shop.jobs for index in job.last_operations}
    is_release = not has_process(shop)
    return table(
        Task,
        len(operations),
        transfer_time=(op.transfer_time for op in operations),
        release=(max(op.release, op.earliest_start * is_release) for op in operations),
        not_before=(op.earliest_start for op in operations),
        pinned_start=(
            NOT_PINNED if op.fixed_start is None else op.fixed_start for op in operations
        ),
        pausable=(op.pausable for op in operations),
        job=(op.job for op in operations),
        family=(_family(shop, op.family) for op in operations),
        is_last=(index in last for index in range(len(operations))),
        **ranges("mode", (len(op.modes) for op in operations)),
        **ranges("in", (len(op.predecessors) for op in operations)),
        **ranges("out", (len(op.successors) for op in operations)),
    )


def _arcs(shop: Shop) -> Table[Arc]:
    arcs = []
    for target, operation in enumerate(shop.operations):
        for source in operation.predecessors:
            before = shop.operations[source]
            in_batches = before.job == operation.job and shop.jobs[before.job].in_batches
            arcs.append((before.transfer_time, source, target, in_batches))
    return table_of_rows(Arc, arcs)


def _modes(shop: Shop, machines: Table[Machine]) -> tuple[Table[Mode], Table[Use]]:
    def pools(mode: ShopMode) -> tuple[tuple[int, int], ...]:
        if mode.demand and not shop.machines[mode.machine].one_at_a_time:
            return (*mode.uses, (len(shop.resources) + mode.machine, mode.demand))
        return mode.uses

    held = [*map(attrgetter("uses") if machines["one_at_a_time"].all() else pools, shop.modes)]
    names = ("duration", "first_batch", "last_batch", "machine")
    columns = {name: mode_column(shop, name) for name in names}
    plants = np.array([machine.plant for machine in shop.machines])[columns["machine"]]
    return (
        table(Mode, len(held), **columns, plant=plants, **ranges("use", map(len, held))),
        table_of_rows(Use, ((amount, pool) for pool, amount in chain.from_iterable(held))),
    )


def _jobs(shop: Shop) -> Table[Job]:
    jobs = shop.jobs
    return table(
        Job,
        len(jobs),
        release=(job.release for job in jobs),
        deadline=(_limit(job.deadline) for job in jobs),
        due=(_limit(job.due) for job in jobs),
        **ranges("operation", (len(job.operations) for job in jobs)),
        **ranges("last", (len(job.last_operations) for job in jobs)),
    )


def _machines(shop: Shop) -> Table[Machine]:
    machines = shop.machines
    own_tables = accumulate(bool(machine.changeovers) for machine in machines)
    return table(
        Machine,
        len(machines),
        ready=(machine.ready for machine in machines),
        max_load=(_limit(machine.max_load) for machine in machines),
        one_at_a_time=(machine.one_at_a_time for machine in machines),
        batching=(machine.batching for machine in machines),
        initial_family=(_family(shop, machine.initial_family) for machine in machines),
        table=(n if m.changeovers else 0 for n, m in zip(own_tables, machines, strict=True)),
        **ranges("down", (len(machine.downtime) for machine in machines)),
    )


def _objectives(shop: Shop) -> tuple[Table[Part], Table[JobCost], Integers]:
    parts: list[tuple[int, ...]] = []
    job_costs: list[objectives.JobCost] = []
    mode_costs: list[list[int]] = []
    levels = enumerate(map(shop.terms, shop.objectives), FIRST_LEVEL)
    for level, term in ((level, term) for level, terms in levels for term in terms):
        objective = term.objective
        if objective.of_job:
            counts, first_cost = BY_JOB, len(job_costs)
            job_costs.extend(map(objective.of_job, shop.jobs))
        elif objective.of_mode:
            counts, first_cost = BY_MACHINE, len(mode_costs)
            mode_costs.append([*map(objective.of_mode, shop.modes)])
        else:
            assert objective.of_changeovers
            counts, first_cost = BY_CHANGEOVER, 0
        value = FIRST_LEVEL + len(shop.objectives) + len(parts)
        place = [*OBJECTIVES].index(term.name)
        misses = counts == BY_JOB and any(cost.missed for cost in job_costs[first_cost:])
        parts.append(
            (term.weight, level, value, place, counts, objective.is_sum, misses, first_cost)
        )
    return (
        table_of_rows(Part, parts),
        table_of_rows(JobCost, job_costs),
        np.array(mode_costs, np.int64).reshape(-1, len(shop.modes)),
    )
