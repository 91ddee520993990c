"""How far one arc's weight can move before the agent chooses otherwise.

Call the weight x. A cheapest path either avoids the arc or crosses it once, so each rest is the lesser of a
constant and a constant plus x. At one vertex, each arc is therefore perceived as the lesser of two *lines* in
x, whose slope is 0, β or, for the arc itself, 1. The choice there can change only where the lowest lines of
two slopes cross, or where one of them crosses β·r. Trying those values and one between each two is exact.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, pairwise
from typing import NamedTuple

from solver.agent import Agent
from solver.model.indexed import IndexedGraph
from solver.model.instance import Instance, Plan
from solver.model.numbers import Number, simplest
from solver.model.support import Feature, Support, features_of

_SUPPORT = Support("weight_limits", "analysis", frozenset({Feature.BETA_RANGE}))


@dataclass(frozen=True)
class WeightLimit:
    """A weight beyond which the agent chooses otherwise, and with `inclusive` also at which it does.

    At `vertex` it may then take the `arcs`, or gives up if there are none.
    """

    weight: Number
    inclusive: bool
    vertex: str
    arcs: tuple[str, ...]


class WeightLimits(NamedTuple):
    """The nearest limit on each side of an arc's weight. None says that no weight there changes a choice."""

    lower: WeightLimit | None
    upper: WeightLimit | None


class _Line(NamedTuple):
    """A perceived cost of `constant + slope·x`, in the whole numbers of the agent's rule."""

    constant: int
    slope: int


def weight_limits(instance: Instance, key: str, plan: Plan | None = None) -> WeightLimits:
    """The limits of an arc's weight for the agent on show, on the graph as `plan` leaves it.

    Under the tie rule "any", a limit is where the set of walks that the agent may take changes.
    """
    _SUPPORT.require(features_of(instance))
    if plan is not None:
        instance = instance.edited(plan)
    if key not in instance.arc or instance.arc[key].auxiliary:
        return WeightLimits(None, None)
    choices = _ChoicesByWeight(IndexedGraph(instance), list(instance.arc).index(key))
    return WeightLimits(choices.nearest_limit(-1), choices.nearest_limit(1))


class _ChoicesByWeight:
    """The agent's choices as a function of the weight of one arc, in the graph's scaled units."""

    def __init__(self, graph: IndexedGraph, arc: int) -> None:
        self._graph = graph
        self._arc = arc
        self._agent = Agent(graph, graph.present)
        self._weight = graph.weight[arc]
        self._visited = self._visited_vertices()
        others = list(graph.present)
        others[arc] = False
        self._rest_avoiding = graph.distances(others)
        graph.weight[arc] = 0
        self._rest_if_free = graph.distances(graph.present)
        graph.weight[arc] = self._weight

    def nearest_limit(self, direction: int) -> WeightLimit | None:
        """The first change of a choice as the weight falls (−1) or rises (1)."""
        limits = filter(None, (self._limit_at(u, direction) for u in self._visited))
        return min(limits, key=lambda limit: (direction * limit.weight, not limit.inclusive), default=None)

    def _visited_vertices(self) -> list[int]:
        """The vertices at which the agent may have to choose, in topological order."""
        graph = self._graph
        visited = {graph.start}
        for u in range(graph.start, graph.goal):
            if u in visited:
                visited.update(graph.head[e] for e in self._agent.choices(u))
        return sorted(visited - {graph.goal})

    def _limit_at(self, u: int, direction: int) -> WeightLimit | None:
        lines = {e: self._lines(e) for _, e in self._agent.perceptions(u)}
        crossings = {0, self._weight, *self._crossings([line for pair in lines.values() for line in pair])}
        ahead = [x for x in crossings if x >= 0 and direction * (x - self._weight) >= 0]
        ahead.sort(reverse=direction < 0)
        if direction > 0:
            ahead.append(ahead[-1] + 1)  # It stands for all the weights past the last crossing.
        now = self._agent.choices(u)
        for x, following in pairwise(ahead):
            between = self._choices(lines, Fraction(x + following, 2))
            if between != now:
                return self._limit(x, False, u, between)
            at_following = self._choices(lines, following)
            if at_following != now:
                return self._limit(following, True, u, at_following)
        return None

    def _lines(self, e: int) -> list[_Line]:
        """The lines whose lowest is the perceived cost of an arc that leads to the goal."""
        rule = self._agent.rule
        head = self._graph.head[e]
        if_free = self._rest_if_free[head] or 0
        if e == self._arc:
            return [_Line(rule.perceived(0, if_free), rule.q)]
        weight = self._graph.weight[e]
        avoiding = self._rest_avoiding[head]
        lines = []
        if avoiding is not None:
            lines.append(_Line(rule.perceived(weight, avoiding), 0))
        if avoiding != if_free:
            lines.append(_Line(rule.perceived(weight, if_free), rule.p))
        return lines

    def _crossings(self, lines: list[_Line]) -> list[Number]:
        lowest_by_slope = {line.slope: line for line in sorted(lines, reverse=True)}
        lowest = list(lowest_by_slope.values())
        if self._agent.rule.limit is not None:
            lowest.append(_Line(self._agent.rule.limit, 0))
        return [
            Fraction(one.constant - other.constant, other.slope - one.slope)
            for one, other in combinations(lowest, 2)
            if one.slope != other.slope
        ]

    def _choices(self, lines: dict[int, list[_Line]], x: Number) -> list[int]:
        """The arcs that the agent may take at weight x. Costs and limit are scaled up to stay whole."""
        numerator, denominator = x.as_integer_ratio()
        perceptions = [
            (min(line.constant * denominator + line.slope * numerator for line in pair), e)
            for e, pair in lines.items()
        ]
        rule = self._agent.rule
        if rule.limit is not None:
            rule = replace(rule, limit=rule.limit * denominator)
        return rule.choices(perceptions)

    def _limit(self, x: Number, inclusive: bool, u: int, arcs: list[int]) -> WeightLimit:
        weight = simplest(Fraction(x, self._graph.scale))
        keys = tuple(self._agent.arcs[e].key for e in arcs)
        return WeightLimit(weight, inclusive, self._graph.ids[u], keys)
