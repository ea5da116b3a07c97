from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from shopwright.instances.errors import InputError
from shopwright.instances.numbers import amount, to_text


@pytest.mark.parametrize("tenth", [0.1, Decimal("0.100"), Fraction(1, 10), np.float32(0.1)])
def test_a_decimal_means_what_it_prints_as(tenth):
    assert amount(tenth) == Fraction(1, 10)


@pytest.mark.parametrize("whole", [7, 7.0, Decimal("7.000"), Fraction(14, 2), np.int32(7)])
def test_a_whole_number_becomes_an_int(whole):
    assert (amount(whole), type(amount(whole))) == (7, int)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (-0.001, "must not be negative"),
        (0.1 + 0.2, "more than three decimals"),
        (Fraction(1, 3), "more than three decimals"),
        (10**12 + 1, "too large"),
        (Decimal("1e999999999"), "too large"),
        (float("inf"), "finite"),
        (float("nan"), "finite"),
        (True, "expected a number"),
        (None, "expected a number"),
    ],
)
def test_what_is_no_time_is_refused(value, cause):
    with pytest.raises(InputError, match=cause):
        amount(value)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1200, "1200"),
        (Fraction("-2.50"), "-2.5"),
        (Fraction("999999999999.999"), "999999999999.999"),
        (Fraction("4.9999999"), "4.9999999"),
        (Fraction(2, 3), "0.667"),
        (Fraction(1, 30_000), "3.33e-05"),
    ],
)
def test_numbers_print_as_people_write_them(value, text):
    assert to_text(value) == text
