"""The threads of an explanation, with the most telling first. Every number is one of the whole graph."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from solver import InputError, Instance, Plan, simulate
from solver.analysis import Reason, why_edit
from solver.model.indexed import IndexedGraph
from solver.model.numbers import Number, format_ratio, simplest
from tpath_gui.layout.sizes import with_decimal

ArcPath = tuple[str, ...]

_MOST_RIVALS = 3


class Thread(NamedTuple):
    """Paths that make one point. Its `plain` arcs are never folded, nor are those that it has `feels` for.

    An arc `feels` like one value, or like one without an edit and then one with it.
    """

    paths: tuple[ArcPath, ...]
    plain: tuple[str, ...] = ()
    feels: Mapping[str, tuple[str, ...]] = {}


class World:
    """The graph as some edits leave it. An arc that they delete can still be asked about."""

    def __init__(self, instance: Instance, plan: Plan | None = None) -> None:
        self.instance, self.walk = instance, simulate(instance, plan)
        self._graph = graph = IndexedGraph(instance)
        edited = set(plan.edits if plan else ())
        self._present = [arc.auxiliary == (arc.key in edited) for arc in instance.arcs]
        self.number = {vertex: v for v, vertex in enumerate(graph.ids)}
        self._distance = graph.distances(self._present)

    def perceived(self, key: str) -> Number | None:
        arc = self.instance.arc[key]
        rest = self._distance[self.number[arc.target]]
        return (
            None if rest is None else simplest(arc.weight + self.instance.beta * self._graph.unscaled(rest))
        )

    def feel(self, key: str) -> str:
        return _said(self.perceived(key))

    def intention(self, key: str) -> ArcPath:
        """This arc and then the cheapest way to the goal, if there is one."""
        graph, distance, keys = self._graph, self._distance, [key]
        u = self.number[self.instance.arc[key].target]
        while u != graph.goal and (rest := distance[u]) is not None:
            onward = (e for e in graph.out[u] if self._present[e])
            e = next(e for e in onward if distance[graph.head[e]] == rest - graph.weight[e])
            keys.append(self.instance.arcs[e].key)
            u = graph.head[e]
        return tuple(keys)

    def way(self, source: str, target: str) -> ArcPath | None:
        """The cheapest path between two vertices."""
        graph, first, u = self._graph, self.number[source], self.number[target]
        best = {first: (0, -1)}
        for v in range(first, u):
            for e in graph.out[v] if v in best else ():
                offer = best[v][0] + graph.weight[e], e
                if self._present[e] and offer < best.get(graph.head[e], (offer[0] + 1, e)):
                    best[graph.head[e]] = offer
        keys = []
        while u != first and u in best:
            keys.append(self.instance.arcs[best[u][1]].key)
            u = graph.tail[best[u][1]]
        return tuple(keys[::-1]) if u == first else None

    def through(self, key: str, source: str) -> Thread:
        """The cheapest way to the goal over an arc."""
        before = self.way(source, self.instance.arc[key].source) or ()
        return Thread(((*before, *self.intention(key)),), (key,))

    def main(self) -> Thread:
        """The walk and, if the agent gives up, the way on that it refuses."""
        walk = self.walk
        if walk.outcome != "abandoned" or not (refused := walk.intention(-1)):
            return Thread((walk.path,))
        return Thread(((*walk.path, *refused),), (), {refused[0]: (self.feel(refused[0]),)})


def critical_threads(world: World) -> Iterator[Thread]:
    """First the critical arcs that are missed, each reached from where the agent loses it."""
    arcs = world.instance.arc
    lost = {key: step.vertex for step in world.walk.steps for key in step.lost}
    missed = sorted(world.walk.missed, key=lambda key: world.number[arcs[key].source])
    for earlier, key in zip([None, *missed], missed, strict=False):
        if earlier and (link := world.way(arcs[earlier].target, arcs[key].source)) is not None:
            yield Thread(((earlier, *link, *world.intention(key)),), (earlier, key))
        else:
            yield world.through(key, lost.get(key, world.instance.start or ""))
    yield from (Thread((), (key,)) for key in world.walk.path if arcs[key].critical)


def rival_threads(world: World) -> Iterator[Thread]:
    """The arcs passed over: where the agent loses a critical arc or drops a plan, then the closest."""
    arcs, ranked = world.instance.arc, []
    for step in world.walk.steps:
        options = [(option.arc, option.perceived) for option in step.options if option.perceived is not None]
        ways = (world.way(step.vertex, arcs[key].source) for key in step.lost[:1])
        telling = {step.dropped, *((*way, *step.lost)[0] for way in ways if way is not None)}
        for place, (rival, perceived) in enumerate(options[1:]):
            if place < _MOST_RIVALS or rival in telling:
                taken, least = options[0]
                ranked.append(
                    (
                        rival not in telling,
                        (place, Fraction(perceived - least) / (perceived or 1)),
                        rival,
                        taken,
                    )
                )
    for _, _, rival, taken in sorted(ranked):
        yield rivalry(world, rival, taken)


def rivalry(world: World, rival: str, taken: str) -> Thread:
    """Two arcs from one vertex, and where the first would lead."""
    feels = _against(world.perceived(rival), world.perceived(taken))
    return Thread((world.intention(rival),), (), {rival: (feels,), taken: (world.feel(taken),)})


def temptations(after: World, plan: Plan) -> dict[str, list[str]]:
    """For arcs of the guided walk, the deleted arcs that the agent would prefer, the most tempting first."""
    arcs, found = after.instance.arc, dict[str, list[str]]()
    taken = {arcs[key].source: key for key in after.walk.path}
    for key in plan.delete:
        wanted, perceived = taken.get(arcs[key].source), after.perceived(key)
        if wanted and perceived is not None and perceived <= (after.perceived(wanted) or 0):
            found.setdefault(wanted, []).append(key)
    return {
        wanted: sorted(found[wanted], key=lambda key: after.perceived(key) or 0)
        for wanted in after.walk.path
        if wanted in found
    }


def reason_for(instance: Instance, plan: Plan, edit: str) -> Reason | None:
    """None if the plan does not work, as after a change of β."""
    try:
        return why_edit(instance, plan, edit)
    except InputError:
        return None


def edit_thread(after: World, edit: str, reason: Reason | None, alone: bool = False) -> Thread:
    """The decision that goes wrong without an edit. Told `alone`, it has the whole walk that goes wrong."""
    instance = after.instance
    if reason is None or reason.step is None or reason.wanted is None:
        return after.through(edit, instance.start or "")
    walk, step, wanted = reason.walk, reason.step, reason.wanted
    place, seen = walk.steps.index(step), {option.arc: option.perceived for option in step.options}
    paths = [walk.path if alone else walk.path[:place], walk.intention(place), after.intention(wanted)]
    feels = {wanted: (_said(seen.get(wanted)),) * (wanted in seen) + (after.feel(wanted),)}
    if step.taken is not None:
        feels[step.taken] = (_against(seen[step.taken], seen.get(wanted)),) + (after.feel(step.taken),) * (
            step.taken != edit
        )
    if reason.beta not in (None, instance.beta):
        # This edit is for another agent of the range, whose figures must not pass for this one's.
        rival, beta = step.taken or wanted, format_ratio(reason.beta or 0)
        against = reason.wanted_perceived if step.taken else walk.limit
        feels = {rival: (f"{_said(seen.get(rival))} against {_said(against)} at β = {beta}",)}
    elif not alone and step.taken is not None and not instance.arc[edit].auxiliary:
        # Several deletions may share this arc, so it keeps the one value that holds for them all.
        feels[wanted], paths[2] = feels[wanted][-1:], paths[2][:1] if wanted in after.walk.path else paths[2]
    if not any(edit in path for path in paths):
        paths += after.through(edit, step.vertex).paths
    return Thread(tuple(paths), (edit,), {key: tuple(dict.fromkeys(said)) for key, said in feels.items()})


def _against(perceived: Number | None, other: Number | None) -> str:
    return _said(perceived) + " (a tie)" * (perceived == other)


def _said(perceived: Number | None) -> str:
    return "dead end" if perceived is None else with_decimal(perceived)
