"""The guide's sheets, typed into workbooks, give the plans that it promises."""

import re
from pathlib import Path

import pytest
from openpyxl import Workbook

import shopwright

GUIDE = (Path(__file__).resolve().parents[2] / "docs" / "planners.md").read_text("utf-8")
EXAMPLES = {part.partition("\n")[0]: part for part in GUIDE.split("\n### ") if "is done at" in part}


def solved(example, folder, **options):
    book = Workbook()
    book.remove(book.active)
    for name, table in re.findall(r"^`(\w+)`:\n\n((?:\|.*\n)+)", example, re.MULTILINE):
        sheet = book.create_sheet(name)
        header, _, *lines = table.splitlines()
        for line in (header, *lines):
            sheet.append([cell.strip() or None for cell in line.split("|")[1:-1]])
    book.save(path := folder / "shop.xlsx")
    return shopwright.solve(path, method="cp", workers=1, **options)


@pytest.mark.filterwarnings("error::shopwright.InputWarning")
@pytest.mark.parametrize("title", EXAMPLES)
def test_all_is_done_when_the_guide_says(title, tmp_path):
    promised = re.search(r"All is done at (\d+)", EXAMPLES[title])[1]
    result = solved(EXAMPLES[title], tmp_path)
    assert (result.status, result.objectives["makespan"]) == ("optimal", int(promised))


@pytest.mark.parametrize(("objective", "steps"), [(None, {"order"}), ("cost", {"turn", "hob"})])
def test_the_objective_decides_between_making_and_buying(objective, steps, tmp_path):
    result = solved(EXAMPLES["Routes, and make or buy"], tmp_path, objective=objective)
    assert {row.operation for row in result.schedule.operations} == {*steps, "pack"}
