"""Production scheduling: checked schedules in seconds, with proven bounds.

Start with `read`, `solve`, `verify` and `write`. Each name is loaded when it is first used.
"""

import ast
import importlib
import typing

if typing.TYPE_CHECKING:
    from shopwright._verbs import verify as verify
    from shopwright._verbs import write as write
    from shopwright.instances.calendar import Calendar as Calendar
    from shopwright.instances.calendar import Shift as Shift
    from shopwright.instances.errors import InputError as InputError
    from shopwright.instances.errors import InputWarning as InputWarning
    from shopwright.instances.errors import SolverError as SolverError
    from shopwright.instances.formats.reading import read as read
    from shopwright.instances.formats.reading import read_schedule as read_schedule
    from shopwright.instances.generators import generate as generate
    from shopwright.instances.graphs import precedence_graph as precedence_graph
    from shopwright.instances.graphs import product_structure as product_structure
    from shopwright.instances.problem import Fixed as Fixed
    from shopwright.instances.problem import Job as Job
    from shopwright.instances.problem import Machine as Machine
    from shopwright.instances.problem import Material as Material
    from shopwright.instances.problem import Mode as Mode
    from shopwright.instances.problem import Operation as Operation
    from shopwright.instances.problem import Problem as Problem
    from shopwright.instances.problem import Resource as Resource
    from shopwright.instances.schedule import Schedule as Schedule
    from shopwright.instances.schedule import ScheduledOperation as ScheduledOperation
    from shopwright.runs.changes import Changes as Changes
    from shopwright.runs.result import Progress as Progress
    from shopwright.runs.result import Result as Result
    from shopwright.solving.custom.custom_models import CpModel as CpModel
    from shopwright.solving.custom.custom_models import MipModel as MipModel
    from shopwright.solving.custom.custom_models import cp_model as cp_model
    from shopwright.solving.custom.custom_models import mip_model as mip_model
    from shopwright.solving.custom.export import export as export
    from shopwright.solving.fronts.pareto import Front as Front
    from shopwright.solving.fronts.pareto import pareto as pareto
    from shopwright.solving.proofs.claims import Judgement as Judgement
    from shopwright.solving.replanning.replan import replan as replan
    from shopwright.solving.solve import solve as solve
    from shopwright.studies.comparison.compare import Comparison as Comparison
    from shopwright.studies.comparison.compare import compare as compare
    from shopwright.studies.reproduction.outcome import Reproduction as Reproduction
    from shopwright.studies.reproduction.reproduce import reproduce as reproduce
    from shopwright.studies.tuning.outcome import Tuning as Tuning
    from shopwright.studies.tuning.tune import tune as tune
    from shopwright.validation.checker import Verification as Verification
    from shopwright.validation.timetable import Violation as Violation

    __version__: str

# Hidden from type checkers, which would otherwise accept any misspelt name.
if not typing.TYPE_CHECKING:
    # The imports above never run, but they are the one list of the names and their modules.
    _MODULE_OF = {
        alias.name: node.module
        for node in ast.walk(ast.parse(__spec__.loader.get_source(__name__)))
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }
    __all__ = sorted(_MODULE_OF)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version(__name__)
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(_MODULE_OF[name]), name)
        return globals()[name]
