"""Each decision of a walk, with what the agent weighed and what it meant to do."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from solver.agent.agent import Agent
from solver.agent.rule import Perception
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
        self._agent = agent
        self._missed = missed
        self._visited = [graph.start, *(graph.head[e] for e in path)]
        self._taken = dict(zip(self._visited, path, strict=False))
        self._count = len(path)
        if self._visited[-1] != graph.goal:
            self._count += 1  # Giving up is a step too.

    @cached_property
    def all(self) -> tuple[Step, ...]:
        """Every step in turn."""
        with collector_paused():
            return tuple(map(self._step, range(self._count)))

    @cached_property
    def last(self) -> Step | None:
        """The last step, without the cost of the others."""
        return self._step(self._count - 1) if self._count else None

    @cached_property
    def onward(self) -> dict[str, str | None]:
        """For each arc that the agent ever has in mind, the one that it expects to take next."""
        arcs = self._agent.arcs
        head = self._agent.graph.head
        onward: dict[str, str | None] = {}
        for u in self._visited:
            e = self._favourite(u)
            while e is not None and arcs[e].key not in onward:
                following = self._intended_arc(head[e])
                onward[arcs[e].key] = self._key(following)
                e = following
        return onward

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Steps) and self.all == other.all)

    def __hash__(self) -> int:
        return hash(self.all)

    def __getstate__(self) -> dict[str, Any]:
        """Only the results are pickled. The graph stays behind."""
        return {"all": self.all, "last": self.last, "onward": self.onward}

    def _step(self, index: int) -> Step:
        agent = self._agent
        u = self._visited[index]
        taken = self._taken.get(u)
        ranked = sorted(agent.perceptions(u), key=lambda seen: (seen[0], seen[1] != taken))
        tied = [e for perceived, e in ranked[1:] if perceived == ranked[0][0]]
        intended = self._intended_arc(u) if index else None
        return Step(
            vertex=agent.graph.ids[u],
            options=self._options(u, ranked),
            taken=self._key(taken),
            tied=tuple(agent.arcs[e].key for e in tied),
            dropped=None if intended == taken else self._key(intended),
            lost=tuple(self._losses.get(index, ())),
        )

    def _options(self, u: int, ranked: list[Perception]) -> tuple[Option, ...]:
        """The ranked arcs from u, and then the present ones that do not lead to the goal."""
        agent = self._agent
        graph = agent.graph
        options = []
        for perceived, e in ranked:
            arc = agent.arcs[e]
            rest = graph.unscaled(agent.rest[graph.head[e]] or 0)
            options.append(Option(arc.key, arc.weight, rest, graph.unscaled(perceived, agent.rule.q)))
        if len(options) < len(graph.out[u]):
            dead_ends = (e for e in graph.out[u] if agent.present[e] and agent.rest[graph.head[e]] is None)
            options += [Option(agent.arcs[e].key, agent.arcs[e].weight, None, None) for e in dead_ends]
        return tuple(options)

    def _key(self, e: int | None) -> str | None:
        return None if e is None else self._agent.arcs[e].key

    def _favourite(self, u: int) -> int | None:
        """The arc that is taken from u or, where the agent gives up, the one that looks cheapest."""
        if u in self._taken:
            return self._taken[u]
        _, e = min(self._agent.perceptions(u), default=(0, None))
        return e

    def _intended_arc(self, u: int) -> int | None:
        """Among equally good arcs it is the walk's own, so that a tie is not told as a change of mind."""
        return self._agent.intended_arc(u, preferred=self._taken.get(u))

    @cached_property
    def _losses(self) -> dict[int, list[str]]:
        """The missed arcs, by the last step from which they could still be reached."""
        graph = self._agent.graph
        present = self._agent.present
        last_step_to_reach = [-1] * len(graph.ids)
        for index, u in enumerate(self._visited):
            last_step_to_reach[u] = index
        furthest_tail = max((graph.tail[e] for e in self._missed), default=0)
        for u in range(graph.start, min(graph.goal, furthest_tail)):
            for e in graph.out[u]:
                v = graph.head[e]
                if present[e] and last_step_to_reach[u] > last_step_to_reach[v]:
                    last_step_to_reach[v] = last_step_to_reach[u]
        losses: dict[int, list[str]] = {}
        for e in self._missed:
            losses.setdefault(last_step_to_reach[graph.tail[e]], []).append(self._agent.arcs[e].key)
        return losses
