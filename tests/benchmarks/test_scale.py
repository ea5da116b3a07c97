import re

import pytest

pytest.importorskip("resource")

from benchmarks import scale


def test_the_table_has_a_figure_for_each_stage_and_size(capsys):
    scale.main(["--operations", "30", "1000", "--stages", "read.json"])
    header, _, row = capsys.readouterr().out.splitlines()
    assert header == "| Stage | 30 operations | 1,000 operations |"
    assert re.fullmatch(r"\| read.json( \| \d+\.\d\d s, [1-9]\d* MB){2} \|", row)


def test_every_stage_can_be_measured(tmp_path):
    case = scale.Case(tmp_path, "flexible", 20, time_limit=0.1, workers=1)
    scale.prepare(case, [".json", ".fjs", ".xlsx"], solved=True)
    outcomes = {name: stage(case)() for name, stage in scale.STAGES.items()}
    assert outcomes["read.json"] == outcomes["read.xlsx"] == case.load("problem")
    assert outcomes["check"].feasible
    assert outcomes["solve.first"] > 0
    assert {path.suffix for path in tmp_path.glob("*plan*")} == {".json", ".png", ".html", ".xlsx"}
