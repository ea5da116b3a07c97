"""A row's times as a mode for a whole lot, which is rounded once."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ..errors import InputError
from ..numbers import Number, simplest, to_text
from ..problem import Mode
from .table import Row
from .values import Work, rounded


class Way(NamedTuple):
    """A mode as its row gives it. The `mode` has its time only if that `is_plain`."""

    mode: Mode
    work: Work
    row: Row


def is_plain(work: Work) -> bool:
    return not work.per_lot and not 1000 % work.per_piece.denominator


def takes_no_time(way: Way) -> bool:
    mode = way.mode
    return not (any(way.work) or mode.setup or mode.cost or mode.consumes or mode.produces)


def for_lot(way: Way, pieces: Number, quantity: int) -> Mode:
    """The mode with which a job of this `quantity` takes as long as the step's `pieces` do.

    A time for each piece has three decimals, so the setup takes what is left over.
    """
    mode, work, row = way
    if pieces == quantity and is_plain(work):
        return mode
    exact = pieces * work.per_piece + work.per_lot
    time = simplest(Fraction(math.floor(Fraction(1000 * rounded(exact), quantity)), 1000))
    setup = mode.setup + rounded(exact) - quantity * time
    if 1000 % work.per_piece.denominator:
        text = f"times have three decimals, so the {to_text(pieces)} pieces are rounded together"
        row.note(f"{text}, to {to_text(rounded(exact))}", "time", topic="rounded lots")
    consumes, produces = (
        {name: rounded(Fraction(each * pieces, quantity)) for name, each in flows.items()}
        for flows in (mode.consumes, mode.produces)
    )
    try:
        return replace(mode, time=time, setup=setup, consumes=consumes, produces=produces)
    except InputError as error:
        raise row.error(error.cause, "time") from None
