"""Building and moving about with the keyboard."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from solver import InputError, Instance
from solver.model.numbers import format_number, quote
from tpath_gui.graph.canvas import building
from tpath_gui.graph.canvas.editor import NUMBER_KEYS, Editor
from tpath_gui.graph.canvas.viewer import GRID, Viewer
from tpath_gui.graph.document import Selection, edits
from tpath_gui.layout.quick import OccupiedSpace
from tpath_gui.layout.sizes import outline
from tpath_gui.picture.drawing import Drawing

HELP = [
    ("Double-click on space", "Add a vertex, and type its name"),
    ("Drag from a vertex's rim", "Draw an arc; drop it on space to add the next vertex too"),
    ("Drag on space", "Select several things; Shift-click adds or removes one"),
    ("Drag an arc", "Bend it"),
    ("Drag a weight up or down", "Change it, and see when the agent would choose otherwise"),
    ("Drag a handle of the selected arc", "Reconnect it"),
    ("A number", "Set the weight of the selected arcs"),
    ("Return, or double-click", "Rename a vertex, or change a weight"),
    ("Arrows", "Nudge the selected vertices, further with Shift; pan if there are none"),
    ("Alt+Arrows", "Go to the next vertex in that direction"),
    ("[ and ]", "Go through the arcs of a vertex; in Focus, through the edits"),
    ("Escape", "Cancel, leave playback, return to Select, or clear the selection"),
    ("Wheel, or pinch", "Zoom"),
    ("Middle-drag, Alt+drag, or two fingers", "Pan"),
]
"""The gestures and keys of the canvas, as the Help menu lists them."""

ARROWS: dict[int, complex] = {
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_Up: -1j,
    Qt.Key.Key_Down: 1j,
}
"""The direction of each arrow key."""
BRACKETS = {"]": 1, "[": -1}
"""The step that each bracket makes through a list."""
PAN_PIXELS = 60.0

_VERTEX_MARGIN_PIXELS = 30
_FIELD_OFFSET_PIXELS = 55
# In the graph's coordinates.
_GAP_TO_NEW_VERTEX = 84.0


class _Stride(NamedTuple):
    """How far an arrow key moves the view, in pixels, and a vertex, without and with the grid."""

    pan: float
    free: float
    on_grid: float


_SHORT_STRIDE = _Stride(pan=PAN_PIXELS, free=2.0, on_grid=GRID)
_LONG_STRIDE = _Stride(pan=4 * PAN_PIXELS, free=20.0, on_grid=5 * GRID)


class Keyboard:
    """What the keys do on a canvas. Names and weights are typed into its `editor`."""

    def __init__(self, viewer: Viewer, editor: Editor) -> None:
        self._viewer = viewer
        self._editor = editor
        self._document = viewer.document
        # The vertex whose arcs [ and ] go through.
        self._pivot = ""
        viewer.vertex_drawn.connect(self._offer_to_name)

    def action(self, event: QKeyEvent) -> Callable[[], None] | None:
        """What a key does here; None leaves it to the window.

        A key that has an action here hides any menu shortcut of the same key while the canvas has the
        keyboard. The menus' keys are in `graph/table.py`, and a new one here also belongs in `HELP`.
        """
        modifier = Qt.KeyboardModifier
        held = event.modifiers() & (modifier.ControlModifier | modifier.AltModifier | modifier.MetaModifier)
        text = event.text()
        if event.key() in ARROWS:
            direction = ARROWS[event.key()]
            if held == modifier.AltModifier:
                return partial(self._select_towards, direction)
            if held:
                return None
            if event.modifiers() & modifier.ShiftModifier:
                return partial(self._nudge, direction, _LONG_STRIDE)
            return partial(self._nudge, direction, _SHORT_STRIDE)
        # Some keyboards need Alt, or AltGr, which counts as Ctrl+Alt, for brackets.
        if text in BRACKETS and held != modifier.ControlModifier:
            return partial(self._select_next_arc, BRACKETS[text])
        if held:
            return None
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            return self.edit_selection
        if text in NUMBER_KEYS and self._document.selection.arcs:
            return partial(self._ask_weight, text)
        return None

    def edit_selection(self) -> None:
        """Ask for the name of the selected vertex, or the weight of the selected arcs."""
        selection = self._document.selection
        if len(selection.vertices) == 1:
            self._ask_name(*selection.vertices)
        elif selection.arcs:
            self._ask_weight()
        else:
            self._viewer.message.emit("Select one vertex to rename it, or arcs to set their weight.")

    def add_vertex(self, point: complex | None) -> None:
        """Ask for a name, and add the vertex at the point or else beside the selection."""

        def place_for(name: str) -> complex:
            if point is None:
                return self._free_point(self._current_vertex(), name)
            return self._viewer.snapped(point)

        def accept(name: str) -> None:
            self._keep_in_view(building.add_vertex(self._viewer, place_for(name), name))

        suggestion = next(edits.fresh_ids(self._document.instance))
        self._editor.ask("Name", place_for(suggestion), suggestion, accept)

    def add_arc(self) -> None:
        """Ask where an arc from the selection leads. An unknown name makes a new vertex."""
        viewer = self._viewer
        instance = self._document.instance
        source = self._current_vertex()
        if source is None:
            viewer.message.emit("Select the vertex that the arc starts at.")
            return

        def accept(name: str) -> None:
            target = _vertex_called(instance, name)
            if target is None:
                building.add_arc_to_new(viewer, source, self._free_point(source, name), name)
            else:
                building.add_arc(viewer, source, target)
            self._pivot = source
            self._keep_in_view(self._current_vertex())

        node = viewer.drawing.nodes[source]
        beside = node.centre + node.half_width + _FIELD_OFFSET_PIXELS / viewer.zoom
        names = [vertex.name for vertex in instance.vertices if len(vertex.name) > 1 and vertex.id != source]
        self._editor.ask("Arc to…", beside, "", accept, choices=names)

    def _ask_name(self, vertex: str) -> None:
        on_one_line = " ".join(self._document.instance.vertex[vertex].name.splitlines())

        def accept(name: str) -> None:
            if name != on_one_line:
                self._document.edit("Rename Vertex", edits.rename(self._document.instance, vertex, name))

        self._keep_in_view(vertex)
        self._editor.ask("Name", self._viewer.drawing.nodes[vertex].centre, on_one_line, accept)

    def _offer_to_name(self, vertex: str) -> None:
        """Let what is typed next name a vertex that the pointer has made, in the same undo step."""

        def accept(name: str) -> None:
            instance = self._document.instance
            selection = self._document.selection
            if name in instance.vertex:
                named = edits.rename(instance, vertex, name)
            else:
                named = edits.change_id(instance, vertex, name)
                if not selection.arcs:
                    selection = Selection.of([name])
            self._document.edit("Rename Vertex", named, select=selection, merge=building.NEW_VERTEX)

        self._editor.ask("Name", self._viewer.drawing.nodes[vertex].centre, vertex, accept, unasked=True)

    def _ask_weight(self, typed: str = "") -> None:
        """Ask for the weight of the selected arcs, of which the user may have `typed` the beginning."""
        drawing = self._viewer.drawing
        keys = self._document.selection.arcs

        def accept(text: str) -> None:
            self._document.edit_by("Set Weight", edits.set_weight, keys, text)

        in_view = drawing.arcs_near(self._viewer.camera.view.box, keys)
        first = min(in_view or keys)
        plate = drawing.plate(first)
        place = plate.centre if plate else drawing.badge(first)
        text = typed
        weights = {drawing.arcs[key].weight for key in keys}
        if not typed and len(weights) == 1:
            text = format_number(*weights)
        self._editor.ask("Weight", place, text, accept, replace=not typed)

    def _current_vertex(self) -> str | None:
        return self._document.selection.sole_vertex_or_head(self._viewer.drawing.instance)

    def _free_point(self, beside: str | None, name: str) -> complex:
        """A place with room for a new vertex. A graph grows to the right, so the first goes on the left."""
        if beside is None:
            view = self._viewer.camera.view
            wish = view.centre - view.box.width / 3
        else:
            node = self._viewer.drawing.nodes[beside]
            wish = node.centre + node.half_width + _GAP_TO_NEW_VERTEX + outline(name).half_width
        x, y = OccupiedSpace(self._document.instance).claim(name, (wish.real, wish.imag))
        return self._viewer.snapped(complex(x, y))

    def _keep_in_view(self, vertex: str | None) -> None:
        if vertex is not None:
            self._viewer.fitted = False
            self._viewer.camera.include(self._viewer.drawing.nodes[vertex].box, _VERTEX_MARGIN_PIXELS)

    def _nudge(self, direction: complex, stride: _Stride) -> None:
        """Move the selected vertices a little or, if there are none, the view."""
        viewer = self._viewer
        vertices = self._document.selection.vertices
        viewer.fitted = False
        if not vertices:
            viewer.camera.pan(-direction * stride.pan)
            return
        if viewer.snap:
            centre = viewer.drawing.nodes[min(vertices)].centre
            shift = viewer.snapped(centre + direction * stride.on_grid) - centre
        else:
            shift = direction * stride.free
        follow = partial(self._keep_in_view, self._current_vertex())
        self._document.edit_by(
            "Nudge", edits.move, vertices, shift.real, shift.imag, merge="nudge", then=follow
        )

    def _select_towards(self, direction: complex) -> None:
        """Go from an arc to the end that lies in this direction, or from a vertex to the next that does."""
        drawing = self._viewer.drawing
        selected_arcs = self._document.selection.arcs
        here = self._current_vertex()
        if here is None:
            there = _first_vertex(drawing, self._viewer.camera.view.centre)
        elif selected_arcs:
            arc = drawing.arcs[min(selected_arcs)]
            there = max(arc.source, arc.target, key=lambda end: (drawing.nodes[end].centre / direction).real)
        else:
            there = _next_vertex(drawing, here, direction)
        if there is not None:
            self._document.select([there])
            self._keep_in_view(there)

    def _select_next_arc(self, step: int) -> None:
        """Go round and round: a vertex, the arcs that leave it, the arcs that enter it."""
        drawing = self._viewer.drawing
        selection = self._document.selection
        if len(selection) != 1:
            return
        current = min(selection.arcs, default=None)
        if current is None:
            self._pivot = min(selection.vertices)
        elif current not in drawing.arcs_at.get(self._pivot, ()):
            self._pivot = drawing.arcs[current].source
        stops = [None, *_arcs_at(drawing, self._pivot)]  # None stands for the vertex itself.
        following = stops[(stops.index(current) + step) % len(stops)]
        if following is None:
            self._document.select([self._pivot])
        else:
            self._document.select(arcs=[following])


def _vertex_called(instance: Instance, name: str) -> str | None:
    """The vertex with this name, or else this id. Raises InputError if that leaves several."""
    named = [vertex.id for vertex in instance.vertices if vertex.name == name]
    if len(named) == 1:
        return named[0]
    if named and name not in named:
        raise InputError(f"several vertices are called {quote(name)}; type an id, such as {quote(named[0])}")
    return name if name in instance.vertex else None


def _first_vertex(drawing: Drawing, middle: complex) -> str | None:
    """Where to begin when nothing is selected: the start, or else the vertex nearest the view's middle."""
    if drawing.instance.start is not None:
        return drawing.instance.start
    return min(drawing.nodes, key=lambda vertex: abs(drawing.nodes[vertex].centre - middle), default=None)


def _next_vertex(drawing: Drawing, here: str, direction: complex) -> str:
    """The nearest vertex in a direction, where a sideways distance counts double. `here` if there is none."""
    origin = drawing.nodes[here].centre
    distances = {}
    for vertex, node in drawing.nodes.items():
        # Dividing turns the plane so that the direction is along the real axis.
        offset = (node.centre - origin) / direction
        if offset.real > 1:
            distances[vertex] = offset.real + 2 * abs(offset.imag)
    return min(distances, key=distances.__getitem__, default=here)


def _arcs_at(drawing: Drawing, vertex: str) -> list[str]:
    """The arcs that leave a vertex and then those that enter it, each in tie order."""
    touching = set(drawing.arcs_at[vertex])
    arcs = [arc for arc in drawing.instance.arcs if arc.key in touching]
    leaving = [arc.key for arc in arcs if arc.source == vertex]
    entering = [arc.key for arc in arcs if arc.source != vertex]
    return leaving + entering
