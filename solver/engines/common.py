"""What the paper's two algorithms share."""

from solver.engines.problem import Problem


def tie_ranks(problem: Problem) -> tuple[list[int], list[int]]:
    """How many ranks each vertex's arcs have, and each arc's rank.

    The agent takes an arc with the least `ranks · perceived + rank`. Under "any" all arcs have rank 0.
    """
    rank = [0] * len(problem.tail)
    if not problem.ordered:
        return [1] * problem.size, rank
    for arcs in problem.out:
        for place, e in enumerate(arcs):
            rank[e] = place
    return [len(arcs) for arcs in problem.out], rank


def bytes_in_words(count: int) -> str:
    for unit, size in (("GB", 10**9), ("MB", 10**6), ("kB", 10**3)):
        if count >= size:
            return f"{count / size:.4g} {unit}"
    return f"{count} bytes"
