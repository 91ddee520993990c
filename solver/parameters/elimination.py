"""Elimination orders, from which tree decompositions and tree-depth forests are made."""

import heapq
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import accumulate

from solver.parameters.effort import Spend

Adjacency = dict[int, set[int]]
"""An undirected graph with no loops: each vertex's neighbours."""


def undirected(size: int, ends: Iterable[tuple[int, int]], spend: Spend) -> Adjacency:
    """The graph on the vertices 0 … size − 1 with these edges, less loops and repeats."""
    graph: Adjacency = {v: set() for v in range(size)}
    for u, v in ends:
        spend(1)
        if u != v:
            graph[u].add(v)
            graph[v].add(u)
    return graph


def copied(graph: Adjacency) -> Adjacency:
    """A copy that shares no set with the graph."""
    return {v: set(around) for v, around in graph.items()}


def remove(graph: Adjacency, v: int) -> set[int]:
    """Take a vertex out, and return its neighbours."""
    around = graph.pop(v)
    for u in around:
        graph[u].remove(v)
    return around


def eliminate(graph: Adjacency, v: int, spend: Spend) -> set[int]:
    """Take a vertex out and join its neighbours to each other. With it, they form a bag."""
    around = remove(graph, v)
    for u in around:
        spend(4 + len(around) // 4)
        graph[u] |= around
        graph[u].remove(u)
    return around


def eliminate_greedily(
    graph: Adjacency, score: Callable[[int], int], spend: Spend
) -> Iterator[tuple[int, set[int]]]:
    """Eliminate every vertex, the least score first and the highest number among equals.

    Yields each with its neighbours at that time, whose scores are then taken again.
    """
    scores: dict[int, int] = {}
    heap: list[tuple[int, int]] = []

    def rate(vertices: Iterable[int]) -> None:
        for u in vertices:
            spend(4)
            now = score(u)
            if now != scores.get(u):
                scores[u] = now
                heapq.heappush(heap, (now, -u))

    rate(graph)
    while graph:
        spend(4)
        rated, negated = heapq.heappop(heap)
        v = -negated
        if v in graph and scores[v] == rated:
            around = eliminate(graph, v, spend)
            yield v, around
            rate(around)


def components(graph: Adjacency) -> Iterator[Adjacency]:
    """The connected pieces, which share their sets of neighbours with the graph."""
    seen: set[int] = set()
    for root in graph:
        if root not in seen:
            seen.add(root)
            piece = [root]
            for v in piece:
                fresh = graph[v] - seen
                seen |= fresh
                piece += fresh
            yield {v: graph[v] for v in piece}


class PathDecomposition:
    """The path decomposition that takes the vertices by their `place`.

    Bag i holds the i-th vertex, and the earlier ones that have a neighbour from there on. `sizes[i]` is its
    size. On grids and layers, it is narrower than what greedy elimination gives.
    """

    def __init__(self, graph: Adjacency, place: Mapping[int, int]) -> None:
        self._order = sorted(graph, key=place.__getitem__)
        turn = {v: i for i, v in enumerate(self._order)}
        self._last_bag = [max([i, *map(turn.__getitem__, graph[v])]) for i, v in enumerate(self._order)]
        leaving_after = Counter(self._last_bag)
        self.sizes = list(accumulate(1 - leaving_after[i - 1] for i in range(len(turn))))

    def bag(self, turn: int) -> set[int]:
        """The bag with this number."""
        return {self._order[i] for i in range(turn + 1) if self._last_bag[i] >= turn}

    def widest_bag(self) -> set[int]:
        """The first of the largest bags."""
        return self.bag(self.sizes.index(max(self.sizes)))
