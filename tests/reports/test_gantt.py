from itertools import combinations
from xml.etree import ElementTree

import matplotlib as mpl
import pytest

from shopwright import Job, Machine, Mode, Operation, Problem, write
from shopwright.reports.gantt import gantt_chart
from tests.support.small_shops import a_then_b, job, schedule, two_jobs


def shapes(figure, meaning):
    found = figure.findobj(lambda artist: artist.get_gid() == meaning)
    return found[0] if found else None


def boxes(figure, meaning):
    return [path.get_extents() for path in shapes(figure, meaning).get_paths()]


def spans(figure, meaning):
    return sorted((box.x0, box.x1) for box in boxes(figure, meaning))


def svg_texts(path):
    return [element.text for element in ElementTree.parse(path).iterfind(".//{*}text")]


def test_every_rule_is_drawn_at_its_time():
    lathe = Machine("lathe", ready=2, downtime=[(12, 15)], initial_family="red")
    turn = Operation("turn", [Mode("lathe", 4, setup=1)], family="blue")
    sign = Operation("sign", [Mode("lathe", 0)])
    shaft = Job("shaft", [turn, sign], due=13, deadline=20)
    problem = Problem([lathe], [shaft], changeovers={"red": {"blue": 3}})
    rows = schedule(("shaft", "turn", "lathe", 6, 11), ("shaft", "sign", "lathe", 16, 16))
    figure = gantt_chart(problem, rows)
    assert spans(figure, "not-yet-ready") == [(0, 2)]
    assert spans(figure, "changeover") == [(3, 6)]
    assert spans(figure, "setup") == [(6, 7)]
    assert spans(figure, "operation") == [(6, 11)]
    assert spans(figure, "downtime") == [(12, 15)]
    assert spans(figure, "late") == [(13, 16)]
    for meaning, time in (("duration-0", 16), ("due-date", 13), ("deadline", 20)):
        assert [at for at, _ in shapes(figure, meaning).get_offsets()] == [time]


def test_the_legend_explains_only_what_is_drawn(tmp_path):
    write(a_then_b(), tmp_path / "chart.svg", problem=two_jobs())
    texts = set(svg_texts(tmp_path / "chart.svg"))
    assert {"a", "b", "saw", "drill", "makespan 10"} <= texts
    assert not texts & {"changeover", "setup", "downtime", "due date"}


def test_operations_that_run_together_are_stacked_in_as_few_lanes_as_possible():
    times = {"a": (0, 5), "b": (1, 3), "c": (2, 8), "d": (3, 6), "e": (5, 9)}
    jobs = [job(name, ("oven", end - start)) for name, (start, end) in times.items()]
    rows = schedule(*((name, "o1", "oven", *span) for name, span in times.items()))
    drawn = boxes(gantt_chart(Problem([Machine("oven", capacity=3)], jobs), rows), "operation")
    assert len({box.y0 for box in drawn}) == 3
    assert not any(one.padded(-1e-6).overlaps(other) for one, other in combinations(drawn, 2))


@pytest.mark.parametrize("name", ["$x^$", "<script>&amp;", "_hidden", "旋盤", "bell\x07"])
def test_names_stay_text_whatever_the_users_settings(tmp_path, name):
    problem = Problem([Machine(name)], [job(name, (name, 5), due=3)], name=name)
    with mpl.rc_context({"text.usetex": True}):
        write(schedule((name, "o1", name, 0, 5)), tmp_path / "chart.svg", problem=problem)
        assert mpl.rcParams["text.usetex"]
    # The title, the machine, the bar, the job's row and the legend.
    assert svg_texts(tmp_path / "chart.svg").count(name.replace("\x07", " ")) == 5


def test_distant_times_do_not_squeeze_the_work():
    problem = Problem(
        [Machine("saw", downtime=[(10**8, 10**9)])], [job("a", ("saw", 9), due=10**9)]
    )
    figure = gantt_chart(problem, schedule(("a", "o1", "saw", 5000, 5009)))
    first, last = figure.axes[0].get_xlim()
    assert 4999 < first <= 5000 < 5009 <= last < 5010
    assert [text.get_text().strip() for text in figure.axes[1].texts] == ["due 1000000000"]


@pytest.mark.parametrize("rows", [[], [("a", "o1", "saw", 0, 0)], [("a", "o1", "saw", 3, -1)]])
def test_a_schedule_with_nothing_of_any_length_is_still_drawn(tmp_path, rows):
    write(schedule(*rows), tmp_path / "chart.svg", problem=two_jobs())
    assert any("NOT FEASIBLE" in text for text in svg_texts(tmp_path / "chart.svg"))


def test_a_large_schedule_keeps_a_bounded_size_and_few_artists():
    machines = [Machine(f"M{number}") for number in range(300)]
    places = [(f"J{number}", f"M{number % 300}", number // 300) for number in range(3000)]
    problem = Problem(machines, [job(name, (machine, 1), due=5) for name, machine, _ in places])
    rows = schedule(*((name, "o1", machine, at, at + 1) for name, machine, at in places))
    figure = gantt_chart(problem, rows)
    assert len(shapes(figure, "operation").get_paths()) == 3000
    assert max(figure.get_size_inches()) < 22
    assert len(figure.findobj()) < 1500
