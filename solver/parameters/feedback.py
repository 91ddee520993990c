"""A least feedback vertex set of the undirected graph, in which two parallel arcs are a cycle.

The search is a branch and bound. It either *takes* a vertex of greatest degree into the set, or *spares* it
for good. After each choice, the usual reductions remove the vertices of low degree. Throughout, the taken
vertices and a least set of what remains, with no spared vertex, are a least set under those choices.
"""

import heapq
from collections.abc import Iterable
from typing import NamedTuple

from solver.parameters.effort import Exhausted, Spend, unlimited
from solver.parameters.elimination import components

Multigraph = dict[int, dict[int, int]]
"""Each vertex's neighbours, with 1 or 2 for how often they are joined."""


def feedback_vertex_set(size: int, ends: Iterable[tuple[int, int]], spend: Spend) -> tuple[int, set[int]]:
    """A lower bound and a set that meets every cycle, which has that size unless the allowance runs out."""
    whole = _Remainder({v: {} for v in range(size)})
    looped = set()
    for u, v in ends:
        if u == v:
            looped.add(u)
        else:
            whole.join(u, v, 1)
    for v in looped:
        whole.take(v)
    whole.simplify(list(whole.graph), unlimited)

    taken = whole.taken
    low = len(taken)
    neighbours = {v: set(around) for v, around in whole.graph.items()}
    for piece in sorted(components(neighbours), key=len):
        bound, best = _solve_piece({v: whole.graph[v] for v in piece}, spend)
        low += bound
        taken |= best
    return low, taken


class _Remainder:
    """The graph that is left once some vertices are `taken` and others are `spared`. It copies all three."""

    def __init__(self, graph: Multigraph, taken: Iterable[int] = (), spared: Iterable[int] = ()) -> None:
        self.graph = {v: dict(around) for v, around in graph.items()}
        self.taken = set(taken)
        self.spared = set(spared)

    def degree(self, v: int) -> int:
        """The number of edges at a vertex, where a double one counts twice."""
        return sum(self.graph[v].values())

    def join(self, u: int, v: int, times: int) -> None:
        """Add edges between two vertices. A third one would change nothing."""
        self.graph[u][v] = self.graph[v][u] = min(2, self.graph[u].get(v, 0) + times)

    def remove(self, v: int) -> dict[int, int]:
        """Remove a vertex without taking it, and return its neighbours."""
        around = self.graph.pop(v)
        for u in around:
            del self.graph[u][v]
        return around

    def take(self, v: int) -> list[int]:
        """Put a vertex into the set. Returns the vertices that may now be simplified."""
        self.taken.add(v)
        return list(self.remove(v))

    def spare(self, v: int) -> list[int]:
        """Keep a vertex out of the set. Returns the vertices that may now be simplified.

        Spared neighbours merge into it. `simplify` has left none of them joined to it twice.
        """
        self.spared.add(v)
        for other in self.spared & self.graph[v].keys():
            for u, times in self.remove(other).items():
                if u != v:
                    self.join(u, v, times)
        return [v, *self.graph[v]]

    def simplify(self, waiting: list[int], spend: Spend) -> None:
        """Apply the reductions to these vertices, and to all whose edges that changes."""
        graph, spared = self.graph, self.spared
        while waiting:
            spend(3)
            v = waiting.pop()
            if v not in graph:
                continue
            around = graph[v]
            if spared and v not in spared and any(around[u] == 2 for u in spared if u in around):
                waiting += self.take(v)
                continue
            if len(around) > 2:
                continue
            degree = self.degree(v)
            if degree > 3:
                continue
            if degree < 2:
                waiting += self.remove(v)
            elif degree > len(around):
                # Every cycle through v passes the neighbour that it is joined to twice.
                waiting += self.take(max(around, key=around.__getitem__))
            elif not spared.issuperset(around):
                one, other = self.remove(v)
                self.join(one, other, 1)
                waiting += (one, other)

    def bound(self, spend: Spend) -> int:
        """A lower bound on any set that agrees with the choices so far."""
        degrees = {v: self.degree(v) for v in self.graph}
        return len(self.taken) + max(self._bound_by_degrees(degrees), self._disjoint_cycles(degrees, spend))

    def _bound_by_degrees(self, degrees: dict[int, int]) -> int:
        """How many vertices it takes to get down to a forest's edges, if each has as many as it can."""
        if not degrees:
            return 0
        surplus_edges = sum(degrees.values()) // 2 - (len(degrees) - 1)
        needed = 0
        for degree in sorted((degrees[v] for v in degrees if v not in self.spared), reverse=True):
            if surplus_edges <= 0:
                break
            surplus_edges -= degree - 1
            needed += 1
        return needed

    def _disjoint_cycles(self, degrees: dict[int, int], spend: Spend) -> int:
        """The size of a greedy packing of cycles, each of which needs a vertex of its own."""
        rest = _Remainder(self.graph)
        cycles = 0
        for v in sorted(self.graph, key=degrees.__getitem__):
            if v not in rest.graph:
                continue
            cycle = rest._short_cycle(v, spend)
            if cycle:
                cycles += 1
                rest.simplify([u for on_cycle in cycle for u in rest.remove(on_cycle)], spend)
        return cycles + len(rest.taken)

    def _short_cycle(self, root: int, spend: Spend) -> set[int]:
        """The first cycle that a breadth-first search meets, with the way there. Empty if there is none."""
        parent = {root: root}
        queue = [root]
        for v in queue:
            spend(len(self.graph[v]))
            for u, times in self.graph[v].items():
                if times == 2:
                    return {u, v}
                if u not in parent:
                    parent[u] = v
                    queue.append(u)
                elif u != parent[v]:
                    cycle = {root}
                    for end in (u, v):
                        while end not in cycle:
                            cycle.add(end)
                            end = parent[end]
                    return cycle
        return set()


