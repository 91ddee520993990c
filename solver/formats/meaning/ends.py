"""Finding, picking and joining the start and the goal."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain, count

from solver.errors import InputError
from solver.formats import limits
from solver.formats.choices import Choices, Report, listing, some
from solver.model.instance import Arc, Instance, Vertex, fresh_keys
from solver.model.numbers import Number, quote

# The least distance from the drawing to a new start or goal.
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
    """The instance with the start and the goal that the user chose, if any."""
    if choices.start is not None:
        instance = replace(instance, start=find_vertex(instance, str(choices.start), "start"))
    if choices.goal is not None:
        instance = replace(instance, goal=find_vertex(instance, str(choices.goal), "goal"))
    return instance


def settle(instance: Instance, choices: Choices, report: Report, *, guess: bool) -> Instance:
    """Apply the user's start, goal and joining. With `guess`, the only source and sink fill what is left."""
    instance = with_told_ends(instance, choices)
    if choices.join:
        instance = _joined_with_note(instance, report)
    if not guess:
        return instance
    if not instance.arcs:
        report.note("no arcs were found")
        return instance
    instance = with_only_ends(instance)
    _note_unset_ends(instance, report)
    touched = {arc.source for arc in instance.arcs} | {arc.target for arc in instance.arcs}
    if isolated := [vertex.name for vertex in instance.vertices if vertex.id not in touched]:
        report.note(f"{some(len(isolated), 'vertex has', 'vertices have')} no arcs: {listing(isolated, 3)}")
    return instance


def _joined_with_note(instance: Instance, report: Report) -> Instance:
    result = joined(instance, report.entry_costs)
    if instance.start is None:
        # The new start's arcs carry those costs.
        report.notes = [note for note in report.notes if note.kind != "entry-cost"]
    added = len(result.arcs) - len(instance.arcs)
    if added:
        names = listing([vertex.id for vertex in result.vertices[len(instance.vertices) :]])
        report.note(f"joining added {names} and {some(added, 'locked arc', 'locked arcs')}")
    return result


def _note_unset_ends(instance: Instance, report: Report) -> None:
    if instance.start is not None and instance.goal is not None:
        return
    sources, sinks = sources_and_sinks(instance)
    for end, noun, candidates in (("start", "source", sources), ("goal", "sink", sinks)):
        if getattr(instance, end) is not None:
            continue
        cause = f"the graph has no {noun}"
        if candidates:
            names = listing([instance.vertex[v].name for v in candidates], 4)
            cause = f"there are {len(candidates):,} {noun}s: {names}"
        report.note(f"no {end} is set, since {cause}", end, kind="unset-end")


def with_only_ends(instance: Instance) -> Instance:
    """The instance with its only source as the start and its only sink as the goal, where those are unset."""
    start = instance.start
    goal = instance.goal
    if start is not None and goal is not None:
        return instance
    sources, sinks = sources_and_sinks(instance)
    if start is None and len(sources) == 1:
        start = sources[0]
    if goal is None and len(sinks) == 1:
        goal = sinks[0]
    return replace(instance, start=start, goal=goal)


def joined(instance: Instance, entry_costs: Mapping[str, Number] | None = None) -> Instance:
    """The instance with a new start ahead of every source and a new goal after every sink, where unset.

    The new arcs are locked, since they are no tasks, and weigh 0 or the source's entry cost. The only source
    or sink is itself the start or goal, unless that would lose a cost.
    """
    costs = entry_costs or {}
    vertices = list(instance.vertices)
    arcs = list(instance.arcs)
    keys = fresh_keys(set(instance.arc), len(arcs) + 1)
    sources, sinks = sources_and_sinks(instance)

    start = instance.start
    if start is None and len(sources) == 1 and not costs.get(sources[0]):
        start = sources[0]
    elif start is None and sources:
        start = _unused_id(instance, "start")
        vertices.append(_beside(instance, start, sources, ahead=True))
        arcs += [Arc(start, v, next(keys), costs.get(v, 0), locked=True) for v in sources]

    goal = instance.goal
    if goal is None and len(sinks) == 1:
        goal = sinks[0]
    elif goal is None and sinks:
        goal = _unused_id(instance, "goal")
        vertices.append(_beside(instance, goal, sinks, ahead=False))
        arcs += [Arc(v, goal, next(keys), costs.get(goal, 0), locked=True) for v in sinks]

    limits.check_counts(len(arcs))
    return replace(instance, vertices=tuple(vertices), arcs=tuple(arcs), start=start, goal=goal)


def _unused_id(instance: Instance, name: str) -> str:
    numbered = (f"{name} {number}" for number in count(2))
    return next(each for each in chain([name], numbered) if each not in instance.vertex)


def _beside(instance: Instance, name: str, neighbours: list[str], *, ahead: bool) -> Vertex:
    """A new vertex just outside the drawing, on the side where its arcs begin or end."""
    points = {v.id: (v.x, v.y) for v in instance.vertices if v.x is not None and v.y is not None}
    if len(points) < len(instance.vertices):
        return Vertex(name)
    axis, ascending = _flow(instance, points)
    along = [point[axis] for point in points.values()]
    across = [points[v][1 - axis] for v in neighbours]
    gap = max(_GAP, (max(across) - min(across)) / 4)
    on_low_side = ascending == ahead
    edge = min(along) - gap if on_low_side else max(along) + gap
    middle = (min(across) + max(across)) / 2
    if axis == 0:
        return Vertex(name, x=round(edge, 2), y=round(middle, 2))
    return Vertex(name, x=round(middle, 2), y=round(edge, 2))


def _flow(instance: Instance, points: Mapping[str, tuple[float, float]]) -> tuple[int, bool]:
    """The axis along which the arcs run, 0 for x and 1 for y, and whether they run towards higher values."""
    totals = []
    agreeing = []
    for axis in (0, 1):
        steps = [points[arc.target][axis] - points[arc.source][axis] for arc in instance.arcs]
        totals.append(sum(steps))
        # Arcs that fan out run far across the flow, so count those that go with it instead of measuring them.
        agreeing.append(sum(step * totals[axis] > 0 for step in steps))
    axis = agreeing.index(max(agreeing))
    return axis, totals[axis] >= 0
