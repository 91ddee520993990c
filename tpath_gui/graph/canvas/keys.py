"""Building and moving about with the keyboard."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from solver import InputError
from solver.model.numbers import format_number, quote
from tpath_gui.graph.canvas import building
from tpath_gui.graph.canvas.editor import NUMBER_KEYS, Editor
from tpath_gui.graph.canvas.viewer import GRID, Viewer
from tpath_gui.graph.document import Selection, edits
from tpath_gui.layout.quick import OccupiedSpace
from tpath_gui.layout.sizes import outline

HELP = [
    ("Double-click on space", "Add a vertex, and type its name"),
    ("Drag from a vertex's rim", "Draw an arc; drop it on space to add the next vertex too"),
    ("Drag on space", "Select several things; Shift-click adds or removes one"),
    ("Drag an arc", "Bend it"),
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

_WAYS: dict[int, complex] = {
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_Up: -1j,
    Qt.Key.Key_Down: 1j,
}
_NUDGE = 2.0
_PAN = 60.0
_GAP = 84.0


class Keyboard:
    def __init__(self, viewer: Viewer, editor: Editor) -> None:
        self._viewer, self._editor, self._document = viewer, editor, viewer.document
        # The vertex whose arcs [ and ] go through.
        self._hub = ""
        viewer.vertex_drawn.connect(self._name_new)

    def action(self, event: QKeyEvent) -> Callable[[], None] | None:
        """What a key does here; None leaves it to the window."""
        modifier = Qt.KeyboardModifier
        held = event.modifiers() & (modifier.ControlModifier | modifier.AltModifier | modifier.MetaModifier)
        far = bool(event.modifiers() & modifier.ShiftModifier)
        text, selection = event.text(), self._document.selection
        if way := _WAYS.get(event.key()):
            if held == modifier.AltModifier:
                return partial(self._go, way)
            return None if held else partial(self._nudge, way, far)
        # Some keyboards need Alt, or AltGr, which counts as Ctrl+Alt, for brackets.
        if text in ("[", "]") and held != modifier.ControlModifier:
            return partial(self._next_arc, 1 if text == "]" else -1)
        if held:
            return None
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            return self.edit_selection
        return partial(self._ask_weight, text) if selection.arcs and text in NUMBER_KEYS else None

    def edit_selection(self) -> None:
        selection = self._document.selection
        if len(selection.vertices) == 1:
            self._ask_name(*selection.vertices)
        elif selection.arcs:
            self._ask_weight()
        else:
            self._viewer.message.emit("Select one vertex to rename it, or arcs to set their weight.")

    def add_vertex(self, place: complex | None) -> None:
        """Ask for a name, and add the vertex there or else beside the selection."""
        viewer, suggestion = self._viewer, next(edits.fresh_ids(self._document.instance))

        def spot(name: str) -> complex:
            return viewer.snapped(self._free_spot(self._current(), name) if place is None else place)

        def accept(name: str) -> None:
            self._show(building.add_vertex(viewer, spot(name), name))

        self._editor.ask("Name", spot(suggestion), suggestion, accept)

    def add_arc(self) -> None:
        """Ask where an arc from the selection leads. An unknown name makes a new vertex."""
        viewer, instance, source = self._viewer, self._document.instance, self._current()
        if source is None:
            viewer.message.emit("Select the vertex that the arc starts at.")
            return

        def accept(name: str) -> None:
            named = [vertex.id for vertex in instance.vertices if vertex.name == name]
            if len(named) > 1 and name not in named:
                raise InputError(
                    f"several vertices are called {quote(name)}; type an id, such as {quote(named[0])}"
                )
            if named or name in instance.vertex:
                building.add_arc(viewer, source, named[0] if len(named) == 1 else name)
            else:
                building.add_arc_to_new(viewer, source, viewer.snapped(self._free_spot(source, name)), name)
            self._hub = source
            self._show(self._current())

        node = viewer.drawing.nodes[source]
        names = [vertex.name for vertex in instance.vertices if len(vertex.name) > 1 and vertex.id != source]
        self._editor.ask(
            "Arc to…", node.centre + node.half_width + 55 / viewer.zoom, "", accept, choices=names
        )

    def _ask_name(self, vertex: str) -> None:
        shown = " ".join(self._document.instance.vertex[vertex].name.splitlines())

        def accept(name: str) -> None:
            if name != shown:
                self._document.edit("Rename Vertex", edits.rename(self._document.instance, vertex, name))

        self._show(vertex)
        self._editor.ask("Name", self._viewer.drawing.nodes[vertex].centre, shown, accept)

    def _name_new(self, vertex: str) -> None:
        """What is typed next names a vertex that the pointer has made, in the same undo step."""

        def accept(name: str) -> None:
            instance, selection = self._document.instance, self._document.selection
            if name in instance.vertex:
                self._document.edit("Rename Vertex", edits.rename(instance, vertex, name), merge=building.NEW)
            else:
                selection = selection if selection.arcs else Selection.of([name])
                named = edits.change_id(instance, vertex, name)
                self._document.edit("Rename Vertex", named, select=selection, merge=building.NEW)

        self._editor.ask("Name", self._viewer.drawing.nodes[vertex].centre, vertex, accept, unasked=True)

    def _ask_weight(self, typed: str = "") -> None:
        drawing, keys = self._viewer.drawing, self._document.selection.arcs
        weights = {drawing.arcs[key].weight for key in keys}
        first = min(drawing.arcs_near(self._viewer.camera.view.box, keys) or keys)
        plate = drawing.plate(first)

        def accept(text: str) -> None:
            self._document.edit_by("Set Weight", edits.set_weight, keys, text)

        text = typed or (format_number(*weights) if len(weights) == 1 else "")
        self._editor.ask(
            "Weight", plate.centre if plate else drawing.badge(first), text, accept, replace=not typed
        )

    def _current(self) -> str | None:
        """The one selected vertex, or the head of the one selected arc."""
        selection = self._document.selection
        if len(selection) != 1:
            return None
        if selection.vertices:
            return min(selection.vertices)
        return self._viewer.drawing.arcs[min(selection.arcs)].target

    def _free_spot(self, beside: str | None, name: str) -> complex:
        view = self._viewer.camera.view
        wish = view.centre - view.box.width / 3  # A graph grows to the right.
        if beside is not None:
            node = self._viewer.drawing.nodes[beside]
            wish = node.centre + node.half_width + _GAP + outline(name).half_width
        return complex(*OccupiedSpace(self._document.instance).claim(name, (wish.real, wish.imag)))

    def _show(self, vertex: str | None) -> None:
        if vertex is not None:
            self._viewer.fitted = False
            self._viewer.camera.include(self._viewer.drawing.nodes[vertex].box, 30)

    def _nudge(self, way: complex, far: bool) -> None:
        viewer, vertices = self._viewer, self._document.selection.vertices
        viewer.fitted = False
        if not vertices:
            viewer.camera.pan(-way * _PAN * (4 if far else 1))
            return
        shift = way * ((GRID if viewer.snap else _NUDGE) * (5 if viewer.snap else 10) ** far)
        if viewer.snap:
            centre = viewer.drawing.nodes[min(vertices)].centre
            shift = viewer.snapped(centre + shift) - centre
        show = partial(self._show, self._current())
        self._document.edit_by(
            "Nudge", edits.move, vertices, shift.real, shift.imag, merge="nudge", then=show
        )

    def _go(self, way: complex) -> None:
        """From an arc to the end that lies that way; from a vertex to the nearest one that does."""
        drawing, selection = self._viewer.drawing, self._document.selection
        nodes, here = drawing.nodes, self._current()
        if here is None:
            centre = self._viewer.camera.view.centre
            nearest = min(nodes, key=lambda vertex: abs(nodes[vertex].centre - centre), default=None)
            there = nearest if drawing.instance.start is None else drawing.instance.start
        elif selection.arcs:
            source = drawing.arcs[min(selection.arcs)].source
            there = max((source, here), key=lambda vertex: (nodes[vertex].centre / way).real)
        else:
            offsets = {vertex: (node.centre - nodes[here].centre) / way for vertex, node in nodes.items()}
            ahead = {vertex: z.real + 2 * abs(z.imag) for vertex, z in offsets.items() if z.real > 1}
            there = min(ahead, key=ahead.__getitem__, default=here)
        if there is not None:
            self._document.select([there])
            self._show(there)

    def _next_arc(self, step: int) -> None:
        """Round and round: the vertex, the arcs that leave it, the arcs that enter it."""
        drawing, selection = self._viewer.drawing, self._document.selection
        if len(selection) != 1:
            return
        key = min(selection.arcs, default=None)
        if key is None:
            self._hub = min(selection.vertices)
        elif key not in drawing.touching.get(self._hub, ()):
            self._hub = drawing.arcs[key].source
        touching = set(drawing.touching[self._hub])
        arcs = sorted(
            (a for a in drawing.instance.arcs if a.key in touching), key=lambda a: a.source != self._hub
        )
        ring = [None, *(arc.key for arc in arcs)]
        key = ring[(ring.index(key) + step) % len(ring)]
        self._document.select(*(([self._hub], []) if key is None else ([], [key])))
