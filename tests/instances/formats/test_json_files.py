import json
import os
from fractions import Fraction

import pytest

from shopwright.instances.bundled import bundled_problems
from shopwright.instances.errors import InputError
from shopwright.instances.formats.documents import schedule_to_document
from shopwright.instances.formats.json_text import format_json
from shopwright.instances.formats.reading import read, read_schedule
from tests.support.parts import rows

MODE = '{"machine": "mill", "time": 3}'
TEXT = f"""{{"format": "shopwright-problem/1",
"machines": [{{"id": "mill"}}],
"jobs": [{{"id": "shaft", "operations": [{{"id": "turn", "modes": [{MODE}]}}]}}]}}"""
IN_MODE = "job 'shaft', operation 'turn', mode 1"
ROW = {"job": "J", "operation": "a", "machine": "M", "start": 0, "end": 4}


def with_time(time):
    return TEXT.replace('"time": 3', f'"time": {time}')


def test_decimals_are_read_exactly(read_from):
    assert read_from(with_time("0.1")).jobs[0].operations[0].modes[0].time == Fraction(1, 10)


def test_a_repeated_mode_is_kept_once_but_one_that_only_compares_equal_is_checked(read_from):
    one, other = (f'{{"machine": "mill", "time": {time}}}' for time in ("1", "true"))
    first, second = read_from(TEXT.replace(MODE, f"{one}, {one}")).jobs[0].operations[0].modes
    assert first is second
    with pytest.raises(InputError, match="mode 2, time: expected a number"):
        read_from(TEXT.replace(MODE, f"{one}, {other}"))


def test_a_problem_without_a_name_takes_its_files(read_from):
    assert read_from(TEXT).name == "shop"


def test_a_file_name_that_is_not_unicode_still_opens(tmp_path):
    path = tmp_path / os.fsdecode(b"caf\xe9.txt")
    try:
        path.write_text("1 1 1\n1 1 1 5\n")
    except OSError:
        pytest.skip("the file system takes only Unicode names")
    assert read(path).name == "caf?"


def test_null_means_the_default(read_from):
    assert read_from(TEXT.replace('"shaft"', '"shaft", "due": null')) == read_from(TEXT)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (with_time("-3"), f"{IN_MODE}, time: must not be negative"),
        (with_time("NaN"), f"{IN_MODE}, time: expected a finite number"),
        (with_time("1e30"), f"{IN_MODE}, time: 1E+30 is too large"),
        (with_time("1e-999999999"), "has too many decimals"),
        (with_time("0.0001"), "has more than three decimals"),
        (with_time('"3"'), "expected a number, found '3'"),
        (with_time("true"), "expected a number"),
        (with_time("9" * 5000), "a number has too many digits"),
        (with_time('3, "time": 4'), "field 'time' appears twice"),
        (with_time("3,"), "no comma may come before a closing bracket"),
        (TEXT.replace('"time"', '"tme"'), f"{IN_MODE}: unknown field 'tme'; did you mean 'time'?"),
        (TEXT.replace(', "time": 3', ""), f"{IN_MODE}: the field 'time' is missing"),
        (TEXT.replace('e": "mill', 'e": "mil'), "unknown machine 'mil'; did you mean 'mill'?"),
        (TEXT.replace(MODE, ""), "operation 'turn', modes: needs at least one entry"),
        (TEXT.replace(MODE, "3"), f"{IN_MODE}: expected an object"),
        (TEXT.replace('"mill"}', '"mill"}, {"id": "mill"}'), "machine 'mill' appears twice"),
        (TEXT.replace('"turn"', '"turn", "after": ["turn"]'), "cycle: 'turn' -> 'turn'"),
        (TEXT.replace("problem/1", "problem/2"), "needs a newer Shopwright"),
        (TEXT.replace("problem/1", "schedule/1"), "format: expected 'shopwright-problem/1'"),
        (f"// ours\n{TEXT}", "line 1, column 1: not valid JSON: comments are not allowed"),
        (f"```json\n{TEXT}\n```", "line 1, column 1: not valid JSON: expecting value, found '```"),
        ("[" * 1_000_000, "too many levels of nested brackets; the limit is 32"),
        ("[]", "expected a JSON object"),
        (TEXT.replace("shaft", "Gehäuse").encode("cp1252"), "line 3: not UTF-8 text"),
    ],
    ids=lambda value: repr(value[-30:]),
)
def test_a_fault_is_named_with_its_place(refusal, text, message):
    assert message in refusal(text)


def test_a_file_cut_off_anywhere_says_so(refusal):
    for end in range(1, len(TEXT)):
        assert refusal(TEXT[:end]).endswith("the file ends too early")


@pytest.mark.parametrize("name", bundled_problems())
def test_bundled_problems_open_by_name(name):
    assert read(name).name == name


def test_a_file_wins_over_a_bundled_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "zhang-gen-17").write_text(TEXT)
    assert [job.id for job in read("zhang-gen-17").jobs] == ["shaft"]


def test_what_cannot_be_opened_is_named(tmp_path):
    with pytest.raises(InputError, match=r"no such file.*did you mean 'zhang-gen-17'"):
        read("zhang-gen17")
    with pytest.raises(InputError, match="the folder holds no CSV file or workbook"):
        read(tmp_path)
    with pytest.raises(InputError, match="cannot be read"):
        read_schedule(tmp_path)


def test_a_schedule_needs_only_its_rows_and_may_hold_more(read_from):
    text = json.dumps({"solver": "theirs", "operations": [ROW | {"colour": "red"}]})
    assert read_from(text, reader=read_schedule) == rows(("J/a", "M", 0, 4))


def test_a_schedule_survives_its_file(read_from):
    schedule = rows(("J/b", "M", 0.1, 4.001), ("J/a", "M", 0, 0), makespan=4.001)
    assert read_from(format_json(schedule_to_document(schedule)), reader=read_schedule) == schedule


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"operations": [ROW, ROW | {"start": "soon"}]}, "row 2, start: expected a number"),
        ({"operations": [ROW], "objectives": {"makspan": 4}}, "did you mean 'makespan'?"),
        ({"status": "infeasible", "operations": []}, "the file holds no schedule"),
        ({}, "the field 'operations' is missing"),
    ],
)
def test_a_faulty_schedule_is_named_with_its_place(refusal, document, message):
    assert message in refusal(json.dumps(document), reader=read_schedule)
