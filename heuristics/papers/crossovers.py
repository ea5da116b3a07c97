"""Crossovers of permutations: the nine of Pongcharoen, Khadwilard and Hicks' Table 1.

The paper names them without definitions, so these are the textbook ones. Each makes one child;
`cross` makes the second by exchanging the parents' roles.
"""

from collections.abc import Callable, Iterable
from random import Random
from typing import TypeAlias

Crossover: TypeAlias = Callable[[list[int], list[int], Random], list[int]]

_SHORTEST_PRESERVED = 10


def cross(
    crossover: Crossover, first: list[int], second: list[int], random: Random
) -> tuple[list[int], list[int]]:
    """Two children, made with the same random choices."""
    if len(first) < 2:
        return first, second
    seed = random.getrandbits(32)
    return crossover(first, second, Random(seed)), crossover(second, first, Random(seed))


def one_point(first: list[int], second: list[int], random: Random) -> list[int]:
    """1PX: the first parent up to a cut, then the other genes in the second's order."""
    head = first[: random.randrange(1, len(first))]
    return head + _without(second, head)


def two_point_centre(first: list[int], second: list[int], random: Random) -> list[int]:
    """2PCX: the first parent between two cuts; the second's order fills in from the left."""
    start, end = _cuts(first, random)
    rest = _without(second, first[start:end])
    return rest[:start] + first[start:end] + rest[start:]


def order(first: list[int], second: list[int], random: Random) -> list[int]:
    """OX: as 2PCX, but reading and filling begin after the second cut and wrap around."""
    start, end = _cuts(first, random)
    rest = _without(second[end:] + second[:end], first[start:end])
    after = len(first) - end
    return rest[after:] + first[start:end] + rest[:after]


def partially_mapped(first: list[int], second: list[int], random: Random) -> list[int]:
    """PMX: the first parent between two cuts, and the second elsewhere, repaired by mapping."""
    return _mapped(first, second, *_cuts(first, random))


def one_cut_mapped(first: list[int], second: list[int], random: Random) -> list[int]:
    """Zhang and Gen's: the first parent up to a cut and the second after it, repaired as in PMX."""
    return _mapped(second, first, random.randrange(1, len(first)), len(first))


def cycle(first: list[int], second: list[int], random: Random) -> list[int]:
    """CX: the cycle through the first position where they differ is the first parent's."""
    places = {gene: place for place, gene in enumerate(first)}
    child = second.copy()
    place = next((place for place, gene in enumerate(first) if gene != second[place]), 0)
    while child[place] != first[place]:
        child[place] = first[place]
        place = places[second[place]]
    return child


def position_based(first: list[int], second: list[int], random: Random) -> list[int]:
    """PBX: each position is the first parent's with chance 1/2; the second's order fills in."""
    kept = {gene for gene in first if random.random() < 0.5}
    rest = iter(_without(second, kept))
    return [gene if gene in kept else next(rest) for gene in first]


def maximal_preservation(first: list[int], second: list[int], random: Random) -> list[int]:
    """MPX: a stretch of the first parent goes in front, then the rest in the second's order.

    The stretch has at most half of the genes, and at least ten where that allows.
    """
    longest = len(first) // 2
    length = random.randrange(min(_SHORTEST_PRESERVED, longest), longest + 1)
    start = random.randrange(len(first) - length + 1)
    stretch = first[start : start + length]
    return stretch + _without(second, stretch)


def enhanced_edge_recombination(first: list[int], second: list[int], random: Random) -> list[int]:
    """EERX: walk from gene to neighbouring gene, with each parent read as a ring.

    A neighbour in both parents is preferred, then the one with the fewest neighbours left. Ties
    and dead ends are settled at random.
    """
    edges: dict[int, list[int]] = {gene: [] for gene in first}
    for parent in (first, second):
        for gene, following in zip(parent, parent[1:] + parent[:1], strict=True):
            edges[gene].append(following)
            edges[following].append(gene)
    restarts = iter(random.sample(first, len(first)))
    child = [first[0]]
    while len(child) < len(first):
        listed = edges.pop(child[-1])
        choices = [
            (-listed.count(gene), len(edges.keys() & edges[gene]), random.random(), gene)
            for gene in listed
            if gene in edges
        ]
        child.append(min(choices)[-1] if choices else next(g for g in restarts if g in edges))
    return child


def mixed(first: list[int], second: list[int], random: Random) -> list[int]:
    """MXOV: one of the other eight, drawn anew for each pair."""
    others = [crossover for crossover in CROSSOVERS.values() if crossover is not mixed]
    return random.choice(others)(first, second, random)


def _cuts(genes: list[int], random: Random) -> list[int]:
    return sorted(random.sample(range(len(genes) + 1), 2))


def _without(genes: list[int], taken: Iterable[int]) -> list[int]:
    excluded = set(taken)
    return [gene for gene in genes if gene not in excluded]


def _mapped(inner: list[int], outer: list[int], start: int, end: int) -> list[int]:
    """`inner`'s stretch within `outer`; a gene that would be doubled becomes the one displaced."""
    displaced = dict(zip(inner[start:end], outer[start:end], strict=True))

    def repaired(gene: int) -> int:
        while gene in displaced:
            gene = displaced[gene]
        return gene

    return [*map(repaired, outer[:start]), *inner[start:end], *map(repaired, outer[end:])]


CROSSOVERS: dict[str, Crossover] = {
    "CX": cycle,
    "EERX": enhanced_edge_recombination,
    "MPX": maximal_preservation,
    "1PX": one_point,
    "OX": order,
    "PBX": position_based,
    "PMX": partially_mapped,
    "2PCX": two_point_centre,
    "MXOV": mixed,
}
