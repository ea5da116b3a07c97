import json

import pytest
from typer.testing import CliRunner

from shopwright.cli.app import app
from shopwright.instances.errors import InputError
from shopwright.instances.formats.documents import problem_from_document
from shopwright.instances.formats.reading import read
from shopwright.instances.generators import SHAPES, generate


def invoke(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def test_convert_settles_a_layout_once_and_for_all(tmp_path):
    source, copy = tmp_path / "two-ways", tmp_path / "copy.json"
    source.write_text("1 3\n1 2 1 2 2 9\n")
    assert invoke("convert", source, copy, "--layout", "or-library").stdout == f"Wrote {copy}\n"
    assert read(copy) == read(source, layout="or-library")


def test_convert_drops_rules_only_on_request_and_names_them(tmp_path):
    plain = tmp_path / "plain.fjs"
    with pytest.raises(InputError, match="--drop-rules"):
        invoke("convert", "yun-kim-3x3", plain)
    assert "due (job 'J1')" in invoke("convert", "yun-kim-3x3", plain, "--drop-rules").stderr
    assert len(read(plain).jobs) == 3


def test_convert_does_not_overwrite_its_source(tmp_path):
    source = tmp_path / "shop.fjs"
    source.write_text("1 1 1\n1 1 1 5\n7\n")
    with pytest.raises(InputError, match="would be lost"):
        invoke("convert", source, source, "--drop-rules")


def test_generate_prints_or_writes_the_same_problem(tmp_path):
    arguments = ["generate", "plants", "--operations", 12, "--machines", 4, "--seed", 3]
    printed = problem_from_document(json.loads(invoke(*arguments).stdout))
    invoke(*arguments, "--out", tmp_path / "made.json")
    assert printed == generate("plants", operations=12, machines=4, seed=3)
    assert printed == read(tmp_path / "made.json")


def test_generates_help_names_every_shape():
    text = invoke("generate", "--help").stdout
    assert all(shape in text for shape in SHAPES)
