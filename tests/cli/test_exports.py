"""Another program's files, through the command; and results that cannot take their place."""

import json
import os

import pytest

from shopwright import InputError, InputWarning, read, read_schedule, solve, verify, write
from shopwright.cli.outputs import save
from tests.support.commands import refusal, shopwright
from tests.support.shared import BENCHMARKS
from tests.support.spreadsheets import save_text

TABLES = BENCHMARKS.with_name("cases") / "tables"
POLISH = "Zlecenie;Opr;Work Center;Czas;Due Date\nwał;10;piła;1,5;5.1.2027"
FLAGS = ("--column", "job=Zlecenie", "--column", "time=Czas (h)", "--encoding", "cp1250")


def test_the_flags_serve_every_command_and_the_headings_are_told(tmp_path):
    path, plan = save_text(tmp_path, POLISH, encoding="cp1250"), tmp_path / "plan.csv"
    assert "--column job=HEADING --column time=HEADING" in refusal(shopwright("solve", path))
    flags = (*FLAGS, "--setting", "start=2027-01-04", "--setting", "unit=hour", "--json")
    solved = shopwright("solve", path, *flags, "--method", "cp", "--out", plan)
    assert json.loads(solved.stdout)["objectives"] == {"tardiness": 0, "makespan": 1.5}
    assert "Czas as time hours per piece" in " ".join(solved.stderr.split())
    assert json.loads(shopwright("verify", path, plan, *flags).stdout)["feasible"]


def test_a_plan_is_not_written_among_its_problems_tables(tmp_path):
    save_text(tmp_path, "job,operation,machine,time\nA,a,m,1", "operations.csv")
    message = refusal(shopwright("convert", tmp_path, tmp_path / "plan.xlsx"))
    assert "every table in the problem's folder is a part of it" in message


@pytest.mark.filterwarnings("ignore:.*as the rows are listed")
def test_a_file_that_is_open_elsewhere_gets_a_neighbour(tmp_path, monkeypatch):
    def refuse(source, target):
        raise PermissionError(13, "Access is denied")

    problem, told = read("zhang-gen-17"), []
    for name in ("plan.xlsx", "plan-2.xlsx"):
        (tmp_path / name).write_text("old")
    monkeypatch.setattr(os, "replace", refuse)
    with pytest.warns(InputWarning, match="Access is denied.* the new one is .*plan-3.xlsx"):
        save(tmp_path / "plan.xlsx", lambda path: write(problem, path), told.append)
    assert told == [f"Wrote {tmp_path / 'plan-3.xlsx'}"]
    assert read(tmp_path / "plan-3.xlsx") == problem
    assert {(tmp_path / name).read_text() for name in ("plan.xlsx", "plan-2.xlsx")} == {"old"}
    assert len(list(tmp_path.iterdir())) == 3


@pytest.mark.skipif(not TABLES.is_dir(), reason="no case files")
@pytest.mark.filterwarnings("ignore::shopwright.InputWarning")
class TestReportedFiles:
    @pytest.mark.parametrize(
        ("name", "options", "makespan"),
        [
            ("as-exported.csv", {}, 6),
            ("release-number.csv", {"columns": {"release": ""}}, 6),
            ("sorted-by-machine.csv", {"columns": {"sequence": "operation"}}, 10),
            ("machine-list.csv", {}, 20),
            ("matrix.xlsx", {}, 13),
            ("rate.csv", {}, 154.472),
            ("decimals.xlsx", {}, 342.857),
            ("skip.csv", {"settings": {"skip_zero_steps": "yes"}}, 12),
            ("units-in-cell.xlsx", {}, 96),
            ("total-row.csv", {}, 120),
            ("inline_v.xlsx", {}, 15),
            ("hancom.xlsx", {}, 180),
            ("strict3.xlsx", {}, 1620),
        ],
    )
    def test_the_makespan_is_right(self, name, options, makespan):
        result = solve(read(TABLES / name, **options), method="cp", workers=1)
        assert float(result.objectives["makespan"]) == makespan

    def test_the_dates_are_right(self):
        assert read(TABLES / "due-shown-with-time.xlsx").jobs[0].due == 16
        assert read(TABLES / "sap-date.xlsx").jobs[0].due == 2 * 960
        assert read(TABLES / "date-serial.xlsx").jobs[0].due == 5 * 960
        assert verify(TABLES / "us-schedule-problem.json", TABLES / "us-schedule.csv")
        with pytest.raises(InputError, match="ambiguous"):
            read(TABLES / "de_tab.txt")

    def test_the_export_is_planned_as_it_is(self, tmp_path):
        problem = read(TABLES / "erp.xlsx")
        assert (len(problem.jobs), len(problem.machines)) == (40, 13)
        write(solve(problem, method="memetic", iterations=1), tmp_path / "plan.xlsx")
        assert verify(problem, read_schedule(tmp_path / "plan.xlsx", problem=problem))
