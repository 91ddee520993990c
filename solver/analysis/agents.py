"""Three agents on one graph: the naive one, an unbiased one, and one that foresees its own bias."""

from dataclasses import dataclass
from typing import Literal

from solver.agent.agent import Agent, Extremes, Outcome, cost_ratio
from solver.model.indexed import IndexedGraph
from solver.model.instance import Instance, Plan
from solver.model.numbers import Number
from solver.model.support import Support, features_of

AgentKind = Literal["naive", "unbiased", "sophisticated"]

_SUPPORT = Support("compare_agents", "analysis")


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
    instance = instance.without_range()
    _SUPPORT.require(features_of(instance))
    if plan is not None:
        instance = instance.edited(plan)
    biased = IndexedGraph(instance)
    unbiased = IndexedGraph(instance.without_range(beta=1))
    return (
        _journey("naive", Agent(biased, biased.present)),
        _journey("unbiased", Agent(unbiased, unbiased.present)),
        _journey("sophisticated", Agent(biased, biased.present, sophisticated=True)),
    )


def _journey(kind: AgentKind, agent: Agent) -> Journey:
    graph = agent.graph
    path = agent.path()
    outcome = agent.outcome(path)
    cost = sum(graph.weight[e] for e in path)
    cheapest = agent.distance[graph.start]
    cost_range, ratio_range = agent.extremes(path, cheapest)
    return Journey(
        kind=kind,
        outcome=outcome,
        path=tuple(agent.arcs[e].key for e in path),
        end=graph.ids[agent.end(path)],
        cost=graph.unscaled(cost),
        ratio=None if outcome == "abandoned" else cost_ratio(cost, cheapest),
        cost_range=cost_range,
        ratio_range=ratio_range,
    )
