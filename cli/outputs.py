"""The files that a command is asked to write: checked before its work, saved after it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from ..instances.errors import InputError
from ..instances.files import files_set_aside, require_writable, spare_input
from ..reports.formats import CHART_SUFFIXES, suffix_among
from .console import Documented, print_json, remark, say
from .failures import report_failure
from .signals import uninterrupted

Outcome = TypeVar("Outcome", bound=Documented)


def require_outputs(paths: Sequence[Path], suffixes: Collection[str], problem: str) -> None:
    """Refuse now what could not be saved after a long run, or would destroy the problem's file."""
    for path in paths:
        suffix_among(path, suffixes)
        require_writable(path)
    spare_input(problem, "problem", paths)


def hand_over(
    outcome: Outcome,
    lines: Callable[[Outcome], Iterable[str]],
    writers: Mapping[Path, Callable[[Path], None]],
    as_json: bool,
    quiet: bool,
    found: bool = True,
) -> None:
    """Print the outcome, and write each file that can be written. Ctrl-C does not cut it short.

    If no schedule was `found` there is still a document that says why, but no chart or page.
    """
    tell = (lambda _: None) if as_json and quiet else remark if as_json else say
    failures = []
    with uninterrupted():
        if as_json:
            print_json(outcome.to_dict())
        elif text := "\n".join(lines(outcome)):
            say(text)
        # Data comes first: charts are slower, and can be drawn again from it.
        for path in sorted(writers, key=_is_picture):
            if _is_picture(path) and not found:
                tell(f"Did not write {path}: there is no schedule to draw")
                continue
            try:
                save(path, writers[path], tell)
            except InputError as error:
                failures.append(error)
    for failure in failures[:-1]:
        report_failure(failure)
    if failures:
        raise failures[-1]


def save(path: Path, writer: Callable[[Path], object], tell: Callable[[str], None] = say) -> None:
    """A file that went beside its place has been told of already."""
    with files_set_aside() as aside:
        writer(path)
    tell(f"Wrote {aside.get(path, path)}")


def _is_picture(path: Path) -> bool:
    return path.suffix.lower() in (*CHART_SUFFIXES, ".html")
