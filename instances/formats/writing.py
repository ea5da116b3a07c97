"""Save a problem in the format that the file's extension names."""

from pathlib import Path

from ..errors import InputError
from ..files import FilePath, write_text
from ..memory import collector_paused
from ..problem import Problem
from ..tables.single_table import rules_beyond_csv, write_problem_csv
from .documents import problem_to_document
from .fjsplib_writing import format_fjsplib, rules_beyond_fjsplib
from .json_text import format_json

PROBLEM_SUFFIXES = (".json", ".xlsx", ".csv", ".fjs")


@collector_paused()
def write_problem(problem: Problem, path: FilePath, *, drop_rules: bool = False) -> list[str]:
    """`.json` and `.xlsx` hold everything, `.csv` the jobs, and `.fjs` a plain flexible job shop.

    A rule that the format cannot hold is an error, unless `drop_rules` allows its loss. The
    result names the rules that were dropped.
    """
    extension, lost = Path(path).suffix.lower(), []
    if extension == ".json":
        write_text(path, format_json(problem_to_document(problem)))
    elif extension == ".xlsx":
        from ..tables.problem_writing import write_problem_workbook  # slow to import

        write_problem_workbook(problem, path)
    elif extension == ".csv":
        lost = _droppable(rules_beyond_csv(problem), "one CSV table", path, drop_rules)
        write_problem_csv(problem, path)
    elif extension == ".fjs":
        lost = _droppable(rules_beyond_fjsplib(problem), "FJSPLIB", path, drop_rules)
        write_text(path, format_fjsplib(problem))
    else:
        choices = ", ".join(PROBLEM_SUFFIXES)
        raise InputError(f"a problem's file name must end in one of {choices}", file=str(path))
    return lost


def _droppable(lost: list[str], holder: str, path: FilePath, drop_rules: bool) -> list[str]:
    if lost and not drop_rules:
        raise InputError(
            f"{holder} cannot hold {', '.join(lost)}; write .json or .xlsx to keep everything, "
            "or use convert --drop-rules to write a different, plainer problem",
            file=str(path),
        )
    return lost
