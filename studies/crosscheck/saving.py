"""Keep a problem on which there was a disagreement, with the evidence beside it."""

from collections.abc import Sequence
from pathlib import Path

from ...instances.errors import InputError
from ...instances.files import require_writable, write_text
from ...instances.formats.json_text import format_json
from ...instances.formats.writing import write_problem
from .findings import Disagreement
from .tiny import crosschecked_problem


def require_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be made a folder: {error.strerror}", file=str(folder)) from None
    require_writable(problem_file(folder, 0))


def problem_file(folder: Path, seed: int) -> Path:
    return folder / f"tiny-{seed}.json"


def save(folder: Path, disagreements: Sequence[Disagreement]) -> None:
    """The disagreements are all about one problem."""
    seed = disagreements[0].seed
    path = problem_file(folder, seed)
    write_problem(crosschecked_problem(seed), path)
    evidence = {"disagreements": [disagreement._asdict() for disagreement in disagreements]}
    write_text(path.with_suffix(".evidence.json"), format_json(evidence))
