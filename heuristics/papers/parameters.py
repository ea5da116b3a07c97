"""Each method's parameters. The defaults are the paper's wherever it gives one."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ...instances.errors import InputError, shown, unknown
from ...instances.fields import settle
from ...instances.numbers import exact
from .crossovers import CROSSOVERS
from .mutations import MUTATIONS

_FITNESS = ("linear", "inverse")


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


_fitness = _one_of("fitness", _FITNESS, str.lower)
_steps = _whole(0, 1000)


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
        settle(
            self, population=_whole(2, 100_000), generations=_whole(0, 10**12), mutation_rate=_share
        )


@dataclass(frozen=True, kw_only=True)
class MogaParameters(Evolution):
    """For `moga` and `moon-kim-gen`."""

    population: int = 100
    generations: int = 200
    mutation_rate: float = 0.3
    crossover_rate: float = 0.7
    fitness: str = "linear"
    elite: int = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        settle(self, crossover_rate=_share, fitness=_fitness, elite=_whole(0, self.population))


@dataclass(frozen=True, kw_only=True)
class MhgaParameters(Evolution):
    population: int = 1000
    generations: int = 500
    mutation_rate: float = 0.3
    local_search_rate: float = 0.3
    local_search_steps: int = 2
    elite: int = 10

    def __post_init__(self) -> None:
        super().__post_init__()
        settle(self, local_search_rate=_share, local_search_steps=_steps, elite=_whole(0, 100_000))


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

    def __post_init__(self) -> None:
        super().__post_init__()
        settle(
            self,
            crossover=_one_of("crossover", CROSSOVERS, str.upper),
            mutation=_one_of("mutation", MUTATIONS, str.upper),
        )


@dataclass(frozen=True, kw_only=True)
class GaParameters(Evolution):
    """For `ga` and `ga-ddp`."""

    population: int = 20
    generations: int = 1000
    mutation_rate: float = 0.3
    crossover_rate: float = 0.3

    def __post_init__(self) -> None:
        super().__post_init__()
        settle(self, crossover_rate=_share)


@dataclass(frozen=True, kw_only=True)
class AhgaParameters(GaParameters):
    local_search_steps: int = 3
    crossover_step: float = 0.01
    mutation_step: float = 0.005
    threshold: float = 0.1

    def __post_init__(self) -> None:
        super().__post_init__()
        settle(
            self,
            local_search_steps=_steps,
            crossover_step=_share,
            mutation_step=_share,
            threshold=_share,
        )
