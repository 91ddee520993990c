"""Which rows a thinned pass keeps. It decides only how soon a plan is found."""

from collections.abc import Mapping, Sequence

import numpy as np

from solver.engines.problem import Problem
from solver.engines.sweep.rows import StateColumn


class Beam:
    """A choice of `size` rows: of each cost, those in which a successful walk is most nearly a shortest path.

    Little can tempt the agent off such a walk, so it is likely to need few more edits.
    """

    def __init__(self, problem: Problem, size: int) -> None:
        self.size = size
        self._path_from_start = _distances_from_start(problem, problem.present)
        self._walk_from_start = _distances_from_start(problem, problem.walkable)

    def best(
        self, distance: Mapping[int, StateColumn], succeeds: Mapping[int, StateColumn], cost: StateColumn
    ) -> StateColumn:
        """The numbers of the rows to keep. `succeeds` is for the vertices that a walk may visit."""
        paths = [column + float(self._path_from_start[v]) for v, column in distance.items()]
        walks = [
            np.where(column, distance[v] + float(self._walk_from_start[v]), np.inf)
            for v, column in succeeds.items()
        ]
        detour = np.minimum.reduce(walks) - np.minimum.reduce(paths)
        order = np.lexsort([detour, cost])
        sorted_cost = cost[order]
        place_within_cost = np.arange(len(order)) - np.searchsorted(sorted_cost, sorted_cost)
        return order[np.argsort(place_within_cost, kind="stable")[: self.size]]


def _distances_from_start(problem: Problem, usable: Sequence[bool]) -> list[int]:
    distance = [problem.infinite_distance] * problem.size
    distance[problem.start] = 0
    for u, arcs in enumerate(problem.leaving):
        for e, v, w in arcs:
            if usable[e]:
                distance[v] = min(distance[v], distance[u] + w)
    return distance
