import json
import shutil
from pathlib import Path

import pytest

import shopwright
from shopwright.studies.reproduction.reproduce import published
from tests.support import commands
from tests.support.clusters import Cluster


@pytest.fixture(scope="module")
def quick(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reproduce")
    flags = ["--quick", "--processes", 1, "--out", folder, "--json"]
    finished = commands.shopwright("reproduce", *flags)
    assert finished.returncode == 0, finished.stderr
    return folder, json.loads(finished.stdout)


def column(document, table, title):
    return [row[title] for row in document["tables"][table]]


def test_the_verdicts_are_those_that_the_known_optima_give(quick):
    _, document = quick
    assert set(column(document, "zhang-gen-table-8", "Optimum")) == {1102}
    assert set(column(document, "zhang-gen-table-8", "Verdict")) == {"not reproduced, optimal"}
    assert (
        column(document, "zhang-gen-table-9", "Verdict")[0]
        == "impossible: makespan is at least 1651"
    )
    assert column(document, "zhang-gen-example", "Verdict") == ["confirmed, improved"]
    assert column(document, "yun-kim-example", "Optimum") == ["89 / 241 / 0"]
    assert column(document, "yun-kim-table-5", "Method") == ["sap", "ddp", "ga-ddp", "ga", "ahga"]
    assert all("improved" in at for at in column(document, "yun-kim-table-5", "Verdict"))
    assert all("impossible" in at for at in column(document, "yun-kim-table-7", "Verdict"))
    assert column(document, "kim-gen-fronts", "Paper So") == [19.28, 98.37]
    assert min(column(document, "kim-gen-fronts", "Our So")) >= 1


def test_stand_ins_are_labelled_and_never_stand_beside_the_papers_figures(quick):
    folder, document = quick
    for name, rows in document["tables"].items():
        assert name.endswith("-generated") or "like-" not in json.dumps(rows)
        if name.endswith("-generated"):
            assert not {"Paper", "Verdict", "Reached"} & set(rows[0])
            assert "generated stand-ins" in (folder / "tables" / f"{name}.md").read_text("utf-8")
    assert len(shopwright.read(folder / "stand-ins" / "like-zhang-gen-21.json").jobs) == 5


def test_the_page_and_the_markdown_hold_every_table_and_say_that_they_are_a_trial(quick):
    folder, document = quick
    for name, table_mark in (("index.html", "<table"), ("tables.md", "\n| --")):
        text = (folder / name).read_text(encoding="utf-8")
        assert text.count(table_mark) == 1 + len(document["tables"])
        assert "quick trial" in text
        assert all(paper["title"] in text for paper in published().values())


def test_a_second_call_makes_no_run_and_gives_the_same_tables(quick):
    folder, document = quick
    again = shopwright.reproduce(quick=True, out=folder)
    assert again.reused == again.runs == document["runs"]
    assert again.tables == document["tables"]


def test_a_cluster_makes_again_only_the_fronts_that_are_damaged(quick, tmp_path):
    folder = shutil.copytree(quick[0], tmp_path / "copy")
    cut, wrong = sorted((folder / "fronts").glob("mhga-*.json"))
    cut.write_text(cut.read_text()[:200])
    front = json.loads(wrong.read_text())
    front["schedules"][0]["operations"][0]["end"] += 1
    wrong.write_text(json.dumps(front))
    with Cluster(tmp_path) as cluster:
        address = cluster.address
        cluster.add_worker()
        again = shopwright.reproduce("kim-gen", quick=True, cluster=address, out=folder)
    assert again.runs - again.reused == 2
    assert again.tables == {"kim-gen-fronts": quick[1]["tables"]["kim-gen-fronts"]}


def test_an_unknown_paper_is_refused_with_the_nearest_name(tmp_path):
    finished = commands.shopwright("reproduce", "zhang-gem", cwd=tmp_path)
    assert "did you mean 'zhang-gen'" in commands.refusal(finished)
    assert not list(tmp_path.iterdir())


def test_the_help_and_the_manual_name_every_paper():
    manual = Path(__file__).parents[2] / "docs" / "reproduction.md"
    for text in (commands.shopwright("reproduce", "--help").stdout, manual.read_text("utf-8")):
        assert all(paper in text for paper in published())
