"""The edits that add to a drawing, for the pointer and the keyboard alike. Each selects what it made."""

from typing import Literal

from solver import Instance
from tpath_gui.graph.canvas.viewer import Viewer
from tpath_gui.graph.document import Selection, edits
from tpath_gui.picture.curves import Box, Spline
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.shapes import Node, track

ArcKind = Literal["plain", "auxiliary", "critical"]

NEW_VERTEX = "new vertex"
"""The merge key of an edit that adds a vertex, and of the one that names it."""

# The bends that a new arc tries in turn, to pass the vertices near it with this clearance.
_BENDS = (0.0, -40.0, 40.0, -60.0, 60.0, -90.0, 90.0)
_CLEARANCE = 8.0
_NEAR = 100
_MOST_OBSTACLES = 40


def add_vertex(viewer: Viewer, point: complex, name: str | None = None) -> str:
    """Add a vertex, and return its id. If it is given no name, the user may type one next."""
    instance, vertex = edits.add_vertex(viewer.document.instance, point.real, point.imag, name)
    _commit(viewer, "Add Vertex", instance, Selection.of([vertex]))
    if not name:
        viewer.vertex_drawn.emit(vertex)
    return vertex


def add_arc(viewer: Viewer, source: str, target: str, kind: ArcKind = "plain") -> None:
    """Add an arc that avoids the vertices in its way. Raises InputError if it would close a cycle."""
    bend = clear_bend(viewer.drawing, source, target)
    instance, key = _with_arc(viewer.document.instance, source, target, kind, bend)
    _commit(viewer, "Add Arc", instance, Selection.of(arcs=[key]))


def add_arc_to_new(
    viewer: Viewer, source: str, point: complex, name: str | None = None, kind: ArcKind = "plain"
) -> None:
    """Add a vertex and an arc to it, as one undo step. The arc is selected."""
    bend = _clear_bend_to(viewer.drawing, source, point)
    instance, target = edits.add_vertex(viewer.document.instance, point.real, point.imag, name)
    instance, key = _with_arc(instance, source, target, kind, bend)
    _commit(viewer, "Add Arc", instance, Selection.of(arcs=[key]))
    if not name:
        viewer.vertex_drawn.emit(target)


def clear_bend(drawing: Drawing, source: str, target: str) -> float:
    """The least bend that takes a new arc around the vertices in its way; 0 if none does."""
    return _clear_bend_to(drawing, source, drawing.nodes[target].centre)


def _clear_bend_to(drawing: Drawing, source: str, end: complex) -> float:
    start = drawing.nodes[source].centre
    near = (drawing.nodes[vertex] for vertex in drawing.vertices_in(Box.between(start, end).grown(_NEAR)))
    obstacles = [node for node in near if node.centre not in (start, end)]
    if len(obstacles) > _MOST_OBSTACLES:
        return 0.0
    for bend in _BENDS:
        curve = track(start, end, bend)
        if all(_gap(curve, node) > _CLEARANCE for node in obstacles):
            return bend
    return 0.0


def _gap(curve: Spline, node: Node) -> float:
    """The distance from a vertex's rim to the curve, where that passes nearest to its centre."""
    _, share = curve.nearest(node.centre)
    point, _ = curve.at(share)
    return node.distance(point)


def _with_arc(
    instance: Instance, source: str, target: str, kind: ArcKind, bend: float
) -> tuple[Instance, str]:
    instance, key = edits.add_arc(
        instance, source, target, auxiliary=kind == "auxiliary", critical=kind == "critical"
    )
    if bend:
        instance = edits.alter_arcs(instance, [key], bend=bend)
    return instance, key


def _commit(viewer: Viewer, step_name: str, instance: Instance, added: Selection) -> None:
    viewer.document.end_gesture()
    viewer.document.edit(step_name, instance, select=added, merge=NEW_VERTEX)
