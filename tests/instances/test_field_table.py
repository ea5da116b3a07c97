from dataclasses import fields

import pytest

from shopwright import Machine, Material, Problem, Resource, Shift
from shopwright.instances.field_table import FIELDS
from shopwright.instances.tables.columns import (
    CALENDAR_SETTINGS,
    OPERATIONS,
    PERIODS,
    PROBLEM_LAYOUTS,
    PROBLEM_SETTINGS,
    SCHEDULE,
)


@pytest.mark.parametrize("record", FIELDS, ids=lambda record: record.__name__)
def test_the_table_has_a_row_for_each_field(record):
    assert set(FIELDS[record]) == {field.name for field in fields(record)}


def test_every_field_has_a_place_in_a_workbook():
    columns = [*PROBLEM_SETTINGS.values(), *CALENDAR_SETTINGS.values()]
    for layout in (*PROBLEM_LAYOUTS, SCHEDULE):
        columns += [*layout.columns.values(), *layout.prefixes.values()]
    placed = {(column.record, column.field) for column in columns}
    placed |= {(owner, name) for owner in (Machine, Resource, Shift, Material) for name in PERIODS}
    others = {name for record in FIELDS for name in FIELDS[record] if (record, name) not in placed}
    assert others == {
        *("machines", "resources", "jobs", "operations", "modes", "fixed", "calendar"),
        *("changeovers", "transport", "hours", "holidays", "shifts", "objectives", "materials"),
    }


def test_no_field_hides_behind_a_column_of_the_csv_table():
    """What a CSV file would lose is found by the fields' names."""
    held = {column.field for column in OPERATIONS.columns.values()} - {"id"}
    assert not held & {name for record in (Problem, Machine, Resource) for name in FIELDS[record]}
