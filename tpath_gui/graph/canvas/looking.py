"""The pointer and the keys where they only look: in Focus, and among the weights of a dense graph."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from tpath_gui.graph.canvas.tools.arranging import Pan
from tpath_gui.graph.canvas.tools.gesture import Hit, pick
from tpath_gui.graph.canvas.viewer import Viewer
from tpath_gui.picture.curves import Box
from tpath_gui.picture.painting import WEIGHTS_FROM

# In pixels.
_LENS = 45.0
_PAN = 60.0
_MOST_IN_LENS = 40
_WAYS: dict[int, complex] = {
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_Up: -1j,
    Qt.Key.Key_Down: 1j,
}


class FocusPan(Pan):
    """In Focus nothing is moved: a drag pans, and a click selects."""

    def __init__(self, viewer: Viewer, origin: complex, hit: Hit) -> None:
        super().__init__(viewer, origin)
        self._hit = hit

    def click(self) -> bool:
        select(self.viewer, self._hit)
        return False


def select(viewer: Viewer, hit: Hit) -> None:
    """What was hit or, in Focus, all that it stands for."""
    if viewer.focus.shown and hit.part != "space":
        viewer.document.select(*viewer.focus.shown.meant(hit.name, hit.on_vertex))
    else:
        pick(viewer, hit)


def show_selection(viewer: Viewer) -> None:
    """Leave Focus, unless it draws each selected thing by itself."""
    selection, drawing = viewer.document.selection, viewer.drawing
    if not (selection.vertices <= drawing.nodes.keys() and selection.arcs <= drawing.arcs.keys()):
        viewer.focus.set_wanted(False)


def key_in_focus(viewer: Viewer, event: QKeyEvent) -> bool:
    """Arrows pan, and [ and ] go through the edits. False for a key that does as it does elsewhere."""
    edits, edit = viewer.marks.plan.edits if viewer.marks.plan else (), viewer.focus.edit
    way, by = _WAYS.get(event.key()), {"]": 1, "[": -1}.get(event.text())
    if way:
        viewer.camera.pan(-_PAN * way)
        viewer.fitted = False
    elif by and edits:
        place = edits.index(edit) + by if edit in edits else min(by, 0)
        viewer.document.select((), [edits[place % len(edits)]])
    elif not by:
        show_selection(viewer)
    return bool(way or by)


def under_lens(viewer: Viewer, pixel: complex | None, hit: Hit) -> list[str]:
    """The arcs whose receded weights the pointer brings forward."""
    marks = viewer.marks
    if (
        marks.loud is None
        or pixel is None
        or viewer.zoom < WEIGHTS_FROM
        or viewer.focus.shown
        or viewer.behind
    ):
        return []
    reach, drawing = _LENS / viewer.zoom, viewer.drawing
    near = drawing.plates_in(Box.around(viewer.camera.view.to_graph(pixel), reach, reach))
    own = drawing.touching[hit.name] if hit.on_vertex else [hit.name] * hit.on_arc
    quiet = (key for key in (*own, *near) if key not in marks.arcs and not drawing.arcs[key].critical)
    return list(dict.fromkeys(quiet))[:_MOST_IN_LENS]
