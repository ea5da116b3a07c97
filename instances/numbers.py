"""Exact numbers: an `int` where the value is whole, else a `Fraction`."""

from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import TypeAlias

from .errors import InputError, shown
from .limits import DIGITS, LARGEST_NUMBER

Number: TypeAlias = int | Fraction

_MOST_DECIMALS = 40


def simplest(value: Number) -> Number:
    return value.numerator if value.denominator == 1 else value


def ratio(numerator: int, denominator: int) -> Number:
    whole, rest = divmod(numerator, denominator)
    return Fraction(numerator, denominator) if rest else whole


def exact(value: object, largest: int = LARGEST_NUMBER) -> Number:
    """Any finite number, exactly. A float means the decimal that it prints as."""
    if type(value) is int and -largest <= value <= largest:
        return value
    number: Fraction | Decimal
    if isinstance(value, bool) or not isinstance(value, Decimal | Real):
        raise InputError(f"expected a number, found {shown(value)}")
    if isinstance(value, Decimal) or not isinstance(value, Rational):
        number = _decimal(value)
    else:
        number = Fraction(int(value.numerator), int(value.denominator))
    if not -largest <= number <= largest:
        raise InputError(f"{shown(value)} is too large; the limit is {largest:,}")
    return ratio(*number.as_integer_ratio())


def _decimal(value: Decimal | Real) -> Decimal:
    """Making a fraction of 1e-999999999, or of a million digits, would take minutes."""
    digits = str(value)
    DIGITS.require(len(digits))
    number = Decimal(digits)
    if not number.is_finite():
        raise InputError(f"expected a finite number, found {shown(value)}")
    if number and number.adjusted() < -_MOST_DECIMALS:
        raise InputError(f"{shown(value)} has too many decimals")
    return number


def amount(value: object) -> Number:
    """A time or a weight: from 0 up, with at most three decimals."""
    if type(value) is int and 0 <= value <= LARGEST_NUMBER:
        return value
    number = exact(value)
    if number.numerator < 0:
        raise InputError(f"must not be negative, found {shown(value)}")
    if 1000 % number.denominator:
        raise InputError(f"{shown(value)} has more than three decimals")
    return number


def positive_amount(value: object) -> Number:
    number = amount(value)
    if number == 0:
        raise InputError("must be above 0")
    return number


def count(value: object) -> int:
    """A whole number from 1 up."""
    number = exact(value)
    if not isinstance(number, int) or number < 1:
        raise InputError(f"expected a whole number from 1 up, found {shown(value)}")
    return number


def to_json(value: Number) -> int | float:
    return value.numerator if value.denominator == 1 else float(value)


def to_text(value: Number) -> str:
    """For people: a decimal in full, and any other fraction to three decimals or digits."""
    if value.denominator == 1:
        return str(value.numerator)
    # Rounding another program's 4.9999999 would make a message say that 5 is before 5.
    if 10**_MOST_DECIMALS % value.denominator == 0:
        return f"{Decimal(f'{value * 10**_MOST_DECIMALS}e-{_MOST_DECIMALS}'):f}".rstrip("0")
    if -1 < value * 1000 < 1:
        return f"{float(value):.3g}"
    return f"{Decimal(round(value * 1000)).scaleb(-3):f}".rstrip("0").rstrip(".")
