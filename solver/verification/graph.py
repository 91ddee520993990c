"""The instance in whole numbers, and the agent on it.

This repeats `solver.model.indexed` and `solver.agent` on purpose. It is written afresh, with its own copy of
the agent's rule, so that a fault in the first proof cannot also be in the second.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from graphlib import TopologicalSorter
from itertools import accumulate

from solver.model.instance import Edits, Instance
from solver.model.numbers import Number
from solver.model.settings import BetaRange

Distances = list[int | None]
"""Each vertex's distance to the goal, or None where there is no path."""
_Decision = list[tuple[int, int]]
"""The weight and the distance onwards of each arc that the agent weighs at a vertex, the favourite first."""


class PlainGraph:
    """A finished instance. Vertices are numbered in topological order, and arc `e` is `instance.arcs[e]`.

    `out[u]` has the arcs from u that lead to the goal under some plan. The agent never looks at another.

    A walk to the goal crosses every critical arc exactly when the graph `spans_critical`, which means that
    they all begin from the start on and before the goal, and no arc of the walk `skips` where another begins.
    """

    def __init__(self, instance: Instance, edits: Edits) -> None:
        arcs = instance.arcs
        self.arcs = arcs
        self.editable = [arc.editable(edits) for arc in arcs]
        self.any_tie = instance.ties == "any"

        sorter: TopologicalSorter[str | None] = TopologicalSorter(dict.fromkeys(instance.vertex, ()))
        for arc in arcs:
            sorter.add(arc.target, arc.source)
        number = {name: v for v, name in enumerate(sorter.static_order())}
        self.start = number[instance.start]
        self.goal = number[instance.goal]
        self.tail = [number[arc.source] for arc in arcs]
        self.head = [number[arc.target] for arc in arcs]

        scale = math.lcm((instance.reward or 0).denominator, *{arc.weight.denominator for arc in arcs})
        self.weight = [int(arc.weight * scale) for arc in arcs]
        self.reward = None if instance.reward is None else int(instance.reward * scale)

        self.out: list[list[int]] = [[] for _ in number]
        for e in sorted(range(len(arcs)), key=lambda e: -self.tail[e]):
            leads_to_goal = self.head[e] == self.goal or bool(self.out[self.head[e]])
            may_be_present = self.editable[e] or not arcs[e].auxiliary
            if leads_to_goal and may_be_present:
                self.out[self.tail[e]].append(e)

        critical_from = [0] * len(number)
        for e, arc in enumerate(arcs):
            if arc.critical:
                critical_from[self.tail[e]] += 1
        critical_before = [0, *accumulate(critical_from)]
        self.spans_critical = critical_before[self.start] == 0 and critical_before[self.goal] == sum(
            critical_from
        )
        self.skips = []
        for e, arc in enumerate(arcs):
            passed = critical_before[self.head[e]] - critical_before[self.tail[e]]
            self.skips.append(passed > int(arc.critical))

    def distances(self, present: Sequence[bool]) -> Distances:
        """The distances over the present arcs."""
        distance: Distances = [None] * len(self.out)
        distance[self.goal] = 0
        for u in reversed(range(self.goal)):
            lengths = (self.weight[e] + rest for e, rest in self.options(u, present, distance))
            distance[u] = min(lengths, default=None)
        return distance

    def options(self, u: int, present: Sequence[bool], distance: Distances) -> list[tuple[int, int]]:
        """Each present arc from u to a vertex that has a path to the goal, with that vertex's distance."""
        found = []
        for e in self.out[u]:
            rest = distance[self.head[e]]
            if present[e] and rest is not None:
                found.append((e, rest))
        return found

    def failing_beta(self, present: Sequence[bool], betas: BetaRange) -> Number | None:
        """A β in the closed range whose agent does not complete, if there is one."""
        distance = self.distances(present)
        lowest, highest = betas
        pieces = [(lowest, highest), (lowest, lowest), (highest, highest)]
        while pieces:
            # A piece is one value or an open interval, in which the agents act alike unless costs cross.
            low, high = pieces.pop()
            beta = Fraction(low + high, 2)
            decisions = self._decisions(present, distance, beta)
            if decisions is None:
                return beta
            if low == high:
                continue
            cut = next((crossing for crossing in self._crossings(decisions) if low < crossing < high), None)
            if cut is not None:
                pieces += [(low, cut), (cut, high), (cut, cut)]
        return None

    def _decisions(
        self, present: Sequence[bool], distance: Distances, beta: Fraction
    ) -> list[_Decision] | None:
        """The agent's decision at each vertex to which it may come; None if it may fail."""
        if not self.spans_critical:
            return None
        if self.start == self.goal:
            return []
        p, q = beta.as_integer_ratio()
        decisions = []
        reached = {self.start, self.goal}
        waiting = [self.start]
        while waiting:
            options = self.options(waiting.pop(), present, distance)
            ranked = sorted((q * self.weight[e] + p * rest, e, rest) for e, rest in options)
            if not ranked:
                return None
            least, first, _ = ranked[0]
            if self.reward is not None and least > p * self.reward:
                return None
            may_take = [first]
            if self.any_tie:
                may_take = [e for perceived, e, _ in ranked if perceived == least]
            for e in may_take:
                if self.skips[e]:
                    return None
                if self.head[e] not in reached:
                    reached.add(self.head[e])
                    waiting.append(self.head[e])
            decisions.append([(self.weight[e], rest) for _, e, rest in ranked])
        return decisions

    def _crossings(self, decisions: list[_Decision]) -> Iterator[Fraction]:
        """Each β at which a favourite looks the same as another option, or as giving up."""
        for (weight, rest), *rivals in decisions:
            if self.reward is not None:
                rivals.append((0, self.reward))
            for rival_weight, rival_rest in rivals:
                if rival_rest != rest:
                    yield Fraction(rival_weight - weight, rest - rival_rest)
