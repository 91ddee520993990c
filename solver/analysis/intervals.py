"""Intervals of β, their names, and those of a range that fail."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from solver.agent import ranges
from solver.agent.ranges import EXACTLY, JUST_ABOVE, JUST_BELOW
from solver.analysis.words import counted, decimals, listed
from solver.model.indexed import IndexedGraph
from solver.model.numbers import Number, format_ratio, simplest, to_json
from solver.model.settings import BetaRange
from solver.model.support import Feature, Support, features_of

_SUPPORT = Support("who_fails", "analysis", frozenset({Feature.BETA_RANGE}))

_LONGEST_EXACT_TEXT = 6
_MOST_NAMED = 2


@dataclass(frozen=True)
class Interval:
    """An interval of β, perhaps a single point."""

    low: Number
    high: Number
    low_closed: bool
    high_closed: bool

    @staticmethod
    def of(ends: ranges.Endpoints) -> "Interval":
        """The interval with these endpoints."""
        (low, low_side), (high, high_side) = ends
        return Interval(simplest(low), simplest(high), low_side == EXACTLY, high_side == EXACTLY)

    def __contains__(self, beta: Number) -> bool:
        first, last = self.ends
        return first <= (beta, EXACTLY) <= last

    @property
    def ends(self) -> ranges.Endpoints:
        """The interval in the form that `solver.agent.ranges` computes with."""
        low_side = EXACTLY if self.low_closed else JUST_ABOVE
        high_side = EXACTLY if self.high_closed else JUST_BELOW
        return (self.low, low_side), (self.high, high_side)

    def member(self) -> Number:
        """A short fraction near the middle."""
        return ranges.short_member(*self.ends)

    def interval(self) -> str:
        """The interval as exact text, such as "1/3 < β ≤ 1/2"."""
        return self._inequality(format_beta(self.low), format_beta(self.high))

    def brief(self) -> str:
        """The interval as text with long ends rounded, such as "≈0.412 < β ≤ 1/2"."""
        return self._inequality(brief_beta(self.low), brief_beta(self.high))

    def to_json(self) -> dict[str, Any]:
        """The interval as the commands print it."""
        return {
            "low": to_json(self.low),
            "high": to_json(self.high),
            "low_closed": self.low_closed,
            "high_closed": self.high_closed,
        }

    def _inequality(self, low: str, high: str) -> str:
        if self.low == self.high:
            return f"β = {low}".replace("= ≈", "≈ ")
        signs = {True: "≤", False: "<"}
        return f"{low} {signs[self.low_closed]} β {signs[self.high_closed]} {high}"


def format_beta(beta: Number) -> str:
    """A β as exact text: a fraction, unless the decimal is as short."""
    return min(format_ratio(beta), str(beta), key=len)


def brief_beta(beta: Number) -> str:
    """A β as short text: exact if that is short, and otherwise rounded, as in "≈0.412"."""
    text = format_beta(beta)
    if len(text) <= _LONGEST_EXACT_TEXT:
        return text
    return f"≈{decimals(beta, 3)}"


def name_range(ends: BetaRange) -> str:
    """A closed range as short text, such as "1/3 ≤ β ≤ 1"."""
    return Interval(*ends, True, True).brief()


def name_intervals(intervals: Sequence[Interval]) -> str:
    """The first few intervals as short text, and a count of the others."""
    parts = [each.brief() for each in intervals[:_MOST_NAMED]]
    others = len(intervals) - len(parts)
    if others:
        parts.append(counted(others, "more range"))
    return listed(parts)


def who_fails(graph: IndexedGraph) -> tuple[Interval, ...]:
    """Exactly the β in the instance's range that do not complete, in rising order; none without a range."""
    betas = graph.instance.beta_range
    if betas is None:
        return ()
    _SUPPORT.require(features_of(graph.instance))
    return tuple(Interval.of(ends) for ends in ranges.failing_intervals(graph, graph.present, betas))
