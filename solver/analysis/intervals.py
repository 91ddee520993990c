"""Intervals of β, and those of a range that fail."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from solver.agent import ranges
from solver.analysis.words import decimals, listed
from solver.model.indexed import IndexedGraph
from solver.model.numbers import Number, format_ratio, simplest, to_json
from solver.model.settings import BetaRange

_LONGEST_END = 6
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
        (low, above), (high, below) = ends
        return Interval(simplest(low), simplest(high), not above, not below)

    def __contains__(self, beta: Number) -> bool:
        return (self.low < beta or (self.low_closed and self.low == beta)) and (
            beta < self.high or (self.high_closed and self.high == beta)
        )

    @property
    def ends(self) -> ranges.Endpoints:
        return (self.low, int(not self.low_closed)), (self.high, -(not self.high_closed))

    def member(self) -> Number:
        """A short fraction near the middle."""
        return ranges.short_member(*self.ends)

    def interval(self) -> str:
        """Such as "1/3 < β ≤ 1/2"."""
        return self._between(format_beta(self.low), format_beta(self.high))

    def brief(self) -> str:
        """Like `interval`, but long ends are rounded, as in "≈0.412 < β ≤ 1/2"."""
        return self._between(brief_beta(self.low), brief_beta(self.high))

    def to_json(self) -> dict[str, Any]:
        return {
            "low": to_json(self.low),
            "high": to_json(self.high),
            "low_closed": self.low_closed,
            "high_closed": self.high_closed,
        }

    def _between(self, low: str, high: str) -> str:
        if self.low == self.high:
            return f"β = {low}".replace("= ≈", "≈ ")
        return f"{low} {'≤' if self.low_closed else '<'} β {'≤' if self.high_closed else '<'} {high}"


def format_beta(beta: Number) -> str:
    """Exact, and a fraction unless the decimal is as short."""
    return min(format_ratio(beta), str(beta), key=len)


def brief_beta(beta: Number) -> str:
    text = format_beta(beta)
    return text if len(text) <= _LONGEST_END else f"≈{decimals(beta, 3)}"


def name_range(ends: BetaRange) -> str:
    return Interval(*ends, True, True).brief()


def name_intervals(intervals: Sequence[Interval]) -> str:
    """The first few in brief, and a count of the rest."""
    named, rest = [each.brief() for each in intervals[:_MOST_NAMED]], len(intervals[_MOST_NAMED:])
    return listed(named + [f"{rest:,} more range{'s' * (rest > 1)}"] * bool(rest))


def who_fails(graph: IndexedGraph) -> tuple[Interval, ...]:
    """Exactly the β in the instance's range that do not complete, in rising order; none without a range."""
    ends = graph.instance.beta_range
    return tuple(map(Interval.of, ranges.failing_intervals(graph, graph.present, ends))) if ends else ()
