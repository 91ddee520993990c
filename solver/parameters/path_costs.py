"""|L|: how many different costs the paths into the goal have, the empty path included."""

import math
from collections import Counter
from collections.abc import Sequence

from solver.parameters.effort import Exhausted, Spend

Leaving = Sequence[Sequence[tuple[int, int]]]
"""The (head, whole weight) of each vertex's arcs, with the vertices in topological order."""

_BITS_PER_STEP = 512
_MANY_PATHS = 10**60


def count_path_costs(leaving: Leaving, goal: int, spend: Spend) -> tuple[int, int]:
    """Bounds on |L|, which are equal unless the allowance runs out."""
    dearest, cheapest, paths = {goal: 0}, {goal: 0}, {goal: 1}
    useful: dict[int, list[tuple[int, int]]] = {}
    for u in range(goal - 1, -1, -1):
        if arcs := [(v, weight) for v, weight in leaving[u] if v in paths]:
            useful[u] = arcs
            dearest[u] = max(weight + dearest[v] for v, weight in arcs)
            cheapest[u] = min(weight + cheapest[v] for v, weight in arcs)
            paths[u] = min(_MANY_PATHS, sum(paths[v] for v, _ in arcs))
    unit = math.gcd(*(weight for arcs in useful.values() for _, weight in arcs)) or 1
    span, count = max(dearest.values()) // unit + 1, sum(paths.values())
    high = span if count >= _MANY_PATHS else min(span, count)
    known = {cost // unit for costs in (dearest, cheapest) for cost in costs.values()}
    readers = Counter(v for arcs in useful.values() for v, _ in arcs)
    union = 1
    try:
        if span < _BITS_PER_STEP * min(count, 2**16):
            bits = {goal: 1}
            for u, arcs in useful.items():
                spend(len(arcs) * (1 + dearest[u] // unit // _BITS_PER_STEP) + span // _BITS_PER_STEP // 4)
                bits[u] = 0
                for v, weight in arcs:
                    readers[v] -= 1
                    bits[u] |= (bits[v] if readers[v] else bits.pop(v)) << weight // unit
                union |= bits[u]
            return union.bit_count(), union.bit_count()
        costs = {goal: {0}}
        for u, arcs in useful.items():
            costs[u] = set()
            for v, weight in arcs:
                spend(4 * len(costs[v]))
                readers[v] -= 1
                costs[u].update(map((weight // unit).__add__, costs[v] if readers[v] else costs.pop(v)))
            known |= costs[u]
        return len(known), len(known)
    except Exhausted:
        return max(len(known), union.bit_count()), high
