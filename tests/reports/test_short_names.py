from random import Random

import pytest

from shopwright import write
from shopwright.reports.short_names import short_names
from tests.reports.test_gantt import svg_texts
from tests.support.pages import work_orders


@pytest.mark.parametrize(
    ("names", "forms"),
    [
        (["WO-24101", "WO-24102", "RUSH"], ["24101", "101"]),
        (["WO-24101", "WO-25101"], ["24101"]),
        (["4711 shaft", "4712 shaft"], ["4711"]),
        (["2027-0815-A", "2027-0815-B", "2027-0816-A"], ["0815-A"]),
        (["housing left", "housing right"], ["left"]),
        (["bracket", "brace"], ["brack…"]),
        (["shaft", "shaft 2"], []),
        (["--", "++"], []),
    ],
)
def test_a_name_keeps_what_tells_it_from_the_others(names, forms):
    assert short_names(names)[names[0]] == forms


def test_no_form_stands_for_two_names():
    random = Random(0)
    parts = ["1", "101", "2101", "24101", "-", " ", "a", "brace", "bracket", "…"]
    for _ in range(300):
        names = list({"".join(random.choices(parts, k=random.randint(1, 4))) for _ in range(8)})
        forms = [form for name, own in short_names(names).items() for form in (name, *own)]
        assert len(forms) == len(set(forms)), names


def test_the_picture_labels_narrow_bars_with_short_names(tmp_path):
    problem, schedule = work_orders(80)
    write(schedule, tmp_path / "chart.svg", problem=problem)
    assert {str(number) for number in range(101, 181)} <= set(svg_texts(tmp_path / "chart.svg"))
