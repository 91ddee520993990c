"""The threads of an explanation, with the most telling first. Every number is one of the whole graph."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from types import MappingProxyType
from typing import NamedTuple

from solver import InputError, Instance, Plan, simulate
from solver.agent import Agent, Step
from solver.analysis import Reason, why_edit
from solver.model.indexed import IndexedGraph
from solver.model.numbers import Number, format_ratio
from tpath_gui.layout.sizes import with_decimal

ArcPath = tuple[str, ...]
"""The keys of the arcs of a path."""
Feels = Mapping[str, tuple[str, ...]]
"""For some arcs, the perceived cost as text: one value, or the one without an edit and the one with it."""

DEAD_END = "dead end"
A_TIE = " (a tie)"

_MOST_RIVALS = 3


class Thread(NamedTuple):
    """Paths that make one point. Its `plain` arcs are never folded, nor are those that it has `feels` for."""

    paths: tuple[ArcPath, ...]
    plain: tuple[str, ...] = ()
    feels: Feels = MappingProxyType({})


class GuidedAgent:
    """The agent on a graph as a plan leaves it, asked by ids and keys.

    A deleted arc can still be asked about. `position` is each vertex's place in a topological order.
    """

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance = instance
        self.walk = simulate(instance, plan)
        graph = IndexedGraph(instance)
        edited = set(plan.edits)
        # An edit adds an auxiliary arc, and deletes any other.
        present = [arc.auxiliary == (arc.key in edited) for arc in instance.arcs]
        self._agent = Agent(graph, present)
        self._arc_number = {arc.key: e for e, arc in enumerate(instance.arcs)}
        self.position = {vertex: v for v, vertex in enumerate(graph.ids)}

    def perceived(self, key: str) -> Number | None:
        """An arc's perceived cost, or None if it does not lead to the goal."""
        return self._agent.perceived_cost(self._arc_number[key])

    def feel(self, key: str) -> str:
        """An arc's perceived cost as text."""
        return _cost_text(self.perceived(key))

    def intention(self, key: str) -> ArcPath:
        """This arc and then the way by which the agent expects to reach the goal, if there is one."""
        return tuple(self.instance.arcs[e].key for e in self._agent.intention(self._arc_number[key]))

    def cheapest_path(self, source: str, target: str) -> ArcPath | None:
        """The truly cheapest path between two vertices, or None if there is none."""
        graph = self._agent.graph
        first = self.position[source]
        last = self.position[target]
        best = {first: (0, -1)}  # For each vertex that is reached, the cost and the arc into it.
        for u in range(first, last):
            if u not in best:
                continue
            cost, _ = best[u]
            for e in graph.out[u]:
                v = graph.head[e]
                offer = cost + graph.weight[e], e
                if self._agent.present[e] and (v not in best or offer < best[v]):
                    best[v] = offer
        if last not in best:
            return None

        keys = []
        v = last
        while v != first:
            _, e = best[v]
            keys.append(self.instance.arcs[e].key)
            v = graph.tail[e]
        return tuple(reversed(keys))


def walk_thread(agent: GuidedAgent) -> Thread:
    """The walk and, if the agent gives up, the way on that it refuses."""
    walk = agent.walk
    if walk.outcome != "abandoned" or not walk.intention(-1):
        return Thread((walk.path,))
    refused = walk.intention(-1)
    return Thread(((*walk.path, *refused),), feels={refused[0]: (agent.feel(refused[0]),)})


def thread_over(agent: GuidedAgent, key: str, source: str) -> Thread:
    """The cheapest way from a vertex to the goal over an arc."""
    approach = agent.cheapest_path(source, agent.instance.arc[key].source) or ()
    return Thread(((*approach, *agent.intention(key)),), plain=(key,))


def critical_threads(agent: GuidedAgent) -> Iterator[Thread]:
    """A thread for each critical arc, with the missed ones first.

    A missed arc is reached from the one that is missed before it, or else from where the agent loses it.
    """
    arcs = agent.instance.arc
    lost_at = {key: step.vertex for step in agent.walk.steps for key in step.lost}
    missed = sorted(agent.walk.missed, key=lambda key: agent.position[arcs[key].source])
    previous = ""
    for key in missed:
        between = None
        if previous:
            between = agent.cheapest_path(arcs[previous].target, arcs[key].source)
        if between is None:
            yield thread_over(agent, key, lost_at.get(key, agent.instance.start or ""))
        else:
            yield Thread(((previous, *between, *agent.intention(key)),), plain=(previous, key))
        previous = key
    for key in agent.walk.path:
        if arcs[key].critical:
            yield Thread((), plain=(key,))


class _Rival(NamedTuple):
    """An arc that the agent passes over. The most telling sorts first.

    `excess` is the share of its perceived cost by which it is above the `favourite`.
    """

    ordinary: bool
    rank: int
    excess: Fraction
    key: str
    favourite: str