class _Branch(NamedTuple):
    """An open branch: its bound, and the vertex to take or spare in its parent. The root has no vertex."""

    bound: int
    parent: _Remainder
    vertex: int | None = None
    take: bool = False


def _solve_piece(piece: Multigraph, spend: Spend) -> tuple[int, set[int]]:
    """A lower bound and the best set found, for a connected graph that has a cycle."""
    best = _greedy_set(piece)
    stack = [_Branch(1, _Remainder(piece))]
    try:
        while stack:
            # It stays on the stack until its children replace it, so that its bound counts if work runs out.
            bound, parent, v, take = stack[-1]
            children = []
            if bound < len(best):
                spend(3 * sum(map(len, parent.graph.values())))
                rest = _Remainder(parent.graph, parent.taken, parent.spared)
                if v is not None:
                    touched = rest.take(v) if take else rest.spare(v)
                    rest.simplify(touched, spend)
                bound = max(bound, rest.bound(spend))
                if rest.graph:
                    v = max(rest.graph.keys() - rest.spared, key=rest.degree)
                    children = [_Branch(bound, rest, v, take=False), _Branch(bound, rest, v, take=True)]
                elif len(rest.taken) < len(best):
                    best = rest.taken
            stack[-1:] = children
    except Exhausted:
        return min(len(best), *(branch.bound for branch in stack)), best
    return len(best), best


def _greedy_set(piece: Multigraph) -> set[int]:
    """Take a vertex of greatest degree until no cycle is left, then give back those that close none."""
    rest = _Remainder(piece)
    heap = [(-rest.degree(v), v) for v in piece]
    heapq.heapify(heap)
    while rest.graph:
        negated_degree, v = heapq.heappop(heap)
        if v not in rest.graph:
            continue
        degree = rest.degree(v)
        if degree < -negated_degree:
            heapq.heappush(heap, (-degree, v))
        else:
            rest.simplify(rest.take(v), unlimited)
    return _minimal_subset(piece, rest.taken)


def _minimal_subset(piece: Multigraph, taken: set[int]) -> set[int]:
    """A part of a feedback set that needs all its vertices. The forest outside it grows by union-find."""
    leader: dict[int, int] = {}

    def tree_of(v: int) -> int:
        while leader[v] != v:
            leader[v] = leader[leader[v]]
            v = leader[v]
        return v

    for v in sorted(piece, key=lambda v: (v in taken, len(piece[v]))):
        trees = [tree_of(u) for u, times in piece[v].items() if u in leader for _ in range(times)]
        closes_no_cycle = len(set(trees)) == len(trees)
        if closes_no_cycle:
            leader.update(dict.fromkeys([v, *trees], v))
    return piece.keys() - leader.keys()
