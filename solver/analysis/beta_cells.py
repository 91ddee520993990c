"""The values of β at which some plan, whichever it is, may begin or cease to work.

An agent that completes takes only *useful* arcs: those on a path to the goal that has every critical arc. It
compares such an arc with each rival, and with giving up. A comparison turns at β = a/b, where a is the
difference of the two weights and b that of the two rests. No edit changes a, and under any plan a rest is the
length of some path to the goal. So all these *breakpoints* can be listed without knowing the plan.

The breakpoints and the open intervals between them are the *cells*. A plan works for all of a cell or for
none of it, so one solve settles a whole cell. Listing too many breakpoints costs time, but is never wrong.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import groupby, pairwise

from solver.agent.ranges import least_beta_to_go_on
from solver.model.indexed import IndexedGraph, skipping_arcs
from solver.model.instance import Edits
from solver.model.numbers import Number

_Runs = list[tuple[int, int]]
"""A set of whole numbers, as the first and the last of each run of them, in rising order."""

_MOST_RUNS_OF_RESTS = 24


class Breakpoints:
    """The breakpoints of a graph under one kind of edit. `check` is called often, and may raise.

    `floor` is a β below which every agent fails under every plan. It is None if all of them do.
    """

    def __init__(self, graph: IndexedGraph, edits: Edits, check: Callable[[], None]) -> None:
        self._graph = graph
        self._check = check
        self._possible = [not arc.auxiliary or arc.editable(edits) for arc in graph.instance.arcs]
        self._rests = self._possible_rests()
        useful = self._useful_arcs()
        self.floor = self._least_beta_to_arrive(useful)
        self._denominators = self._denominators_by_numerator(useful)

    def above(self, beta: Number) -> Iterator[Number]:
        """The breakpoints above β in rising order, the last of which is 1."""
        series = [_rising(numerator, runs, beta) for numerator, runs in self._denominators.items()]
        yield from (value for value, _ in groupby(heapq.merge(*series)))
        if beta < 1:
            yield 1

    def below(self, beta: Number) -> Iterator[Number]:
        """The breakpoints below β in falling order, and then 0."""
        series = [_falling(numerator, runs, beta) for numerator, runs in self._denominators.items()]
        yield from (value for value, _ in groupby(heapq.merge(*series, reverse=True)))
        yield 0

    def _onward_arcs(self, u: int) -> list[int]:
        """The arcs from u that lead to the goal under some plan."""
        return [e for e in self._graph.out[u] if self._possible[e] and self._rests[self._graph.head[e]]]

    def _possible_rests(self) -> list[_Runs]:
        """For each vertex, a set that has the length of each of its paths to the goal."""
        graph = self._graph
        rests: list[_Runs] = [[] for _ in graph.ids]
        rests[graph.goal] = [(0, 0)]
        for u in reversed(range(graph.goal)):
            self._check()
            lengths = (
                (graph.weight[e] + first, graph.weight[e] + last)
                for e in graph.out[u]
                if self._possible[e]
                for first, last in rests[graph.head[e]]
            )
            rests[u] = _coarsened(_united(lengths))
        return rests

    def _useful_arcs(self) -> list[int]:
        """The useful arcs, in the topological order of their tails."""
        graph = self._graph
        skips = skipping_arcs(graph)
        reached = {graph.start}
        forwards = []
        for u in range(graph.start, graph.goal):
            if u in reached:
                arcs = [e for e in self._onward_arcs(u) if not skips[e]]
                forwards += arcs
                reached.update(graph.head[e] for e in arcs)
        arriving = {graph.goal}
        for e in reversed(forwards):
            if graph.head[e] in arriving:
                arriving.add(graph.tail[e])
        return [e for e in forwards if graph.head[e] in arriving]

    def _least_beta_to_arrive(self, useful: list[int]) -> Number | None:
        """The least β that affords each arc of some useful path, if every rest is as small as it can be."""
        graph = self._graph
        least: dict[int, Number] = {graph.start: 0}
        for e in useful:
            head = graph.head[e]
            needed: Number | None = 0
            if graph.reward is not None:
                least_rest, _ = self._rests[head][0]
                needed = least_beta_to_go_on(graph.weight[e], least_rest, graph.reward)
            if needed is not None and needed <= 1 and graph.tail[e] in least:
                so_far = max(needed, least[graph.tail[e]])
                least[head] = min(so_far, least.get(head, so_far))
        return least.get(graph.goal)

    def _denominators_by_numerator(self, useful: list[int]) -> dict[int, _Runs]:
        """For each a, the b for which a/b is a breakpoint."""
        graph = self._graph
        found: dict[int, set[tuple[int, int]]] = defaultdict(set)
        for e in useful:
            self._check()
            own = (graph.weight[e], self._rests[graph.head[e]])
            rivals = [(graph.weight[f], self._rests[graph.head[f]]) for f in self._onward_arcs(graph.tail[e])]
            if graph.reward is not None:
                rivals.append((0, [(graph.reward, graph.reward)]))  # Giving up.
            for rival in rivals:
                (light, light_rests), (heavy, heavy_rests) = sorted([own, rival])
                if light < heavy:
                    found[heavy - light].update(_differences(light_rests, heavy_rests))
        return {numerator: _united(runs) for numerator, runs in found.items()}


def _differences(minuends: _Runs, subtrahends: _Runs) -> Iterator[tuple[int, int]]:
    """Runs that hold each number of one set less each number of another."""
    for first, last in minuends:
        for other_first, other_last in subtrahends:
            yield first - other_last, last - other_first


def _united(runs: Iterable[tuple[int, int]]) -> _Runs:
    """The same numbers, as runs that neither overlap nor touch."""
    united: _Runs = []
    for first, last in sorted(runs):
        if united and first <= united[-1][1] + 1:
            earlier_first, earlier_last = united[-1]
            united[-1] = (earlier_first, max(last, earlier_last))
        else:
            united.append((first, last))
    return united


def _coarsened(runs: _Runs) -> _Runs:
    """The runs, with the narrowest gaps filled if there are too many."""
    gaps = [(last, first) for (_, last), (first, _) in pairwise(runs)]
    filled = heapq.nsmallest(len(runs) - _MOST_RUNS_OF_RESTS, gaps, key=lambda gap: gap[1] - gap[0])
    return _united(runs + filled)


def _rising(numerator: int, denominators: _Runs, beta: Number) -> Iterator[Fraction]:
    """The fractions with this numerator that lie strictly between β and 1, in rising order."""
    greatest = -(-numerator // beta) - 1
    for first, last in reversed(denominators):
        for denominator in range(min(last, greatest), max(first - 1, numerator), -1):
            yield Fraction(numerator, denominator)


def _falling(numerator: int, denominators: _Runs, beta: Number) -> Iterator[Fraction]:
    """The fractions with this numerator that lie strictly between β and 0, in falling order."""
    least = numerator // beta + 1
    for first, last in denominators:
        for denominator in range(max(first, least), last + 1):
            yield Fraction(numerator, denominator)
