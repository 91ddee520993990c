"""The agent's rule as a function of β: who in a closed range takes which arc, and who fails.

A naive agent's rests do not depend on β, so it perceives each arc as a *line* in β, `weight + β·rest`. The
agents that take an arc are those for which its line is lowest, and they form an interval. Pushing these
intervals from the start to the goal checks the whole range exactly, in one pass over the graph.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import count
from typing import Protocol

from solver.model.indexed import IndexedGraph, skipping_arcs
from solver.model.numbers import Number, simplest
from solver.model.settings import BetaRange

JUST_BELOW, EXACTLY, JUST_ABOVE = -1, 0, 1

Endpoint = tuple[Number, int]
"""A value of β and one of the three sides above. Open and closed ends then compare as plain tuples."""
Endpoints = tuple[Endpoint, Endpoint]
"""An interval of β, by its first and its last point. It is empty if the first comes after the last."""
ArcLine = tuple[int, int, int]
"""An arc's weight, the rest from its head, and the arc."""


class WeightedDag(Protocol):
    """What this module needs of a graph. An `IndexedGraph` and an engine's `Problem` both have it."""

    @property
    def out(self) -> list[list[int]]: ...
    @property
    def head(self) -> list[int]: ...
    @property
    def weight(self) -> list[int]: ...
    @property
    def start(self) -> int: ...
    @property
    def goal(self) -> int: ...
    @property
    def reward(self) -> Number | None: ...
    @property
    def ordered(self) -> bool: ...


def crossing(weight: Number, rest: Number, rival_weight: Number, rival_rest: Number) -> Fraction:
    """The β at which two arcs look equally cheap. Their rests must differ."""
    return Fraction(weight - rival_weight, rival_rest - rest)


def least_beta_to_go_on(weight: Number, rest: Number, reward: Number) -> Fraction | None:
    """The least β at which the reward is worth an arc, which may be above 1. None if no β is enough.

    Giving up is the line of an arc with no weight, whose rest is the reward.
    """
    if rest < reward:
        return crossing(weight, rest, 0, reward)
    if weight == 0 and rest == reward:
        return Fraction(0)
    return None


def closed(betas: BetaRange) -> Endpoints:
    """The interval of a range, with both of its ends."""
    low, high = betas
    return (low, EXACTLY), (high, EXACTLY)


def failing_beta(graph: IndexedGraph, present: Sequence[bool], betas: BetaRange) -> Number | None:
    """A β in the range that does not complete over the present arcs; None if all do."""
    return example_beta(failing_intervals(graph, present, betas), betas)


def failing_intervals(graph: IndexedGraph, present: Sequence[bool], betas: BetaRange) -> list[Endpoints]:
    """Every β in the range that does not complete over the present arcs, in rising order."""
    if graph.start == graph.goal:
        misses_an_arc = any(arc.critical for arc in graph.instance.arcs)
        return [closed(betas)] if misses_an_arc else []
    return joined(failures(graph, present, graph.distances(present), skipping_arcs(graph), betas))


def example_beta(intervals: Sequence[Endpoints], betas: BetaRange) -> Number | None:
    """A β in one of the intervals: an end of the range if possible, or else a short fraction."""
    if not intervals:
        return None
    for end in betas:
        if any(first <= (end, EXACTLY) <= last for first, last in intervals):
            return end
    return short_member(*min(intervals))


def failures(
    graph: WeightedDag,
    present: Sequence[bool],
    rest: Sequence[int | None],
    skips: Sequence[bool],
    betas: BetaRange,
) -> Iterator[Endpoints]:
    """The agents that give up or may take an arc that `skips` a critical one. They come in no order."""
    arriving: dict[int, list[Endpoints]] = {graph.start: [closed(betas)]}
    for u in range(len(graph.out)):
        if u not in arriving or u == graph.goal:
            continue
        here = joined(arriving.pop(u))
        lines = arc_lines(graph, present, rest, u)
        if not lines:
            yield from here
        hull = (here[0][0], here[-1][1])
        for line, (first_taker, last_taker) in takers(lines, hull, graph.ordered):
            _, _, e = line
            for first_here, last_here in here:
                first = max(first_here, first_taker)
                last = min(last_here, last_taker)
                if first > last:
                    continue
                if skips[e]:
                    yield first, last
                    continue
                last_to_give_up = _last_to_give_up(line, graph.reward, last)
                if last_to_give_up is not None and first <= last_to_give_up:
                    yield first, last_to_give_up
                if last_to_give_up != last:
                    # Those who gave up travel on with the others, which keeps the intervals few.
                    arriving.setdefault(graph.head[e], []).append((first, last))


def arc_lines(
    graph: WeightedDag, present: Sequence[bool], rest: Sequence[int | None], u: int
) -> list[ArcLine]:
    """The lines of the present arcs from u that lead to the goal."""
    head = graph.head
    lines = []
    for e in graph.out[u]:
        onward = rest[head[e]]
        if onward is not None and present[e]:
            lines.append((graph.weight[e], onward, e))
    return lines


def takers(lines: list[ArcLine], among: Endpoints, ordered: bool) -> Iterator[tuple[ArcLine, Endpoints]]:
    """The arcs that look cheapest to some agent `among` these, each with the interval of those agents."""
    candidates = undominated(lines, ordered)
    for line in candidates:
        weight, rest, e = line
        first, last = among
        for rival_weight, rival_rest, rival in candidates:
            if rival_rest == rest:
                continue
            beta = crossing(weight, rest, rival_weight, rival_rest)
            loses_tie = ordered and rival < e
            if rival_rest > rest:  # The rival puts more off, so it wins with the lower β.
                first = max(first, (beta, JUST_ABOVE if loses_tie else EXACTLY))
            else:
                last = min(last, (beta, JUST_BELOW if loses_tie else EXACTLY))
            if first > last:
                break
        else:
            yield line, (first, last)


def joined(intervals: Iterable[Endpoints]) -> list[Endpoints]:
    """The same values of β, as intervals that neither overlap nor touch, in rising order."""
    apart: list[Endpoints] = []
    for first, last in sorted(intervals):
        beta, side = first
        just_before = (beta, side - 1)
        if apart and just_before <= apart[-1][1]:
            earlier_first, earlier_last = apart[-1]
            apart[-1] = (earlier_first, max(last, earlier_last))
        else:
            apart.append((first, last))
    return apart


def short_member(first: Endpoint, last: Endpoint) -> Number:
    """A short fraction near the middle of an interval that is not empty."""
    middle = Fraction(first[0] + last[0], 2)
    nearby = (middle.limit_denominator(2**bits) for bits in count(1))
    return simplest(next(beta for beta in nearby if first <= (beta, EXACTLY) <= last))


def undominated(lines: list[ArcLine], ordered: bool) -> list[ArcLine]:
    """The lines that no other beats at every β. Of equal ones, the tie rule keeps the first or all."""
    kept: list[ArcLine] = []
    for line in sorted(lines):
        has_less_rest = not kept or line[1] < kept[-1][1]
        if has_less_rest or (not ordered and line[:2] == kept[-1][:2]):
            kept.append(line)
    return kept


def _last_to_give_up(line: ArcLine, reward: Number | None, last: Endpoint) -> Endpoint | None:
    """The highest β up to `last` to which the reward is not worth this arc. None if there is no reward."""
    if reward is None:
        return None
    weight, rest, _ = line
    least = least_beta_to_go_on(weight, rest, reward)
    if least is None:
        return last
    return min(last, (least, JUST_BELOW))
