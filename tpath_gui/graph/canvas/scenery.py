"""What the backdrop holds, and which parts of it a change makes stale."""

from collections.abc import Iterator

from PySide6.QtGui import QPainter

from tpath_gui.graph.canvas.backdrop import Backdrop
from tpath_gui.graph.canvas.camera import Camera
from tpath_gui.graph.canvas.hint import paint_grid
from tpath_gui.graph.document import Selection
from tpath_gui.picture.curves import Box
from tpath_gui.picture.drawing import ENTRY_LENGTH, Drawing
from tpath_gui.picture.landmarks import LANDMARKS_BELOW, Landmarks
from tpath_gui.picture.marks import NO_MARKS, Marks
from tpath_gui.picture.painting import WEIGHTS_FROM, Artist
from tpath_gui.theme import theme


class Scenery:
    """A `drawing` with its `marks`, over a `grid` of some pitch, and without what a gesture has `lifted`."""

    def __init__(self, camera: Camera, drawing: Drawing) -> None:
        self.drawing, self.marks, self.grid, self.lifted = drawing, NO_MARKS, 0.0, Selection()
        self.backdrop = Backdrop(self._strokes)
        self._camera, self._standing = camera, NO_MARKS
        self._landmarks: tuple[float, Landmarks] | None = None

    def show(self, drawing: Drawing, standing: Marks, marks: Marks, grid: float) -> None:
        """`standing` are the marks without playback's, which must not make the landmarks shift."""
        was, before = self._standing, self.marks
        moved = (was.plan, was.walk, was.faults) != (standing.plan, standing.walk, standing.faults)
        other = (
            drawing is not self.drawing or grid != self.grid or (before.loud is None) != (marks.loud is None)
        )
        self.drawing, self._standing, self.marks, self.grid = drawing, standing, marks, grid
        if other or (moved and self._landmarks):
            self.renew()
            return
        vertices, arcs = marks.differences(before)
        if len(vertices) + len(arcs) > 1000:
            self.backdrop.invalidate()  # Quicker than finding the box around so many.
        elif len(vertices) + len(arcs) > 4:
            self.invalidate(drawing.box_of(vertices, arcs))
        else:
            for vertex in vertices:
                self.invalidate(drawing.box_of([vertex]))
            for key in arcs:
                self.invalidate(drawing.box_of((), [key]))

    def edited(self, box: Box) -> None:
        """The drawing has changed there. Plates in a small one, and landmarks, may have moved anywhere."""
        if self.drawing.small or self._landmarks:
            self.renew()
        else:
            self.invalidate(box)

    def invalidate(self, box: Box | None) -> None:
        if box is not None:
            self.backdrop.invalidate(box.grown(self._bleed()))

    def renew(self) -> None:
        """Paint it all again, while the old picture stands in."""
        self._landmarks = None
        self.backdrop.invalidate()

    def clear(self) -> None:
        self.backdrop.clear(theme().colours.background)

    def _strokes(self, painter: QPainter, box: Box) -> Iterator[None]:
        drawing, lifted, zoom = self.drawing, self.lifted, self._camera.view.zoom
        artist = Artist(painter, drawing, theme().colours, self.marks, zoom)
        if self.grid * zoom >= 7:
            paint_grid(painter, artist.style, box, self.grid, zoom)
        if zoom >= LANDMARKS_BELOW:
            self._landmarks = None
        elif self._landmarks is None or self._landmarks[0] != zoom:
            self._landmarks = zoom, Landmarks(drawing, self._standing, zoom)
        near = box.grown(self._bleed())
        yield
        vertices = [vertex for vertex in drawing.vertices_in(near) if vertex not in lifted.vertices]
        yield
        arcs = [key for key in drawing.arcs_near(near) if key not in lifted.arcs]
        yield
        yield from artist.strokes(vertices, arcs, near, self._landmarks[1] if self._landmarks else None)

    def _bleed(self) -> float:
        """How far paint can reach beyond the box of a vertex or an arc."""
        zoom = self._camera.view.zoom
        return max(ENTRY_LENGTH + 8, 8 / zoom, self.drawing.reach if zoom >= WEIGHTS_FROM else 0)
