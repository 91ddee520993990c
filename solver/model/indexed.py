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
    """An instance as lists of whole numbers. Vertex `v` is `ids[v]`, and arc `e` is `instance.arcs[e]`.

    Weights and the reward are multiplied by `scale`. Raises InputError for an unfinished instance.
    """

    def __init__(self, instance: Instance) -> None:
        sources, targets = instance._ends
        order, out = _sorted_topologically(len(instance.vertices), sources, targets)
        weights = [arc.weight for arc in instance.arcs]
        has_cycle = len(order) < len(instance.vertices)
        has_negative_weight = any(weight.numerator < 0 for weight in weights)
        if instance.start is None or instance.goal is None or has_cycle or has_negative_weight:
            raise refusal(instance)

        self.instance = instance
        self.ids = [instance.vertices[i].id for i in order]
        self.start = self.ids.index(instance.start)
        self.goal = self.ids.index(instance.goal)
        number = array("i", order)
        for v, i in enumerate(order):
            number[i] = v
        self.tail = [number[i] for i in sources]
        self.head = [number[i] for i in targets]
        self.out = out
        """The arcs that leave each vertex, in tie order."""
        self.present = [not arc.auxiliary for arc in instance.arcs]
        """Before any edit."""
        self.ordered = instance.ties == "order"

        reward = instance.reward
        scale = math.lcm((reward or 0).denominator, *{weight.denominator for weight in weights})
        self.scale = scale
        self.weight = [weight.numerator * (scale // weight.denominator) for weight in weights]
        self.reward = None if reward is None else int(reward * scale)

    def distances(self, present: Sequence[bool]) -> list[int | None]:
        """Each vertex's distance to the goal over the present arcs; None where there is no path."""
        head = self.head
        weight = self.weight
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
    """Whether each arc u → v *skips* another, critical arc x → y: u ≤ x < v, in topological order.

    A start-goal path has every critical arc exactly when none of its arcs skips.
    """
    arcs = graph.instance.arcs
    critical_from = [0] * len(graph.ids)
    for arc, u in zip(arcs, graph.tail, strict=True):
        if arc.critical:
            if not graph.start <= u < graph.goal:
                return [True] * len(arcs)  # No path from the start to the goal has this arc.
            critical_from[u] += 1
    critical_before = [0, *accumulate(critical_from)]
    return [
        critical_before[v] - critical_before[u] > int(arc.critical)
        for arc, u, v in zip(arcs, graph.tail, graph.head, strict=True)
    ]


def topological_order(size: int, ends: Sequence[tuple[int, int]]) -> list[int]:
    """An order of the vertices 0 … size − 1 in which all arcs go forwards, less those on or after a cycle."""
    order, _ = _sorted_topologically(size, [u for u, _ in ends], [v for _, v in ends])
    return order


def _sorted_topologically(
    size: int, sources: Sequence[int], targets: Sequence[int]
) -> tuple[list[int], list[list[int]]]:
    """That order by Kahn's algorithm, and the arcs that leave each vertex in it.

    Arcs come in tie order, so a pass over them hops about in memory. To keep that in the cache, each vertex's
    arcs are a linked list in packed arrays, which ends with −1.
    """
    unvisited_arcs_into = array("i", [0]) * size
    first_arc = array("i", [-1]) * size
    next_arc = array("i", [-1]) * len(sources)
    for e in reversed(range(len(sources))):
        u = sources[e]
        next_arc[e] = first_arc[u]
        first_arc[u] = e
        unvisited_arcs_into[targets[e]] += 1

    order = [v for v in range(size) if not unvisited_arcs_into[v]]
    out = []
    for u in order:  # It grows as we go.
        leaving = []
        e = first_arc[u]
        while e >= 0:
            leaving.append(e)
            v = targets[e]
            unvisited_arcs_into[v] -= 1
            if not unvisited_arcs_into[v]:
                order.append(v)
            e = next_arc[e]
        out.append(leaving)
    return order, out
