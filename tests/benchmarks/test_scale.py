import re

import pytest

pytest.importorskip("resource")

from benchmarks import scale


def test_the_table_has_a_figure_for_each_stage_and_size(capsys):
    scale.main(["--operations", "30", "1000", "--stages", "read.json", "--shape", "shifts"])
    _, shape, _, header, _, row = capsys.readouterr().out.splitlines()
    assert shape == "shifts"
    assert header == "| Stage | 30 operations | 1,000 operations |"
    assert re.fullmatch(r"\| read.json( \| \d+\.\d\d s, [1-9]\d* MB){2} \|", row)


def test_each_target_is_judged():
    stages = scale.parse(["--targets"]).stages
    figures = {stage: [scale.Figure(0.2, 0, 100), scale.Figure(4, 0, 900)] for stage in stages}
    assert scale.targets(figures, time_limit=60).splitlines()[2:] == [
        "| read.json, s | 4.0 | 3 | no |",
        "| read.xlsx, s | 4.0 | 12 | yes |",
        "| solve.first, s | 4.0 | 5 | yes |",
        "| solve.overshoot, s | 4.0 | 4 | yes |",
        "| Peak memory, MB | 900.0 | 2,000 | yes |",
        "| Growth of solve.first | 20.0 | 15 | no |",
        "| Growth of the peak memory | 9.0 | 15 | yes |",
    ]


def test_every_stage_can_be_measured(tmp_path):
    case = scale.Case(tmp_path, "flexible", 20, time_limit=0.1, workers=1)
    scale.prepare(case, [".json", ".fjs", ".xlsx"], solved=True)
    outcomes = {name: stage(case)() for name, stage in scale.STAGES.items()}
    assert outcomes["read.json"] == outcomes["read.xlsx"] == case.load("problem")
    assert outcomes["check"].feasible
    assert outcomes["solve.first"] > 0
    assert {path.suffix for path in tmp_path.glob("*plan*")} == {".json", ".png", ".html", ".xlsx"}
