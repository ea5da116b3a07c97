"""Mutations of a permutation: the nine of Pongcharoen, Khadwilard and Hicks' Table 1.

The paper names them without definitions. Each changes its list in place, and does what it can
with a list that has too few genes.
"""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeAlias

Mutation: TypeAlias = Callable[[list[int], Random], None]


def two_adjacent_swap(genes: list[int], random: Random) -> None:
    """2OAS: two neighbours change places."""
    _rotate(genes, _adjacent(genes, 2, random))


def three_adjacent_swap(genes: list[int], random: Random) -> None:
    """3OAS: three neighbours all change places, by a turn to the left or to the right."""
    places = _adjacent(genes, 3, random)
    _rotate(genes, random.sample(places, len(places)))


def two_random_swap(genes: list[int], random: Random) -> None:
    """2ORS: any two genes change places."""
    _rotate(genes, _anywhere(genes, 2, random))


def three_random_swap(genes: list[int], random: Random) -> None:
    """3ORS: any three genes all change places."""
    _rotate(genes, _anywhere(genes, 3, random))


def inverse(genes: list[int], random: Random) -> None:
    """IM: the stretch from one gene to another is reversed."""
    places = _anywhere(genes, 2, random)
    stretch = slice(min(places), max(places) + 1)
    genes[stretch] = genes[stretch][::-1]


def shift(genes: list[int], random: Random) -> None:
    """SOM: one gene moves to another place, and those between close up."""
    places = _anywhere(genes, 2, random)
    genes.insert(places[-1], genes.pop(places[0]))


def centre_inverse(genes: list[int], random: Random) -> None:
    """CIM: the chromosome is cut in two, and each part is reversed."""
    cut = random.randrange(1, max(2, len(genes)))
    genes[:] = genes[:cut][::-1] + genes[cut:][::-1]


def enhanced_two_random_swap(genes: list[int], random: Random) -> None:
    """E2ORS: as 2ORS, but each gene takes along the one after it, where the pairs are apart."""
    places = sorted(_anywhere(genes, 2, random))
    _rotate(genes, places)
    if places[0] + 1 < places[-1] < len(genes) - 1:
        _rotate(genes, [place + 1 for place in places])


def mixed(genes: list[int], random: Random) -> None:
    """MMUT: one of the other eight, drawn anew each time."""
    others = [mutation for mutation in MUTATIONS.values() if mutation is not mixed]
    random.choice(others)(genes, random)


def _anywhere(genes: list[int], count: int, random: Random) -> list[int]:
    return random.sample(range(len(genes)), min(count, len(genes)))


def _adjacent(genes: list[int], count: int, random: Random) -> range:
    count = min(count, len(genes))
    first = random.randrange(len(genes) - count + 1)
    return range(first, first + count)


def _rotate(genes: list[int], places: Sequence[int]) -> None:
    moving = [genes[place] for place in places]
    for place, gene in zip(places, moving[1:] + moving[:1], strict=True):
        genes[place] = gene


MUTATIONS: dict[str, Mutation] = {
    "2OAS": two_adjacent_swap,
    "3OAS": three_adjacent_swap,
    "2ORS": two_random_swap,
    "3ORS": three_random_swap,
    "IM": inverse,
    "SOM": shift,
    "CIM": centre_inverse,
    "E2ORS": enhanced_two_random_swap,
    "MMUT": mixed,
}
