"""A least vertex cover, by branch and bound.

A cover holds either a vertex or all its neighbours, and the search branches so on one of greatest degree.
Before each branching it takes the vertices that some least cover is sure to hold, by two simple rules and by
the linear relaxation. What remains is the *kernel*, of which a cover needs at least half.
"""

import heapq
from typing import NamedTuple

from solver.parameters.effort import Exhausted, Spend, unlimited
from solver.parameters.elimination import Adjacency, components, copied, remove


def vertex_cover(graph: Adjacency, spend: Spend, linear: Spend = unlimited) -> tuple[int, set[int]]:
    """A lower bound and a cover, which has that size unless the allowance runs out.

    `linear` counts the work that is done whatever the allowance.
    """
    graph = copied(graph)
    cover = _take_forced(graph, list(graph), linear)
    low = len(cover)
    for piece in sorted(components(graph), key=len):
        bound, taken = _cover_piece(piece, _greedy_cover(piece, linear), spend)
        low += bound
        cover |= taken
    return low, cover


class _Branch(NamedTuple):
    """An open branch: its bound, its parent's kernel and `taken` vertices, and those it is `to_take`."""

    bound: int
    kernel: Adjacency
    taken: set[int]
    to_take: set[int]


def _cover_piece(piece: Adjacency, best: set[int], spend: Spend) -> tuple[int, set[int]]:
    """A lower bound and the best cover found of a connected graph, given one cover to beat."""
    stack = [_Branch(_disjoint_cliques(piece), piece, set(), set())]
    try:
        while stack:
            # It stays on the stack until its children replace it, so that its bound counts if work runs out.
            bound, kernel, taken, to_take = stack[-1]
            children = []
            if bound < len(best):
                spend(sum(map(len, kernel.values())))
                graph = copied(kernel)
                touched = [u for v in to_take for u in remove(graph, v)]
                taken = taken | to_take | _take_forced(graph, touched, spend)
                taken |= _take_relaxed(graph, spend)
                half = (len(graph) + 1) // 2
                bound = max(bound, len(taken) + max(half, _disjoint_cliques(graph)))
                if graph:
                    v = max(graph, key=lambda v: len(graph[v]))
                    children = [_Branch(bound, graph, taken, graph[v]), _Branch(bound, graph, taken, {v})]
                elif len(taken) < len(best):
                    best = taken
            stack[-1:] = children
    except Exhausted:
        return min(len(best), *(branch.bound for branch in stack)), best
    return len(best), best


def _take_forced(graph: Adjacency, waiting: list[int], spend: Spend) -> set[int]:
    """Remove lone vertices, and take the neighbours of a leaf or of the tip of a triangle."""
    taken = set()
    while waiting:
        spend(2)
        v = waiting.pop()
        if v not in graph:
            continue
        around = graph[v]
        is_tip = len(around) == 2 and min(around) in graph[max(around)]
        if len(around) < 2 or is_tip:
            for u in remove(graph, v):
                taken.add(u)
                waiting += remove(graph, u)
    return taken


def _take_relaxed(graph: Adjacency, spend: Spend) -> set[int]:
    """Remove the vertices that have a whole value in the linear relaxation, and take those of value 1.

    Some least cover agrees with those values (Nemhauser and Trotter).
    """
    left, right = _reached_from_unmatched(graph, spend)
    taken = right.keys() - left
    for v in taken | set(left).difference(right):
        remove(graph, v)
    return taken


def _reached_from_unmatched(graph: Adjacency, spend: Spend) -> tuple[list[int], dict[int, int]]:
    """Find a largest matching between a left and a right copy of the graph, by augmenting paths.

    Returns the left and the right vertices that alternating paths reach from the unmatched left ones. Each
    right vertex comes with the left one before it.
    """
    left_of: dict[int, int] = {}
    right_of: dict[int, int] = {}
    while True:
        size = len(left_of)
        came_from: dict[int, int] = {}
        reached: list[int] = []
        for root in [v for v in graph if v not in right_of]:
            queue = [root]
            unmatched = None
            for u in queue:
                spend(2 + len(graph[u]))
                fresh = graph[u].difference(came_from)
                unmatched = next((v for v in fresh if v not in left_of), None)
                if unmatched is not None:
                    came_from[unmatched] = u
                    break
                came_from.update(dict.fromkeys(fresh, u))
                queue += map(left_of.__getitem__, fresh)
            reached += queue
            while unmatched is not None:  # Flip the path, back to the root.
                u = came_from[unmatched]
                former = right_of.get(u)
                left_of[unmatched] = u
                right_of[u] = unmatched
                unmatched = former
        if len(left_of) == size:
            return reached, came_from


def _disjoint_cliques(graph: Adjacency) -> int:
    """A lower bound from a greedy partition into cliques. A cover misses at most one vertex of each."""
    unused = set(graph)
    bound = 0
    for v in sorted(graph, key=lambda v: len(graph[v])):
        if v in unused:
            unused.remove(v)
            candidates = graph[v] & unused
            while candidates:
                u = min(candidates, key=lambda u: len(graph[u]))
                unused.remove(u)
                candidates &= graph[u]
                bound += 1
    return bound


def _greedy_cover(piece: Adjacency, spend: Spend) -> set[int]:
    """Leave out a vertex with the fewest neighbours, take those, and repeat."""
    graph = copied(piece)
    cover = set()
    heap = [(len(around), v) for v, around in graph.items()]
    heapq.heapify(heap)
    while graph:
        spend(4)
        _, v = heapq.heappop(heap)
        if v in graph:
            for u in remove(graph, v):
                cover.add(u)
                for w in remove(graph, u):
                    heapq.heappush(heap, (len(graph[w]), w))
    return cover
