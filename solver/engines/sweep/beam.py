"""Which rows a thinned pass keeps. It decides only how soon a plan is found."""

from collections.abc import Mapping, Sequence

import numpy as np

from solver.engines.problem import Problem
from solver.engines.sweep.rows import StateColumn


class Beam:
    """Of each cost, the rows in which a successful walk is most nearly a shortest path from the start."""

    def __init__(self, problem: Problem, size: int) -> None:
        self.size = size
        self._by_any_path = _from_the_start(problem, problem.present)
        self._by_a_walk = _from_the_start(problem, problem.walkable)

    def best(
        self, distance: Mapping[int, StateColumn], succeeds: Mapping[int, StateColumn], cost: StateColumn
    ) -> StateColumn:
        """The numbers of the rows to keep. `succeeds` is for the vertices that a walk may visit."""
        shortest = np.minimum.reduce([d + float(self._by_any_path[v]) for v, d in distance.items()])
        walks = [np.where(ok, distance[v] + float(self._by_a_walk[v]), np.inf) for v, ok in succeeds.items()]
        order = np.lexsort([np.minimum.reduce(walks) - shortest, cost])
        ranked = cost[order]
        place = np.arange(len(order)) - np.searchsorted(ranked, ranked)
        return order[np.argsort(place, kind="stable")[: self.size]]


def _from_the_start(problem: Problem, usable: Sequence[bool]) -> list[int]:
    length = [0] + [problem.far] * problem.goal
    for u, arcs in enumerate(problem.leaving):
        for e, v, w in arcs:
            if usable[e]:
                length[v] = min(length[v], length[u] + w)
    return length
