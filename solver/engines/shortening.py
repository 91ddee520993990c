"""Replace a long β and reward by short whole numbers that decide every comparison in the same way.

The agent only ever compares values `w + β·d`, where `w` is a weight and `d` a distance, with each other and
with `β·r`. So β matters only by where it lies among the ratios of a difference in `w` to one in `d`.
"""

from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

from solver.model.numbers import Number


class Bias(NamedTuple):
    """The agent perceives an arc as `q·w + p·d`, and abandons above `limit`."""

    p: int
    q: int
    limit: int


def short_bias(weights: Collection[int], beta: Number, reward: Number | None) -> Bias:
    """For a graph with these weights.

    >>> short_bias([3, 20, 7], Fraction("0.3333333333"), Fraction("61.000000001"))
    Bias(p=10, q=31, limit=620)
    """
    p, q = _stand_in(beta, max(1, max(weights)), max(1, sum(weights)))
    return Bias(p, q, greatest_affordable(weights, beta, reward, p, q))


def greatest_affordable(weights: Collection[int], beta: Number, reward: Number | None, p: int, q: int) -> int:
    """The limit for p/q, which must put all pairs of a weight and a distance in the order that β does."""
    longest = sum(weights)
    if reward is None:
        return q * max(weights) + p * longest
    top, bottom = beta.as_integer_ratio()
    whole = reward.numerator * top // reward.denominator
    spares = ((w, (whole - bottom * w) // top) for w in {0, *weights})
    return max((q * w + p * min(spare, longest) for w, spare in spares if spare >= 0), default=-1)


def _stand_in(beta: Number, most_above: int, most_below: int) -> tuple[int, int]:
    """The shortest fraction on β's side of every fraction whose two parts are within these limits."""
    p, q = beta.as_integer_ratio()
    if p <= most_above and q <= most_below:
        return p, q
    # Down the Stern-Brocot tree, with a/b < β < c/d. No shorter fraction than their mediant lies between.
    a, b, c, d = 0, 1, 1, 1
    while a + c <= most_above and b + d <= most_below:
        if (a + c) * q < (b + d) * p:
            times = min((p * b - q * a - 1) // (q * c - p * d), (most_above - a) // c, (most_below - b) // d)
            a, b = a + times * c, b + times * d
        else:
            times = min((q * c - p * d - 1) // (p * b - q * a), (most_below - d) // b)
            times = min(times, (most_above - c) // a) if a else times
            c, d = c + times * a, d + times * b
    return a + c, b + d


def in_units(value: Number | None, unit: int) -> Number | None:
    return value if value is None or unit == 1 else Fraction(value, unit)
