"""Production scheduling: checked schedules in seconds, with proven bounds.

Start with `read`, `solve`, `verify` and `write`. Each name is loaded when it is first used.
"""

import importlib
import typing

if typing.TYPE_CHECKING:
    from shopwright._verbs import cp_model, export, mip_model, pareto, replan, solve, verify, write
    from shopwright.instances.calendar import Calendar
    from shopwright.instances.errors import InputError, SolverError
    from shopwright.instances.formats.reading import read, read_schedule
    from shopwright.instances.generators import generate
    from shopwright.instances.graphs import precedence_graph, product_structure
    from shopwright.instances.problem import Fixed, Job, Machine, Mode, Operation, Problem, Resource
    from shopwright.instances.schedule import Schedule, ScheduledOperation
    from shopwright.instances.tables.notes import InputWarning
    from shopwright.runs.changes import Changes
    from shopwright.runs.result import Progress, Result
    from shopwright.solving.custom.custom_models import CpModel, MipModel
    from shopwright.solving.fronts.pareto import Front
    from shopwright.solving.proofs.claims import Judgement
    from shopwright.studies.comparison.compare import Comparison, compare
    from shopwright.studies.reproduction.outcome import Reproduction
    from shopwright.studies.reproduction.reproduce import reproduce
    from shopwright.studies.tuning.outcome import Tuning
    from shopwright.studies.tuning.tune import tune
    from shopwright.validation.checker import Verification
    from shopwright.validation.timetable import Violation

    __version__: str

__all__ = [
    "Calendar",
    "Changes",
    "Comparison",
    "CpModel",
    "Fixed",
    "Front",
    "InputError",
    "InputWarning",
    "Job",
    "Judgement",
    "Machine",
    "MipModel",
    "Mode",
    "Operation",
    "Problem",
    "Progress",
    "Reproduction",
    "Resource",
    "Result",
    "Schedule",
    "ScheduledOperation",
    "SolverError",
    "Tuning",
    "Verification",
    "Violation",
    "compare",
    "cp_model",
    "export",
    "generate",
    "mip_model",
    "pareto",
    "precedence_graph",
    "product_structure",
    "read",
    "read_schedule",
    "replan",
    "reproduce",
    "solve",
    "tune",
    "verify",
    "write",
]

_NAMES_BY_MODULE = {
    "_verbs": ("cp_model", "export", "mip_model", "pareto", "replan", "solve", "verify", "write"),
    "solving.proofs.claims": ("Judgement",),
    "solving.custom.custom_models": ("CpModel", "MipModel"),
    "solving.fronts.pareto": ("Front",),
    "instances.calendar": ("Calendar",),
    "instances.errors": ("InputError", "SolverError"),
    "instances.formats.reading": ("read", "read_schedule"),
    "instances.generators": ("generate",),
    "instances.graphs": ("precedence_graph", "product_structure"),
    "instances.problem": ("Fixed", "Job", "Machine", "Mode", "Operation", "Problem", "Resource"),
    "instances.schedule": ("Schedule", "ScheduledOperation"),
    "instances.tables.notes": ("InputWarning",),
    "studies.comparison.compare": ("Comparison", "compare"),
    "studies.tuning.outcome": ("Tuning",),
    "studies.tuning.tune": ("tune",),
    "studies.reproduction.outcome": ("Reproduction",),
    "studies.reproduction.reproduce": ("reproduce",),
    "runs.changes": ("Changes",),
    "validation.checker": ("Verification",),
    "runs.result": ("Progress", "Result"),
    "validation.timetable": ("Violation",),
}


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


# Hidden from type checkers, which would otherwise accept any misspelt name.
if not typing.TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version(__name__)
        for module, names in _NAMES_BY_MODULE.items():
            if name in names:
                globals()[name] = getattr(importlib.import_module(f"{__name__}.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
