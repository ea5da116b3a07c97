"""Pongcharoen, Khadwilard and Hicks' design: a third of 3x3x3 inside a 9x9 Latin square.

Its 81 cells stand for 2,187 combinations. Any two factors meet equally often at all their levels,
so each main effect is measured apart from the others.
"""

from collections.abc import Mapping
from typing import TypeAlias

Level: TypeAlias = str | int | float
Cell: TypeAlias = Mapping[str, Level]

METHOD = "gast"

# Population and generations are one factor: every run evaluates 2,500 chromosomes.
_SIZES = {"25x100": (25, 100), "50x50": (50, 50), "100x25": (100, 25)}

# The operators are in the order of the columns and rows of the paper's Table 5.
FACTORS: Mapping[str, tuple[Level, ...]] = {
    "size": tuple(_SIZES),
    "crossover_rate": (0.1, 0.5, 0.9),
    "mutation_rate": (0.05, 0.1, 0.15),
    "crossover": ("CX", "EERX", "MPX", "1PX", "OX", "PBX", "PMX", "2PCX", "MXOV"),
    "mutation": ("2OAS", "3OAS", "2ORS", "3ORS", "IM", "SOM", "CIM", "E2ORS", "MMUT"),
}
OPERATORS = ("crossover", "mutation")

TITLES = {
    "size": "Population x generations",
    "crossover_rate": "Crossover rate",
    "mutation_rate": "Mutation rate",
    "crossover": "Crossover",
    "mutation": "Mutation",
    "seed": "Seed",
}

# Table 4: the levels of the first three factors in the treatments A to I.
_TREATMENTS = (
    (0, 0, 0), (0, 1, 2), (1, 0, 1), (2, 0, 2), (0, 2, 1), (1, 1, 0), (1, 2, 2), (2, 1, 1),
    (2, 2, 0),
)  # fmt: skip


def cells() -> list[Cell]:
    """The square row by row. Each row is the one above it, moved one place to the right."""
    side = len(_TREATMENTS)
    return [
        _cell((*_TREATMENTS[(row - column) % side], column, row))
        for row in range(side)
        for column in range(side)
    ]


def _cell(places: tuple[int, ...]) -> Cell:
    return {name: FACTORS[name][place] for name, place in zip(FACTORS, places, strict=True)}


def parameters_of(cell: Cell) -> dict[str, Level]:
    """A level of each factor, as the method's parameters."""
    population, generations = _SIZES[str(cell["size"])]
    others = {name: cell[name] for name in FACTORS if name != "size"}
    return {"population": population, "generations": generations, **others}


def level_of(factor: str, parameters: Mapping[str, object]) -> object:
    if factor == "size":
        return f"{parameters['population']}x{parameters['generations']}"
    return parameters[factor]
