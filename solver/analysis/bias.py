"""What every β and every reward would do, from exact breakpoints.

Distances do not depend on β, so each arc is perceived as a line `w + β·d`. A decision can change only where
two such lines cross, or where one crosses `β·r`. A sweep visits those points and the gaps between them.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, TypeVar

from solver.agent import Agent, Outcome
from solver.agent.rule import Rule
from solver.analysis.intervals import Interval
from solver.errors import Cancelled
from solver.model.indexed import IndexedGraph
from solver.model.instance import Instance, Plan
from solver.model.numbers import Number, simplest

_Line = tuple[int, int]


@dataclass(frozen=True)
class OutcomeSpan(Interval):
    """An interval of β over which the agent has one outcome."""

    outcome: Outcome


@dataclass(frozen=True)
class WalkSpan(OutcomeSpan):
    """A longest interval of β over which `simulate` gives this outcome and this path."""

    path: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"outcome": self.outcome, "path": list(self.path)}


@dataclass(frozen=True)
class Band(OutcomeSpan):
    """The agent has this outcome if the reward is at least `weight/β + rest`, and abandons otherwise."""

    weight: Number
    rest: Number

    def need(self, beta: Number) -> Number:
        return simplest(Fraction(self.weight) / beta + self.rest)


@dataclass(frozen=True)
class BiasMap:
    """The outcome for every β and reward. The bands partition (0, 1] in rising order."""

    bands: tuple[Band, ...]

    def band(self, beta: Number) -> Band:
        return self.bands[bisect_left(self.bands, (beta, True), key=lambda b: (b.high, b.high_closed))]

    def outcome(self, beta: Number, reward: Number | None) -> Outcome:
        band = self.band(beta)
        return band.outcome if reward is None or reward >= band.need(beta) else "abandoned"

    def least_reward(self, beta: Number) -> Number | None:
        """The least reward at which the agent completes; None if none does."""
        band = self.band(beta)
        return band.need(beta) if band.outcome == "complete" else None

    def spans(self, reward: Number | None) -> tuple[OutcomeSpan, ...]:
        """The partition of (0, 1] by outcome at one reward."""
        pieces = []
        for band in self.bands:
            cuts = [band.low, band.high]
            if reward is not None and reward > band.rest:
                enough = simplest(Fraction(band.weight) / (reward - band.rest))
                if band.low < enough < band.high:
                    cuts.insert(1, enough)
            for low, high in zip(cuts, [*cuts[1:], None], strict=True):
                if low in band:
                    pieces.append(OutcomeSpan(low, low, True, True, self.outcome(low, reward)))
                if high is not None and low < high:
                    pieces.append(
                        OutcomeSpan(low, high, False, False, self.outcome(Fraction(low + high, 2), reward))
                    )
                elif high is not None:
                    break
        return _merged(pieces, lambda a, b: a if a.outcome == b.outcome else None)


def beta_ranges(instance: Instance, plan: Plan | None = None) -> tuple[WalkSpan, ...]:
    """Partition (0, 1] by what the agent does at the instance's reward, on the graph as `plan` leaves it."""
    sweep = _Sweep(instance if plan is None else instance.edited(plan))
    keys = [arc.key for arc in sweep.graph.instance.arcs]

    def pieces() -> Iterator[WalkSpan]:
        for low, high in sweep.cells(0, 1):
            path = sweep.agent.path()
            point = low == high
            yield WalkSpan(low, high, point, point, sweep.agent.outcome(path), tuple(keys[e] for e in path))

    return _merged(pieces(), lambda a, b: a if (a.outcome, a.path) == (b.outcome, b.path) else None)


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
    sweep = _Sweep(replace(instance if plan is None else instance.edited(plan), reward=None))

    def join(a: Band, b: Band) -> Band | None:
        if a.outcome != b.outcome:
            return None
        if (a.weight, a.rest) == (b.weight, b.rest) or (b.low == b.high and a.need(b.low) == b.need(b.low)):
            return a
        return b if a.low == a.high and a.need(a.low) == b.need(a.low) else None

    return BiasMap(_merged((sweep.band(low, high) for low, high in sweep.cells(0, 1, progress, stop)), join))


def needed_reward(instance: Instance, plan: Plan | None = None) -> Number | None:
    """The least reward at which the agent completes after exactly these edits; None if none does.

    With a range of β, every agent in it must complete.
    """
    sweep = _Sweep(replace(instance if plan is None else instance.edited(plan), reward=None))
    needs = []
    for low, high in sweep.cells(*instance.beta_range or (instance.beta, instance.beta)):
        if (band := sweep.band(low, high)).outcome != "complete":
            return None
        needs.append(band.need(low))
    return max(needs)


_S = TypeVar("_S", bound=OutcomeSpan)


def _merged(pieces: Iterable[_S], join: Callable[[_S, _S], _S | None]) -> tuple[_S, ...]:
    """Fuse neighbours. `join` returns the one whose data describes both, or None to keep them apart."""
    merged: list[_S] = []
    for piece in pieces:
        if merged and (both := join(last := merged[-1], piece)) is not None:
            merged[-1] = replace(
                both, low=last.low, low_closed=last.low_closed, high=piece.high, high_closed=piece.high_closed
            )
        else:
            merged.append(piece)
    return tuple(merged)


