"""Random choices that are the same on every machine and in every version of Python."""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

Item = TypeVar("Item")


class Dice:
    """Python promises a stable sequence only for `random()`, so every draw is built on that."""

    def __init__(self, seed: int) -> None:
        self._random = Random(seed).random

    def between(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        return low + int(self._random() * (high - low + 1))

    def pick(self, items: Sequence[Item]) -> Item:
        return items[self.between(0, len(items) - 1)]

    def some(self, items: Sequence[Item], count: int) -> list[Item]:
        """`count` different items, or all if there are fewer, in their own order."""
        places: set[int] = set()
        while len(places) < min(count, len(items)):
            places.add(self.between(0, len(items) - 1))
        return [items[place] for place in sorted(places)]

    def dealt(self, items: Sequence[Item], count: int) -> list[Item]:
        """`count` items in a random order, each about as often as the others."""
        hand = [items[index % len(items)] for index in range(count)]
        return sorted(hand, key=lambda _: self._random())

    def split(self, total: int, parts: int) -> list[int]:
        """Sizes from 1 up that add up to `total`, none further than about half from the mean."""
        sizes = [total // parts + (index < total % parts) for index in range(parts)]
        for index in range(0, parts - 1, 2):
            reach = sizes[index + 1] // 2
            shift = self.between(-reach, reach)
            sizes[index] += shift
            sizes[index + 1] -= shift
        return sizes

    def due_date(self, own_time: int, shop_time: int) -> int:
        """A date that the job can meet alone, but that not all can meet in a busy shop.

        `own_time` is what the job needs at best, and `shop_time` what all the work needs.
        """
        return own_time + max(shop_time - own_time, own_time // 4) * self.between(10, 90) // 100
