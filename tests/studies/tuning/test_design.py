from collections import Counter
from itertools import combinations

import pytest

from shopwright.solving.paper_methods import paper_parameters
from shopwright.studies.tuning.design import FACTORS, cells, parameters_of

# The paper's Table 4, and three rows of its Table 5.
TREATMENTS = {
    ("25x100", 0.1, 0.05): "A", ("25x100", 0.5, 0.15): "B", ("50x50", 0.1, 0.1): "C",
    ("100x25", 0.1, 0.15): "D", ("25x100", 0.9, 0.1): "E", ("50x50", 0.5, 0.05): "F",
    ("50x50", 0.9, 0.15): "G", ("100x25", 0.5, 0.1): "H", ("100x25", 0.9, 0.05): "I",
}  # fmt: skip
COLUMNS = ["CX", "EERX", "MPX", "1PX", "OX", "PBX", "PMX", "2PCX", "MXOV"]
ROWS = {"2OAS": "AIHGFEDCB", "IM": "EDCBAIHGF", "MMUT": "IHGFEDCBA"}


def test_the_square_is_the_printed_one():
    letters = {
        (at["mutation"], at["crossover"]): TREATMENTS[
            at["size"], at["crossover_rate"], at["mutation_rate"]
        ]
        for at in cells()
    }
    assert len(letters) == len(cells()) == 81
    assert {row: "".join(letters[row, column] for column in COLUMNS) for row in ROWS} == ROWS


@pytest.mark.parametrize(("one", "other"), list(combinations(FACTORS, 2)))
def test_any_two_factors_meet_equally_often_at_all_their_levels(one, other):
    meetings = Counter((cell[one], cell[other]) for cell in cells())
    assert len(meetings) == len(FACTORS[one]) * len(FACTORS[other])
    assert set(meetings.values()) == {81 // len(meetings)}


def test_every_cell_is_a_setting_of_gast_with_2500_chromosomes():
    settings = {paper_parameters("gast", parameters_of(cell)) for cell in cells()}
    assert len(settings) == 81
    assert {at.population * at.generations for at in settings} == {2500}
