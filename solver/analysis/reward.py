"""The least reward at which some plan works.

More edits can break a plan, but more reward cannot: it changes no choice between arcs. So the answer can be
bisected, between a relaxation's bound and the reward that the best plan so far really needs.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

from solver.analysis.bias import needed_reward
from solver.analysis.probing import Prober, why_cut
from solver.errors import Cancelled, GaveUp
from solver.indexed import Indexed
from solver.instance import Edits, Instance, Plan
from solver.numbers import Number, simplest
from solver.reductions import skipping_arcs


@dataclass(frozen=True, kw_only=True)
class LeastReward:
    """`plan` works at `reward`, and none works below `lower_bound`. The plan need not be a cheapest one.

    If `proved`, `reward` is the least, or None because no reward works. `message` says why the search was
    cut short.
    """

    reward: Number | None = None
    plan: Plan | None = None
    lower_bound: Number = 0
    proved: bool = False
    message: str = ""


def least_reward(
    instance: Instance,
    *,
    edits: Edits = "both",
    budget: int | None = None,
    time_limit: float | None = None,
    progress: Callable[[LeastReward], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> LeastReward:
    """The least reward at which the agent completes after suitable edits. Its own reward is ignored.

    After `time_limit` seconds, or once `stop()` is true, the best so far is returned.
    """
    prober = Prober(time_limit, stop)
    scale = RewardScale(instance, edits)
    best = LeastReward()
    try:
        low = scale.floor(prober)
        if low is None:
            return LeastReward(proved=True)
        # The bound is nearly always exact, and a tight reward is the easier problem, so climb from there.
        level, stride = low, low // 64 + 1
        while True:
            best = LeastReward(lower_bound=scale.reward(low))
            if (plan := prober.any_plan(scale.at(level), edits, budget)) is not None:
                break
            if level >= scale.ample:
                return LeastReward(proved=True)
            low, level, stride = level + 1, min(scale.ample, level + stride), stride * 8
        high = scale.need(plan)
        halve = False
        while low < high:
            best = LeastReward(reward=scale.reward(high), plan=plan, lower_bound=scale.reward(low))
            if progress is not None:
                progress(best)
            # Between halvings, ask whether the best plan is already the answer.
            level = (low + high) // 2 if (halve := not halve) else high - 1
            if (better := prober.any_plan(scale.at(level), edits, budget)) is None:
                low = level + 1
            else:
                plan, high = better, scale.need(better)
    except (Cancelled, GaveUp) as error:
        return replace(best, message=why_cut(error))
    return LeastReward(reward=scale.reward(high), plan=plan, lower_bound=scale.reward(high), proved=True)


class RewardScale:
    """Rewards as whole levels. A plan needs exactly `w/β + d` for some arc, which is always on a level."""

    def __init__(self, instance: Instance, edits: Edits) -> None:
        self._instance = replace(instance, reward=None)
        self._graph = graph = Indexed(self._instance)
        self._unit = graph.p * graph.scale
        self.ample = graph.q * sum(graph.weight)
        """A level at which the agent never abandons."""
        self._usable = [not arc.auxiliary or arc.editable(edits) for arc in instance.arcs]

    def reward(self, level: int) -> Number:
        return simplest(Fraction(level, self._unit))

    def level(self, reward: Number) -> int:
        return math.floor(reward * self._unit)

    def at(self, level: int | None) -> Instance:
        return self._instance if level is None else replace(self._instance, reward=self.reward(level))

    def need(self, plan: Plan) -> int:
        """The lowest level for a plan that works at some."""
        reward = needed_reward(self._instance, plan)
        assert reward is not None
        return self.level(reward)

    def floor(self, prober: Prober) -> int | None:
        """No plan works below this level. None if none works at any."""
        graph = self._graph
        if graph.start == graph.goal:
            return None if any(arc.critical for arc in self._instance.arcs) else 0
        nearest, skips = graph.distances(self._usable), skipping_arcs(graph)
        low, high = 0, self.ample
        if not self._might_work(high, nearest, skips):
            return None
        while low < high:
            prober.check()
            middle = (low + high) // 2
            low, high = (low, middle) if self._might_work(middle, nearest, skips) else (middle + 1, high)
        return low

    def _might_work(self, level: int, nearest: list[int | None], skips: list[bool]) -> bool:
        """A relaxation in which each vertex may have its own best lure, whatever the others need."""
        graph = self._graph
        p, q, head, weight = graph.p, graph.q, graph.head, graph.weight
        # A lower bound on d(u), given that the agent succeeds from u.
        least = {graph.goal: 0}
        for u in range(graph.goal - 1, graph.start - 1, -1):
            arcs = [e for e in graph.out[u] if self._usable[e]]
            takeable = [
                (perceived, weight[e] + least[head[e]])
                for e in arcs
                if not skips[e]
                and head[e] in least
                and (perceived := q * weight[e] + p * least[head[e]]) <= level
            ]
            if takeable:
                chosen = min(takeable)[0]
                # An arc that shortens d(u) without being taken must not look cheaper than the one that is.
                least[u] = min(
                    min(distance for _, distance in takeable),
                    *(
                        weight[e] + max(rest, -((q * weight[e] - chosen) // p))
                        for e in arcs
                        if (rest := nearest[head[e]]) is not None
                    ),
                )
        return graph.start in least
