"""Parts of graphs, for the clipboard and for Duplicate.

A part is itself an instance. It carries the agent on show, but no range of β, which is a demand on the plans
for the graph that it came from.
"""

from collections.abc import Container, Mapping
from dataclasses import replace

from solver import Arc, Instance, Vertex
from solver.model.instance import Point
from tpath_gui.graph.document import edits
from tpath_gui.graph.document.document import Selection

# How far a copy is moved, to the right and down, each time that it would hide an earlier one.
_STAGGER = 40.0
# So many of its vertices are enough to tell whether it would.
_MOST_COMPARED = 50


def extract(instance: Instance, selection: Selection) -> Instance:
    """The selected vertices with the arcs among them, and the selected arcs with their ends."""
    inside = selection.vertices
    arcs = [
        arc
        for arc in instance.arcs
        if arc.key in selection.arcs or (arc.source in inside and arc.target in inside)
    ]
    ids = inside.union((arc.source for arc in arcs), (arc.target for arc in arcs))
    empty = Instance().with_agent_settings(instance.agent_settings).without_range()
    return replace(
        empty,
        vertices=tuple(vertex for vertex in instance.vertices if vertex.id in ids),
        arcs=tuple(arcs),
        start=instance.start if instance.start in ids else None,
        goal=instance.goal if instance.goal in ids else None,
    )


def insert(instance: Instance, part: Instance, centre: Point | None = None) -> tuple[Instance, Selection]:
    """Add a copy of a placed part, and say which items are new. Names that are taken give way to fresh ones.

    The part supplies a missing start or goal, and to an empty graph its agent as well.
    """
    offset = _offset(instance, part, centre)
    names = {vertex.name for vertex in instance.vertices}
    ids = _new_ids(instance, part, names)
    vertices = [_copy_of_vertex(vertex, ids[vertex.id], names, offset) for vertex in part.vertices]
    arcs = _copies_of_arcs(instance, part, ids, offset)
    if not instance.vertices:
        instance = instance.with_agent_settings(replace(part.agent_settings, beta_range=instance.beta_range))
    start = instance.start
    if start is None and part.start is not None:
        start = ids[part.start]
    goal = instance.goal
    if goal is None and part.goal is not None:
        goal = ids[part.goal]
    result = replace(
        instance,
        vertices=(*instance.vertices, *vertices),
        arcs=(*instance.arcs, *arcs),
        start=start,
        goal=goal,
    )
    return result, Selection.of(ids.values(), (arc.key for arc in arcs))


def duplicate(instance: Instance, selection: Selection) -> tuple[Instance, Selection]:
    """Add a copy of the selection, and say which items are new.

    Arcs alone get parallel twins, which are not critical, since no walk could cross both.
    """
    if selection.vertices:
        return insert(instance, extract(instance, selection))
    originals = (arc for arc in instance.arcs if arc.key in selection.arcs)
    twins = [
        edits.altered(arc, key=key, critical=False, bend=0.0)
        for arc, key in zip(originals, edits.fresh_keys(instance), strict=False)
    ]
    result = replace(instance, arcs=(*instance.arcs, *twins))
    return result, Selection.of(arcs=(arc.key for arc in twins))


def _offset(instance: Instance, part: Instance, centre: Point | None) -> Point:
    """How far to move a part: to `centre`, and then on until it hides no earlier copy."""
    points = list(edits.positions(part, part.vertex).values())
    dx = dy = 0.0
    if centre is not None and points:
        xs, ys = zip(*points, strict=True)
        dx = centre[0] - (min(xs) + max(xs)) / 2
        dy = centre[1] - (min(ys) + max(ys)) / 2
    taken = {(round(x), round(y)) for x, y in edits.positions(instance, instance.vertex).values()}
    while True:
        landings = (_shifted(point, (dx, dy)) for point in points[:_MOST_COMPARED])
        if taken.isdisjoint((round(x), round(y)) for x, y in landings):
            return dx, dy
        dx += _STAGGER
        dy += _STAGGER


def _shifted(point: Point, offset: Point) -> Point:
    return round(point[0] + offset[0], 2), round(point[1] + offset[1], 2)


def _new_ids(instance: Instance, part: Instance, names: set[str]) -> dict[str, str]:
    """The id that each vertex of the part gets. A taken letter becomes another, and a word gets a number."""
    taken = {*names, *instance.vertex, *part.vertex}
    letters = edits.fresh_ids(instance)
    ids = {}
    for old in part.vertex:
        if old not in instance.vertex and old not in names:
            new = old
        elif len(old) == 1:
            new = next(letter for letter in letters if letter not in taken)
        else:
            new = edits.free_name(old, taken)
        taken.add(new)
        ids[old] = new
    return ids


def _copy_of_vertex(vertex: Vertex, new_id: str, names: Container[str], offset: Point) -> Vertex:
    label = vertex.label
    if label and label in names:
        label = edits.free_name(label, names)
    x, y = _shifted((vertex.x or 0.0, vertex.y or 0.0), offset)
    return replace(
        vertex, id=new_id, label=label, x=x, y=y, integer_id=vertex.integer_id and new_id == vertex.id
    )


def _copies_of_arcs(instance: Instance, part: Instance, ids: Mapping[str, str], offset: Point) -> list[Arc]:
    fresh_keys = (key for key in edits.fresh_keys(instance) if key not in part.arc)
    dx, dy = offset
    copies = []
    for arc in part.arcs:
        key = arc.key
        if key in instance.arc:
            key = next(fresh_keys)
        route = arc.route
        if route:  # `_shifted` is written out, as a part may have many thousands of routes.
            route = tuple((round(x + dx, 2), round(y + dy, 2)) for x, y in route)
        copies.append(
            edits.altered(arc, source=ids[arc.source], target=ids[arc.target], key=key, route=route)
        )
    return copies
