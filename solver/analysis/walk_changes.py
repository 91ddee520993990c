"""Where the agent's walk changes as β rises, without the walks themselves, which may be many and long."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from solver.agent import Agent
from solver.analysis.beta_sweep import BetaSweep
from solver.analysis.bias import OutcomeSpan
from solver.formats.choices import LISTED_TASK
from solver.model.instance import Instance, Plan
from solver.model.support import Feature, Support, features_of

_SUPPORT = Support("β sweep", "analysis", frozenset({Feature.BETA_RANGE}))


@dataclass(frozen=True)
class SameWalk(OutcomeSpan):
    """A longest interval of β over which the agent takes one walk.

    `fork` is the vertex at which that walk leaves the one of the interval below, if there is one.
    `skipped_tasks` counts the vertices from a list of tasks that it does not visit.
    """

    fork: str | None
    skipped_tasks: int


def walks_by_beta(
    instance: Instance, plan: Plan | None = None, *, stop: Callable[[], bool] | None = None
) -> tuple[SameWalk, ...]:
    """Partition (0, 1] by the walk at the instance's reward, on the graph as `plan` leaves it.

    Raises Cancelled once `stop()` is true.
    """
    _SUPPORT.require(features_of(instance))
    if plan is not None:
        instance = instance.edited(plan)
    tasks = {vertex.id for vertex in instance.vertices if vertex.extra.get(LISTED_TASK) is True}
    tasks.discard(instance.start or "")
    sweep = BetaSweep(instance)
    agent = sweep.agent
    spans: list[SameWalk] = []
    last_path: list[int] | None = None
    for low, high in sweep.cells(0, 1, stop=stop):
        path = agent.path()
        is_point = low == high
        if path == last_path:
            spans[-1] = replace(spans[-1], high=high, high_closed=is_point)
            continue
        fork = None if last_path is None else _fork(agent, last_path, path)
        skipped = tasks.difference(agent.arcs[e].target for e in path)
        spans.append(SameWalk(low, high, is_point, is_point, agent.outcome(path), fork, len(skipped)))
        last_path = path
    return tuple(spans)


def _fork(agent: Agent, one: Sequence[int], other: Sequence[int]) -> str:
    """The id of the vertex at which two walks part."""
    shared = []
    for e, other_e in zip(one, other, strict=False):
        if e != other_e:
            break
        shared.append(e)
    return agent.graph.ids[agent.end(shared)]
