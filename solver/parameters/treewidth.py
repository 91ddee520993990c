"""Treewidth, as an interval that narrows until its ends meet or the allowance runs out.

To *eliminate* a vertex is to remove it and join its neighbours, with which it forms a *bag*. The treewidth is
one less than the widest bag of the best order of elimination. Greedy orders give the upper end, contracting
edges gives the lower end, and a search over the orders raises that one step at a time.
"""

import heapq
from collections.abc import Mapping
from contextlib import suppress

from solver.parameters.effort import Exhausted, Spend, unlimited
from solver.parameters.elimination import (
    Adjacency,
    PathDecomposition,
    components,
    copied,
    eliminate,
    eliminate_greedily,
    remove,
)


def treewidth(graph: Adjacency, place: Mapping[int, int], spend: Spend) -> tuple[int, set[int]]:
    """A lower bound, and the widest bag of a decomposition, which meets it unless the allowance runs out.

    `place` gives an order of the vertices that is worth sweeping in.
    """
    graph = copied(graph)
    low, widest = _eliminate_low_degrees(graph)
    # What is left has no vertex with fewer than three neighbours.
    pieces = sorted(components(graph), key=len, reverse=True)
    if pieces:
        low = max(low, 3)
    bags = [PathDecomposition(piece, place).widest_bag() for piece in pieces]
    with suppress(Exhausted):
        for piece in pieces:
            low = max(low, _contraction_bound(copied(piece), spend))
        for by_fill in (False, True):
            for i, piece in enumerate(pieces):
                if len(bags[i]) > low + 1:
                    bags[i] = _improve_greedily(copied(piece), by_fill, bags[i], spend)
        for i, piece in enumerate(pieces):
            while len(bags[i]) > low + 1:
                bag = _widest_bag_within(piece, low, spend)
                if bag is None:
                    low += 1
                else:
                    bags[i] = bag
    return low, max([widest, *bags], key=len)


def _eliminate_low_degrees(graph: Adjacency) -> tuple[int, set[int]]:
    """Eliminate vertices with no neighbour, then with one, then with two, which is never a mistake.

    Returns the width that this needs, and its widest bag.
    """
    widest: set[int] = set()
    for most in range(3):
        waiting = list(graph)
        while waiting:
            v = waiting.pop()
            if v in graph and len(graph[v]) <= most:
                around = eliminate(graph, v, unlimited)
                waiting += around
                if len(around) >= len(widest):
                    widest = {v, *around}
    return max(0, len(widest) - 1), widest


def _improve_greedily(graph: Adjacency, by_fill: bool, best: set[int], spend: Spend) -> set[int]:
    """The widest bag of a greedy order, or `best` if that is no larger.

    The order goes by the fewest neighbours or, `by_fill`, by the fewest edges that an elimination adds.
    """

    def score(v: int) -> int:
        around = graph[v]
        if not by_fill:
            return len(around)
        if len(around) >= len(best):  # Too wide to help, so an estimate will do.
            return len(around) ** 2
        spend(len(around) * (2 + len(around) // 16))
        return sum(len(around - graph[u]) - 1 for u in around)

    widest: set[int] = set()
    rest = set(graph)
    # If the allowance runs out, one bag takes the rest.
    with suppress(Exhausted):
        for v, around in eliminate_greedily(graph, score, spend):
            rest.remove(v)
            if len(around) >= len(widest):
                widest = {v, *around}
            if len(widest) >= min(len(rest), len(best)):
                break
    return min(best, max(widest, rest, key=len), key=len)


def _contraction_bound(graph: Adjacency, spend: Spend) -> int:
    """A lower bound: the least degree of a minor, at its greatest while edges are contracted one by one."""
    heap = [(len(around), v) for v, around in graph.items()]
    heapq.heapify(heap)
    bound = 0
    while len(graph) > bound + 1:
        degree, v = heapq.heappop(heap)
        if v in graph and len(graph[v]) == degree:
            spend(4 + degree * (3 + degree // 16))
            bound = max(bound, degree)
            around = remove(graph, v)
            into = min(around, key=lambda u: (len(around & graph[u]), len(graph[u])))
            for u in around - {into}:
                graph[u].add(into)
                graph[into].add(u)
            for u in around:
                heapq.heappush(heap, (len(graph[u]), u))
    return bound


def _widest_bag_within(piece: Adjacency, width: int, spend: Spend) -> set[int] | None:
    """The widest bag of an elimination order of this width, if there is one."""
    tried: set[frozenset[int]] = set()
    # Each entry has a graph, the vertex to eliminate from it next, and the widest bag on the way there.
    stack: list[tuple[Adjacency, int | None, set[int]]] = [(piece, None, set())]
    while stack:
        parent, chosen, widest = stack.pop()
        spend(sum(2 + len(around) // 4 for around in parent.values()))
        graph = copied(parent)
        widest = max([widest, *_eliminate_with_safe_ones(graph, chosen, width, spend)], key=len)
        if len(graph) <= width + 1:
            return max(widest, set(graph), key=len)
        # The graph that is left depends on which vertices are gone, and not on their order.
        left = frozenset(graph)
        if left in tried:
            continue
        tried.add(left)
        if _contraction_bound(copied(graph), spend) <= width:
            choices = sorted((v for v in graph if len(graph[v]) <= width), key=lambda v: -len(graph[v]))
            stack += [(graph, v, widest) for v in choices]
    return None


def _eliminate_with_safe_ones(
    graph: Adjacency, chosen: int | None, width: int, spend: Spend
) -> list[set[int]]:
    """Eliminate the chosen vertex, and then all for which that is never a mistake. Returns their bags."""
    bags = []
    waiting = list(graph)
    if chosen is not None:
        around = eliminate(graph, chosen, spend)
        waiting += around
        bags.append({chosen, *around})
    while waiting:
        v = waiting.pop()
        if v in graph and len(graph[v]) <= width and _nearly_simplicial(graph, v, spend):
            around = eliminate(graph, v, spend)
            waiting += around
            bags.append({v, *around})
    return bags


def _nearly_simplicial(graph: Adjacency, v: int, spend: Spend) -> bool:
    """Whether all neighbours but one are joined. Eliminating such a vertex leaves a minor."""
    around = graph[v]
    spend(2 + 2 * len(around))
    missing = [len(around - graph[u]) - 1 for u in around]
    return sum(missing) == 2 * max(missing, default=0)
