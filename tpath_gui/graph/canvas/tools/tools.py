"""The toolbar's tools. Select can do everything; the others make one kind of work quicker."""

from PySide6.QtCore import Qt

from tpath_gui.graph.canvas import building
from tpath_gui.graph.canvas.tools.arranging import Bend, Move, RubberBand
from tpath_gui.graph.canvas.tools.connecting import DrawArc, Reconnect
from tpath_gui.graph.canvas.tools.gesture import Gesture, Hit, pick
from tpath_gui.graph.canvas.tools.weighing import DragWeight
from tpath_gui.graph.canvas.viewer import Viewer
from tpath_gui.graph.document import Selection, edits


class SelectTool:
    """The tool that selects, moves, bends and changes weights, and draws arcs from a vertex's rim."""

    # Whether a selected arc shows the handles that reconnect it.
    has_handles = True

    def press(self, viewer: Viewer, point: complex, hit: Hit, extend: bool) -> Gesture | None:
        """Act on a press, and return the gesture that it begins, if any. `extend` is Shift or Ctrl."""
        if hit.part == "space":
            return RubberBand(viewer, point, extend)
        if extend:
            pick(viewer, hit, toggle=True)
            return None
        if hit.part == "vertex":
            return Move(viewer, point, hit)
        if hit.part == "rim":
            return DrawArc(viewer, point, hit.name, "plain", by_clicks=False)
        if hit.part == "arc":
            return Bend(viewer, point, hit)
        if hit.part == "weight":
            return DragWeight(viewer, point, hit)
        return Reconnect(viewer, point, hit)

    def cursor(self, hit: Hit) -> Qt.CursorShape:
        """The cursor that says what a press here would do."""
        if hit.part in ("rim", "head", "tail"):
            return Qt.CursorShape.CrossCursor
        if hit.part == "vertex":
            return Qt.CursorShape.OpenHandCursor
        if hit.part == "weight":
            return Qt.CursorShape.SizeBDiagCursor
        return Qt.CursorShape.ArrowCursor


class VertexTool(SelectTool):
    """The tool with which a click on space adds a vertex."""

    def press(self, viewer: Viewer, point: complex, hit: Hit, extend: bool) -> Gesture | None:
        if hit.part != "space" or extend:
            return super().press(viewer, point, hit, extend)
        building.add_vertex(viewer, viewer.snapped(point))
        return None

    def cursor(self, hit: Hit) -> Qt.CursorShape:
        if hit.part == "space":
            return Qt.CursorShape.CrossCursor
        return super().cursor(hit)


class ArcTool(SelectTool):
    """A tool that draws arcs of one kind from anywhere on a vertex. A click on an arc toggles that mark."""

    has_handles = False

    def __init__(self, kind: building.ArcKind) -> None:
        self._kind: building.ArcKind = kind

    def press(self, viewer: Viewer, point: complex, hit: Hit, extend: bool) -> Gesture | None:
        if hit.on_vertex and not extend:
            return DrawArc(viewer, point, hit.name, self._kind, by_clicks=True)
        if hit.on_arc and self._kind != "plain" and not extend:
            marked = edits.toggle_mark(viewer.document.instance, [hit.name], self._kind)
            step_name = edits.mark_step_name(self._kind, on=getattr(marked.arc[hit.name], self._kind))
            viewer.document.edit(step_name, marked, select=Selection.of(arcs=[hit.name]))
            return None
        return super().press(viewer, point, hit, extend)

    def cursor(self, hit: Hit) -> Qt.CursorShape:
        if hit.on_arc and self._kind != "plain":
            return Qt.CursorShape.PointingHandCursor
        if hit.on_vertex:
            return Qt.CursorShape.CrossCursor
        return Qt.CursorShape.ArrowCursor


TOOLS: dict[str, SelectTool] = {
    "select": SelectTool(),
    "vertex": VertexTool(),
    "arc": ArcTool("plain"),
    "auxiliary": ArcTool("auxiliary"),
    "critical": ArcTool("critical"),
}