class _TurningAgent(Agent):
    """Most decisions outlast many breakpoints of other vertices, so each is kept until its own next one."""

    def __init__(self, graph: IndexedGraph, present: list[bool]) -> None:
        super().__init__(graph, present)
        self.kept: dict[int, tuple[list[int], int, int]] = {}
        """For a vertex: its choices, and the β = p/q at which they may first change, as p and q."""

    def favourites(self, u: int) -> list[int]:
        if kept := self.kept.get(u):
            if self.graph.p * kept[2] < kept[1] * self.graph.q:
                return kept[0]
            del self.kept[u]
        return super().favourites(u)


class _Sweep:
    """One agent whose β is turned upwards."""

    def __init__(self, instance: Instance) -> None:
        self.graph = IndexedGraph(instance)
        self.agent = _TurningAgent(self.graph, self.graph.present)

    def cells(
        self,
        low: Number,
        last: Number,
        progress: Callable[[float], None] | None = None,
        stop: Callable[[], bool] | None = None,
    ) -> Iterator[tuple[Number, Number]]:
        """Open intervals and single points in turn. The agent's β is inside each as it is yielded."""
        if low:
            self._turn_to(low)
            yield low, low
        if low < last:
            self._drop_dominated()
        # Breakpoints are fractions over at most `largest`, so no two are within `hair` of each other.
        largest = max(low.denominator, self.graph.reward or 0, *(d or 0 for d in self.agent.distance))
        hair = Fraction(1, 2 * largest**2)
        while low < last:
            if stop is not None and stop():
                raise Cancelled
            self._turn_to(low + hair)
            high = min(last, self._next_breakpoint())
            yield low, high
            self._turn_to(high)
            yield high, high
            low = high
            if progress is not None:
                progress(float(low))

    def band(self, low: Number, high: Number) -> Band:
        outcome, hurdles = self._hurdles()
        weight, rest = max(hurdles, key=self._perceived, default=(0, 0))
        point = low == high
        return Band(low, high, point, point, outcome, self.graph.unscaled(weight), self.graph.unscaled(rest))

    def _turn_to(self, beta: Number) -> None:
        self.graph.p, self.graph.q = beta.as_integer_ratio()
        self.agent.rule = Rule.of(self.graph, beta)

    def _line(self, e: int) -> _Line:
        return self.graph.weight[e], self.agent.distance[self.graph.head[e]] or 0

    def _perceived(self, line: _Line) -> int:
        return self.graph.q * line[0] + self.graph.p * line[1]

    def _drop_dominated(self) -> None:
        """Forget the arcs that are absent, or look dearer than another at every β."""
        for u in range(len(self.graph.ids)):
            arcs = [e for _, e in self.agent.perceptions(u)]
            if len(arcs) > 2:
                front: list[_Line] = []
                for line in sorted(map(self._line, arcs)):
                    if not front or line[1] < front[-1][1]:
                        front.append(line)
                kept = set(front)
                arcs = [e for e in arcs if self._line(e) in kept]
            self.graph.out[u] = arcs

    def _stations(self, every_tie: bool) -> dict[int, list[int]]:
        """The vertices at which the agent decides, with its choices at each."""
        graph = self.graph
        stations: dict[int, list[int]] = {}
        waiting = [graph.start]
        while waiting:
            if (u := waiting.pop()) != graph.goal and u not in stations:
                stations[u] = self.agent.favourites(u)[: None if every_tie else 1]
                waiting += (graph.head[e] for e in stations[u])
        return stations

    def _hurdles(self) -> tuple[Outcome, set[_Line]]:
        """The outcome with no limit on the reward, and the lines that a reward must clear to keep it."""
        stations = self._stations(every_tie=False)
        outcome = self.agent.outcome([e for taken in stations.values() for e in taken])
        # As in `simulate`: under "any", the other walks matter only once the first one completes.
        if outcome == "complete" and self.graph.instance.ties == "any":
            outcome, stations = self.agent.outcome(self.agent.path()), self._stations(every_tie=True)
        return outcome, {self._line(tied[0]) for tied in stations.values() if tied}

    def _next_breakpoint(self) -> Number:
        """The next β at which anything may change. The present one must not be a breakpoint itself."""
        graph, kept = self.graph, self.agent.kept
        crossings = {(1, 1)}
        for u, tied in self._stations(graph.instance.ties == "any").items():
            if u not in kept:
                kept[u] = (self.agent.favourites(u), *self._next_change(u, bool(tied)).as_integer_ratio())
            crossings.add(kept[u][1:])
        if graph.reward is None and (hurdles := self._hurdles()[1]):
            weight, rest = max(hurdles, key=self._perceived)
            crossings.update((weight - w, d - rest) for w, d in hurdles if d > rest)
        p, q = 1, 1
        for top, bottom in crossings:
            if top * q < p * bottom:
                p, q = top, bottom
        return simplest(Fraction(p, q))

    def _next_change(self, u: int, affordable: bool) -> Number:
        """Where another line crosses the lowest one at u, or that becomes affordable; else 2."""
        lines, reward = [self._line(e) for e in self.graph.out[u]], self.graph.reward
        weight, rest = min(lines, key=self._perceived, default=(0, 0))
        crossings: list[Number] = [Fraction(w - weight, rest - d) for w, d in lines if d < rest]
        if lines and not affordable and reward is not None and reward > rest:
            crossings.append(Fraction(weight, reward - rest))
        return min(crossings, default=2)
