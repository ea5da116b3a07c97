"""Problems by methods by seeds: the runs, their gaps, and the files that report them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from ...instances.errors import InputError, located, shown, unknown
from ...instances.extras import require_extra
from ...instances.files import FilePath, write_text
from ...instances.formats.documents import to_plain
from ...instances.numbers import amount, count
from ...instances.schedule import Schedule
from ...reports.wording import counted
from ...solving.running import require_parameters
from ..running.records import Record
from ..running.runner import PAGE, make_folder, run_tasks
from ..running.tasks import Task
from ..tables import Table, plain_table, to_csv, write_table
from . import tables
from .entries import Entry, Source, read_entrants, read_entries
from .known_values import Known, read_known_values, rows_for
from .significance import PairedTest, paired_tests
from .standings import Standing

_MOST_RUNS = 10**6
_SUFFIXES = (".csv", ".md", ".tex")
_FILES = (PAGE, "runs.csv", *(stem + end for stem in ("summary", "tests") for end in _SUFFIXES))


@dataclass(frozen=True, repr=False)
class Comparison:
    """The outcome of `compare`. `rows`, `summary` and `tests` each suit `pandas.DataFrame`."""

    folder: Path
    notes: tuple[str, ...]
    _standings: Sequence[Standing] = field(compare=False)
    _tests: Sequence[PairedTest] = field(compare=False)

    @property
    def rows(self) -> list[dict[str, Any]]:
        """A row for each run."""
        return tables.run_rows(self._standings)

    @property
    def summary(self) -> list[dict[str, Any]]:
        """A row for each problem and method."""
        return list(to_plain(tables.summary_rows(self._standings)))

    @property
    def tests(self) -> list[dict[str, Any]]:
        """A row for each two methods."""
        return [test._asdict() for test in self._tests]

    @property
    def reused(self) -> int:
        """How many of the runs were in the folder already."""
        return sum(record.reused for at in self._standings for record in at.records)

    def schedule(self, problem: str, method: str, seed: int = 0) -> Schedule | None:
        """One run's checked schedule, or None if it has none."""
        runs = {standing.name: standing.runs for standing in self._standings}
        if problem not in runs:
            raise unknown("problem", problem, runs)
        if method not in runs[problem]:
            raise unknown("method", method, runs[problem])
        records = runs[problem][method]
        if seed not in range(len(records)):
            raise InputError(f"expected 0 to {len(records) - 1}, found {shown(seed)}", "seed")
        return records[int(seed)].schedule()

    def to_dict(self) -> dict[str, Any]:
        """What `shopwright compare --json` prints."""
        parts = {"runs": self.rows, "summary": self.summary, "tests": self.tests}
        return {**parts, "notes": list(self.notes), "reused": self.reused}

    def __repr__(self) -> str:
        methods = counted(len(self._standings[0].runs), "method")
        return f"<Comparison of {methods} on {counted(len(self._standings), 'problem')}>"


def results_table(comparison: Comparison) -> Table:
    return tables.summary_table(comparison._standings)


