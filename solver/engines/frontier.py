"""The order in which the sweep visits the vertices."""

from solver.engines.problem import Problem

_CANDIDATES = 32


def frontier_order(problem: Problem, widest: int) -> list[int] | None:
    """A reverse topological order, greedy for a small frontier; None if that grows past `widest`.

    The frontier holds the visited vertices that have an arc from an unvisited one.
    """
    heads = [{problem.head[e] for e in arcs} for arcs in problem.out]
    tails = [{problem.tail[e] for e in arcs} for arcs in problem.into]
    heads_left, tails_left = [len(found) for found in heads], [len(found) for found in tails]
    ready, order, width = [problem.goal], [], 0
    while ready:
        closed, u = max((sum(tails_left[v] == 1 for v in heads[u]), u) for u in ready[-_CANDIDATES:])
        ready.remove(u)
        order.append(u)
        if (width := width + 1 - closed) > widest:
            return None
        for v in heads[u]:
            tails_left[v] -= 1
        for v in tails[u]:
            heads_left[v] -= 1
            if not heads_left[v]:
                ready.append(v)
    return order
