"""The order in which a sweep visits the vertices.

A sweep goes from the goal backwards. Its *frontier* holds the visited vertices that have an arc from an
unvisited one. They are all that the rest of the graph can see, so a small frontier means few states.
"""

from solver.engines.problem import Problem

_CANDIDATES = 32
"""How many of the vertices that became ready last are considered at each step."""


def frontier_order(problem: Problem, widest: int) -> list[int] | None:
    """A reverse topological order, greedy for a small frontier; None if that grows past `widest`."""
    heads = [{problem.head[e] for e in arcs} for arcs in problem.out]
    tails = [{problem.tail[e] for e in arcs} for arcs in problem.into]
    unvisited_heads = [len(vertices) for vertices in heads]
    unvisited_tails = [len(vertices) for vertices in tails]

    def leaving_frontier(u: int) -> int:
        """How many vertices leave the frontier if u is visited next."""
        return [unvisited_tails[v] for v in heads[u]].count(1)

    ready = [problem.goal]
    order = []
    width = 0
    while ready:
        closed, u = max((leaving_frontier(u), u) for u in ready[-_CANDIDATES:])
        ready.remove(u)
        order.append(u)
        width += 1 - closed
        if width > widest:
            return None
        for v in heads[u]:
            unvisited_tails[v] -= 1
        for v in tails[u]:
            unvisited_heads[v] -= 1
            if not unvisited_heads[v]:
                ready.append(v)
    return order
