"""A least feedback vertex set of the undirected graph, in which two parallel arcs are a cycle."""

import heapq
from collections.abc import Iterable

from solver.parameters.effort import Exhausted, Spend, unlimited
from solver.parameters.elimination import components

Multigraph = dict[int, dict[int, int]]
"""Each vertex's neighbours, with 1 or 2 for how often they are joined."""


def feedback_vertex_set(size: int, ends: Iterable[tuple[int, int]], spend: Spend) -> tuple[int, set[int]]:
    """A lower bound and a set that meets every cycle, which has that size unless the allowance runs out."""
    whole = _Remainder({v: {} for v in range(size)}, set(), set())
    loops = set()
    for u, v in ends:
        if u == v:
            loops.add(u)
        else:
            whole.join(u, v, 1)
    for v in loops:
        whole.take(v)
    whole.simplify(list(whole.graph), unlimited)
    low, taken = len(whole.taken), whole.taken
    for piece in sorted(components({v: set(around) for v, around in whole.graph.items()}), key=len):
        bound, best = _solve_piece({v: whole.graph[v] for v in piece}, spend)
        low += bound
        taken |= best
    return low, taken


class _Remainder:
    """The graph that is left once some vertices are `taken` and others are `spared`."""

    def __init__(self, graph: Multigraph, taken: set[int], spared: set[int]) -> None:
        self.graph = {v: dict(around) for v, around in graph.items()}
        self.taken, self.spared = set(taken), set(spared)

    def degree(self, v: int) -> int:
        return sum(self.graph[v].values())

    def join(self, u: int, v: int, times: int) -> None:
        self.graph[u][v] = self.graph[v][u] = min(2, self.graph[u].get(v, 0) + times)

    def remove(self, v: int) -> dict[int, int]:
        around = self.graph.pop(v)
        for u in around:
            del self.graph[u][v]
        return around

    def take(self, v: int) -> list[int]:
        self.taken.add(v)
        return list(self.remove(v))

    def spare(self, v: int) -> list[int]:
        """Spared neighbours merge into v. `simplify` has left none of them joined to it twice."""
        self.spared.add(v)
        for other in self.spared & self.graph[v].keys():
            for u, times in self.remove(other).items():
                if u != v:
                    self.join(u, v, times)
        return [v, *self.graph[v]]

    def simplify(self, waiting: list[int], spend: Spend) -> None:
        graph, spared = self.graph, self.spared
        while waiting:
            spend(3)
            if (v := waiting.pop()) not in graph:
                continue
            around = graph[v]
            if spared and v not in spared and any(around[u] == 2 for u in spared if u in around):
                waiting += self.take(v)
            elif len(around) > 2 or (degree := self.degree(v)) > 3:
                continue
            elif degree < 2:
                waiting += self.remove(v)
            elif degree > len(around):
                # Every cycle through v passes the neighbour that it is joined to twice.
                waiting += self.take(max(around, key=around.__getitem__))
            elif not spared.issuperset(around):
                u, w = self.remove(v)
                self.join(u, w, 1)
                waiting += (u, w)

    def bound(self, spend: Spend) -> int:
        """The better of two: disjoint cycles, and the degrees it takes to lose all independent cycles."""
        graph = self.graph
        degrees = {v: self.degree(v) for v in graph}
        excess, by_degree = sum(degrees.values()) // 2 - len(graph) + bool(graph), 0
        for degree in sorted((degrees[v] for v in graph if v not in self.spared), reverse=True):
            if excess <= 0:
                break
            excess -= degree - 1
            by_degree += 1
        rest, cycles = _Remainder(graph, set(), set()), 0
        for v in sorted(graph, key=degrees.__getitem__):
            if v in rest.graph and (cycle := rest.short_cycle(v, spend)):
                cycles += 1
                rest.simplify([u for on_cycle in cycle for u in rest.remove(on_cycle)], spend)
        return len(self.taken) + max(by_degree, cycles + len(rest.taken))

    def short_cycle(self, root: int, spend: Spend) -> set[int]:
        """The first cycle that a breadth-first search meets, with the way there."""
        parent, queue = {root: root}, [root]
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


def _solve_piece(piece: Multigraph, spend: Spend) -> tuple[int, set[int]]:
    best = _greedy(piece)
    stack = [(1, _Remainder(piece, set(), set()), -1, False)]
    try:
        while stack:
            bound, parent, v, take = stack[-1]
            children = []
            if bound < len(best):
                spend(3 * sum(map(len, parent.graph.values())))
                rest = _Remainder(parent.graph, parent.taken, parent.spared)
                if v >= 0:
                    rest.simplify(rest.take(v) if take else rest.spare(v), spend)
                bound = max(bound, rest.bound(spend))
                if rest.graph:
                    v = max(rest.graph.keys() - rest.spared, key=rest.degree)
                    children = [(bound, rest, v, False), (bound, rest, v, True)]
                elif len(rest.taken) < len(best):
                    best = rest.taken
            stack[-1:] = children
    except Exhausted:
        return min(len(best), *(entry[0] for entry in stack)), best
    return len(best), best


def _greedy(piece: Multigraph) -> set[int]:
    """Take the busiest vertex until no cycle is left, then give back those that close none."""
    rest = _Remainder(piece, set(), set())
    heap = [(-rest.degree(v), v) for v in piece]
    heapq.heapify(heap)
    while rest.graph:
        negated, v = heapq.heappop(heap)
        if v in rest.graph:
            if (degree := rest.degree(v)) < -negated:
                heapq.heappush(heap, (-degree, v))
            else:
                rest.simplify(rest.take(v), unlimited)
    leader: dict[int, int] = {}

    def tree(v: int) -> int:
        while leader[v] != v:
            leader[v] = leader[leader[v]]
            v = leader[v]
        return v

    for v in sorted(piece, key=lambda v: (v in rest.taken, len(piece[v]))):
        trees = [tree(u) for u, times in piece[v].items() if u in leader for _ in range(times)]
        if len(set(trees)) == len(trees):
            leader.update(dict.fromkeys([v, *trees], v))
    return piece.keys() - leader.keys()
