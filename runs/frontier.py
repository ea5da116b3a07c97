"""A Pareto front in progress: its points, and where further points can still lie.

What the known points do not dominate is a union of boxes, each given by a cap on every objective.
The front is complete when every such box is proved empty.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from threading import Lock
from typing import TypeAlias

from ..instances.shop import Plan
from .run import Incumbent, Proof, Run

# The values that are no higher than these caps, each a whole number or infinite.
Box: TypeAlias = tuple[float, ...]


def within(values: Sequence[float | Fraction], caps: Sequence[float | Fraction]) -> bool:
    return all(value <= cap for value, cap in zip(values, caps, strict=True))


class Frontier:
    """The non-dominated plans so far, and the boxes that are proved to hold no schedule."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.points: dict[tuple[int, ...], Incumbent] = {}
        self.empty: list[Box] = []
        self.prover = ""
        self._lock = Lock()
        self._boxes: set[Box] = {(math.inf,) * len(run.shop.objectives)}
        self._boxed: set[tuple[int, ...]] = set()

    def add(self, plan: Plan, source: str) -> None:
        values = self.run.shop.values(plan)
        with self._lock:
            if not any(within(known, values) for known in self.points):
                others = {v: point for v, point in self.points.items() if not within(values, v)}
                self.points = {**others, values: Incumbent(values, plan, source)}

    def add_empty(self, box: Box, source: str) -> None:
        self.prover = source
        if not self.is_empty(box):
            self.empty = [*(known for known in self.empty if not within(known, box)), box]

    def is_empty(self, box: Box) -> bool:
        return min(box) < 0 or any(within(box, known) for known in self.empty)

    @property
    def complete(self) -> bool:
        return not self.open_boxes()

    def open_boxes(self) -> list[Box]:
        for point in self.points.keys() - self._boxed:
            self._boxed.add(point)
            self._split(point)
        self._boxes = {box for box in self._boxes if not self.is_empty(box)}
        return sorted(self._boxes)

    def proofs(self, values: tuple[int, ...]) -> Iterable[Proof]:
        """The bounds that the empty boxes give in priority order, for a point with these values."""
        for level in range(len(values)):
            bounds = [
                box[level] + 1
                for box in self.empty
                if within(values[:level], box[:level]) and all(map(math.isinf, box[level + 1 :]))
            ]
            if bounds:
                yield Proof(level, int(max(bounds)), values[:level], self.prover)

    def _split(self, point: tuple[int, ...]) -> None:
        hit = {box for box in self._boxes if within(point, box)}
        parts = {capped(box, level, value - 1) for box in hit for level, value in enumerate(point)}
        boxes = (self._boxes - hit) | parts
        inner = {a for a in parts if any(a != b and within(a, b) for b in boxes)}
        self._boxes = boxes - inner


def capped(box: Box, level: int, cap: float) -> Box:
    return (*box[:level], cap, *box[level + 1 :])
