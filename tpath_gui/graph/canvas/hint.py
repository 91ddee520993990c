"""Aids to drawing: the grid, and what the canvas says while it is empty and during the first strokes."""

from math import ceil, floor

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from tpath_gui.graph.document import Selection
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box, Spline, line
from tpath_gui.picture.glyphs import NO_BRUSH, brush, pen
from tpath_gui.picture.painting import Artist
from tpath_gui.picture.style import Style

_MOST_VERTICES_WITH_TIPS = 3
_LINES = (
    "Drag from its rim to draw an arc, then type the arc's weight.",
    "Or press N for a vertex and E for an arc, or drop a graph file here.",
)


def paint_grid(painter: QPainter, style: Style, box: Box, pitch: float, zoom: float) -> None:
    painter.setPen(pen(style.grid, 0.4 / zoom))
    for i in range(floor(box.left / pitch), ceil(box.right / pitch) + 1):
        painter.drawLine(QPointF(i * pitch, box.top - 9), QPointF(i * pitch, box.bottom + 9))
    for i in range(floor(box.top / pitch), ceil(box.bottom / pitch) + 1):
        painter.drawLine(QPointF(box.left - 9, i * pitch), QPointF(box.right + 9, i * pitch))


def paint_hint(painter: QPainter, style: Style, size: complex) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    middle, room, faint = size / 2, size.real - 24, pen(style.card_edge, 2)
    glyphs.disc(painter, middle - 62 - 62j, 20, faint, NO_BRUSH)
    glyphs.arrow(painter, Spline(line(middle - 41 - 62j, middle + 41 - 62j), True), faint, 2)
    glyphs.disc(painter, middle + 62 - 62j, 20, pen(style.card_edge, 2, (5, 4)), NO_BRUSH)
    glyphs.write(painter, "Double-click to add a vertex", middle - 6j, 18, style.text, room)
    for i, text in enumerate(_LINES):
        glyphs.write(painter, text, middle + 24j + 21j * i, 13, style.muted, room)


def paint_tip(artist: Artist, selection: Selection) -> None:
    """Letters are commands here, so a newcomer must be told how to type a name."""
    drawing, painter = artist.drawing, artist.painter
    if len(drawing.nodes) > _MOST_VERTICES_WITH_TIPS or len(selection) != 1:
        return
    if selection.vertices:
        text, box, side = "Return renames it", drawing.nodes[min(selection.vertices)].box, 1j
    else:
        arc = drawing.arcs[min(selection.arcs)]
        text, box = "Type the arc's weight", drawing.nodes[arc.target].box
        side = -1j if drawing.nodes[arc.source].centre.imag > box.bottom else 1j
    painter.save()
    painter.translate(glyphs.qpoint(box.centre + side * box.height / 2))
    painter.scale(1 / artist.scale, 1 / artist.scale)
    plate = Box.around(22 * side, glyphs.advance(text, 12) / 2 + 7, 10)
    glyphs.card(painter, plate, 6, pen(artist.style.card_edge, 0.8), brush(artist.style.card))
    glyphs.write(painter, text, plate.centre, 12, artist.style.muted)
    painter.restore()
