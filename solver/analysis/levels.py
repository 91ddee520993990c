"""Rewards as whole numbers, called levels, so that a search over the reward can end with an exact answer.

A plan needs a reward of exactly `w/β + d` for some arc. For one β = p/q and whole weights, that is a multiple
of 1/p, so those multiples are the levels.

Over a range, that β may also be one at which two arcs tie. The levels are then *refined*: they are so close
that no two needs fall between the same two, and each need counts as the level at or above it.
"""

import math
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from solver.analysis.bias import needed_reward
from solver.analysis.probing import Prober, checked_plan
from solver.analysis.relaxation import LureRelaxation
from solver.engines.least_demand import least_demanding
from solver.engines.reductions import reduce
from solver.errors import GaveUp
from solver.model.indexed import IndexedGraph
from solver.model.instance import Edits, Instance, Plan
from solver.model.numbers import Number, simplest


class RewardFloor(NamedTuple):
    """A level below which no plan works, or None if none works at any; and perhaps a plan to start from."""

    level: int | None
    plan: Plan | None = None


class RewardScale:
    """The levels of one instance, whose own reward is ignored."""

    def __init__(self, instance: Instance, edits: Edits) -> None:
        self._instance = replace(instance, reward=None)
        self._edits: Edits = edits
        self._lowest_beta, _ = instance.agent_settings.served
        self._graph = IndexedGraph(self._instance.without_range(self._lowest_beta))
        p = self._lowest_beta.numerator
        self._refinement = 1
        if instance.beta_range:
            self._refinement = max([p, *self._graph.weight]) ** 2
        self._levels_per_unit = p * self._graph.scale * self._refinement
        self._known_needs: dict[int, Number] = {}

    def reward(self, level: int) -> Number:
        """The reward that a level stands for: the exact need of a plan, if one is known to count as it."""
        return self._known_needs.get(level, simplest(Fraction(level, self._levels_per_unit)))

    def bound(self, level: int) -> Number:
        """The reward below which no plan works, given that none does below this level."""
        if self._refinement == 1:
            return self.reward(level)
        return self.reward(max(0, level - 1))

    def level(self, reward: Number) -> int:
        """The highest level that is not above a reward."""
        return math.floor(reward * self._levels_per_unit)

    def instance_at(self, level: int | None) -> Instance:
        """The instance with the reward of this level, or with no reward."""
        if level is None:
            return self._instance
        # An instance takes a fraction of any length, but a whole number only as long as in a file.
        return replace(self._instance, reward=Fraction(self.reward(level)))

    def need(self, plan: Plan) -> int:
        """The lowest level at which a plan works. It must work at some."""
        reward = needed_reward(self._instance, plan)
        assert reward is not None
        level = math.ceil(reward * self._levels_per_unit)
        self._known_needs[level] = reward
        return level

    def floor(self, prober: Prober) -> RewardFloor:
        """The floor that can be proved without the solver. On a narrow graph, it comes with a plan.

        For a range, the level rests on its lowest β alone, so the plan may need more.
        """
        graph = self._graph
        if graph.start == graph.goal:
            if any(arc.critical for arc in self._instance.arcs):
                return RewardFloor(None)
            return RewardFloor(0, Plan())
        limit = LureRelaxation(graph, self._edits).least_limit(prober.check)
        if limit is None:
            return RewardFloor(None)
        problem = reduce(graph, self._edits)
        if problem is None:
            return RewardFloor(None)
        try:
            toggled = least_demanding(problem, Fraction(limit, self._lowest_beta.numerator), prober.check)
        except GaveUp:  # The graph is too wide.
            return RewardFloor(limit * self._refinement)
        if toggled is None:
            return RewardFloor(None)

        plan = checked_plan(graph.instance, problem, toggled)
        level = self.level(needed_reward(graph.instance, plan) or 0)
        if self._instance.beta_range and needed_reward(self._instance, plan) is None:
            return RewardFloor(level)
        return RewardFloor(level, plan)