def compare(
    problems: Source | Iterable[Source],
    *,
    method: str | Sequence[str] = "hybrid,cp,memetic",
    seeds: int = 5,
    objective: str | Sequence[str] | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    workers: int = 1,
    parameters: Mapping[str, object] | None = None,
    bounds: FilePath | None = None,
    target: float = 1,
    layout: str | None = None,
    number: int | None = None,
    columns: Mapping[str, str] | None = None,
    settings: Mapping[str, object] | None = None,
    encoding: str | None = None,
    cluster: str | None = None,
    processes: int | None = None,
    out: FilePath = "study",
    progress_bar: bool = False,
) -> Comparison:
    """Run every method on every problem with every seed, and write the tables and the page.

    Runs that `out` holds already are not made again, so after Ctrl-C the same call resumes.

    Args:
        problems: Problems, paths or bundled names.
        method: Such as "cp,moga,moga+cp", where "+cp" seeds a genetic algorithm from CP-SAT.
        seeds: Each method runs with the seeds from 0 to one below this.
        objective: Objectives in priority order, in place of each problem's.
        time_limit: Seconds for each run, as in `solve`.
        iterations: The amount of work for each run, as in `solve`.
        workers: Cores for each run.
        parameters: For each paper's method that has them, or for one, as "moga.population".
        bounds: A CSV file of best known values.
        target: A run is at the target within this many percent of the best value.
        layout: The files' layout, as in `read`.
        number: Which problem of each file, as in `read`.
        columns: The tables' headings, as in `read`.
        settings: The tables' settings, as in `read`.
        encoding: The text files' encoding, as in `read`.
        cluster: A Dask scheduler's address. Without one, this computer makes the runs.
        processes: The most runs at a time; as many as there are cores for unless given.
        out: The folder for the runs, the tables and the page.
        progress_bar: Show a bar on standard error.

    Raises:
        InputError: A problem, an argument or the cluster is wrong.
        SolverError: One run's proof contradicts another's checked schedule.
    """
    require_extra("studies", "distributed", "scipy", "statsmodels")
    with located("seeds"):
        seeds = count(seeds)
    with located("target"):
        tolerance = Fraction(amount(target), 100)
    require_parameters(parameters)
    entrants = read_entrants(method, parameters or {})
    how = {"columns": columns, "settings": settings, "encoding": encoding}
    entries = read_entries(problems, objective, layout=layout, number=number, **how)
    if seeds * len(entries) * len(entrants) > _MOST_RUNS:
        raise InputError(f"a comparison may have at most {_MOST_RUNS:,} runs", "seeds")
    known, notes = _known_values(entries, bounds)
    # Seed by seed, so that a slow spell hits all methods alike and the time left is soon known.
    tasks = [
        Task(
            entry.problem,
            seed=seed,
            time_limit=time_limit,
            iterations=iterations,
            workers=workers,
            label=entry.name,
            **entrant._asdict(),
        )
        for seed in range(seeds)
        for entry in entries
        for entrant in entrants
    ]
    folder = _output_folder(out, [bounds, *(entry.path for entry in entries)])
    records = run_tasks(tasks, folder, cluster=cluster, processes=processes, progress=progress_bar)

    runs: dict[str, dict[str, list[Record]]] = {entry.name: {} for entry in entries}
    for record in records:
        runs[record.task.label].setdefault(record.task.method_name, []).append(record)
    standings = [Standing(at, runs[at.name], known.get(at.name), tolerance) for at in entries]
    notes += [note for at in standings for note in (*at.notes(), *_mishaps(at))]
    comparison = Comparison(folder, tuple(notes), standings, paired_tests(standings))
    _write_files(comparison)
    return comparison


def _known_values(
    entries: Sequence[Entry], bounds: FilePath | None
) -> tuple[dict[str, Known], list[str]]:
    """Each problem's row, and a note on each that has none."""
    if bounds is None:
        return {}, []
    path = Path(bounds)
    table, known, notes = read_known_values(path), {}, []
    for entry in entries:
        rows = rows_for(entry, table)
        if len(rows) == 1:
            known[entry.name] = rows[0]
        elif rows:
            lines = ", ".join(str(row.line) for row in rows)
            notes.append(f"{entry.name}: lines {lines} of {path.name} all fit, so none is used.")
        else:
            notes.append(f"{entry.name}: {path.name} has no {entry.problem.objective[0]} for it.")
    return known, notes


def _output_folder(out: FilePath, inputs: Iterable[FilePath | None]) -> Path:
    """Refuse now what could not be saved after a long study, or would destroy one of its inputs."""
    folder, kept = make_folder(out, *_FILES), {Path(path).resolve() for path in inputs if path}
    for name in _FILES:
        if (folder / name).resolve() in kept:
            cause = "the study would write over this file; give it another folder"
            raise InputError(cause, file=str(folder / name))
    return folder


def _mishaps(standing: Standing) -> Iterator[str]:
    mishaps = Counter(
        (record.task.method_name, record.status, record.message)
        for record in standing.records
        if record.status in ("refused", "failed")
    )
    for (method, status, message), times in mishaps.items():
        what = "refused" if status == "refused" else f"failed in {counted(times, 'run')}"
        yield f"{standing.name}: {method} {what}: {message}"


def _write_files(comparison: Comparison) -> None:
    from .page import write_comparison_page

    folder, tests = comparison.folder, comparison._tests
    write_text(folder / "runs.csv", to_csv(plain_table(comparison.rows)))
    write_table(results_table(comparison), folder / "summary", plain_table(comparison.summary))
    write_table(tables.tests_table(tests), folder / "tests", Table(PairedTest._fields, tests))
    write_comparison_page(folder / PAGE, comparison._standings, tests, comparison.notes)
