"""The papers' methods by name, with their parameters checked."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from decimal import Decimal, InvalidOperation
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

from ..heuristics.papers.parameters import (
    AhgaParameters,
    Evolution,
    GaParameters,
    GastParameters,
    MhgaParameters,
    MogaParameters,
    NoParameters,
)
from ..heuristics.papers.rules import require_honoured
from ..instances.errors import InputError, located, shown, unknown
from ..instances.problem import Problem
from ..instances.shop import Plan
from ..runs.run import Run

if TYPE_CHECKING:
    from ..heuristics.papers.search import Method

# Each method's module, its name there, and its parameters.
_METHODS: dict[str, tuple[str, str, type[Any]]] = {
    "moga": ("zhang_gen", "MOGA", MogaParameters),
    "moon-kim-gen": ("zhang_gen", "MOON_KIM_GEN", MogaParameters),
    "mhga": ("kim_gen", "MHGA", MhgaParameters),
    "gast": ("pongcharoen", "GAST", GastParameters),
    "ahga": ("yun_kim", "AHGA", AhgaParameters),
    "ga": ("yun_kim", "GA", GaParameters),
    "sap": ("yun_kim", "SAP", NoParameters),
    "ddp": ("yun_kim", "DDP", NoParameters),
    "ga-ddp": ("yun_kim", "GA_DDP", GaParameters),
}

# A population of this many genes takes a few gigabytes while it breeds.
_MOST_GENES = 5 * 10**7


def paper_method(
    name: str, problem: Problem, parameters: Mapping[str, object]
) -> Callable[[Run], None]:
    """The method, ready to run. A parameter's value may be text, as on a command line."""
    settings = _checked(name, problem, parameters)
    return partial(imported(name).solve, parameters=settings)


def imported(name: str) -> "Method":
    module, attribute, _ = _METHODS[name]
    method: Method = getattr(import_module(f"..heuristics.papers.{module}", __package__), attribute)
    return method


def mhga_front(run: Run, parameters: Mapping[str, object]) -> list[Plan]:
    """The plans in m-hGA's Pareto archive."""
    settings = _checked("mhga", run.shop.problem, parameters)
    from ..heuristics.papers.kim_gen import front

    return front(run, settings)


def paper_parameters(name: str, parameters: Mapping[str, object]) -> Any:
    """The method's frozen dataclass, with these values in place of its defaults."""
    if name not in _METHODS:
        raise unknown("method", name, _METHODS)
    settings = _METHODS[name][2]
    defaults = asdict(settings())
    values = {}
    for given, value in parameters.items():
        key = str(given).replace("-", "_")
        if not defaults:
            raise InputError(f"{name} has no parameters, found {shown(given)}")
        if key not in defaults:
            raise unknown(f"{name} parameter", given, defaults)
        values[key] = value if isinstance(defaults[key], str) else _as_number(value)
    with located(f"{name} parameters"):
        return settings(**values)


def _as_number(value: object) -> object:
    """Text that is no number stays as it is, for the parameter's own check to refuse."""
    try:
        return Decimal(value) if isinstance(value, str) else value
    except InvalidOperation:
        return value


def _checked(name: str, problem: Problem, parameters: Mapping[str, object]) -> Any:
    settings = paper_parameters(name, parameters)
    require_honoured(name, problem)
    largest = _MOST_GENES // sum(len(job.operations) for job in problem.jobs)
    if isinstance(settings, Evolution) and settings.population > largest:
        cause = f"too large to keep in memory; the limit for this problem is {largest:,}"
        raise InputError(cause, f"{name} parameters, population")
    return settings
