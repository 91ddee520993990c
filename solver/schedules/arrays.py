"""Exact whole-number arithmetic on NumPy arrays, for both orders."""

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.numbers import Number

Array = NDArray[Any]


def integers(largest: int) -> Any:
    """The fastest type of array that holds whole numbers up to this size."""
    if largest < 2**31:
        return np.int32
    if largest < 2**63:
        return np.int64
    return object


class FlatRanges(NamedTuple):
    """Several ranges of whole numbers, laid end to end in one array."""

    owners: Array
    """For each entry, the range that it belongs to."""
    values: Array
    starts: Array
    """For each range, the index of its first entry."""


def flat_ranges(first: Array, last: Array) -> FlatRanges:
    """The ranges from each of `first` to the matching `last`, both included."""
    sizes = last - first + 1
    starts = sizes.cumsum() - sizes
    owners = np.arange(len(sizes)).repeat(sizes)
    values = np.arange(len(owners)) + (first - starts).repeat(sizes)
    return FlatRanges(owners, values, starts)


def short_beta(beta: Number, largest: int) -> Number:
    """A β with few digits, on the same side as this one of every fraction with a denominator up to `largest`.

    It keeps a β such as 0.3333333333333333 within 64 bits.
    """
    nearest = Fraction(beta).limit_denominator(largest)
    if beta == nearest:
        return beta
    offset = Fraction(1, nearest.denominator * (largest + 1))
    beside = nearest + offset if beta > nearest else nearest - offset
    return beta if beta.denominator <= beside.denominator else beside


def short_decimal(low: Fraction, high: Fraction) -> Fraction:
    """The shortest decimal that is above `low` and at most `high`, or `high` itself if the two are equal."""
    if low >= high:
        return high
    parts = 1
    while Fraction(high * parts // 1, parts) <= low:
        parts *= 10
    return Fraction(high * parts // 1, parts)
