"""A problem as one CSV table, and what it would lose on the way."""

from dataclasses import replace

from ..errors import shown
from ..files import FilePath
from ..problem import Problem
from ..rules import fields_set
from .columns import OPERATIONS
from .csv_files import write_csv
from .problem_rows import problem_rows
from .records import Entries, used_columns

# The name comes from the file's, and `uses` is lost with the resources, which are reported.
_NO_LOSS = {"name", "uses", "fixed", *(column.field for column in OPERATIONS.columns.values())}


def write_problem_csv(problem: Problem, path: FilePath) -> None:
    write_operations(path, problem_rows(replace(problem, calendar=None))["operations"])


def write_operations(path: FilePath, rows: list[Entries]) -> None:
    columns = [name for name in used_columns(OPERATIONS, rows) if name in OPERATIONS.columns]
    write_csv(path, columns, rows)


def rules_beyond_csv(problem: Problem) -> list[str]:
    """Each field that one table has no place for, with the first part that has it."""
    found = sorted(fields_set(problem, skipping=_NO_LOSS), key=lambda each: bool(each[1]))
    lost = [f"{field} ({place})" if place else field for field, place in found]
    used = {mode.machine for job in problem.jobs for op in job.operations for mode in op.modes}
    if idle := next((machine for machine in problem.machines if machine.id not in used), None):
        lost.append(f"a machine without work ({shown(idle.id)})")
    return lost
