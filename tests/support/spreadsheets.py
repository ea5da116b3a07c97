"""Spreadsheet files for tests, made without the product's writer."""

import warnings
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest

from shopwright import InputError, InputWarning, read

HEADER = ["job", "operation", "machine", "time"]
ONE_ROW = [HEADER, ["shaft", "turn", "lathe", 4]]
CALENDAR = [
    ["setting", "value"],
    ["start", "2027-03-01"],  # a Monday
    *([day, "08:00-16:00"] for day in ("mon", "tue", "wed", "thu", "fri")),
]


def save_workbook(path, change=None, **sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(workbook)
    workbook.save(path)
    return path


def edit_part(path, part, old, new):
    """Change a workbook's XML, for what only another program would write."""
    with ZipFile(BytesIO(path.read_bytes())) as source, ZipFile(path, "w", ZIP_DEFLATED) as target:
        assert old in source.read(part).decode()
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, content.decode().replace(old, new) if name == part else content)
    return path


def read_with_notes(path, reader=read, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        thing = reader(path, **options)
    return thing, [str(note.message).removeprefix(f"{path}: ") for note in caught]


def refusal_of(path, reader=read, **options):
    with pytest.raises(InputError) as caught:
        reader(path, **options)
    assert caught.value.file == str(path)
    return str(caught.value).removeprefix(f"{path}: ")


def save_text(folder, text, name="a.csv", encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


def lengths(problem):
    """How long each operation takes on each machine."""
    return {
        f"{job.id}/{operation.id}": {
            mode.machine: mode.setup + job.quantity * mode.time for mode in operation.modes
        }
        for job in problem.jobs
        for operation in job.operations
    }
