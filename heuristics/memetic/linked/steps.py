"""An annealing whose step takes a few jobs out, and puts each back at its best place."""

import math
from typing import NamedTuple

from ...bundles import bundle
from ...compiling import inline_kernel, kernel
from ...randomness import random_below, random_fraction
from ...records import Indices, Reals, Table
from ...signs import signed
from ...timing.arrays import Job
from .insertion import Inserter, insert
from .network import Network, Node, renew_heads, renew_tails, sort_by_head, unlink

LEAST_TAKEN, MOST_TAKEN = 2, 4  # jobs; one alone mostly goes back to where it was
PATIENCE = 300  # gaps that are tried for a job, which is nearly always all that can be better


class State:
    makespan: int
    best: int
    temperature: float
    scatter: float  # ticks by which jobs may seem farther away, when the nearest are taken


@bundle
class Rebuilder(NamedTuple):
    state: State
    network: Network
    inserter: Inserter
    jobs: Table[Job]
    taken: Indices  # the jobs that are out
    distances: Reals
    accepted: Table[Node]
    accepted_order: Indices
    best: Table[Node]


@kernel
def rebuild(rebuilder: Rebuilder, steps: int) -> None:
    state, network, random = rebuilder.state, rebuilder.network, rebuilder.inserter.random
    for _ in range(steps):
        limit = state.makespan - int(state.temperature * math.log(random_fraction(random)))
        count = LEAST_TAKEN + random_below(random, MOST_TAKEN - LEAST_TAKEN + 1)
        count = min(count, len(rebuilder.jobs))
        _take_out(rebuilder, count)
        makespan = renew_heads(network)
        for job in rebuilder.taken[:count]:
            sort_by_head(network)
            renew_tails(network)
            _list_first(network, rebuilder.jobs[job])
            if not insert(network, rebuilder.inserter, rebuilder.jobs[job], limit, PATIENCE):
                _copy(rebuilder.accepted, rebuilder.accepted_order, network.nodes, network.order)
                network.walk.placed = len(network.order)
                break
            makespan = max(makespan, network.walk.longest)
        else:
            sort_by_head(network)
            state.makespan = makespan
            _copy(network.nodes, network.order, rebuilder.accepted, rebuilder.accepted_order)
            if makespan < state.best:
                state.best = makespan
                _copy(network.nodes, network.order, rebuilder.best, rebuilder.accepted_order)


@inline_kernel
def _take_out(rebuilder: Rebuilder, count: int) -> None:
    """Those that are in the shop around a random moment, in a random order."""
    network, taken, random = rebuilder.network, rebuilder.taken, rebuilder.inserter.random
    nodes, distances = network.nodes, rebuilder.distances
    moment = nodes[random_below(random, len(network.order))].head
    for number in range(len(taken)):
        job = rebuilder.jobs[number]
        middle = (nodes[job.first_operation].head + nodes[job.stop_operation - 1].head) / 2
        distances[number] = abs(middle - moment) + rebuilder.state.scatter * random_fraction(random)
    for place in range(count):
        nearest = 0
        for number in range(len(taken)):
            nearest = number if distances[number] < distances[nearest] else nearest
        distances[nearest], swap = math.inf, random_below(random, place + 1)
        taken[place] = taken[swap]
        taken[swap] = nearest
        job = rebuilder.jobs[nearest]
        for number in range(job.first_operation, job.stop_operation):
            unlink(network, number)
            nodes[number].goes_on, nodes[number].head = False, -1
    network.walk.placed = 0
    for number in network.order:
        network.order[network.walk.placed] = number
        network.walk.placed += nodes[number].head >= 0


@inline_kernel
def _list_first(network: Network, job: Job) -> None:
    """A circle through the job then shows before its delays have spread."""
    size, order = signed(job.stop_operation - job.first_operation), network.order
    network.walk.placed += size
    for rank in range(network.walk.placed - 1, -1, -1):
        order[rank] = order[rank - size] if rank >= size else job.first_operation + rank
        network.nodes[order[rank]].rank = rank
    for number in order[:size]:
        network.nodes[number].tail = 0


@inline_kernel
def _copy(nodes: Table[Node], order: Indices, to_nodes: Table[Node], to_order: Indices) -> None:
    for number in range(len(nodes)):
        to_nodes[number] = nodes[number]
    for rank in range(len(order)):
        to_order[rank] = order[rank]
