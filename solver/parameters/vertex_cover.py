"""A least vertex cover, by branching on the kernel that the linear relaxation leaves."""

import heapq

from solver.parameters.effort import Exhausted, Spend, unlimited
from solver.parameters.elimination import Adjacency, components, copied, remove


def vertex_cover(graph: Adjacency, spend: Spend, linear: Spend = unlimited) -> tuple[int, set[int]]:
    """A lower bound and a cover, which has that size unless the allowance runs out.

    `linear` hears of the work that is done whatever the allowance.
    """
    graph = copied(graph)
    cover = _take_forced(graph, list(graph), linear)
    low = len(cover)
    for piece in sorted(components(graph), key=len):
        bound, taken = _cover_piece(piece, _greedy_cover(piece, linear), spend)
        low += bound
        cover |= taken
    return low, cover


def _cover_piece(piece: Adjacency, best: set[int], spend: Spend) -> tuple[int, set[int]]:
    stack: list[tuple[int, Adjacency, set[int], set[int]]] = [(_disjoint_cliques(piece), piece, set(), set())]
    try:
        while stack:
            bound, parent, taken, branch = stack[-1]
            children = []
            if bound < len(best):
                spend(sum(map(len, parent.values())))
                graph = copied(parent)
                touched = [u for v in branch for u in remove(graph, v)]
                taken = taken | branch | _take_forced(graph, touched, spend)
                taken |= _take_relaxed(graph, spend)
                bound = max(bound, len(taken) + max((len(graph) + 1) // 2, _disjoint_cliques(graph)))
                if graph:
                    v = max(graph, key=lambda v: len(graph[v]))
                    children = [(bound, graph, taken, graph[v]), (bound, graph, taken, {v})]
                elif len(taken) < len(best):
                    best = taken
            stack[-1:] = children
    except Exhausted:
        return min(len(best), *(entry[0] for entry in stack)), best
    return len(best), best


def _take_forced(graph: Adjacency, waiting: list[int], spend: Spend) -> set[int]:
    """Remove lone vertices, and take the neighbours of a leaf or of the tip of a triangle."""
    taken = set()
    while waiting:
        spend(2)
        v = waiting.pop()
        if (
            v in graph
            and len(around := graph[v]) <= 2
            and (len(around) < 2 or min(around) in graph[max(around)])
        ):
            for u in remove(graph, v):
                taken.add(u)
                waiting += remove(graph, u)
    return taken


def _take_relaxed(graph: Adjacency, spend: Spend) -> set[int]:
    """Nemhauser and Trotter: some least cover agrees with the whole values of the linear relaxation.

    They come from a largest matching between two copies of the graph. What remains needs half its vertices.
    """
    left_of: dict[int, int] = {}
    right_of: dict[int, int] = {}
    while True:
        size = len(left_of)
        came_from: dict[int, int] = {}
        reached: list[int] = []
        for root in [v for v in graph if v not in right_of]:
            queue, free = [root], None
            for u in queue:
                spend(2 + len(graph[u]))
                fresh = graph[u].difference(came_from)
                if (free := next((v for v in fresh if v not in left_of), None)) is not None:
                    came_from[free] = u
                    break
                came_from.update(dict.fromkeys(fresh, u))
                queue += map(left_of.__getitem__, fresh)
            reached += queue
            while free is not None:
                u = left_of[free] = came_from[free]
                right_of[u], free = free, right_of.get(u)
        if len(left_of) == size:
            break
    taken = came_from.keys() - reached
    for v in taken.symmetric_difference(set(reached).difference(came_from)):
        remove(graph, v)
    return taken


def _disjoint_cliques(graph: Adjacency) -> int:
    """A cover misses at most one vertex of a clique."""
    unused, bound = set(graph), 0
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
    graph, cover = copied(piece), set()
    heap = [(len(around), v) for v, around in graph.items()]
    heapq.heapify(heap)
    while graph:
        spend(4)
        if (v := heapq.heappop(heap)[1]) in graph:
            for u in remove(graph, v):
                cover.add(u)
                for w in remove(graph, u):
                    heapq.heappush(heap, (len(graph[w]), w))
    return cover
