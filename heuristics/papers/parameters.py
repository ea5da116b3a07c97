"""Each method's parameters. The defaults are the paper's wherever it gives one."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields

from ...instances.errors import InputError, shown, unknown
from ...instances.fields import settle
from ...instances.numbers import exact
from .crossovers import CROSSOVERS
from .mutations import MUTATIONS

_MOST_MEMBERS = 100_000


def _whole(least: int, most: int) -> Callable[[object], int]:
    def convert(value: object) -> int:
        number = exact(value)
        if not isinstance(number, int) or not least <= number <= most:
            raise InputError(
                f"expected a whole number from {least} to {most:,}, found {shown(value)}"
            )
        return number

    return convert


def _share(value: object) -> float:
    number = exact(value)
    if not 0 <= number <= 1:
        raise InputError(f"expected a number from 0 to 1, found {shown(value)}")
    return float(number)


def _one_of(kind: str, names: Iterable[str], case: Callable[[str], str]) -> Callable[[object], str]:
    def convert(value: object) -> str:
        name = case(str(value))
        if name not in names:
            raise unknown(kind, name, names)
        return name

    return convert


_RATES = ("mutation_rate", "crossover_rate", "local_search_rate")
_CHECKS: dict[str, Callable[[object], object]] = {
    "population": _whole(2, _MOST_MEMBERS),
    "generations": _whole(0, 10**12),
    "local_search_steps": _whole(0, 1000),
    "elite": _whole(0, _MOST_MEMBERS),
    "fitness": _one_of("fitness", ("linear", "inverse"), str.lower),
    "crossover": _one_of("crossover", CROSSOVERS, str.upper),
    "mutation": _one_of("mutation", MUTATIONS, str.upper),
    **dict.fromkeys((*_RATES, "crossover_step", "mutation_step", "threshold"), _share),
}


@dataclass(frozen=True, kw_only=True)
class NoParameters:
    """For `sap` and `ddp`."""


@dataclass(frozen=True, kw_only=True)
class Evolution:
    """What every genetic algorithm has."""

    population: int
    generations: int
    mutation_rate: float

    def __post_init__(self) -> None:
        for name in (field.name for field in fields(self)):
            # Only mhga allows more elite than members.
            within = name == "elite" and isinstance(self, MogaParameters)
            settle(self, **{name: _whole(0, self.population) if within else _CHECKS[name]})


@dataclass(frozen=True, kw_only=True)
class MogaParameters(Evolution):
    """For `moga` and `moon-kim-gen`."""

    population: int = 100
    generations: int = 200
    mutation_rate: float = 0.3
    crossover_rate: float = 0.7
    fitness: str = "linear"
    elite: int = 1


@dataclass(frozen=True, kw_only=True)
class MhgaParameters(Evolution):
    population: int = 1000
    generations: int = 500
    mutation_rate: float = 0.3
    local_search_rate: float = 0.3
    local_search_steps: int = 2
    elite: int = 10


@dataclass(frozen=True, kw_only=True)
class GastParameters(MogaParameters):
    """The settings that the paper found best on most of its problems."""

    population: int = 50
    generations: int = 50
    mutation_rate: float = 0.1
    crossover_rate: float = 0.9
    elite: int = 0
    crossover: str = "MPX"
    mutation: str = "MMUT"


@dataclass(frozen=True, kw_only=True)
class GaParameters(Evolution):
    """For `ga` and `ga-ddp`."""

    population: int = 20
    generations: int = 1000
    mutation_rate: float = 0.3
    crossover_rate: float = 0.3


@dataclass(frozen=True, kw_only=True)
class AhgaParameters(GaParameters):
    local_search_steps: int = 3
    crossover_step: float = 0.01
    mutation_step: float = 0.005
    threshold: float = 0.1
