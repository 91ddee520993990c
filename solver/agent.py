"""The present-biased agent of Kleinberg and Oren, straight from its definition."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from solver.collector import collector_paused
from solver.indexed import Indexed
from solver.instance import Instance, Plan
from solver.numbers import Number, simplest, to_json

Outcome = Literal["complete", "missed-critical", "abandoned"]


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


@dataclass(frozen=True)
class Walk:
    """What the agent does, and why.

    `limit` is β·r, `cost` the true cost of `path`, and `cheapest` the least cost from start to goal.
    `missed` holds every critical arc that is not on the path.
    """

    outcome: Outcome
    path: tuple[str, ...]
    steps: tuple[Step, ...] = field(repr=False)
    missed: tuple[str, ...]
    cost: Number
    cheapest: Number | None
    limit: Number | None
    _onward: Mapping[str, str | None] = field(repr=False, compare=False)

    def intention(self, step: int) -> tuple[str, ...]:
        """The arcs by which the agent expects to reach the goal at that step; empty if it sees no way."""
        options = self.steps[step].options
        key = options[0].arc if options and options[0].perceived is not None else None
        keys = []
        while key is not None:
            keys.append(key)
            key = self._onward[key]
        return tuple(keys)

    def to_json(self) -> dict[str, Any]:
        """The object that `tpath simulate --json` prints."""

        def number(value: Number | None) -> object:
            return None if value is None else to_json(value)

        steps = [
            {
                "vertex": step.vertex,
                "options": [
                    {
                        "arc": option.arc,
                        "weight": number(option.weight),
                        "rest": number(option.rest),
                        "perceived": number(option.perceived),
                    }
                    for option in step.options
                ],
                "taken": step.taken,
                "tied": list(step.tied),
                "dropped": step.dropped,
                "lost": list(step.lost),
            }
            for step in self.steps
        ]
        return {
            "outcome": self.outcome,
            "path": list(self.path),
            "steps": steps,
            "missed": list(self.missed),
            "cost": number(self.cost),
            "cheapest": number(self.cheapest),
            "limit": number(self.limit),
        }


def simulate(instance: Instance, plan: Plan | None = None) -> Walk:
    """Walk the agent from the start, on the graph as it is or as `plan` leaves it, in linear time.

    At u the agent perceives an arc u → v as w + β·d(v), where d is the distance to the goal. It takes
    the cheapest, unless that is above β·r. Under the tie rule "any", the walk is a failing one if any is.
    """
    with collector_paused():
        graph = Indexed(instance if plan is None else instance.edited(plan))
        return Agent(graph, graph.present).trace()


def succeeds(graph: Indexed, present: Sequence[bool]) -> bool:
    """Whether the agent completes over these arcs: `simulate` without the trace."""
    agent = Agent(graph, present)
    return agent.outcome(agent.path()) == "complete"


class Agent:
    """The agent on the present arcs of an indexed graph."""

    def __init__(self, graph: Indexed, present: Sequence[bool]) -> None:
        self.graph, self.present = graph, present
        self.arcs = graph.instance.arcs
        self.distance = graph.distances(present)

    def perceptions(self, u: int) -> list[tuple[int, int]]:
        """(q times the perceived cost, arc) for each present arc that leads to the goal."""
        graph = self.graph
        return [
            (graph.q * graph.weight[e] + graph.p * rest, e)
            for e in graph.out[u]
            if self.present[e] and (rest := self.distance[graph.head[e]]) is not None
        ]

    def choices(self, u: int) -> list[int]:
        """The arcs that tie for cheapest at u; none if the agent abandons there."""
        seen, reward = self.perceptions(u), self.graph.reward
        if not seen:
            return []
        least = min(seen)[0]
        if reward is not None and least > self.graph.p * reward:
            return []
        return [e for cost, e in seen if cost == least]

    def path(self) -> list[int]:
        graph = self.graph
        path, u = [], graph.start
        while u != graph.goal and (tied := self.choices(u)):
            path.append(tied[0])
            u = graph.head[tied[0]]
        if graph.instance.ties == "any" and self.outcome(path) == "complete":
            return self._worst_path()
        return path

    def outcome(self, path: list[int]) -> Outcome:
        if (self.graph.head[path[-1]] if path else self.graph.start) != self.graph.goal:
            return "abandoned"
        crossed = sum(self.arcs[e].critical for e in path)
        return "complete" if crossed == sum(arc.critical for arc in self.arcs) else "missed-critical"

    def _worst_path(self) -> list[int]:
        graph = self.graph
        tied: dict[int, list[int]] = {graph.start: []}
        for u in range(graph.start, graph.goal):
            if u in tied:
                tied[u] = self.choices(u)
                tied.update((graph.head[e], []) for e in tied[u])
        # The fewest critical arcs still to be crossed; abandoning scores below every arrival.
        score: dict[int, int] = {}
        worst: dict[int, int] = {}
        for u in sorted(tied, reverse=True):
            if tied[u]:
                score[u], worst[u] = min((self.arcs[e].critical + score[graph.head[e]], e) for e in tied[u])
            else:
                score[u] = 0 if u == graph.goal else -len(self.arcs) - 1
        path, u = [], graph.start
        while u in worst:
            path.append(worst[u])
            u = graph.head[worst[u]]
        return path

    def trace(self) -> Walk:
        graph, arcs = self.graph, self.arcs
        instance = graph.instance
        path = self.path()
        outcome = self.outcome(path)
        visited = [graph.start, *(graph.head[e] for e in path)]
        onward = self._shortest_arcs(path)
        walked = set(path)
        missed = [e for e, arc in enumerate(arcs) if arc.critical and e not in walked]
        lost = self._losses(visited, missed)
        steps = []
        for i, u in enumerate(visited if outcome == "abandoned" else visited[:-1]):
            taken = path[i] if i < len(path) else None
            ranked = sorted(self.perceptions(u), key=lambda seen: (seen[0], seen[1] != taken))
            options = [self._option(e, cost) for cost, e in ranked]
            dead_ends = (e for e in graph.out[u] if self.present[e] and self.distance[graph.head[e]] is None)
            options += [Option(arcs[e].key, arcs[e].weight, None, None) for e in dead_ends]
            steps.append(
                Step(
                    vertex=graph.ids[u],
                    options=tuple(options),
                    taken=None if taken is None else arcs[taken].key,
                    tied=tuple(arcs[e].key for cost, e in ranked[1:] if cost == ranked[0][0]),
                    dropped=arcs[onward[u]].key if i and onward[u] != taken else None,
                    lost=tuple(lost.get(i, ())),
                )
            )
        cheapest = self.distance[graph.start]
        return Walk(
            outcome=outcome,
            path=tuple(arcs[e].key for e in path),
            steps=tuple(steps),
            missed=tuple(arcs[e].key for e in missed),
            cost=graph.unscaled(sum(graph.weight[e] for e in path)),
            cheapest=None if cheapest is None else graph.unscaled(cheapest),
            limit=None if instance.reward is None else simplest(instance.beta * instance.reward),
            _onward={
                arcs[e].key: arcs[onward[graph.head[e]]].key if graph.head[e] in onward else None
                for e in (*onward.values(), *(e for u in visited for e in graph.out[u]))
            },
        )

    def _option(self, e: int, cost: int) -> Option:
        graph = self.graph
        rest = graph.unscaled(self.distance[graph.head[e]] or 0)
        return Option(self.arcs[e].key, self.arcs[e].weight, rest, graph.unscaled(cost, graph.q))

    def _shortest_arcs(self, path: list[int]) -> dict[int, int]:
        """The first arc of a shortest path from each vertex.

        Among equally short ones it prefers the walk's own, so that a tie is not told as a change of mind.
        """
        graph, distance = self.graph, self.distance
        onward: dict[int, int] = {}
        for e in (*path, *range(len(self.arcs))):
            rest, u = distance[graph.head[e]], graph.tail[e]
            if self.present[e] and rest is not None and graph.weight[e] + rest == distance[u]:
                onward.setdefault(u, e)
        return onward

    def _losses(self, visited: list[int], missed: list[int]) -> dict[int, list[str]]:
        """The missed arcs, by the last step from which they could still be reached."""
        graph = self.graph
        last = [-1] * len(graph.ids)
        for i, u in enumerate(visited):
            last[u] = i
        for u in range(graph.start, graph.goal):
            for e in graph.out[u]:
                if self.present[e] and last[u] > last[graph.head[e]]:
                    last[graph.head[e]] = last[u]
        losses: dict[int, list[str]] = {}
        for e in missed:
            losses.setdefault(last[graph.tail[e]], []).append(self.arcs[e].key)
        return losses
