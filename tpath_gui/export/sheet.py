"""A still picture: the graph, cropped, with its legend under it."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from tpath_gui.export.request import Request
from tpath_gui.export.scene import compose
from tpath_gui.picture import glyphs
from tpath_gui.picture.legend import Legend
from tpath_gui.picture.marks import line_style_of
from tpath_gui.picture.painting import NAMES_FROM, WEIGHTS_FROM, paint_graph
from tpath_gui.picture.style import LIGHT

_LEGEND_GAP = 12.0
_NARROWEST_LEGEND = 260.0
# A larger picture will be looked at from further off, so its legend and margin grow with it.
_READABLE_SIDE = 1200.0
_HALOS_FROM_GROWTH = 2.5


class StillPicture:
    """The page of a picture, `size` points large."""

    def __init__(self, request: Request) -> None:
        self.scene = compose(request)
        drawing = self.scene.drawing
        bounds = drawing.bounds()
        self._growth = max(1.0, bounds.width / _READABLE_SIDE, bounds.height / _READABLE_SIDE / 2)
        self._box = box = bounds.grown(2 * self._growth)
        self.size = box.width, box.height
        self._legend = Legend(drawing.instance, LIGHT, self.scene.marks)
        self._legend_width = 0.0  # It stays 0 if there is no legend.
        if request.wants("legend") and self._legend.entries:
            self._legend_width = max(box.width / self._growth - 4, _NARROWEST_LEGEND)
            legend = self._legend.size(self._legend_width)
            width = legend.width() + 4
            height = legend.height() + _LEGEND_GAP + 2
            self.size = max(box.width, width * self._growth), box.height + height * self._growth

    def left_out(self, scale: float) -> tuple[str, ...]:
        """A note on the text that a raster of this scale lacks, if it lacks any."""
        if scale >= WEIGHTS_FROM:
            return ()
        lost = "Weights" if scale >= NAMES_FROM else "Most names and all weights"
        return (f"{lost} are too small to draw at this size; SVG and PDF keep them.",)

    def paint(self, painter: QPainter, scale: float) -> None:
        painter.save()
        painter.translate(self.size[0] / 2 - self._box.centre.real, -self._box.top)
        if self._growth > _HALOS_FROM_GROWTH:
            self._paint_halos(painter)
        paint_graph(painter, self.scene.drawing, LIGHT, self.scene.marks, scale)
        painter.restore()
        if self._legend_width:
            painter.save()
            painter.translate(self.size[0] / 2, self._box.height)
            painter.scale(self._growth, self._growth)
            corner = QPointF(-self._legend.size(self._legend_width).width() / 2, _LEGEND_GAP)
            self._legend.paint(painter, corner, self._legend_width)
            painter.restore()

    def _paint_halos(self, painter: QPainter) -> None:
        """A wide, pale line under each marked arc, by which it is found when the whole picture is in view."""
        drawing = self.scene.drawing
        marks = self.scene.marks
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setOpacity(0.3)
        for arc in drawing.instance.arcs:
            if arc.critical or arc.key in marks.arcs:
                halo = glyphs.pen(line_style_of(arc, marks, LIGHT).colour, min(4 * self._growth, 40))
                glyphs.stroke(painter, drawing.curve(arc.key), halo)
        painter.restore()
