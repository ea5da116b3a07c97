"""Whom an operation may take as staff, with people who are interchangeable as one team."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from ...instances.shop import Shop, ShopMode


class Post(NamedTuple):
    """A place in an operation's staff. Modes that need the same skill share it."""

    skill: int
    nth: int


def posts_of(mode: ShopMode) -> list[Post]:
    return [Post(skill, mode.needs[:n].count(skill)) for n, skill in enumerate(mode.needs)]


def staff_clocks(shop: Shop, candidates: Iterable[Iterable[int]]) -> list[frozenset[int]]:
    """The sets of clocks that one person from each group can have between them."""
    found: set[frozenset[int]] = {frozenset()}
    for people in candidates:
        theirs = {shop.resources[person].clock for person in people}
        found = {clocks | {clock} for clocks in found for clock in theirs}
    return sorted(found, key=sorted)


def teams_of(shop: Shop) -> Mapping[int, Sequence[int]]:
    """Each team's members, by the first of them.

    A count of people is as good as their names only if all their work pauses together. Otherwise
    the one who began an operation could be busy elsewhere when it resumes.
    """
    named = {resource for mode in shop.modes for resource, _ in (*mode.uses, *mode.setup_uses)}
    kinds = {(mode.clock, mode.needs) for mode in shop.modes if mode.needs and mode.duration}

    @cache
    def pauses_together(own: int, skills: tuple[int, ...]) -> bool:
        clocks = {
            shop.clocks.shared([clock, *theirs])
            for clock, needs in kinds
            if not set(needs).isdisjoint(skills)
            for theirs in staff_clocks(shop, (shop.skills[skill].holders for skill in needs))
            if own in theirs
        }
        return sum(1 in shop.clocks[clock].values for clock in clocks) <= 1

    skills_of: dict[int, tuple[int, ...]] = defaultdict(tuple)
    for number, skill in enumerate(shop.skills):
        for person in skill.holders:
            skills_of[person] += (number,)
    alike: dict[object, list[int]] = defaultdict(list)
    for person, skills in sorted(skills_of.items()):
        resource = shop.resources[person]
        is_plain = person not in named and resource.capacity.values == {shop.amounts_per_unit}
        alike[(resource.clock, skills, resource.tool) if is_plain else person].append(person)
    teams: dict[int, Sequence[int]] = {}
    for people in alike.values():
        first = people[0]
        if people[1:] and pauses_together(shop.resources[first].clock, skills_of[first]):
            teams[first] = people
        else:
            teams |= {person: [person] for person in people}
    return teams
