"""|L|: how many different costs the paths into the goal have, the empty path included.

A vertex's costs are those of each arc's head, plus the arc's weight. So they are found from the goal
backwards, and a vertex's own are dropped once every arc into it has used them. They are kept as the bits of
one number where they lie close together, and as a set where they do not.
"""

import math
from collections import Counter
from collections.abc import Sequence

from solver.parameters.effort import Exhausted, Spend

Leaving = Sequence[Sequence[tuple[int, int]]]
"""The (head, whole weight) of each vertex's arcs, with the vertices in topological order."""

_BITS_PER_STEP = 512
_MOST_STEPS_PER_NUMBER = 2**16
_MANY_PATHS = 10**60


def count_path_costs(leaving: Leaving, goal: int, spend: Spend) -> tuple[int, int]:
    """Bounds on |L|, which are equal unless the allowance runs out."""
    costs = _PathCosts(leaving, goal)
    try:
        if costs.span < _BITS_PER_STEP * min(costs.paths, _MOST_STEPS_PER_NUMBER):
            costs.collect_as_bits(spend)
        else:
            costs.collect_as_sets(spend)
    except Exhausted:
        if costs.paths >= _MANY_PATHS:
            return costs.found(), costs.span
        return costs.found(), min(costs.span, costs.paths)
    return costs.found(), costs.found()


class _PathCosts:
    """The costs found so far, in units of the weights' greatest common divisor.

    Every cost is below `span`. `paths` is the number of paths into the goal, if that is below `_MANY_PATHS`.
    """

    def __init__(self, leaving: Leaving, goal: int) -> None:
        self._goal = goal
        self._arcs: dict[int, list[tuple[int, int]]] = {}
        """The arcs that lead to the goal, by their tail, the last vertex first."""
        greatest = {goal: 0}
        least = {goal: 0}
        paths = {goal: 1}
        for u in reversed(range(goal)):
            arcs = [(v, weight) for v, weight in leaving[u] if v in paths]
            if arcs:
                self._arcs[u] = arcs
                greatest[u] = max(weight + greatest[v] for v, weight in arcs)
                least[u] = min(weight + least[v] for v, weight in arcs)
                paths[u] = min(_MANY_PATHS, sum(paths[v] for v, _ in arcs))

        self._unit = math.gcd(*(weight for arcs in self._arcs.values() for _, weight in arcs)) or 1
        self._greatest = greatest
        self.span = max(greatest.values()) // self._unit + 1
        self.paths = sum(paths.values())
        self._uses_left = Counter(v for arcs in self._arcs.values() for v, _ in arcs)
        self._found_set = {cost // self._unit for cost in (*greatest.values(), *least.values())}
        self._found_bits = 1

    def found(self) -> int:
        """How many different costs are known."""
        return max(len(self._found_set), self._found_bits.bit_count())

    def collect_as_bits(self, spend: Spend) -> None:
        """Find every cost, with bit c of a vertex's number set if a path from it costs c."""
        unit, uses_left = self._unit, self._uses_left
        bits = {self._goal: 1}
        for u, arcs in self._arcs.items():
            steps_per_arc = 1 + self._greatest[u] // unit // _BITS_PER_STEP
            spend(len(arcs) * steps_per_arc + self.span // _BITS_PER_STEP // 4)
            bits[u] = 0
            for v, weight in arcs:
                bits[u] |= bits[v] << (weight // unit)
                uses_left[v] -= 1
                if not uses_left[v]:
                    del bits[v]
            self._found_bits |= bits[u]

    def collect_as_sets(self, spend: Spend) -> None:
        """Find every cost, with a set of them for each vertex."""
        unit, uses_left = self._unit, self._uses_left
        costs = {self._goal: {0}}
        for u, arcs in self._arcs.items():
            costs[u] = set()
            for v, weight in arcs:
                spend(4 * len(costs[v]))
                add_weight = (weight // unit).__add__  # Mapping this is quicker than a comprehension.
                costs[u].update(map(add_weight, costs[v]))
                uses_left[v] -= 1
                if not uses_left[v]:
                    del costs[v]
            self._found_set |= costs[u]
