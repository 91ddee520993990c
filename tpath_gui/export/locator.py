"""A small map of a large graph, for a playback that shows only the part around the agent."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter

from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.glyphs import NO_BRUSH, NO_PEN, brush, pen
from tpath_gui.picture.playback.timeline import PlaybackFrame
from tpath_gui.picture.style import LIGHT

_WIDTH, _HEIGHT = 190.0, 130.0
_PADDING = 6.0
_PIXELS_PER_POINT = 3


class Locator:
    def __init__(self, drawing: Drawing) -> None:
        self._drawing, self._whole = drawing, drawing.extent()
        self._zoom = zoom = min(_WIDTH / self._whole.width, _HEIGHT / self._whole.height)
        self._critical = [arc.key for arc in drawing.instance.arcs if arc.critical]
        # One raster serves every page, which keeps slides small and a GIF quick.
        scale = zoom * _PIXELS_PER_POINT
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
        """In a corner of the field far from the agent. `seen` is the part of the graph in it."""
        drawing, whole, zoom = self._drawing, self._whole, self._zoom
        width, height = whole.width * zoom / 2 + _PADDING, whole.height * zoom / 2 + _PADDING
        inner = field.grown(-_PADDING)
        corners = (
            Box.around(complex(x, y), width, height)
            for x in (inner.left + width, inner.right - width)
            for y in (inner.top + height, inner.bottom - height)
        )
        card = max(corners, key=lambda corner: abs(corner.centre - agent))
        painter.save()
        glyphs.card(painter, card, 5, pen(LIGHT.card_edge, 0.8), brush(LIGHT.background))
        painter.setClipRect(glyphs.qrect(card.grown(-1)))
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(glyphs.qrect(card.grown(-_PADDING)), self._map)
        painter.translate(glyphs.qpoint(card.centre))
        painter.scale(zoom, zoom)
        painter.translate(glyphs.qpoint(-whole.centre))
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
