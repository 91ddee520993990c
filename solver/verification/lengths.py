"""Literals that speak of distances.

There are far too many to define them all. So a literal is made when a clause first needs it, and gets the
clauses that define it only once a model has it wrong.

The *gate* of a vertex is the first other vertex that every path from it to the goal passes, whatever the
plan. Lengths are measured up to such a vertex where possible, so that one clause holds whatever lies beyond.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Sequence

from solver.verification.formula import FALSE, TRUE, Assignment, SatFormula
from solver.verification.graph import Distances, PlainGraph


class Lengths:
    """The literals about lengths in one formula. `present[e]` is the literal for arc e being present."""

    def __init__(self, graph: PlainGraph, formula: SatFormula, present: Sequence[int]) -> None:
        self._graph = graph
        self._formula = formula
        self._present = present
        self._literals: dict[tuple[int, int, int], int] = {}
        """The literal of `within` for each (vertex, end, limit)."""
        self._limits: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        """The limits that have a literal for each (vertex, end), in rising order."""
        self._defined: set[int] = set()

        # By vertex, over all the arcs that a plan may have.
        self._shortest = [0] * len(graph.out)
        self._longest = [0] * len(graph.out)
        self._gate = [0] * len(graph.out)
        for u in reversed(range(graph.goal)):
            arcs = graph.out[u]
            if not arcs:
                continue
            self._shortest[u] = min(graph.weight[e] + self._shortest[graph.head[e]] for e in arcs)
            self._longest[u] = max(graph.weight[e] + self._longest[graph.head[e]] for e in arcs)
            self._gate[u] = graph.head[arcs[0]]
            for e in arcs:
                self._gate[u] = self.meeting(self._gate[u], graph.head[e])

    def meeting(self, u: int, v: int) -> int:
        """The first vertex that every path to the goal passes, from u and from v."""
        while u != v:
            if u < v:
                u = self._gate[u]
            else:
                v = self._gate[v]
        return u

    def within(self, v: int, end: int, limit: int) -> int:
        """The literal for: some path of present arcs from v to `end` is at most `limit` long.

        `end` must be a vertex that every path from v to the goal passes.
        """
        if limit < self._shortest[v] - self._shortest[end]:
            return FALSE
        if v == end:
            return TRUE
        limit = min(limit, self._longest[v] - self._longest[end])
        if (v, end, limit) not in self._literals:
            self._make_literal(v, end, limit)
        return self._literals[v, end, limit]

    def witness(self, v: int, end: int, present: Sequence[bool], distance: Distances) -> int:
        """The literal for the true distance from v to `end`, with clauses along a shortest path."""
        graph = self._graph
        beyond = distance[end] or 0
        whole_way = self.within(v, end, (distance[v] or 0) - beyond)
        from_here = whole_way
        while v != end:
            options = graph.options(v, present, distance)
            e, rest = next((e, rest) for e, rest in options if graph.weight[e] + rest == distance[v])
            v = graph.head[e]
            onward = self.within(v, end, rest - beyond)
            self._formula.add(-self._present[e], -onward, from_here)
            from_here = onward
        return whole_way

    def challenge(self, v: int, end: int, limit: int, holds: Assignment) -> None:
        """Define the literals on which the model rests its false belief in a path within this limit."""
        graph = self._graph
        waiting = [(v, limit)]
        seen = {FALSE}
        while waiting:
            v, limit = waiting.pop()
            literal = self.within(v, end, limit)
            if literal in seen or not holds(literal):
                continue
            seen.add(literal)
            limit = min(limit, self._longest[v] - self._longest[end])
            self._define(literal, v, end, limit)
            for e in graph.out[v]:
                if holds(self._present[e]):
                    waiting.append((graph.head[e], limit - graph.weight[e]))

    def _make_literal(self, v: int, end: int, limit: int) -> None:
        """Add a literal, which follows from the next lower limit's and implies the next higher one's."""
        literal = self._formula.variable()
        self._literals[v, end, limit] = literal
        limits = self._limits[v, end]
        place = bisect(limits, limit)
        if place > 0:
            self._formula.add(-self._literals[v, end, limits[place - 1]], literal)
        if place < len(limits):
            self._formula.add(-literal, self._literals[v, end, limits[place]])
        limits.insert(place, limit)

    def _define(self, literal: int, v: int, end: int, limit: int) -> None:
        """Make the literal hold exactly when some present arc starts such a path."""
        if literal in self._defined:
            return
        self._defined.add(literal)
        graph, formula = self._graph, self._formula
        ways = []
        for e in graph.out[v]:
            onward = self.within(graph.head[e], end, limit - graph.weight[e])
            if onward == FALSE:
                continue
            formula.add(-self._present[e], -onward, literal)
            way = formula.variable()
            formula.add(-way, self._present[e])
            formula.add(-way, onward)
            ways.append(way)
        formula.add(-literal, *ways)
