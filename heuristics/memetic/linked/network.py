"""Machine sequences as a network of least distances between starts.

A blocking operation's machine is free when its job's next operation starts, and a waiting limit is
a negative distance back along the job. So the network has circles, and sequences are feasible if
none has a positive length. Nodes are visited in order of time, and again whenever they are raised.
"""

from typing import NamedTuple

from ...bundles import bundle
from ...compiling import helper, inline_kernel
from ...records import NEVER, Index, Indices, Table
from ...signs import unsigned


class Node:
    """An operation. After those comes one for each machine, which closes its sequence to a ring."""

    head: int
    tail: int  # from its start to the makespan
    duration: int
    release: int  # or when the machine is ready
    max_wait: int  # `NEVER` for a job's first
    mode: Index
    before: Index
    after: Index
    rank: Index
    goes_on: Index  # whether its job's next operation is in the network
    blocking: Index


class Raise:
    old_head: int
    node: Index


class Walk:
    placed: int  # how many operations `order` lists
    cursor: int  # no lower rank is due
    due: int  # how many are
    raises: int
    longest: int  # of the paths that were followed


@bundle
class Network(NamedTuple):
    walk: Walk
    nodes: Table[Node]
    order: Indices
    is_due: Indices  # by rank
    raises: Table[Raise]


@inline_kernel
def left_at(network: Network, number: int) -> int:
    """When its machine is free for the next."""
    node = network.nodes[number]
    if number >= len(network.order):
        return node.release
    if node.blocking & node.goes_on:
        return network.nodes[number + unsigned(1)].head
    return node.head + node.duration


@inline_kernel
def link_before(network: Network, number: int, later: int) -> None:
    nodes = network.nodes
    nodes[number].before, nodes[number].after = nodes[later].before, later
    nodes[nodes[later].before].after = number
    nodes[later].before = number


@inline_kernel
def unlink(network: Network, number: int) -> None:
    node = network.nodes[number]
    network.nodes[node.before].after, network.nodes[node.after].before = node.after, node.before


@inline_kernel
def _make_due(network: Network, rank: int) -> None:
    walk = network.walk
    walk.due += 1 - network.is_due[rank]
    walk.cursor, network.is_due[rank] = min(walk.cursor, rank), 1


@inline_kernel
def _next_due(network: Network) -> int:
    walk = network.walk
    rank = unsigned(walk.cursor)
    while not network.is_due[rank]:
        rank += unsigned(1)
    walk.cursor, walk.due, network.is_due[rank] = rank, walk.due - 1, 0
    return rank


@inline_kernel
def _reach(network: Network, number: int, time: int) -> None:
    node, walk = network.nodes[number], network.walk
    walk.longest = max(walk.longest, time + node.tail)
    if time > node.head:
        entry = network.raises[unsigned(walk.raises)]
        entry.node, entry.old_head, node.head = number, node.head, time
        walk.raises += 1
        _make_due(network, node.rank)


@inline_kernel
def _pass_on(network: Network, number: int) -> None:
    node = network.nodes[number]
    if node.goes_on:
        _reach(network, number + unsigned(1), node.head + node.duration)
    if not node.blocking & node.goes_on:
        _reach(network, node.after, node.head + node.duration)
    if number:
        earlier = network.nodes[number - unsigned(1)]
        if earlier.blocking:
            _reach(network, earlier.after, node.head)
        if node.max_wait < NEVER:
            _reach(network, number - unsigned(1), node.head - node.max_wait - earlier.duration)


@helper
def push_from(network: Network, number: int, limit: int) -> bool:
    """Raise what a new node holds back. False if a circle or a path is too long."""
    walk, node = network.walk, network.nodes[number]
    head, room = node.head, len(network.raises) - 4
    walk.cursor = walk.placed
    _pass_on(network, number)
    while walk.due and walk.longest <= limit and node.head == head and walk.raises < room:
        _pass_on(network, network.order[_next_due(network)])
    fits = not walk.due and walk.longest <= limit
    while walk.due:
        _next_due(network)
    return fits


@inline_kernel
def lower_again(network: Network, raises: int) -> None:
    walk = network.walk
    while walk.raises > raises:
        walk.raises -= 1
        entry = network.raises[unsigned(walk.raises)]
        network.nodes[entry.node].head = entry.old_head


@helper
def renew_heads(network: Network) -> int:
    """Gives the makespan."""
    walk, nodes = network.walk, network.nodes
    for rank in range(walk.placed):
        node = nodes[network.order[rank]]
        node.head, node.tail, node.rank, network.is_due[rank] = node.release, 0, rank, 1
        if node.before >= len(network.order):
            node.head = max(node.release, nodes[node.before].release)
    walk.cursor, walk.due, walk.longest = 0, walk.placed, 0
    while walk.due:
        walk.raises = 0
        _pass_on(network, network.order[_next_due(network)])
    return walk.longest


@helper
def renew_tails(network: Network) -> None:
    """Here the ranks count from the end."""
    walk, nodes, last = network.walk, network.nodes, network.walk.placed - 1
    for rank in range(walk.placed):
        node = nodes[network.order[rank]]
        node.tail, node.rank, network.is_due[rank] = node.duration, last - rank, 1
    walk.cursor, walk.due = 0, walk.placed
    while walk.due:
        number = network.order[unsigned(last - _next_due(network))]
        node = nodes[number]
        if number and nodes[number - unsigned(1)].goes_on:
            earlier = number - unsigned(1)
            _lengthen(network, earlier, node.tail + nodes[earlier].duration)
        if nodes[node.before].blocking:
            _lengthen(network, node.before + unsigned(1), node.tail)
        elif node.before < len(network.order):
            _lengthen(network, node.before, node.tail + nodes[node.before].duration)
        later = number + unsigned(1)
        if node.goes_on and nodes[later].max_wait < NEVER:
            _lengthen(network, later, node.tail - node.duration - nodes[later].max_wait)


@inline_kernel
def _lengthen(network: Network, number: int, tail: int) -> None:
    node = network.nodes[number]
    if tail > node.tail:
        node.tail = tail
        _make_due(network, node.rank)


@inline_kernel
def sort_by_head(network: Network) -> None:
    order, nodes = network.order, network.nodes
    for rank in range(network.walk.placed):
        number, place = order[rank], unsigned(rank)
        while place and nodes[order[place - unsigned(1)]].head > nodes[number].head:
            order[place] = order[place - unsigned(1)]
            place -= unsigned(1)
        order[place] = number
