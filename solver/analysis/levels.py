"""Rewards as whole levels, and a quick proof that no plan works below one of them."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from solver.analysis.bias import needed_reward
from solver.analysis.probing import Prober, checked_plan
from solver.engines.least_demand import least_demanding
from solver.engines.reductions import reduce
from solver.errors import GaveUp
from solver.model.indexed import IndexedGraph, skipping_arcs
from solver.model.instance import Edits, Instance, Plan
from solver.model.numbers import Number, simplest


class RewardScale:
    """Rewards as whole levels. A plan needs exactly `w/β + d` for some arc, which is always on a level.

    Over a range, that β may also be where two arcs tie. The levels are then so close that no two such needs
    fall between the same two, and each need counts as the level above it.
    """

    def __init__(self, instance: Instance, edits: Edits) -> None:
        self._instance = replace(instance, reward=None)
        self._edits: Edits = edits
        lowest = instance.beta_range[0] if instance.beta_range else instance.beta
        self._graph = graph = IndexedGraph(replace(self._instance, beta=lowest, beta_range=None))
        self._refinement = max(graph.p, *graph.weight, 1) ** 2 if instance.beta_range else 1
        self._unit = graph.p * graph.scale * self._refinement
        self._needs: dict[int, Number] = {}
        self._ample = graph.q * sum(graph.weight)
        """An unrefined level at which the agent never abandons."""
        self._usable = [not arc.auxiliary or arc.editable(edits) for arc in instance.arcs]

    def reward(self, level: int) -> Number:
        return self._needs.get(level, simplest(Fraction(level, self._unit)))

    def bound(self, level: int) -> Number:
        """No plan works below this reward, if none does below that level."""
        return self.reward(level if self._refinement == 1 else max(0, level - 1))

    def level(self, reward: Number) -> int:
        return math.floor(reward * self._unit)

    def at(self, level: int | None) -> Instance:
        # An instance takes a fraction of any length, but a whole number only as long as in a file.
        return replace(self._instance, reward=None if level is None else Fraction(self.reward(level)))

    def need(self, plan: Plan) -> int:
        """The lowest level for a plan that works at some."""
        reward = needed_reward(self._instance, plan)
        assert reward is not None
        self._needs[level := math.ceil(reward * self._unit)] = reward
        return level

    def floor(self, prober: Prober) -> tuple[int | None, Plan | None]:
        """No plan works below this level; None if none works at any. On a narrow graph, a plan that does.

        For a range, this rests on its lowest β alone, so the plan may need more.
        """
        graph = self._graph
        if graph.start == graph.goal:
            return (None, None) if any(arc.critical for arc in self._instance.arcs) else (0, Plan())
        if (low := self._relaxed_floor(prober)) is None or (problem := reduce(graph, self._edits)) is None:
            return None, None
        try:
            toggled = least_demanding(problem, Fraction(low, graph.p), prober.check)
        except GaveUp:
            return low * self._refinement, None
        if toggled is None:
            return None, None
        plan = checked_plan(graph.instance, problem, toggled)
        serves_all = not self._instance.beta_range or needed_reward(self._instance, plan) is not None
        return self.level(needed_reward(graph.instance, plan) or 0), plan if serves_all else None

    def _relaxed_floor(self, prober: Prober) -> int | None:
        high = self._relaxed_need(self._ample)
        if high is None:
            return None
        low, halve = 0, True
        while low < high:
            prober.check()
            level = (low + high) // 2 if (halve := not halve) else high - 1
            need = self._relaxed_need(level)
            low, high = (level + 1, high) if need is None else (low, need)
        return low

    @cached_property
    def _walkable(self) -> list[bool]:
        """Whether each arc is on a path from the start to the goal over every critical arc."""
        graph = self._graph
        allowed = [ok and not skips for ok, skips in zip(self._usable, skipping_arcs(graph), strict=True)]
        onward, reached = graph.distances(allowed), {graph.start}
        walkable = [False] * len(allowed)
        for u in range(graph.start, graph.goal):
            for e in graph.out[u] if u in reached else ():
                if allowed[e] and onward[graph.head[e]] is not None:
                    walkable[e] = True
                    reached.add(graph.head[e])
        return walkable

    @cached_property
    def _unavoidable(self) -> set[int]:
        """The vertices that every successful walk visits."""
        graph = self._graph
        found, furthest = set(), graph.start
        for u in range(graph.start, graph.goal):
            if u == furthest:
                found.add(u)
            furthest = max([furthest, *(graph.head[e] for e in graph.out[u] if self._walkable[e])])
        return found

    def _relaxed_need(self, level: int) -> int | None:
        """A relaxation in which each vertex may have its own best lure, whatever the others need.

        None if even that fails at this level. Otherwise a level, no higher, at which it succeeds.
        """
        graph, usable, walkable = self._graph, self._usable, self._walkable
        p, q, head, weight = graph.p, graph.q, graph.head, graph.weight
        # Lower bounds on d(u) under a plan that works: `near` always, `least` if the agent stands at u.
        near, least = {graph.goal: 0}, {graph.goal: 0}
        need = 0
        for u in range(graph.goal - 1, graph.start - 1, -1):
            arcs = [e for e in graph.out[u] if usable[e] and head[e] in near]
            takeable = [
                (perceived, weight[e] + least[head[e]])
                for e in arcs
                if walkable[e]
                and head[e] in least
                and (perceived := q * weight[e] + p * least[head[e]]) <= level
            ]
            if takeable:
                chosen, need = min(takeable)[0], max(need, max(takeable)[0])
                # An arc that shortens d(u) without being taken must not look cheaper than the one that is.
                lures = (weight[e] + max(near[head[e]], -((q * weight[e] - chosen) // p)) for e in arcs)
                least[u] = min(min(distance for _, distance in takeable), *lures)
            if u not in self._unavoidable:
                if arcs:
                    near[u] = min(weight[e] + near[head[e]] for e in arcs)
            elif takeable:
                near[u] = least[u]
            else:
                return None
        return need