def rival_threads(agent: GuidedAgent) -> Iterator[Thread]:
    """The arcs passed over: where the agent loses a critical arc or drops a plan, then the closest."""
    rivals = [rival for step in agent.walk.steps for rival in _rivals(agent, step)]
    for rival in sorted(rivals):
        yield rivalry(agent, rival.key, rival.favourite)


def _rivals(agent: GuidedAgent, step: Step) -> Iterator[_Rival]:
    options = [(option.arc, option.perceived) for option in step.options if option.perceived is not None]
    telling = {step.dropped}
    if step.lost:
        lost = step.lost[0]
        approach = agent.cheapest_path(step.vertex, agent.instance.arc[lost].source)
        if approach is not None:
            way_to_lost = (*approach, lost)
            telling.add(way_to_lost[0])
    for rank, (key, perceived) in enumerate(options[1:]):
        if rank < _MOST_RIVALS or key in telling:
            favourite, least = options[0]
            excess = Fraction(perceived - least) / (perceived or 1)
            yield _Rival(key not in telling, rank, excess, key, favourite)


def rivalry(agent: GuidedAgent, rival: str, taken: str) -> Thread:
    """Two arcs from one vertex, and where the first would lead."""
    rival_text = _rival_text(agent.perceived(rival), agent.perceived(taken))
    return Thread((agent.intention(rival),), feels={rival: (rival_text,), taken: (agent.feel(taken),)})


def temptations(after: GuidedAgent, plan: Plan) -> dict[str, list[str]]:
    """For arcs of the guided walk, the deleted arcs that the agent would prefer, the most tempting first."""
    arcs = after.instance.arc
    taken_at = {arcs[key].source: key for key in after.walk.path}
    tempting: dict[str, list[str]] = {}
    for key in plan.delete:
        wanted = taken_at.get(arcs[key].source)
        perceived = after.perceived(key)
        if wanted and perceived is not None and perceived <= (after.perceived(wanted) or 0):
            tempting.setdefault(wanted, []).append(key)
    for keys in tempting.values():
        keys.sort(key=lambda key: after.perceived(key) or 0)
    return {wanted: tempting[wanted] for wanted in after.walk.path if wanted in tempting}


def reason_for(instance: Instance, plan: Plan, edit: str) -> Reason | None:
    """Why a plan needs an edit. None if the plan does not work, as after a change of β."""
    try:
        return why_edit(instance, plan, edit)
    except InputError:
        return None


def edit_thread(after: GuidedAgent, edit: str, reason: Reason | None, alone: bool = False) -> Thread:
    """The decision that goes wrong without an edit. Told `alone`, it has the whole walk that goes wrong."""
    instance = after.instance
    if reason is None or reason.step is None or reason.wanted is None:
        return thread_over(after, edit, instance.start or "")
    walk = reason.walk
    step = reason.step
    wanted = reason.wanted
    place = walk.steps.index(step)
    approach = walk.path if alone else walk.path[:place]
    right_way = after.intention(wanted)

    if reason.beta in (None, instance.beta):
        feels = _feels_without_and_with(after, edit, step, wanted)
        if not alone and step.taken is not None and not instance.arc[edit].auxiliary:
            # Several deletions may share this arc, so it keeps the one value that holds for them all.
            feels[wanted] = feels[wanted][-1:]
            if wanted in after.walk.path:
                right_way = right_way[:1]
    else:
        # This edit is for another agent of the range, whose figures must not pass for this one's.
        rival = step.taken or wanted
        perceived = _cost_text(_perceived_costs(step).get(rival))
        against = _cost_text(reason.wanted_perceived)
        if step.taken is None:  # It gives up.
            against = _cost_text(walk.limit)
        feels = {rival: (f"{perceived} against {against} at β = {format_ratio(reason.beta or 0)}",)}

    paths = [approach, walk.intention(place), right_way]
    if not any(edit in path for path in paths):
        paths += thread_over(after, edit, step.vertex).paths
    return Thread(tuple(paths), (edit,), feels)


def _feels_without_and_with(
    after: GuidedAgent, edit: str, step: Step, wanted: str
) -> dict[str, tuple[str, ...]]:
    """How the wanted arc and the wrong one feel in a step that lacks an edit, and then with the edit."""
    without = _perceived_costs(step)
    texts: dict[str, list[str]] = {wanted: []}
    if wanted in without:
        texts[wanted].append(_cost_text(without[wanted]))
    texts[wanted].append(after.feel(wanted))
    if step.taken is not None:
        texts[step.taken] = [_rival_text(without[step.taken], without.get(wanted))]
        if step.taken != edit:
            texts[step.taken].append(after.feel(step.taken))
    # A value that the edit does not change is said once.
    return {key: tuple(dict.fromkeys(values)) for key, values in texts.items()}


def _perceived_costs(step: Step) -> dict[str, Number | None]:
    return {option.arc: option.perceived for option in step.options}


def _rival_text(perceived: Number | None, other: Number | None) -> str:
    if perceived == other:
        return _cost_text(perceived) + A_TIE
    return _cost_text(perceived)


def _cost_text(perceived: Number | None) -> str:
    if perceived is None:
        return DEAD_END
    return with_decimal(perceived)
