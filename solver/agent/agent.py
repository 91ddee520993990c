"""An agent on a graph: what it believes, what it chooses at each vertex, and where that leads it."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Literal

from solver.agent.rule import Perception, Rule
from solver.model.indexed import IndexedGraph
from solver.model.numbers import Number, simplest

Outcome = Literal["complete", "missed-critical", "abandoned"]
Extremes = tuple[Number, Number]
"""The least and the greatest of some values."""


def succeeds(graph: IndexedGraph, present: Sequence[bool]) -> bool:
    """Whether the agent completes over these arcs: `simulate` without the trace."""
    agent = Agent(graph, present)
    return agent.outcome(agent.path()) == "complete"


def cost_ratio(cost: int, cheapest: int | None) -> Number:
    """A walk's cost over that of a cheapest path. Where a path is free, every agent finds a free one."""
    if not cheapest:
        return 1
    return simplest(Fraction(cost, cheapest))


class Agent:
    """The agent on the present arcs of an indexed graph.

    `distance[v]` is the true least cost from v to the goal, and `rest[v]` is what the agent believes that it
    will pay from there. Either is None where there is no way on. A naive agent believes that it will follow a
    shortest path, so the two are the same. A `sophisticated` one foresees its own choices.
    """

    def __init__(self, graph: IndexedGraph, present: Sequence[bool], *, sophisticated: bool = False) -> None:
        self.graph = graph
        self.present = present
        self.rule = Rule.of(graph)
        self.arcs = graph.instance.arcs
        self.distance = graph.distances(present)
        self.rest = self.distance
        if sophisticated:
            self._foresee_own_choices()

    @cached_property
    def critical(self) -> frozenset[int]:
        """The critical arcs."""
        return frozenset(e for e, arc in enumerate(self.arcs) if arc.critical)

    def perceptions(self, u: int) -> list[Perception]:
        """How the agent perceives each present arc from u that it believes to lead to the goal."""
        graph = self.graph
        seen = []
        for e in graph.out[u]:
            rest = self.rest[graph.head[e]]
            if rest is not None and self.present[e]:
                seen.append((self.rule.perceived(graph.weight[e], rest), e))
        return seen

    def perceived_cost(self, e: int) -> Number | None:
        """How an arc looks in the user's units, present or not. None if it does not lead to the goal."""
        rest = self.rest[self.graph.head[e]]
        if rest is None:
            return None
        return self.graph.unscaled(self.rule.perceived(self.graph.weight[e], rest), self.rule.q)

    def favourites(self, u: int) -> list[int]:
        """The arcs that tie for cheapest at u, in tie order. There are none if the agent gives up there."""
        return self.rule.favourites(self.perceptions(u))

    def choices(self, u: int) -> list[int]:
        """The favourites at u that the tie rule lets the agent take."""
        return self.rule.choices(self.perceptions(u))

    def intended_arc(self, u: int, preferred: int | None = None) -> int | None:
        """The arc that the agent expects to take from u, as seen from an earlier vertex.

        Among equally good ones it is the `preferred` one, or else the first. None if there is no way on.
        """
        graph = self.graph
        arcs = graph.out[u] if preferred is None else [preferred, *graph.out[u]]
        for e in arcs:
            rest = self.rest[graph.head[e]]
            if rest is not None and self.present[e] and graph.weight[e] + rest == self.rest[u]:
                return e
        return None

    def intention(self, first: int) -> list[int]:
        """An arc, and then the way by which the agent expects to reach the goal, if it sees one."""
        way = []
        e: int | None = first
        while e is not None:
            way.append(e)
            e = self.intended_arc(self.graph.head[e])
        return way

    def path(self) -> list[int]:
        """The arcs of the agent's walk. Under the tie rule "any", it is a failing walk if there is one."""
        graph = self.graph
        path = []
        u = graph.start
        while u != graph.goal:
            tied = self.favourites(u)
            if not tied:
                break
            path.append(tied[0])
            u = graph.head[tied[0]]
        if not self.rule.ordered and self.outcome(path) == "complete":
            return self._worst_path()
        return path

    def end(self, path: Sequence[int]) -> int:
        """The vertex at which a path from the start ends."""
        return self.graph.head[path[-1]] if path else self.graph.start

    def outcome(self, path: Sequence[int]) -> Outcome:
        """How a walk over these arcs ends."""
        if self.end(path) != self.graph.goal:
            return "abandoned"
        if self.critical.issubset(path):
            return "complete"
        return "missed-critical"

    def reachable_favourites(self) -> dict[int, list[int]]:
        """Each vertex that ties can lead the agent to, with its favourites there. The last comes first."""
        graph = self.graph
        favourites: dict[int, list[int]] = {graph.start: []}
        for u in range(graph.start, graph.goal):
            if u in favourites:
                favourites[u] = self.favourites(u)
                for e in favourites[u]:
                    favourites[graph.head[e]] = []
        return {u: favourites[u] for u in sorted(favourites, reverse=True)}

    def extremes(self, path: list[int], cheapest: int | None) -> tuple[Extremes, Extremes | None]:
        """The least and the greatest cost of the walks that ties allow, and of their ratios to `cheapest`.

        `path` is the agent's own. Only walks that reach the goal have a ratio; with none, the second is None.
        """
        graph = self.graph
        paid: tuple[int, int] | None
        if self.rule.ordered:
            cost = sum(graph.weight[e] for e in path)
            paid = (cost, cost)
            paid_on_arrival = paid if self.end(path) == graph.goal else None
        else:
            allowed = self.reachable_favourites()
            paid = self._extreme_costs(allowed, ends={u for u, arcs in allowed.items() if not arcs})
            paid_on_arrival = self._extreme_costs(allowed, ends={graph.goal})
        assert paid is not None, "every walk ends somewhere"

        cost_range = (graph.unscaled(paid[0]), graph.unscaled(paid[1]))
        if paid_on_arrival is None:
            return cost_range, None
        least, greatest = paid_on_arrival
        return cost_range, (cost_ratio(least, cheapest), cost_ratio(greatest, cheapest))

    def _foresee_own_choices(self) -> None:
        """Set each rest to what the agent will really pay. Of tied walks, it expects the dearest."""
        graph = self.graph
        self.rest = [None] * len(graph.ids)
        self.rest[graph.goal] = 0
        for u in reversed(range(graph.goal)):
            costs = [graph.weight[e] + (self.rest[graph.head[e]] or 0) for e in self.choices(u)]
            self.rest[u] = max(costs, default=None)

    def _extreme_costs(self, allowed: dict[int, list[int]], ends: set[int]) -> tuple[int, int] | None:
        """The least and the greatest cost of the walks that stop at one of the `ends`; None if none does.

        `allowed` gives the arcs that a walk may take from each vertex, with the last vertex first.
        """
        graph = self.graph
        ahead = dict.fromkeys(ends, (0, 0))
        for u, arcs in allowed.items():
            costs = [graph.weight[e] + onward for e in arcs for onward in ahead.get(graph.head[e], ())]
            if costs:
                ahead[u] = min(costs), max(costs)
        return ahead.get(graph.start)

    def _worst_path(self) -> list[int]:
        """Among the walks that ties allow, one that gives up, or else one with the fewest critical arcs."""
        graph = self.graph
        giving_up = -len(self.arcs) - 1  # Below every arrival, however many critical arcs come before it.
        critical_ahead: dict[int, int] = {}
        worst_arc: dict[int, int] = {}
        for u, tied in self.reachable_favourites().items():
            if tied:
                scores = [(int(e in self.critical) + critical_ahead[graph.head[e]], e) for e in tied]
                critical_ahead[u], worst_arc[u] = min(scores)
            elif u == graph.goal:
                critical_ahead[u] = 0
            else:
                critical_ahead[u] = giving_up

        path = []
        u = graph.start
        while u in worst_arc:
            path.append(worst_arc[u])
            u = graph.head[worst_arc[u]]
        return path
