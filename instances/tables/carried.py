"""The user's other columns, such as the customer: from the tables to the plan's lists."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date, datetime, time

from ..dates import iso_text
from ..limits import NAME_LENGTH
from ..problem import Job, Operation, Problem
from .cells import name_cell
from .columns import plain_header
from .drafts import Draft
from .sheets import Cell, Fault
from .table import Row, Table

MOST_CARRIED = 30  # columns of one table


def carried_columns(table: Table) -> dict[int, str]:
    """Those that no field took, the product, and those whose words were translated."""
    if not table.header or table.layout.name not in ("operations", "orders", "routings"):
        return {}
    headings = table.header.free()
    for field, match in table.matches.items():
        if match.words or (field == "product" and table.layout.name == "orders"):
            headings[match.index_] = match.heading
    kept = {h[:100]: index for index, h in sorted(headings.items())[::-1] if h[0] != "#"}
    return dict(sorted((index, heading) for heading, index in kept.items())[:MOST_CARRIED])


class Carrier:
    """A column of the steps' table belongs to the job if no job has two values in it."""

    def __init__(self, *tables: Table) -> None:
        self._of_jobs = {table: carried_columns(table) for table in tables}
        self._steps = tables[0]
        self._of_steps: dict[int, str] = {}

    def carries(self, table: Table) -> bool:
        return bool(self._of_jobs[table])

    def sort_columns(self, jobs: Collection[Draft] | None) -> None:
        """Without `jobs`, the table has routings."""
        columns = self._of_jobs[self._steps]
        for index in list(columns):
            if jobs is None or not all(self._agrees(job, index) for job in jobs):
                self._of_steps[index] = columns.pop(index)

    def _agrees(self, job: Draft, index: int) -> bool:
        cells = [_cell(row, index) for row in job.rows if row.table is self._steps]
        return all(cell == cells[0] for cell in cells) or all(c is None for c in cells[1:])

    def of_job(self, job: Draft) -> dict[str, str]:
        details: dict[str, str] = {}
        for table, columns in self._of_jobs.items():
            details |= _details([row for row in job.rows if row.table is table], columns)
        return details

    def of_step(self, step: Draft) -> dict[str, str]:
        return _details(step.rows, self._of_steps)


def _cell(row: Row, index: int) -> Cell | None:
    return row.table.sheet.rows[row.number].get(index)


def _details(rows: Collection[Row], columns: Mapping[int, str]) -> dict[str, str]:
    details = {}
    for index, heading in columns.items():
        cells = dict.fromkeys(_cell(row, index) for row in rows)
        texts = [_text(cell) for cell in cells if cell is not None and not isinstance(cell, Fault)]
        if texts:
            details[heading] = "; ".join(texts)[: NAME_LENGTH.most]
    return details


def _text(cell: Cell) -> str:
    if isinstance(cell, datetime) and cell.time() == time():
        cell = cell.date()
    return iso_text(cell) if isinstance(cell, date) else str(cell)


class DetailColumns:
    """The columns that a list of the plan gains. None takes a name that the list has itself."""

    def __init__(self, problem: Problem | None, taken: Iterable[str]) -> None:
        jobs, names = problem.jobs if problem else (), set(map(plain_header, taken))
        self._jobs = {job.id: job for job in jobs}
        self._steps = {(job.id, op.id): op for job in jobs for op in job.operations if op.details}
        self._of_jobs = _headings(jobs, names, "job")
        self._of_steps = _headings(self._steps.values(), names, "step")
        self.headings = [*self._of_jobs.values(), *self._of_steps.values()]

    def cells(self, job: str, operation: str = "") -> dict[str, str | None]:
        owners = (self._jobs.get(job), self._steps.get((job, operation)))
        return {
            heading: name_cell(owner.details[name]) if owner and name in owner.details else None
            for owner, headings in zip(owners, (self._of_jobs, self._of_steps), strict=True)
            for name, heading in headings.items()
        }


def _headings(owners: Iterable[Job | Operation], taken: set[str], kind: str) -> dict[str, str]:
    headings = {}
    for name in dict.fromkeys(name for owner in owners for name in owner.details):
        heading = name_cell(name)
        while plain_header(heading) in taken:
            heading = f"{kind}'s {heading}"
        taken.add(plain_header(heading))
        headings[name] = heading
    return headings
