"""A valid instance in whole numbers, with its vertices numbered in topological order."""

import math
from array import array
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

from solver.model.instance import Instance
from solver.model.numbers import Number, simplest
from solver.model.validation import refusal


class IndexedGraph:
    """Arc `e` is `instance.arcs[e]`. With β = p/q, the agent compares `q·w + p·d` with `p·r`.

    Weights and the reward are multiplied by `scale`. Raises InputError for an unfinished instance.
    """

    def __init__(self, instance: Instance) -> None:
        arcs = instance.arcs
        sources, targets = instance._ends
        order, self.out = _arranged(len(instance.vertices), sources, targets)
        weights = [arc.weight for arc in arcs]
        if (
            instance.start is None
            or instance.goal is None
            or len(order) < len(instance.vertices)
            or any(weight.numerator < 0 for weight in weights)
        ):
            raise refusal(instance)
        self.ids = [instance.vertices[i].id for i in order]
        number = array("i", order)
        for v, i in enumerate(order):
            number[i] = v
        self.instance, self.ordered = instance, instance.ties == "order"
        self.start, self.goal = self.ids.index(instance.start), self.ids.index(instance.goal)
        self.tail, self.head = [number[i] for i in sources], [number[i] for i in targets]
        self.p, self.q = instance.beta.as_integer_ratio()
        reward = instance.reward
        self.scale = scale = math.lcm((reward or 0).denominator, *{w.denominator for w in weights})
        self.weight = [w.numerator * (scale // w.denominator) for w in weights]
        self.reward = None if reward is None else int(reward * scale)
        self.present = [not arc.auxiliary for arc in arcs]

    def distances(self, present: Sequence[bool]) -> list[int | None]:
        """Each vertex's distance to the goal over the present arcs; None where there is no path."""
        head, weight = self.head, self.weight
        distance: list[int | None] = [None] * len(self.ids)
        distance[self.goal] = 0
        for u in range(self.goal - 1, -1, -1):
            least = None
            for e in self.out[u]:
                rest = distance[head[e]]
                if rest is not None and present[e] and (least is None or weight[e] + rest < least):
                    least = weight[e] + rest
            distance[u] = least
        return distance

    def unscaled(self, value: int, divisor: int = 1) -> Number:
        """A scaled value, over `divisor`, in the user's units."""
        whole, remainder = divmod(value, self.scale * divisor)
        return simplest(Fraction(value, self.scale * divisor)) if remainder else whole


def skipping_arcs(graph: IndexedGraph) -> Sequence[bool]:
    """Whether each arc u → v jumps another, critical arc x → y: pos(u) ≤ pos(x) < pos(v).

    A start-goal path has every critical arc exactly when none of its arcs skips.
    """
    arcs = graph.instance.arcs
    starting = [0] * len(graph.ids)
    for arc, u in zip(arcs, graph.tail, strict=True):
        if arc.critical:
            if not graph.start <= u < graph.goal:
                return [True] * len(arcs)
            starting[u] += 1
    before = [0, *accumulate(starting)]
    return [
        before[v] - before[u] > arc.critical for arc, u, v in zip(arcs, graph.tail, graph.head, strict=True)
    ]


def topological_order(size: int, ends: Sequence[tuple[int, int]]) -> list[int]:
    """Of the vertices 0 … size − 1, given the arcs' ends. Leaves out those on or after a cycle."""
    return _arranged(size, [u for u, _ in ends], [v for _, v in ends])[0]


def _arranged(size: int, sources: Sequence[int], targets: Sequence[int]) -> tuple[list[int], list[list[int]]]:
    """That order, and the arcs that leave each vertex in it.

    Arcs come in tie order, so a pass over them hops about in memory. Packed arrays keep that in the cache.
    """
    waiting, first, following = array("i", [0]) * size, array("i", [-1]) * size, array("i", sources)
    for e in reversed(range(len(sources))):
        u = sources[e]
        following[e], first[u] = first[u], e
        waiting[targets[e]] += 1
    order, out = [v for v in range(size) if not waiting[v]], []
    for u in order:
        leaving, e = [], first[u]
        while e >= 0:
            leaving.append(e)
            v, e = targets[e], following[e]
            waiting[v] = left = waiting[v] - 1
            if not left:
                order.append(v)
        out.append(leaving)
    return order, out
