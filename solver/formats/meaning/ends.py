"""Finding, picking and joining the start and the goal."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count

from solver.errors import InputError
from solver.formats import limits
from solver.formats.choices import Choices, Report, listing, some
from solver.model.instance import Arc, Instance, Vertex, fresh_keys
from solver.model.numbers import Number, quote

_GAP = 140.0


def sources_and_sinks(instance: Instance) -> tuple[list[str], list[str]]:
    """The vertices that arcs only leave, and those that arcs only enter. Loops do not count."""
    left = {arc.source for arc in instance.arcs if arc.source != arc.target}
    entered = {arc.target for arc in instance.arcs if arc.source != arc.target}
    return (
        [v.id for v in instance.vertices if v.id in left and v.id not in entered],
        [v.id for v in instance.vertices if v.id in entered and v.id not in left],
    )


def find_vertex(instance: Instance, name: str, role: str) -> str:
    """The id of the vertex with this id, or else with this label."""
    if name in instance.vertex:
        return name
    labelled = [vertex.id for vertex in instance.vertices if vertex.label == name]
    if len(labelled) > 1:
        raise InputError(f"the {role} {quote(name)} is the label of several vertices: {listing(labelled)}")
    if not labelled:
        raise InputError(f"the {role} {quote(name)} is not a vertex of the graph")
    return labelled[0]


def with_told_ends(instance: Instance, choices: Choices) -> Instance:
    if choices.start is not None:
        instance = replace(instance, start=find_vertex(instance, str(choices.start), "start"))
    if choices.goal is not None:
        instance = replace(instance, goal=find_vertex(instance, str(choices.goal), "goal"))
    return instance


def settle(instance: Instance, choices: Choices, report: Report, *, guess: bool) -> Instance:
    """Apply the user's start, goal and joining. With `guess`, the only source and sink fill what is left."""
    instance = with_told_ends(instance, choices)
    if choices.join:
        before, instance = instance, joined(instance, report.entry_costs)
        report.notes = [note for note in report.notes if note.choice != "join" or before.start is not None]
        if added := len(instance.arcs) - len(before.arcs):
            names = listing([vertex.id for vertex in instance.vertices[len(before.vertices) :]])
            report.note(f"joining added {names} and {some(added, 'locked arc', 'locked arcs')}")
    if guess and not instance.arcs:
        report.note("no arcs were found")
    if not guess or not instance.arcs:
        return instance
    instance = with_only_ends(instance)
    candidates = sources_and_sinks(instance) if None in (instance.start, instance.goal) else ()
    for end, kind, found in zip(("start", "goal"), ("source", "sink"), candidates, strict=False):
        if getattr(instance, end) is not None:
            continue
        if found:
            names = listing([instance.vertex[v].name for v in found], 4)
            report.note(f"no {end} is set, since there are {len(found):,} {kind}s: {names}", end)
        else:
            report.note(f"no {end} is set, since the graph has no {kind}", end)
    touched = {arc.source for arc in instance.arcs} | {arc.target for arc in instance.arcs}
    if lone := [vertex.name for vertex in instance.vertices if vertex.id not in touched]:
        report.note(f"{some(len(lone), 'vertex has', 'vertices have')} no arcs: {listing(lone, 3)}")
    return instance


def with_only_ends(instance: Instance) -> Instance:
    """The only source as the start and the only sink as the goal, where those are unset."""
    if instance.start is not None and instance.goal is not None:
        return instance
    sources, sinks = sources_and_sinks(instance)
    return replace(
        instance,
        start=sources[0] if instance.start is None and len(sources) == 1 else instance.start,
        goal=sinks[0] if instance.goal is None and len(sinks) == 1 else instance.goal,
    )


def joined(instance: Instance, entry_costs: Mapping[str, Number] | None = None) -> Instance:
    """Where the start is unset, a new one ahead of every source; likewise a new goal after every sink.

    The new arcs are locked, since they are no tasks, and weigh 0 or the source's entry cost. The only source
    or sink is itself the start or goal, unless that would lose a cost.
    """
    costs = entry_costs or {}
    vertices, arcs = list(instance.vertices), list(instance.arcs)
    keys = fresh_keys(set(instance.arc), len(arcs) + 1)
    chosen = {"start": instance.start, "goal": instance.goal}
    for end, found in zip(("start", "goal"), sources_and_sinks(instance), strict=True):
        if chosen[end] is not None or not found:
            continue
        if len(found) == 1 and not (end == "start" and costs.get(found[0])):
            chosen[end] = found[0]
            continue
        names = (end if number == 1 else f"{end} {number}" for number in count(1))
        chosen[end] = new = next(name for name in names if name not in instance.vertex)
        vertices.append(_beside(instance, new, found, ahead=end == "start"))
        for other in found:
            source, target = (new, other) if end == "start" else (other, new)
            arcs.append(Arc(source, target, next(keys), costs.get(target, 0), locked=True))
    limits.check_counts(len(arcs))
    return replace(
        instance, vertices=tuple(vertices), arcs=tuple(arcs), start=chosen["start"], goal=chosen["goal"]
    )


def _beside(instance: Instance, name: str, neighbours: list[str], *, ahead: bool) -> Vertex:
    """A new vertex just outside the drawing, on the side where its arcs begin or end."""
    points = {v.id: (v.x, v.y) for v in instance.vertices if v.x is not None and v.y is not None}
    if len(points) < len(instance.vertices):
        return Vertex(name)
    flow = [sum(points[a.target][axis] - points[a.source][axis] for a in instance.arcs) for axis in (0, 1)]
    # Arcs that fan out run far across the flow, so count those that go with it instead of measuring them.
    agreement = [
        sum((points[a.target][axis] - points[a.source][axis]) * flow[axis] > 0 for a in instance.arcs)
        for axis in (0, 1)
    ]
    axis = int(agreement[1] > agreement[0])
    along = [point[axis] for point in points.values()]
    across = [points[v][1 - axis] for v in neighbours]
    gap = max(_GAP, (max(across) - min(across)) / 4)
    edge = min(along) - gap if (flow[axis] >= 0) == ahead else max(along) + gap
    edge, middle = round(edge, 2), round((min(across) + max(across)) / 2, 2)
    return Vertex(name, None, *((middle, edge) if axis else (edge, middle)))
