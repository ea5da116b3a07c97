"""Hand a solve's result to the user: the summary or the document, the files, and the exit code."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from ..instances.errors import InputError
from ..instances.formats.reading import load_schedule
from ..instances.problem import Problem
from ..instances.schedule import Schedule
from ..instances.tables.choices import Choices
from ..reports.formats import CHART_SUFFIXES, RESULT_SUFFIXES
from ..reports.writing import write
from ..runs.result import Result
from .console import ExitCode, remark
from .outputs import hand_over, require_outputs
from .summary import result_lines

_EXIT_CODES = {
    "optimal": ExitCode.YES,
    "feasible": ExitCode.YES,
    "infeasible": ExitCode.NO,
    "unknown": ExitCode.NO_ANSWER,
}


class Delivery:
    """Made before the solve, so that a file that cannot be written is found at once."""

    def __init__(self, source: str, out: list[Path] | None, convergence: Path | None) -> None:

        self._files, self._charts = out or [], [convergence] if convergence else []
        require_outputs(self._files, RESULT_SUFFIXES, source)
        require_outputs(self._charts, CHART_SUFFIXES, source)
        if convergence and convergence.resolve() in (path.resolve() for path in self._files):
            raise InputError("--out and --convergence name the same file", file=str(convergence))

    def spare(self, schedule: str) -> None:
        """Do not replace this schedule's file, if it is among the outputs."""
        for path in [path for path in self._files if path.resolve() == Path(schedule).resolve()]:
            self._files.remove(path)
            remark(f"Did not write {path}: there is no new schedule to replace it with")

    def hand_over(self, result: Result, as_json: bool, quiet: bool) -> ExitCode:

        writers = dict.fromkeys(self._files, partial(write, result))
        writers |= dict.fromkeys(self._charts, partial(write, result, convergence=True))
        hand_over(result, result_lines, writers, as_json, quiet, result.schedule is not None)
        return _EXIT_CODES[result.status]


def schedule_file(
    source: str, problem: Problem, tables: Mapping[str, Any], follow_dates: bool = False
) -> Schedule:
    return load_schedule(source, problem, follow_dates, Choices(**tables))


@contextmanager
def naming_file(argument: str, file: str | None) -> Iterator[None]:
    """A fault in the schedule that an argument gave is told with its file's name."""
    try:
        yield
    except InputError as error:
        if file is not None and error.place.partition(",")[0] == argument and not error.file:
            raise error.within(file=file) from None
        raise
