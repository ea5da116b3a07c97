"""A problem as one CSV table, and what it would lose on the way."""

from ..errors import shown
from ..files import FilePath
from ..problem import Problem
from ..rules import fields_set
from .cells import quoted
from .columns import OPERATIONS
from .csv_files import write_csv
from .machine_names import listed_parts
from .problem_rows import operation_rows
from .records import Entries, used_columns

# The name comes from the file's, and `uses` is lost with the resources, which are reported.
_NO_LOSS = {
    "name",
    "details",
    "uses",
    "fixed",
    *(column.field for column in OPERATIONS.columns.values()),
}
_NO_LOSS.remove("needs")  # without the resources, nobody would have the skills


def write_problem_csv(problem: Problem, path: FilePath) -> None:
    rows = operation_rows(problem.jobs, calendar=None)
    for row in rows:
        row.pop("needs", None)
        # With no sheet that lists the machines, such a name could be taken for a list of them.
        if (name := row.get("machine", '"'))[0] != '"' and listed_parts(name) != [name]:
            row["machine"] = quoted(name)
    write_operations(path, rows)


def write_operations(path: FilePath, rows: list[Entries]) -> None:
    columns = used_columns(OPERATIONS, rows)
    write_csv(path, [name for name in columns if OPERATIONS.column(name).kind != "amounts"], rows)


def rules_beyond_csv(problem: Problem) -> list[str]:
    """Each field that one table has no place for, with the first part that has it."""
    found = sorted(fields_set(problem, skipping=_NO_LOSS), key=lambda each: bool(each[1]))
    lost = [
        f"{field} ({place})" if place else field
        for field, place in found
        if field != "capacity" or place.startswith("machine")  # a resource's goes with it
    ]
    used = {mode.machine for job in problem.jobs for op in job.operations for mode in op.modes}
    if idle := next((machine for machine in problem.machines if machine.id not in used), None):
        lost.append(f"a machine without work ({shown(idle.id)})")
    return lost
