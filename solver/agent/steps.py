"""Each decision of a walk, with what the agent weighed and what it meant to do."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from solver.agent.agent import Agent
from solver.model.numbers import Number
from solver.runtime.collector import collector_paused


@dataclass(frozen=True, slots=True)
class Option:
    """One outgoing arc as the agent sees it: `weight + β·rest = perceived`.

    `rest` and `perceived` are None if the goal cannot be reached from the arc's target.
    """

    arc: str
    weight: Number
    rest: Number | None
    perceived: Number | None


@dataclass(frozen=True, slots=True)
class Step:
    """The decision at one vertex.

    `options` come cheapest first, the agent's favourite at the front. `taken` is None when it abandons.
    `tied` holds the arcs that look as cheap as the favourite, without the favourite itself.
    `dropped` is the arc that the previous step's plan took from here, if the agent now prefers another.
    `lost` holds the critical arcs that this decision puts out of reach.
    """

    vertex: str
    options: tuple[Option, ...]
    taken: str | None
    tied: tuple[str, ...]
    dropped: str | None
    lost: tuple[str, ...]


class Steps:
    """The steps of one path, worked out when first read: on a long walk they cost more than all the rest."""

    def __init__(self, agent: Agent, path: list[int], missed: list[int]) -> None:
        graph = agent.graph
        self._agent, self._missed = agent, missed
        self._visited = [graph.start, *(graph.head[e] for e in path)]
        self._taken = dict(zip(self._visited, path, strict=False))
        self._count = len(path) + (self._visited[-1] != graph.goal)

    @cached_property
    def all(self) -> tuple[Step, ...]:
        with collector_paused():
            return tuple(map(self._step, range(self._count)))

    @cached_property
    def last(self) -> Step | None:
        return self._step(self._count - 1) if self._count else None

    @cached_property
    def onward(self) -> dict[str, str | None]:
        """The arc that the agent expects to take after each that it ever has in mind."""
        arcs, head = self._agent.arcs, self._agent.graph.head
        onward: dict[str, str | None] = {}
        for u in self._visited:
            e = self._taken[u] if u in self._taken else min(self._agent.perceptions(u), default=(0, None))[1]
            while e is not None and (key := arcs[e].key) not in onward:
                e = self._shortest_arc(head[e])
                onward[key] = None if e is None else arcs[e].key
        return onward

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Steps) and self.all == other.all)

    def __hash__(self) -> int:
        return hash(self.all)

    def __getstate__(self) -> dict[str, Any]:
        """The graph stays behind."""
        return {"all": self.all, "last": self.last, "onward": self.onward}

    def _step(self, i: int) -> Step:
        agent, u = self._agent, self._visited[i]
        graph, arcs, distance, taken = agent.graph, agent.arcs, agent.distance, self._taken.get(u)
        head, unscaled = graph.head, graph.unscaled
        ranked = sorted(agent.perceptions(u), key=lambda seen: (seen[0], seen[1] != taken))
        options = [
            Option(arcs[e].key, arcs[e].weight, unscaled(distance[head[e]] or 0), unscaled(cost, graph.q))
            for cost, e in ranked
        ]
        if len(options) < len(graph.out[u]):
            dead_ends = (e for e in graph.out[u] if agent.present[e] and distance[head[e]] is None)
            options += [Option(arcs[e].key, arcs[e].weight, None, None) for e in dead_ends]
        meant = self._shortest_arc(u) if i else None
        return Step(
            vertex=graph.ids[u],
            options=tuple(options),
            taken=None if taken is None else arcs[taken].key,
            tied=tuple([arcs[e].key for cost, e in ranked[1:] if cost == ranked[0][0]]),
            dropped=None if meant is None or meant == taken else arcs[meant].key,
            lost=tuple(self._losses.get(i, ())),
        )

    def _shortest_arc(self, u: int) -> int | None:
        """The first arc of a shortest path from u.

        Among equally short ones it prefers the walk's own, so that a tie is not told as a change of mind.
        """
        graph, distance = self._agent.graph, self._agent.distance
        for e in (self._taken[u], *graph.out[u]) if u in self._taken else graph.out[u]:
            rest = distance[graph.head[e]]
            if rest is not None and graph.weight[e] + rest == distance[u] and self._agent.present[e]:
                return e
        return None

    @cached_property
    def _losses(self) -> dict[int, list[str]]:
        """The missed arcs, by the last step from which they could still be reached."""
        graph, present = self._agent.graph, self._agent.present
        head, last = graph.head, [-1] * len(graph.ids)
        for i, u in enumerate(self._visited):
            last[u] = i
        for u in range(graph.start, min(graph.goal, max((graph.tail[e] for e in self._missed), default=0))):
            latest = last[u]
            for e in graph.out[u]:
                if latest > last[head[e]] and present[e]:
                    last[head[e]] = latest
        losses: dict[int, list[str]] = {}
        for e in self._missed:
            losses.setdefault(last[graph.tail[e]], []).append(self._agent.arcs[e].key)
        return losses
