"""The instance in whole numbers, and the agent on it, written afresh so that no fault is shared."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from graphlib import TopologicalSorter
from itertools import accumulate

from solver.model.instance import Edits, Instance
from solver.model.numbers import Number
from solver.model.settings import BetaRange

Distances = list[int | None]


class PlainGraph:
    """A finished instance. Vertices are numbered in topological order, and arc `e` is `instance.arcs[e]`."""

    def __init__(self, instance: Instance, edits: Edits) -> None:
        self.arcs = arcs = instance.arcs
        sorter: TopologicalSorter[str | None] = TopologicalSorter(dict.fromkeys(instance.vertex, ()))
        for arc in arcs:
            sorter.add(arc.target, arc.source)
        number = {name: v for v, name in enumerate(sorter.static_order())}
        self.start, self.goal = number[instance.start], number[instance.goal]
        self.tail, self.head = [number[arc.source] for arc in arcs], [number[arc.target] for arc in arcs]
        scale = math.lcm((instance.reward or 0).denominator, *{arc.weight.denominator for arc in arcs})
        self.weight = [int(arc.weight * scale) for arc in arcs]
        self.reward = None if instance.reward is None else int(instance.reward * scale)
        self.any_tie = instance.ties == "any"
        self.editable = [arc.editable(edits) for arc in arcs]

        # `out` has the arcs that lead to the goal under some plan. The agent never looks at another.
        self.out: list[list[int]] = [[] for _ in number]
        for e in sorted(range(len(arcs)), key=lambda e: -self.tail[e]):
            leads = self.head[e] == self.goal or self.out[self.head[e]]
            if leads and (self.editable[e] or not arcs[e].auxiliary):
                self.out[self.tail[e]].append(e)

        # A walk crosses every critical arc exactly when each of its arcs passes no critical tail but its own.
        tails = [0] * len(number)
        for e, arc in enumerate(arcs):
            tails[self.tail[e]] += arc.critical
        before = [0, *accumulate(tails)]
        self.spans_critical = before[self.start] == 0 and before[self.goal] == before[-1]
        self.skips = [before[self.head[e]] - before[self.tail[e]] > a.critical for e, a in enumerate(arcs)]

    def distances(self, present: Sequence[bool]) -> Distances:
        """From each vertex to the goal; None where there is no path."""
        distance: Distances = [None] * len(self.out)
        distance[self.goal] = 0
        for u in reversed(range(self.goal)):
            distance[u] = min(
                (self.weight[e] + d for e, d in self.options(u, present, distance)), default=None
            )
        return distance

    def options(self, u: int, present: Sequence[bool], distance: Distances) -> list[tuple[int, int]]:
        """Each present arc from u to a vertex that has a path to the goal, with that path's length."""
        return [(e, d) for e in self.out[u] if present[e] and (d := distance[self.head[e]]) is not None]

    def failing_beta(self, present: Sequence[bool], betas: BetaRange) -> Number | None:
        """A β in the closed range whose agent does not complete, if there is one."""
        distance = self.distances(present)
        pieces = [betas, (betas[0], betas[0]), (betas[1], betas[1])]
        while pieces:
            # A piece is one value or an open interval, in which the agents act alike unless costs cross.
            low, high = pieces.pop()
            beta = Fraction(low + high, 2)
            decisions = self._decisions(present, distance, beta)
            if decisions is None:
                return beta
            if low < high and (at := next((x for x in self._crossings(decisions) if low < x < high), None)):
                pieces += [(low, at), (at, high), (at, at)]
        return None

    def _decisions(
        self, present: Sequence[bool], distance: Distances, beta: Fraction
    ) -> list[list[tuple[int, int]]] | None:
        """The options, favourite first, wherever the agent may come; None if it may fail."""
        p, q = beta.as_integer_ratio()
        decisions, reached, waiting = [], {self.start, self.goal}, [self.start] * (self.start != self.goal)
        while waiting:
            options = self.options(waiting.pop(), present, distance)
            ranked = sorted((q * self.weight[e] + p * d, e, d) for e, d in options)
            if not ranked or (self.reward is not None and ranked[0][0] > p * self.reward):
                return None
            for cost, e, _ in ranked if self.any_tie else ranked[:1]:
                if cost == ranked[0][0]:
                    if self.skips[e]:
                        return None
                    if self.head[e] not in reached:
                        reached.add(self.head[e])
                        waiting.append(self.head[e])
            decisions.append([(self.weight[e], d) for _, e, d in ranked])
        return decisions if self.spans_critical else None

    def _crossings(self, decisions: list[list[tuple[int, int]]]) -> Iterator[Fraction]:
        """Each β at which a favourite looks as dear as another option, or as giving up."""
        giving_up = [] if self.reward is None else [(0, self.reward)]
        for (weight, rest), *others in decisions:
            yield from (Fraction(w - weight, rest - d) for w, d in others + giving_up if d != rest)
