"""Three agents on one graph: the naive one, an unbiased one, and one that foresees its own bias."""

from dataclasses import dataclass, replace
from typing import Literal

from solver.agent.agent import Agent, Extremes, Outcome, cost_ratio
from solver.model.indexed import IndexedGraph
from solver.model.instance import Instance, Plan
from solver.model.numbers import Number

AgentKind = Literal["naive", "unbiased", "sophisticated"]


@dataclass(frozen=True)
class Journey:
    """One agent's walk. `cost` is its true cost as far as it gets, and `end` the vertex where it stops.

    `ratio` is the cost over that of a cheapest path, and None if the agent abandons. `cost_range` and
    `ratio_range` are as for a `Walk`.
    """

    kind: AgentKind
    outcome: Outcome
    path: tuple[str, ...]
    end: str
    cost: Number
    ratio: Number | None
    cost_range: Extremes
    ratio_range: Extremes | None


def compare_agents(instance: Instance, plan: Plan | None = None) -> tuple[Journey, Journey, Journey]:
    """The naive, unbiased and sophisticated agents, on the graph as it is or as `plan` leaves it.

    The unbiased agent has β = 1. The sophisticated one perceives an arc u → v as w + β·c(v), where c is the
    true cost of what it will really do from v, and never heads for a vertex at which it would abandon. Under
    the tie rule "any" it expects the dearest of the tied walks, and each walk is a failing one if any is.
    """
    instance = instance if plan is None else instance.edited(plan)
    graph, level_headed = IndexedGraph(instance), IndexedGraph(replace(instance, beta=1))
    naive = Agent(graph, graph.present)
    cheapest = naive.distance[graph.start]
    return (
        _journey("naive", naive, cheapest),
        _journey("unbiased", Agent(level_headed, graph.present), cheapest),
        _journey("sophisticated", Agent(graph, graph.present, sophisticated=True), cheapest),
    )


def _journey(kind: AgentKind, agent: Agent, cheapest: int | None) -> Journey:
    graph, path = agent.graph, agent.path()
    outcome = agent.outcome(path)
    cost = sum(graph.weight[e] for e in path)
    return Journey(
        kind,
        outcome,
        tuple(graph.instance.arcs[e].key for e in path),
        graph.ids[graph.head[path[-1]] if path else graph.start],
        graph.unscaled(cost),
        None if outcome == "abandoned" else cost_ratio(cost, cheapest),
        *agent.extremes(path, cheapest),
    )
