"""What the backdrop holds, and which parts of it a change makes stale."""

from collections.abc import Iterator

from PySide6.QtGui import QPainter

from tpath_gui.graph.canvas.aids import paint_grid
from tpath_gui.graph.canvas.backdrop import Backdrop
from tpath_gui.graph.canvas.camera import Camera
from tpath_gui.graph.document import Selection
from tpath_gui.picture.curves import Box
from tpath_gui.picture.drawing import ENTRY_LENGTH, Drawing
from tpath_gui.picture.landmarks import LANDMARKS_BELOW, Landmarks
from tpath_gui.picture.marks import NO_MARKS, Marks
from tpath_gui.picture.painting import WEIGHTS_FROM, Artist
from tpath_gui.theme import theme

# Of the vertices and arcs whose marks differ, up to the first number are painted again one by one, and up to
# the second in one box. Beyond that, painting everything is quicker than finding the box.
_MOST_ONE_BY_ONE = 4
_MOST_IN_ONE_BOX = 1000
# In pixels.
_LEAST_GRID_PITCH = 7


class Scenery:
    """The part of the picture that holds still, and so is cached in the `backdrop`.

    It is a `drawing` with its `marks`, over a `grid` of some pitch, and without what a gesture has `lifted`.
    """

    def __init__(self, camera: Camera, drawing: Drawing) -> None:
        self.drawing = drawing
        self.marks = NO_MARKS
        self.grid = 0.0
        self.lifted = Selection()
        self.backdrop = Backdrop(self._strokes)
        self._camera = camera
        self._steady_marks = NO_MARKS
        self._landmarks: Landmarks | None = None
        self._landmarks_zoom = 0.0

    def show(self, drawing: Drawing, steady_marks: Marks, marks: Marks, grid: float) -> None:
        """Show these, and have what differs painted again.

        `steady_marks` are the marks without playback's, which must not make the landmarks shift.
        """
        if drawing is not self.drawing and not self.drawing.nodes:
            self.clear()  # The picture of an empty drawing is no stand-in.
        old_marks = self.marks
        all_differs = (
            drawing is not self.drawing
            or grid != self.grid
            or (old_marks.prominent_arcs is None) != (marks.prominent_arcs is None)
            or (self._landmarks is not None and not _same_landmarks(self._steady_marks, steady_marks))
        )
        self.drawing = drawing
        self._steady_marks = steady_marks
        self.marks = marks
        self.grid = grid
        if all_differs:
            self._invalidate_all()
        else:
            self._invalidate_differences(old_marks)

    def edited(self, box: Box) -> None:
        """Follow a change of the drawing within this box."""
        if self.drawing.small or self._landmarks is not None:
            self._invalidate_all()  # Plates in a small drawing, and landmarks, may have moved anywhere.
        else:
            self._invalidate(box)

    def lift(self, lifted: Selection) -> None:
        """Leave these out of the picture, and put back those that were left out before."""
        self.backdrop.interrupt()
        for selection in (self.lifted, lifted):
            self._invalidate(self.drawing.box_of(selection.vertices, selection.arcs))
        self.lifted = lifted
        if not lifted and self.drawing.small:
            self.drawing.reset(self.drawing.instance)  # Puts the plates back where they were.
            self._invalidate_all()

    def clear(self) -> None:
        """Forget the cached picture, so that nothing of it stands in for the next."""
        self.backdrop.clear(theme().colours.background)

    def _invalidate_differences(self, old_marks: Marks) -> None:
        vertices, arcs = self.marks.differences(old_marks)
        count = len(vertices) + len(arcs)
        if count > _MOST_IN_ONE_BOX:
            self.backdrop.invalidate()
        elif count > _MOST_ONE_BY_ONE:
            self._invalidate(self.drawing.box_of(vertices, arcs))
        else:
            for vertex in vertices:
                self._invalidate(self.drawing.box_of([vertex]))
            for key in arcs:
                self._invalidate(self.drawing.box_of((), [key]))

    def _invalidate(self, box: Box | None) -> None:
        if box is not None:
            self.backdrop.invalidate(box.grown(self._overhang()))

    def _invalidate_all(self) -> None:
        self._landmarks = None
        self.backdrop.invalidate()

    def _strokes(self, painter: QPainter, box: Box) -> Iterator[None]:
        """Paint a part of the graph, and yield wherever the work may be interrupted."""
        drawing = self.drawing
        lifted = self.lifted
        zoom = self._camera.view.zoom
        artist = Artist(painter, drawing, theme().colours, self.marks, zoom)
        if self.grid * zoom >= _LEAST_GRID_PITCH:
            paint_grid(painter, artist.style, box, self.grid, zoom)
        self._update_landmarks(zoom)
        near = box.grown(self._overhang())
        yield
        vertices = [vertex for vertex in drawing.vertices_in(near) if vertex not in lifted.vertices]
        yield
        arcs = [key for key in drawing.arcs_near(near) if key not in lifted.arcs]
        yield
        yield from artist.strokes(vertices, arcs, near, self._landmarks)

    def _update_landmarks(self, zoom: float) -> None:
        if zoom >= LANDMARKS_BELOW:
            self._landmarks = None
        elif self._landmarks is None or self._landmarks_zoom != zoom:
            self._landmarks = Landmarks(self.drawing, self._steady_marks, zoom)
            self._landmarks_zoom = zoom

    def _overhang(self) -> float:
        """How far paint can reach beyond the box of a vertex or an arc."""
        zoom = self._camera.view.zoom
        overhang = max(ENTRY_LENGTH + 8, 8 / zoom)
        if zoom >= WEIGHTS_FROM:
            return max(overhang, self.drawing.reach)
        return overhang


def _same_landmarks(one: Marks, other: Marks) -> bool:
    """Whether two sets of marks agree in all that landmarks are chosen by."""
    return (one.plan, one.walk, one.faults) == (other.plan, other.walk, other.faults)
