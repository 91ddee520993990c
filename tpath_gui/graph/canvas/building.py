"""The edits that add to a drawing, for the pointer and the keyboard alike. Each selects what it made."""

from typing import Literal

from solver import Instance
from tpath_gui.graph.canvas.viewer import Viewer
from tpath_gui.graph.document import Selection, edits
from tpath_gui.picture.curves import Box
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.shapes import track

ArcKind = Literal["plain", "auxiliary", "critical"]

NEW = "new vertex"
"""The merge key of an edit that adds a vertex, and of the one that names it."""
_CLEARANCE = 8.0
_BENDS = (0.0, -40.0, 40.0, -60.0, 60.0, -90.0, 90.0)


def add_vertex(viewer: Viewer, point: complex, name: str | None = None) -> str:
    instance, vertex = edits.add_vertex(viewer.document.instance, point.real, point.imag, name)
    _add(viewer, "Add Vertex", instance, Selection.of([vertex]), None if name else vertex)
    return vertex


def add_arc(viewer: Viewer, source: str, target: str, kind: ArcKind = "plain") -> None:
    """Raises InputError if the arc would close a cycle."""
    bend = clear_bend(viewer.drawing, source, target)
    _add(viewer, "Add Arc", *_joined(viewer.document.instance, source, target, kind, bend))


def add_arc_to_new(
    viewer: Viewer, source: str, point: complex, name: str | None = None, kind: ArcKind = "plain"
) -> None:
    instance, target = edits.add_vertex(viewer.document.instance, point.real, point.imag, name)
    joined = _joined(instance, source, target, kind, _bend_between(viewer.drawing, source, point))
    _add(viewer, "Add Arc", *joined, None if name else target)


def clear_bend(drawing: Drawing, source: str, target: str) -> float:
    """The least bend that takes a new arc around the vertices in its way; 0 if none does."""
    return _bend_between(drawing, source, drawing.nodes[target].centre)


def _bend_between(drawing: Drawing, source: str, end: complex) -> float:
    start = drawing.nodes[source].centre
    near = (drawing.nodes[vertex] for vertex in drawing.vertices_in(Box.between(start, end).grown(100)))
    others = [node for node in near if node.centre not in (start, end)]
    for bend in _BENDS if len(others) <= 40 else ():
        curve = track(start, end, bend)
        if all(node.distance(curve.at(curve.nearest(node.centre)[1])[0]) > _CLEARANCE for node in others):
            return bend
    return 0.0


def _joined(
    instance: Instance, source: str, target: str, kind: ArcKind, bend: float
) -> tuple[Instance, Selection]:
    instance, key = edits.add_arc(
        instance, source, target, auxiliary=kind == "auxiliary", critical=kind == "critical"
    )
    return edits.alter_arcs(instance, [key], bend=bend) if bend else instance, Selection.of((), [key])


def _add(viewer: Viewer, name: str, instance: Instance, added: Selection, unnamed: str | None = None) -> None:
    viewer.document.end_gesture()
    viewer.document.edit(name, instance, select=added, merge=NEW)
    if unnamed:
        viewer.vertex_drawn.emit(unnamed)
