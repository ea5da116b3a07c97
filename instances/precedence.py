"""Who follows whom, without a graph library: reading a problem should not have to load one."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import chain
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from .problem import Job

Node = TypeVar("Node", bound=Hashable)


def predecessors(job: Job) -> dict[str, Sequence[str]]:
    """For each operation's id, the ids of those that it follows in its job."""
    follows = {}
    listed_before: Sequence[str] = ()
    for operation in job.operations:
        follows[operation.id] = listed_before if operation.after is None else operation.after
        listed_before = (operation.id,)
    return follows


def arcs_of(follows: Mapping[str, Sequence[str]]) -> list[tuple[str, str]]:
    """By the earlier operation's place in its job, whatever the order within an `after`."""
    later: dict[str, list[str]] = {name: [] for name in follows}
    for name, earlier in follows.items():
        for before in earlier:
            later[before].append(name)
    return [(before, name) for before, names in later.items() for name in names]


def routes_of(job: Job) -> list[str]:
    """The routes that its operations name, as they are listed."""
    return list(dict.fromkeys(op.route for op in job.operations if op.route is not None))


def predecessors_on(job: Job, route: str | None) -> dict[str, Sequence[str]]:
    """As `predecessors`, for the operations of one route. Precedence passes through the others."""
    return predecessors_without(
        job, {op.id for op in job.operations if op.route not in (None, route)}
    )


def predecessors_without(job: Job, skipped: Collection[str]) -> dict[str, Sequence[str]]:
    follows = predecessors(job)
    if not skipped:
        return follows
    for name in list(TopologicalSorter(follows).static_order()):
        through = (follows[other] if other in skipped else (other,) for other in follows[name])
        follows[name] = tuple(dict.fromkeys(chain(*through)))
    return {name: earlier for name, earlier in follows.items() if name not in skipped}


def first_and_last(follows: Mapping[str, Sequence[str]]) -> tuple[list[str], list[str]]:
    """Those that follow none, and those that none follows."""
    followed = {name for names in follows.values() for name in names}
    first = [name for name, names in follows.items() if not names]
    return first, [name for name in follows if name not in followed]


def is_in_order(follows: Mapping[Node, Sequence[Node]]) -> bool:
    """Whether each is listed after all that it follows."""
    listed: set[Node] = set()
    for node, earlier in follows.items():
        if not listed.issuperset(earlier):
            return False
        listed.add(node)
    return True


def find_cycle(follows: Mapping[Node, Sequence[Node]]) -> list[Node]:
    """The members of one cycle in running order, from the one listed first; none if acyclic."""
    if is_in_order(follows):
        return []
    try:
        TopologicalSorter(follows).prepare()
    except CycleError as error:
        members: list[Node] = error.args[1][:-1]
        places = {node: place for place, node in enumerate(follows)}
        first = members.index(min(members, key=places.__getitem__))
        return members[first:] + members[:first]
    return []
