"""The files that a command is asked to write: checked before its work, saved after it."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ..instances.errors import InputError
from ..instances.files import require_writable, spare_input
from ..reports.formats import CHART_SUFFIXES, suffix_among
from .console import remark, say
from .failures import report_failure
from .signals import uninterrupted


def require_outputs(paths: Sequence[Path], suffixes: Collection[str], problem: str) -> None:
    """Refuse now what could not be saved after a long run, or would destroy the problem's file."""
    for path in paths:
        suffix_among(path, suffixes)
        require_writable(path)
    spare_input(problem, "problem", paths)


class Saver:
    """Writes each file that it can, so that one failure loses no other."""

    def __init__(self, tell: Callable[[str], None]) -> None:
        self._tell = tell
        self.failures: list[InputError] = []

    def save(self, paths: Iterable[Path], write: Callable[[Path], None]) -> None:
        # Data comes first: charts are slower, and can be drawn again from it.
        for path in sorted(dict.fromkeys(paths), key=_is_picture):
            try:
                write(path)
            except InputError as error:
                self.failures.append(error)
            else:
                self._tell(f"Wrote {path}")

    def save_found(self, paths: Iterable[Path], write: Callable[[Path], None], found: bool) -> None:
        """Without a schedule there is still a document that says why, but no chart or page."""
        skipped = [path for path in paths if _is_picture(path) and not found]
        self.save([path for path in paths if path not in skipped], write)
        for path in skipped:
            self._tell(f"Did not write {path}: there is no schedule to draw")


def _is_picture(path: Path) -> bool:
    return path.suffix.lower() in (*CHART_SUFFIXES, ".html")


@contextmanager
def saving(as_json: bool, quiet: bool) -> Iterator[Saver]:
    """The block in which a command hands over its result. Ctrl-C does not cut it short."""
    saver = Saver((lambda _: None) if as_json and quiet else remark if as_json else say)
    with uninterrupted():
        yield saver
    if saver.failures:
        *earlier, last = saver.failures
        for failure in earlier:
            report_failure(failure)
        raise last
