"""The pointer and the keys where they only inspect: in Focus, and among the weights of a dense graph."""

from PySide6.QtGui import QKeyEvent

from tpath_gui.graph.canvas.keys import ARROWS, BRACKETS, PAN_PIXELS
from tpath_gui.graph.canvas.tools.arranging import Pan
from tpath_gui.graph.canvas.tools.gesture import Hit, pick
from tpath_gui.graph.canvas.viewer import Viewer
from tpath_gui.picture.curves import Box
from tpath_gui.picture.painting import WEIGHTS_FROM

# The lens is the square around the pointer in which a dense graph's faint weights are shown in full.
_LENS_PIXELS = 45.0
_MOST_IN_LENS = 40


class FocusPan(Pan):
    """The one gesture in Focus, where nothing is moved: a drag pans, and a click selects."""

    def __init__(self, viewer: Viewer, origin: complex, hit: Hit) -> None:
        super().__init__(viewer, origin)
        self._hit = hit

    def click(self) -> bool:
        select(self.viewer, self._hit)
        return False


def select(viewer: Viewer, hit: Hit) -> None:
    """Select what was hit or, in Focus, all that it stands for."""
    if viewer.focus.shown and hit.part != "space":
        viewer.document.select(*viewer.focus.shown.stands_for(hit.name, hit.on_vertex))
    else:
        pick(viewer, hit)


def show_selection(viewer: Viewer) -> None:
    """Leave Focus, unless it draws each selected thing by itself."""
    selection = viewer.document.selection
    drawing = viewer.drawing
    if not (selection.vertices <= drawing.nodes.keys() and selection.arcs <= drawing.arcs.keys()):
        viewer.focus.set_wanted(False)


def key_in_focus(viewer: Viewer, event: QKeyEvent) -> bool:
    """Pan for an arrow, and go through the edits for [ and ]. False for a key that keeps its usual job."""
    if event.key() in ARROWS:
        viewer.camera.pan(-PAN_PIXELS * ARROWS[event.key()])
        viewer.fitted = False
        return True
    if event.text() in BRACKETS:
        _select_next_edit(viewer, BRACKETS[event.text()])
        return True
    show_selection(viewer)
    return False


def under_lens(viewer: Viewer, pixel: complex | None, hit: Hit) -> list[str]:
    """The arcs whose faint weights the pointer brings forward: those of what it is on, and those nearby."""
    marks = viewer.marks
    if pixel is None or viewer.focus.shown or viewer.behind:
        return []
    if marks.prominent_arcs is None or viewer.zoom < WEIGHTS_FROM:
        return []  # All weights are shown in full, or none is shown.
    drawing = viewer.drawing
    keys: list[str] = []
    if hit.on_vertex:
        keys += drawing.arcs_at[hit.name]
    elif hit.on_arc:
        keys.append(hit.name)
    reach = _LENS_PIXELS / viewer.zoom
    keys += drawing.plates_in(Box.around(viewer.camera.view.to_graph(pixel), reach, reach))
    faint = [key for key in dict.fromkeys(keys) if key not in marks.arcs and not drawing.arcs[key].critical]
    return faint[:_MOST_IN_LENS]


def _select_next_edit(viewer: Viewer, step: int) -> None:
    """Go round the plan's edits. With none selected, begin at the first or, backwards, the last."""
    plan = viewer.marks.plan
    if plan is None or not plan.edits:
        return
    edits = plan.edits
    if viewer.focus.edit in edits:
        key = edits[(edits.index(viewer.focus.edit) + step) % len(edits)]
    elif step > 0:
        key = edits[0]
    else:
        key = edits[-1]
    viewer.document.select(arcs=[key])
