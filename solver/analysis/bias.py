"""What every β and every reward would do. Each answer merges the cells of a `BetaSweep`."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeVar

from solver.agent import Outcome
from solver.agent.ranges import least_beta_to_go_on
from solver.analysis.beta_sweep import BetaSweep
from solver.analysis.intervals import Interval
from solver.model.instance import Instance, Plan
from solver.model.numbers import Number, simplest
from solver.model.support import Feature, Support, features_of

_SUPPORT = Support("β sweep", "analysis", frozenset({Feature.BETA_RANGE}))


@dataclass(frozen=True)
class OutcomeSpan(Interval):
    """An interval of β over which the agent has one outcome."""

    outcome: Outcome


@dataclass(frozen=True)
class WalkSpan(OutcomeSpan):
    """A longest interval of β over which `simulate` gives this outcome and this path."""

    path: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        """One of the `beta_ranges` that `tpath analyse --json` prints."""
        return super().to_json() | {"outcome": self.outcome, "path": list(self.path)}


@dataclass(frozen=True)
class Band(OutcomeSpan):
    """An interval of β over which one step, with this `weight` and `rest`, needs the greatest reward.

    With that reward or more the agent has the band's outcome, and with less it abandons.
    """

    weight: Number
    rest: Number

    def needed_reward(self, beta: Number) -> Number:
        """The least reward at which the agent with this β does not abandon."""
        return simplest(Fraction(self.weight) / beta + self.rest)

    def outcome_at(self, beta: Number, reward: Number | None) -> Outcome:
        """The outcome for a β in the band, at this reward."""
        if reward is None or reward >= self.needed_reward(beta):
            return self.outcome
        return "abandoned"

    def pieces(self, reward: Number | None) -> Iterator[OutcomeSpan]:
        """The band as points and open intervals, each with one outcome at this reward, in rising order."""
        cuts = {self.low, self.high}
        if reward is not None:
            goes_on = least_beta_to_go_on(self.weight, self.rest, reward)
            if goes_on is not None and self.low < goes_on < self.high:
                cuts.add(simplest(goes_on))
        if self.low in self:
            yield OutcomeSpan(self.low, self.low, True, True, self.outcome_at(self.low, reward))
        for low, high in pairwise(sorted(cuts)):
            yield OutcomeSpan(low, high, False, False, self.outcome_at(Fraction(low + high, 2), reward))
            if high in self:
                yield OutcomeSpan(high, high, True, True, self.outcome_at(high, reward))


@dataclass(frozen=True)
class BiasMap:
    """The outcome for every β and reward. The bands partition (0, 1] in rising order."""

    bands: tuple[Band, ...]

    def band(self, beta: Number) -> Band:
        """The band that holds this β."""
        place = bisect_left(self.bands, (beta, True), key=lambda band: (band.high, band.high_closed))
        return self.bands[place]

    def outcome(self, beta: Number, reward: Number | None) -> Outcome:
        """The outcome at one point of the map."""
        return self.band(beta).outcome_at(beta, reward)

    def least_reward(self, beta: Number) -> Number | None:
        """The least reward at which the agent completes; None if none does."""
        band = self.band(beta)
        if band.outcome == "complete":
            return band.needed_reward(beta)
        return None

    def spans(self, reward: Number | None) -> tuple[OutcomeSpan, ...]:
        """The partition of (0, 1] by outcome at one reward."""
        pieces = (piece for band in self.bands for piece in band.pieces(reward))
        return _merged(pieces, _common_outcome)


def beta_ranges(instance: Instance, plan: Plan | None = None) -> tuple[WalkSpan, ...]:
    """Partition (0, 1] by what the agent does at the instance's reward, on the graph as `plan` leaves it."""
    sweep = _start_sweep(instance, plan)
    agent = sweep.agent
    keys = [arc.key for arc in agent.arcs]

    def cells() -> Iterator[WalkSpan]:
        for low, high in sweep.cells(0, 1):
            path = agent.path()
            is_point = low == high
            yield WalkSpan(low, high, is_point, is_point, agent.outcome(path), tuple(keys[e] for e in path))

    return _merged(cells(), _common_walk)


def bias_map(
    instance: Instance,
    plan: Plan | None = None,
    *,
    progress: Callable[[float], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> BiasMap:
    """The outcome for every β and reward, whatever the instance's own, on the graph as `plan` leaves it.

    `progress` gets the β that has been reached. Raises Cancelled once `stop()` is true.
    """
    sweep = _start_sweep(replace(instance, reward=None), plan)
    cells = (_band(sweep, low, high) for low, high in sweep.cells(0, 1, progress, stop))
    return BiasMap(_merged(cells, _common_band))


def needed_reward(instance: Instance, plan: Plan | None = None) -> Number | None:
    """The least reward at which the agent completes after exactly these edits; None if none does.

    With a range of β, every agent in it must complete.
    """
    sweep = _start_sweep(replace(instance, reward=None), plan)
    needs = []
    for low, high in sweep.cells(*instance.agent_settings.served):
        band = _band(sweep, low, high)
        if band.outcome != "complete":
            return None
        needs.append(band.needed_reward(low))  # Within a band, the lowest β needs the most.
    return max(needs)


def _start_sweep(instance: Instance, plan: Plan | None) -> BetaSweep:
    _SUPPORT.require(features_of(instance))
    if plan is not None:
        instance = instance.edited(plan)
    return BetaSweep(instance)


def _band(sweep: BetaSweep, low: Number, high: Number) -> Band:
    """The band of the cell in which the sweep stands."""
    is_point = low == high
    return Band(low, high, is_point, is_point, *sweep.hardest_step())


_Span = TypeVar("_Span", bound=OutcomeSpan)


def _merged(pieces: Iterable[_Span], common: Callable[[_Span, _Span], _Span | None]) -> tuple[_Span, ...]:
    """Join neighbours. `common` gives the one of two whose data describes both, or None if neither does."""
    merged: list[_Span] = []
    for piece in pieces:
        both = common(merged[-1], piece) if merged else None
        if both is None:
            merged.append(piece)
            continue
        last = merged[-1]
        merged[-1] = replace(
            both, low=last.low, low_closed=last.low_closed, high=piece.high, high_closed=piece.high_closed
        )
    return tuple(merged)


def _common_outcome(lower: OutcomeSpan, upper: OutcomeSpan) -> OutcomeSpan | None:
    if lower.outcome == upper.outcome:
        return lower
    return None


def _common_walk(lower: WalkSpan, upper: WalkSpan) -> WalkSpan | None:
    if lower.outcome == upper.outcome and lower.path == upper.path:
        return lower
    return None


def _common_band(lower: Band, upper: Band) -> Band | None:
    """Two bands join if they have the same hardest step, or if one is a point on the other's curve."""
    if lower.outcome != upper.outcome:
        return None
    if lower.weight == upper.weight and lower.rest == upper.rest:
        return lower
    if upper.low == upper.high and lower.needed_reward(upper.low) == upper.needed_reward(upper.low):
        return lower
    if lower.low == lower.high and lower.needed_reward(lower.low) == upper.needed_reward(lower.low):
        return upper
    return None
