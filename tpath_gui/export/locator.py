"""A small map of a large graph, for a playback that shows only the part around the agent."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter

from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.glyphs import NO_BRUSH, NO_PEN, brush, pen
from tpath_gui.picture.playback.timeline import PlaybackFrame
from tpath_gui.picture.style import LIGHT

_MOST_WIDTH = 190.0
_MOST_HEIGHT = 130.0
_PADDING = 6.0
_PIXELS_PER_POINT = 3


class Locator:
    """The map of a drawing, on which a frame's walk and the part in view are marked."""

    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self._whole = drawing.extent()
        self._zoom = min(_MOST_WIDTH / self._whole.width, _MOST_HEIGHT / self._whole.height)
        self._critical = [arc.key for arc in drawing.instance.arcs if arc.critical]
        # One raster serves every page, which keeps slides small and a GIF quick.
        scale = self._zoom * _PIXELS_PER_POINT
        width, height = (round(side * scale) + 1 for side in (self._whole.width, self._whole.height))
        self._map = QImage(width, height, QImage.Format.Format_RGB32)
        self._map.fill(Qt.GlobalColor.white)
        with QPainter(self._map) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(scale, scale)
            painter.translate(-self._whole.left, -self._whole.top)
            for track in drawing.tracks.values():
                glyphs.stroke(painter, track, pen(LIGHT.card_edge, 1 / scale))

    def paint(self, painter: QPainter, field: Box, seen: Box, frame: PlaybackFrame, agent: complex) -> None:
        """Paint the map in the corner of the field that is furthest from the agent.

        `field` and `agent` are in the page's coordinates. `seen` is the part of the graph in view.
        """
        drawing = self._drawing
        zoom = self._zoom
        card = max(self._corners(field), key=lambda corner: abs(corner.centre - agent))
        painter.save()
        glyphs.card(painter, card, 5, pen(LIGHT.card_edge, 0.8), brush(LIGHT.background))
        painter.setClipRect(glyphs.qrect(card.grown(-1)))
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(glyphs.qrect(card.grown(-_PADDING)), self._map)
        painter.translate(glyphs.qpoint(card.centre))
        painter.scale(zoom, zoom)
        painter.translate(glyphs.qpoint(-self._whole.centre))
        for keys, line in (
            (self._critical, pen(LIGHT.critical, 2 / zoom)),
            (frame.intended, glyphs.dotted_pen(LIGHT.walk, 1.6 / zoom)),
            (frame.walked, pen(LIGHT.walk, 1.6 / zoom)),
        ):
            for key in keys:
                glyphs.stroke(painter, drawing.tracks[key], line)
        glyphs.card(painter, seen, 0, pen(LIGHT.rim, 0.7 / zoom), NO_BRUSH)
        glyphs.disc(painter, drawing.nodes[frame.vertex].centre, 2.4 / zoom, NO_PEN, brush(LIGHT.walk))
        painter.restore()

    def _corners(self, field: Box) -> list[Box]:
        """The map's box in each corner of the field."""
        half_width = self._whole.width * self._zoom / 2 + _PADDING
        half_height = self._whole.height * self._zoom / 2 + _PADDING
        inner = field.grown(-_PADDING)
        return [
            Box.around(complex(x, y), half_width, half_height)
            for x in (inner.left + half_width, inner.right - half_width)
            for y in (inner.top + half_height, inner.bottom - half_height)
        ]
