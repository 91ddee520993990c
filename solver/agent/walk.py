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
from solver.runtime.collector import collector_paused

_MOST_STOPS = 40
_MOST_SKIPPED = 5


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
    _stops: tuple[str, ...] = field(repr=False, compare=False)
    _skipped: tuple[str, ...] = field(repr=False, compare=False)

    @property
    def steps(self) -> tuple[Step, ...]:
        """Each decision in turn."""
        return self._steps.all

    @property
    def last_step(self) -> Step | None:
        """Quicker than `steps[-1]`."""
        return self._steps.last

    def intention(self, step: int) -> tuple[str, ...]:
        """The arcs by which the agent expects to reach the goal at that step; empty if it sees no way."""
        options = self.steps[step].options
        key = options[0].arc if options and options[0].perceived is not None else None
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
        place, more = self._stops[-1], len(self.missed) - len(self._skipped)
        skipped = ", ".join(self._skipped) + f" and {more:,} more" * bool(more)
        ending = {
            "complete": f"The agent completes: it reaches {place} and skips no critical arc.",
            "missed-critical": f"The agent reaches {place} but skips {skipped}.",
            "abandoned": f"The agent gives up at {place}.",
        }[self.outcome]
        least = "" if self.cheapest is None else f"; the cheapest way costs {format_number(self.cheapest)}"
        paid = f"It pays {format_number(self.cost)}{least}."
        lines = (ending, route(self._stops, _MOST_STOPS), paid, spread(self))
        printer.text("\n".join(" ".join(line.split()) for line in lines if line))


def simulate(instance: Instance, plan: Plan | None = None) -> Walk:
    """Walk the agent from the start, on the graph as it is or as `plan` leaves it, in linear time.

    At u the agent perceives an arc u → v as w + β·d(v), where d is the distance to the goal. It takes
    the cheapest, unless that is above β·r. Under the tie rule "any", the walk is a failing one if any is.
    """
    with collector_paused():
        graph = IndexedGraph(instance if plan is None else instance.edited(plan))
        return trace(Agent(graph, graph.present))


def trace(agent: Agent) -> Walk:
    graph, arcs, instance = agent.graph, agent.arcs, agent.graph.instance
    path, cheapest = agent.path(), agent.distance[graph.start]
    missed = sorted(agent.critical.difference(path))
    in_turn = tuple(arcs[e].key for e in sorted(missed, key=graph.tail.__getitem__))
    stops = [graph.start, *(graph.head[e] for e in path[:_MOST_STOPS] + path[_MOST_STOPS:][-_MOST_STOPS:])]
    cost_range, ratio_range = agent.extremes(path, cheapest)
    return Walk(
        outcome=agent.outcome(path),
        path=tuple(arcs[e].key for e in path),
        missed=tuple(arcs[e].key for e in missed),
        cost=graph.unscaled(sum(graph.weight[e] for e in path)),
        cheapest=None if cheapest is None else graph.unscaled(cheapest),
        limit=None if instance.reward is None else simplest(instance.beta * instance.reward),
        cost_range=cost_range,
        ratio_range=ratio_range,
        missed_in_turn=in_turn,
        _steps=Steps(agent, path, missed),
        _stops=tuple(instance.vertex[graph.ids[u]].name for u in stops),
        _skipped=tuple(map(instance.arc_name, in_turn[:_MOST_SKIPPED])),
    )


def route(names: Sequence[str], most: int) -> str:
    """Such as "s → a → t", with the middle left out past `most` names."""
    return " → ".join(names if len(names) <= most else [*names[: most // 2], "…", *names[1 - most // 2 :]])


def name_price(costs: Extremes, ratios: Extremes | None) -> str:
    """Such as "22 (ratio 1)", or "4 to 6 (ratio 1 to 1.5)" for tied walks."""
    text = " to ".join(map(format_number, sorted(set(costs))))
    return f"{text} (ratio {' to '.join(map(_name_ratio, sorted(set(ratios))))})" if ratios else text


def spread(walk: Walk) -> str:
    """What the tied walks cost, as a sentence; empty if they all cost the same."""
    least, greatest = walk.cost_range
    return f"Tied walks cost {name_price(walk.cost_range, walk.ratio_range)}." * (least < greatest)


def _name_ratio(ratio: Number) -> str:
    """To two places, marked if that rounds it."""
    rounded = round(Fraction(ratio), 2)
    return f"{'≈ ' * (rounded != ratio)}{format_number(rounded)}"


def extremes_to_json(extremes: Extremes | None) -> list[object] | None:
    return None if extremes is None else [to_json(value) for value in extremes]
