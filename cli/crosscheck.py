"""`shopwright crosscheck`."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from ..instances.errors import InputError, located
from . import options
from .console import ExitCode, print_json, remark, say, table
from .signals import uninterrupted

if TYPE_CHECKING:
    from ..studies.crosscheck.findings import Findings

_NEWS_EVERY = 10.0  # seconds

Problems = Annotated[int, Option("--problems", metavar="N", help="How many problems to check.")]
Seed = Annotated[
    int, Option("--seed", metavar="N", help="The first problem's seed; the others count up.")
]
Processes = Annotated[
    int | None, Option("--processes", metavar="N", help="Processes to use; all cores unless given.")
]
Folder = Annotated[
    Path,
    Option("--out", metavar="DIR", readable=False, help="Where to save a problem that disagrees."),
]


def command(
    problems: Problems = 200,
    seed: Seed = 0,
    processes: Processes = None,
    out: Folder = Path(),
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Hold every method and the checker against brute force.

    The problems are tiny and seeded, and mix all rules and objectives. Exits with 1 on any
    disagreement.
    """
    from ..instances.numbers import count
    from ..solving.running import LARGEST_SEED, make_limits
    from ..studies.crosscheck.saving import require_folder

    with located("--processes"):
        workers = None if processes is None else count(processes)
    limits = make_limits(workers=workers, seed=seed)
    with located("--problems"):
        seeds = range(seed, seed + count(problems))
        if seeds[-1] > LARGEST_SEED:
            raise InputError(f"the last seed would be above {LARGEST_SEED}")
    require_folder(out)
    total = _examine(seeds, limits.workers, out, (lambda _: None) if quiet else remark)
    with uninterrupted():
        if as_json:
            print_json(_document(total, seeds, out))
        else:
            say("\n".join(_summary(total, seeds, out)))
    if total.disagreements:
        raise Exit(ExitCode.NO)
    raise Exit(ExitCode.YES if total.problems == problems else ExitCode.NO_ANSWER)


def _examine(seeds: range, workers: int, out: Path, tell: Callable[[str], None]) -> Findings:
    """Ctrl-C ends it early, with what has been found."""
    from ..studies.crosscheck.findings import Findings
    from ..studies.crosscheck.processes import examine_all
    from ..studies.crosscheck.saving import save

    def on_compiling() -> None:
        tell("compiling the searches with bounds checks, on the first run only ...")

    total, told_at = Findings(), time.monotonic()
    with suppress(KeyboardInterrupt), closing(examine_all(seeds, workers, on_compiling)) as results:
        for findings in results:
            with uninterrupted():
                total.add(findings)
                if findings.disagreements:
                    save(out, findings.disagreements)
            if total.problems == 1 or time.monotonic() - told_at >= _NEWS_EVERY:
                told_at, found = time.monotonic(), len(total.disagreements)
                tell(f"{total.problems} of {len(seeds)} problems, disagreements: {found}")
    total.disagreements.sort(key=lambda disagreement: disagreement.seed)
    return total


def _document(total: Findings, seeds: range, out: Path) -> dict[str, object]:
    from ..studies.crosscheck.saving import problem_file

    return {
        "seed": seeds.start,
        "problems": total.problems,
        "infeasible": total.infeasible,
        "skipped": total.skipped,
        "interrupted": total.problems < len(seeds),
        "methods": {
            name: {"runs": runs, "optima": total.optima[name]} for name, runs in _runs(total)
        },
        "checker": {
            "schedules": total.altered,
            "broken": total.broken,
            "caught": dict(sorted(total.caught.items())),
        },
        "disagreements": [
            {"seed": seed, "source": source, "message": text, "file": str(problem_file(out, seed))}
            for seed, source, text, _ in total.disagreements
        ],
    }


def _summary(total: Findings, seeds: range, out: Path) -> Iterator[str]:
    from ..studies.crosscheck.saving import problem_file

    if total.problems < len(seeds):
        yield f"Interrupted after {total.problems} of {len(seeds)} problems."
    yield f"Problems: {total.problems} from seed {seeds.start}, {total.infeasible} infeasible"
    if total.skipped:
        yield f"Skipped: {total.skipped} of them, which are too hard for brute force"
    rows = [(name, str(runs), str(total.optima[name])) for name, runs in _runs(total)]
    yield from table([("method", "runs", "equal to brute force"), *rows], indent="  ")
    yield f"Checker: {total.altered} altered schedules, {total.broken} of them broken"
    yield f"Disagreements: {len(total.disagreements) or 'none'}"
    for seed, source, message, _ in total.disagreements:
        yield f"  {problem_file(out, seed)}: {source}: {message}"


def _runs(total: Findings) -> list[tuple[str, int]]:
    """In the order of the table of methods, whichever problem came back first."""
    from ..solving.methods import METHODS

    return [(name, total.runs[name]) for name in METHODS if total.runs[name]]
