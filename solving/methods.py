"""The methods by name. Each is imported only when it is used, because solvers load slowly."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

# The command line's help lists the names, and must not wait for anything else to load.
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..runs.run import Run

PAPER_METHODS = ("moga", "moon-kim-gen", "mhga", "gast", "ahga", "ga", "sap", "ddp", "ga-ddp")

_OWN_METHODS = {
    "hybrid": (".hybrid.default", "solve_hybrid"),
    "cp": ("..models.cp.solving", "solve_cp"),
    "mip": ("..models.mip.solving", "solve_mip"),
    "memetic": ("..heuristics.memetic.search", "solve_memetic"),
}

METHODS = (*_OWN_METHODS, *PAPER_METHODS)
GENETIC_METHODS = ("memetic", "moga", "moon-kim-gen", "mhga", "gast", "ahga", "ga", "ga-ddp")


def load_method(name: str) -> Callable[[Run], None]:
    module, function = _OWN_METHODS[name]
    method: Callable[[Run], None] = getattr(import_module(module, __package__), function)
    return method
