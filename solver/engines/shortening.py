"""Replace a long β and reward by short whole numbers that decide every comparison in the same way.

The agent only ever compares values `w + β·d`, where `w` is a weight and `d` a distance, with each other and
with `β·r`. So β matters only by where it lies among the ratios of a difference in `w` to one in `d`.
"""

from collections.abc import Collection
from dataclasses import replace

from solver.agent.rule import Rule
from solver.model.numbers import Number


def short_rule(weights: Collection[int], beta: Number, reward: Number | None, *, ordered: bool) -> Rule:
    """A rule in short numbers that chooses as this agent does, on any graph with these weights.

    >>> from fractions import Fraction
    >>> short_rule([3, 20, 7], Fraction("0.3333333333"), Fraction("61.000000001"), ordered=True)
    Rule(p=10, q=31, limit=620, ordered=True)
    """
    p, q = _equivalent_fraction(beta, max(1, max(weights)), max(1, sum(weights)))
    rule = Rule(p, q, None, ordered)
    return replace(rule, limit=greatest_affordable(weights, beta, reward, rule))


def greatest_affordable(weights: Collection[int], beta: Number, reward: Number | None, rule: Rule) -> int:
    """The dearest option that the agent can afford, as `rule` perceives it; −1 if it can afford none.

    The rule must put all pairs of a weight and a distance in the order that β does.
    """
    longest = sum(weights)
    if reward is None:
        return rule.perceived(max(weights), longest)
    exact = Rule(*beta.as_integer_ratio(), limit=None, ordered=rule.ordered)
    exact_limit = exact.p * reward.numerator // reward.denominator
    greatest = -1
    for w in {0, *weights}:
        rest = exact.greatest_rest(w, exact_limit)
        if rest >= 0:
            greatest = max(greatest, rule.perceived(w, min(rest, longest)))
    return greatest


def _equivalent_fraction(beta: Number, max_numerator: int, max_denominator: int) -> tuple[int, int]:
    """The shortest fraction on β's side of every fraction whose two parts are within these limits."""
    p, q = beta.as_integer_ratio()
    if p <= max_numerator and q <= max_denominator:
        return p, q
    # Down the Stern-Brocot tree, with a/b < β < c/d. No shorter fraction than their mediant lies between.
    # All steps in one direction are taken at once.
    a, b = 0, 1
    c, d = 1, 1
    while a + c <= max_numerator and b + d <= max_denominator:
        gap_below = p * b - q * a
        gap_above = q * c - p * d
        if gap_above < gap_below:
            steps = min((gap_below - 1) // gap_above, (max_numerator - a) // c, (max_denominator - b) // d)
            a += steps * c
            b += steps * d
        else:
            steps = min((gap_above - 1) // gap_below, (max_denominator - d) // b)
            if a:
                steps = min(steps, (max_numerator - c) // a)
            c += steps * a
            d += steps * b
    return a + c, b + d
