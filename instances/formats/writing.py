"""Save a problem in the format that the file's extension names."""

from pathlib import Path

from ..errors import InputError
from ..files import FilePath, write_text
from ..problem import Problem
from .documents import problem_to_document
from .fjsplib_writing import format_fjsplib, rules_beyond_fjsplib
from .json_text import format_json

PROBLEM_SUFFIXES = (".json", ".fjs")


def write_problem(problem: Problem, path: FilePath, *, drop_rules: bool = False) -> list[str]:
    """Write `.json`, which holds everything, or `.fjs`, which holds a plain flexible job shop.

    A rule that the format cannot hold is an error, unless `drop_rules` allows its loss. The
    result names the rules that were dropped.
    """
    extension = Path(path).suffix.lower()
    if extension == ".json":
        write_text(path, format_json(problem_to_document(problem)))
        return []
    if extension != ".fjs":
        choices = " or ".join(PROBLEM_SUFFIXES)
        raise InputError(f"a problem's file name must end in {choices}", file=str(path))
    lost = rules_beyond_fjsplib(problem)
    if lost and not drop_rules:
        raise InputError(
            f"FJSPLIB cannot hold {', '.join(lost)}; write .json to keep everything, "
            "or use convert --drop-rules to write a different, plainer problem",
            file=str(path),
        )
    write_text(path, format_fjsplib(problem))
    return lost
