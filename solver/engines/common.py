"""What the paper's two algorithms share."""

from typing import NamedTuple

from solver.engines.problem import Problem

SUCCEEDS = 1
"""The lowest bit of a vertex's label or an arc's key. It says that the agent succeeds from there."""


class TieRanks(NamedTuple):
    """The tie rule as a last digit: at u, the agent takes the least `base[u] · perceived + rank[e]`."""

    base: list[int]
    """How many ranks the arcs of each vertex have."""
    rank: list[int]
    """Each arc's place among those of its tail."""


def tie_ranks(problem: Problem) -> TieRanks:
    """The ranks of the problem's tie rule. Under "any", all arcs have rank 0."""
    rank = [0] * len(problem.tail)
    if not problem.ordered:
        return TieRanks([1] * problem.size, rank)
    for arcs in problem.out:
        for place, e in enumerate(arcs):
            rank[e] = place
    return TieRanks([len(arcs) for arcs in problem.out], rank)


def bytes_in_words(count: int) -> str:
    """An amount of memory for a message, such as "2 GB"."""
    for unit, size in (("GB", 10**9), ("MB", 10**6), ("kB", 10**3)):
        if count >= size:
            return f"{count / size:.4g} {unit}"
    return f"{count} bytes"
