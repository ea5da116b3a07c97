from fractions import Fraction

import pytest

from shopwright import InputError
from shopwright.studies.comparison.entries import read_entrants, read_entries
from shopwright.studies.comparison.known_values import read_known_values, rows_for
from tests.support.small_shops import two_jobs


def shop_file(path, time):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"2 1\n1 1 1 {time}\n1 1 1 4\n")
    return path


def table(folder, text, encoding="utf-8"):
    (folder / "bounds.csv").write_bytes(text.encode(encoding))
    return read_known_values(folder / "bounds.csv")


def uppers(source, rows):
    return [row.upper for row in rows_for(read_entries(source, None)[0], rows)]


def test_namesakes_stay_apart_and_a_repeat_counts_once(tmp_path):
    files = [shop_file(tmp_path / name / "la01.fjs", at) for at, name in enumerate("ev", 1)]
    entries = read_entries([*files, files[0], two_jobs(), two_jobs(penalty_period=2)], None)
    assert [at.name for at in entries] == ["e/la01.fjs", "v/la01.fjs", "problem", "problem (2)"]


def test_a_parameter_goes_to_the_methods_that_have_it():
    given = {"moga.population": 8, "population": 6, "elite": 2}
    assert read_entrants("cp, moga+cp,ahga", given) == [
        ("cp", False, {}),
        ("moga", True, {"population": 8, "elite": 2}),
        ("ahga", False, {"population": 6}),
    ]


@pytest.mark.parametrize(
    ("methods", "given", "cause"),
    [
        ("cp,mogga", {}, "did you mean 'moga'"),
        ("cp,cp", {}, "'cp'"),
        ("moga", {"populaton": 5}, "did you mean 'population'"),
        ("moga", {"ga.population": 5}, "not among the methods"),
        ("cp", {"population": 5}, "only the papers'"),
    ],
)
def test_wrong_methods_and_parameters_are_refused(methods, given, cause):
    with pytest.raises(InputError, match=cause):
        read_entrants(methods, given)


def test_a_row_is_found_by_its_file_and_never_taken_for_a_namesakes(tmp_path):
    first, second = (shop_file(tmp_path / f"set{at}" / "la01.fjs", at) for at in (1, 2))
    rows = table(tmp_path, "path,upper\nset1/la01.fjs,5\nset2/la01.fjs,6\n")
    assert (uppers(first, rows), uppers(second, rows)) == ([5], [6])
    assert uppers(shop_file(tmp_path / "copy" / "la01.fjs", 2), rows) == [6]
    assert uppers(shop_file(tmp_path / "other" / "la01.fjs", 3), rows[:1]) == []


def test_without_the_files_a_row_is_found_by_the_end_of_its_path_or_by_name(tmp_path):
    rows = table(
        tmp_path,
        "problem,objective,upper\na/la01.fjs,,5\nb/la01.fjs,,6\n"
        "yun-kim-3x3,flow_time,200\nyun-kim-3x3,makespan,89\n",
    )
    assert uppers(shop_file(tmp_path / "far" / "b" / "la01.fjs", 1), rows) == [6]
    assert uppers(shop_file(tmp_path / "far" / "la01.fjs", 1), rows) == [5, 6]
    assert uppers("yun-kim-3x3", rows) == [89]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Problem; Lower; Upper\r\n\r\nshop; ; 12.5\r\n;;\r\n", "utf-8-sig"),
        ("Best values\nproblem\tupper\tsource\nshop\t1.25e1\ta, b\n", "utf-16"),
    ],
)
def test_tables_are_read_as_spreadsheets_save_them(tmp_path, text, encoding):
    (row,) = table(tmp_path, text, encoding)
    assert (str(row.name), row.lower, row.upper) == ("shop", None, Fraction(25, 2))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,value\nshop,1\n", "expected a header"),
        ("problem;upper\nshop;1,250\n", "line 2, upper: expected a number"),
        ("problem,upper\nshop,1,250\n", "line 2: 3 cells"),
        ("problem,lower,upper\nshop,9,8\n", "line 2: lower, 9, is above upper, 8"),
        ("problem,objective,upper\nshop,makespn,8\n", "did you mean 'makespan'"),
    ],
)
def test_a_wrong_table_is_refused_with_its_line(tmp_path, text, cause):
    with pytest.raises(InputError, match=f"bounds.csv: .*{cause}"):
        table(tmp_path, text)
