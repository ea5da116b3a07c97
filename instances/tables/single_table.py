"""A problem as one CSV table, and what it would lose on the way."""

from collections.abc import Sequence
from dataclasses import fields, replace

from ..errors import shown
from ..files import FilePath
from ..problem import Machine, Problem
from .columns import OPERATIONS, USES
from .csv_files import write_csv
from .problem_rows import Entries, problem_rows, used_columns

# The name comes from the file's, and the machines from the rows.
_HELD = ("name", "jobs", "machines", "id")


def write_problem_csv(problem: Problem, path: FilePath) -> None:
    rows = problem_rows(replace(problem, calendar=None))
    columns = used_columns(OPERATIONS, rows["operations"])
    write_rows(path, [name for name in columns if not name.startswith(USES)], rows["operations"])


def write_rows(path: FilePath, columns: Sequence[str], rows: Sequence[Entries]) -> None:
    write_csv(path, [columns, *([row.get(name) for name in columns] for row in rows)])


def rules_beyond_csv(problem: Problem) -> list[str]:
    """Each field that one table has no place for, with the first machine that has it."""
    lost = _stated(problem)
    for name in (field.name for field in fields(Machine)):
        if machine := next((each for each in problem.machines if name in _stated(each)), None):
            lost.append(f"{name} (machine {shown(machine.id)})")
    used = {mode.machine for job in problem.jobs for op in job.operations for mode in op.modes}
    if idle := next((machine for machine in problem.machines if machine.id not in used), None):
        lost.append(f"a machine without work ({shown(idle.id)})")
    return lost


def _stated(record: Problem | Machine) -> list[str]:
    return [
        field.name
        for field in fields(record)
        if field.name not in _HELD and getattr(record, field.name) != field.default
    ]
