"""`simulate`, and the walk that it returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from solver.agent.agent import Agent, Extremes, Outcome
from solver.agent.steps import Step, Steps
from solver.model.indexed import IndexedGraph
from solver.model.instance import Instance, Plan
from solver.model.numbers import Number, format_number, simplest, to_json
from solver.model.result import name_first, plain_lines
from solver.runtime.collector import collector_paused

_MOST_VISITS_NAMED = 40
_MOST_MISSED_NAMED = 5


@dataclass(frozen=True)
class Walk:
    """What the agent does, and why.

    `limit` is β·r, `cost` the true cost of `path`, and `cheapest` the least cost from start to goal.
    `missed` holds every critical arc that is not on the path.

    `cost_range` is the least and the greatest cost of the walks that ties allow, and `ratio_range` the same
    over `cheapest`, among those that reach the goal. The order of the arcs cannot change them under "any".
    """

    outcome: Outcome
    path: tuple[str, ...]
    missed: tuple[str, ...]
    cost: Number
    cheapest: Number | None
    limit: Number | None
    cost_range: Extremes
    ratio_range: Extremes | None
    missed_in_turn: tuple[str, ...] = field(repr=False, compare=False)
    """`missed`, as one would meet them on the way from the start."""
    _steps: Steps = field(repr=False)
    _visited_names: tuple[str, ...] = field(repr=False, compare=False)
    _missed_names: tuple[str, ...] = field(repr=False, compare=False)

    @property
    def steps(self) -> tuple[Step, ...]:
        """Each decision in turn."""
        return self._steps.all

    @property
    def last_step(self) -> Step | None:
        """The last decision, found more quickly than by `steps[-1]`."""
        return self._steps.last

    def intention(self, step: int) -> tuple[str, ...]:
        """The arcs by which the agent expects to reach the goal at that step; empty if it sees no way."""
        options = self.steps[step].options
        if not options or options[0].perceived is None:
            return ()
        key: str | None = options[0].arc
        keys = []
        while key is not None:
            keys.append(key)
            key = self._steps.onward[key]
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
            "cost_range": extremes_to_json(self.cost_range),
            "ratio_range": extremes_to_json(self.ratio_range),
        }

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        """A notebook's output. It is plain text, so no name can turn into markup or mathematics."""
        place = self._visited_names[-1]
        ending = {
            "complete": f"The agent completes: it reaches {place} and skips no critical arc.",
            "missed-critical": (
                f"The agent reaches {place} but skips {name_first(self._missed_names, len(self.missed))}."
            ),
            "abandoned": f"The agent gives up at {place}.",
        }[self.outcome]
        paid = f"It pays {format_number(self.cost)}"
        if self.cheapest is not None:
            paid += f"; the cheapest way costs {format_number(self.cheapest)}"
        way = route(self._visited_names, _MOST_VISITS_NAMED)
        printer.text(plain_lines((ending, way, f"{paid}.", spread(self))))


def simulate(instance: Instance, plan: Plan | None = None) -> Walk:
    """Walk the agent from the start, on the graph as it is or as `plan` leaves it, in linear time.

    At u the agent perceives an arc u → v as w + β·d(v), where d is the distance to the goal. It takes
    the cheapest, unless that is above β·r. Under the tie rule "any", the walk is a failing one if any is.
    """
    with collector_paused():
        graph = IndexedGraph(instance if plan is None else instance.edited(plan))
        return trace(Agent(graph, graph.present))


def trace(agent: Agent) -> Walk:
    """The walk of an agent that is already set on its graph."""
    graph = agent.graph
    instance = graph.instance
    arcs = agent.arcs
    path = agent.path()
    cheapest = agent.distance[graph.start]
    cost_range, ratio_range = agent.extremes(path, cheapest)
    missed = sorted(agent.critical.difference(path))
    missed_in_turn = tuple(arcs[e].key for e in sorted(missed, key=graph.tail.__getitem__))
    both_ends = path[:_MOST_VISITS_NAMED] + path[_MOST_VISITS_NAMED:][-_MOST_VISITS_NAMED:]
    named_vertices = [graph.start, *(graph.head[e] for e in both_ends)]
    return Walk(
        outcome=agent.outcome(path),
        path=tuple(arcs[e].key for e in path),
        missed=tuple(arcs[e].key for e in missed),
        cost=graph.unscaled(sum(graph.weight[e] for e in path)),
        cheapest=None if cheapest is None else graph.unscaled(cheapest),
        limit=None if instance.reward is None else simplest(instance.beta * instance.reward),
        cost_range=cost_range,
        ratio_range=ratio_range,
        missed_in_turn=missed_in_turn,
        _steps=Steps(agent, path, missed),
        _visited_names=tuple(instance.vertex[graph.ids[u]].name for u in named_vertices),
        _missed_names=tuple(map(instance.arc_name, missed_in_turn[:_MOST_MISSED_NAMED])),
    )


def route(names: Sequence[str], most: int) -> str:
    """A walk by its vertices, such as "s → a → t", with the middle left out past `most` names."""
    if len(names) > most:
        names = [*names[: most // 2], "…", *names[1 - most // 2 :]]
    return " → ".join(names)


def name_price(costs: Extremes, ratios: Extremes | None) -> str:
    """What a walk costs, such as "22 (ratio 1)", or "4 to 6 (ratio 1 to 1.5)" for tied walks."""
    cost = " to ".join(map(format_number, sorted(set(costs))))
    if ratios is None:
        return cost
    ratio = " to ".join(map(_name_ratio, sorted(set(ratios))))
    return f"{cost} (ratio {ratio})"


def spread(walk: Walk) -> str:
    """What the tied walks cost, as a sentence; empty if they all cost the same."""
    least, greatest = walk.cost_range
    if least == greatest:
        return ""
    return f"Tied walks cost {name_price(walk.cost_range, walk.ratio_range)}."


def extremes_to_json(extremes: Extremes | None) -> list[object] | None:
    """A least and a greatest value as a JSON list."""
    return None if extremes is None else [to_json(value) for value in extremes]


def _name_ratio(ratio: Number) -> str:
    """A ratio to two places, marked if that rounds it."""
    rounded = round(Fraction(ratio), 2)
    text = format_number(rounded)
    return text if rounded == ratio else f"≈ {text}"
