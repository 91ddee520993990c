"""Literals that speak of distances. Each gets its clauses only once a model has it wrong."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Sequence

from solver.verification.formula import FALSE, TRUE, Assignment, SatFormula
from solver.verification.graph import Distances, PlainGraph


class Lengths:
    """`within(v, end, limit)` means: some path of present arcs from v to `end` is at most `limit` long.

    `end` is always a vertex that every path from v to the goal passes. `present[e]` is arc e's literal.
    """

    def __init__(self, graph: PlainGraph, formula: SatFormula, present: Sequence[int]) -> None:
        self._graph, self._formula, self._present = graph, formula, present
        self._literals: dict[tuple[int, int, int], int] = {}
        self._limits: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        self._defined: set[int] = set()
        # Over all the arcs that a plan may have: the least and greatest length to the goal, and the first
        # vertex that all the paths share.
        self._least, self._most, self._gate = ([0] * len(graph.out) for _ in range(3))
        for u in reversed(range(graph.goal)):
            if arcs := graph.out[u]:
                self._least[u] = min(graph.weight[e] + self._least[graph.head[e]] for e in arcs)
                self._most[u] = max(graph.weight[e] + self._most[graph.head[e]] for e in arcs)
                self._gate[u] = graph.head[arcs[0]]
                for e in arcs:
                    self._gate[u] = self.meeting(self._gate[u], graph.head[e])

    def meeting(self, u: int, v: int) -> int:
        """The first vertex that every path to the goal passes, from u and from v."""
        while u != v:
            u, v = self._gate[min(u, v)], max(u, v)
        return u

    def within(self, v: int, end: int, limit: int) -> int:
        if limit < self._least[v] - self._least[end]:
            return FALSE
        if v == end:
            return TRUE
        limit = min(limit, self._most[v] - self._most[end])
        if (v, end, limit) not in self._literals:
            literal = self._literals[v, end, limit] = self._formula.variable()
            limits = self._limits[v, end]
            place = bisect(limits, limit)
            if place > 0:
                self._formula.add(-self._literals[v, end, limits[place - 1]], literal)
            if place < len(limits):
                self._formula.add(-literal, self._literals[v, end, limits[place]])
            limits.insert(place, limit)
        return self._literals[v, end, limit]

    def witness(self, v: int, end: int, present: Sequence[bool], distance: Distances) -> int:
        """`within` for the true distance from v to `end`, with clauses along a shortest path."""
        graph, beyond = self._graph, distance[end] or 0
        first = literal = self.within(v, end, (distance[v] or 0) - beyond)
        while v != end:
            options = graph.options(v, present, distance)
            e, rest = next((e, d) for e, d in options if graph.weight[e] + d == distance[v])
            v = graph.head[e]
            literal, previous = self.within(v, end, rest - beyond), literal
            self._formula.add(-self._present[e], -literal, previous)
        return first

    def challenge(self, v: int, end: int, limit: int, holds: Assignment) -> None:
        """No such path is present. If the model says otherwise, trace that to an undefined literal."""
        graph = self._graph
        waiting, seen = [(v, limit)], {FALSE}
        while waiting:
            v, limit = waiting.pop()
            literal = self.within(v, end, limit)
            if literal not in seen and holds(literal):
                seen.add(literal)
                limit = min(limit, self._most[v] - self._most[end])
                self._define(literal, v, end, limit)
                waiting += [
                    (graph.head[e], limit - graph.weight[e]) for e in graph.out[v] if holds(self._present[e])
                ]

    def _define(self, literal: int, v: int, end: int, limit: int) -> None:
        """The literal holds exactly when some present arc starts such a path."""
        if literal in self._defined:
            return
        self._defined.add(literal)
        graph, formula, ways = self._graph, self._formula, []
        for e in graph.out[v]:
            if (onward := self.within(graph.head[e], end, limit - graph.weight[e])) != FALSE:
                formula.add(-self._present[e], -onward, literal)
                ways.append(way := formula.variable())
                formula.add(-way, self._present[e])
                formula.add(-way, onward)
        formula.add(-literal, *ways)
