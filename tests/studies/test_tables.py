import csv
import io
from fractions import Fraction

from matplotlib.figure import Figure

from shopwright.studies.page import Chart, Section, write_page
from shopwright.studies.tables import Column, Marked, Table, to_csv, to_latex, to_markdown

NAME = "=a|b_ & <i>\n\\x{50%}"
TABLE = Table(
    ["Name", Column("Value", 1), Column("Gap", percent=True)],
    [[NAME, Marked(Fraction(5, 4), True, "*"), 0.00001], ["flow_time", -3, None]],
)


def test_csv_holds_plain_numbers_and_no_formula():
    rows = list(csv.reader(io.StringIO(to_csv(TABLE))))
    assert rows[1:] == [[f"'{NAME}", "1.25", "1e-05"], ["flow_time", "-3", ""]]


def test_markdown_keeps_names_as_text_and_shows_no_open_gap_as_0():
    assert to_markdown(TABLE).splitlines()[1:] == [
        "| --- | --: | --: |",
        r"| =a\|b\_ \& \<i\> \\x{50%} | **1.2\*** | \<0.01% |",
        "| flow_time | -3.0 | \N{EN DASH} |",
    ]


def test_latex_keeps_names_as_text():
    name = r"=a\textbar{}b\_ \& \textless{}i\textgreater{} \textbackslash{}x\{50\%\}"
    assert to_latex(TABLE).splitlines()[4:6] == [
        name + r" & \textbf{1.2{*}} & \textless{}0.01\% \\",
        r"flow\_time & -3.0 & -- \\",
    ]


def test_a_page_keeps_names_as_text_also_in_its_charts(tmp_path):
    def draw():
        figure = Figure()
        figure.suptitle("<i>$x^$")
        return figure

    write_page(tmp_path / "a.html", NAME, NAME, [Section(NAME, [NAME, TABLE, Chart(draw, NAME)])])
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "<i>" not in page
    assert "&lt;i&gt;$x^$</text>" in page
