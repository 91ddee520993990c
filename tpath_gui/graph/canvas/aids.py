"""Aids to drawing: the grid, and what the canvas says while it is empty, at first and during a drag."""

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
_HINT_LINES = (
    "Drag from its rim to draw an arc, then type the arc's weight.",
    "Or press N for a vertex and E for an arc, or drop a graph file here.",
)
# Grid lines run on past a box by this much, so that no seam shows between two boxes.
_GRID_OVERSHOOT = 9
# In pixels.
_CARD_TEXT = 13
_CARD_LINE = 19
_CARD_PADDING = 10
_UP = -1j
_DOWN = 1j


def paint_grid(painter: QPainter, style: Style, box: Box, pitch: float, zoom: float) -> None:
    """Paint the lines of the grid that cross a box of the graph."""
    painter.setPen(pen(style.grid, 0.4 / zoom))
    left, top, right, bottom = box.grown(_GRID_OVERSHOOT)
    for column in range(floor(box.left / pitch), ceil(box.right / pitch) + 1):
        painter.drawLine(QPointF(column * pitch, top), QPointF(column * pitch, bottom))
    for row in range(floor(box.top / pitch), ceil(box.bottom / pitch) + 1):
        painter.drawLine(QPointF(left, row * pitch), QPointF(right, row * pitch))


def paint_hint(painter: QPainter, style: Style, size: complex) -> None:
    """Paint how to begin, in the middle of an empty canvas of this size."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    middle = size / 2
    _paint_sketch(painter, style, middle - 62j)
    room = size.real - 24
    glyphs.write(painter, "Double-click to add a vertex", middle - 6j, 18, style.text, room)
    for row, text in enumerate(_HINT_LINES):
        glyphs.write(painter, text, middle + 24j + 21j * row, 13, style.muted, room)


def paint_tip(artist: Artist, selection: Selection) -> None:
    """Tell a newcomer how to name the selected vertex or weigh the arc, since letters are commands here."""
    drawing = artist.drawing
    if len(drawing.nodes) > _MOST_VERTICES_WITH_TIPS or len(selection) != 1:
        return
    if selection.vertices:
        _paint_beside(artist, "Return renames it", drawing.nodes[min(selection.vertices)].box, _DOWN)
        return
    arc = drawing.arcs[min(selection.arcs)]
    head = drawing.nodes[arc.target].box
    comes_from_below = drawing.nodes[arc.source].centre.imag > head.bottom
    _paint_beside(artist, "Type the arc's weight", head, _UP if comes_from_below else _DOWN)


def paint_card(artist: Artist, lines: list[str], point: complex, view: Box, enlargement: float) -> None:
    """Paint a bold line and some plain ones on a card, in the upper corner of the view far from a point."""
    painter = artist.painter
    pixel = enlargement / artist.scale
    room = view.width / pixel - 4 * _CARD_PADDING
    width = min(room, max(glyphs.advance(text, _CARD_TEXT, bold=True) for text in lines))
    card = Box.around(0, width / 2 + _CARD_PADDING, (len(lines) * _CARD_LINE + _CARD_PADDING) / 2)
    free = view.grown(-_CARD_PADDING / artist.scale)
    x = free.left + card.width / 2 * pixel
    if point.real < view.centre.real:
        x = free.right - card.width / 2 * pixel
    painter.save()
    painter.translate(x, free.top + card.height / 2 * pixel)
    painter.scale(pixel, pixel)
    glyphs.card(painter, card, 6, pen(artist.style.card_edge, 0.8), brush(artist.style.card))
    for row, text in enumerate(lines):
        middle = (row - (len(lines) - 1) / 2) * _CARD_LINE * _DOWN
        glyphs.write(painter, text, middle, _CARD_TEXT, artist.style.text, room, bold=row == 0)
    painter.restore()


def _paint_sketch(painter: QPainter, style: Style, middle: complex) -> None:
    """Paint a faint vertex, with an arc to one that is yet to be drawn."""
    solid = pen(style.card_edge, 2)
    dashed = pen(style.card_edge, 2, (5, 4))
    glyphs.disc(painter, middle - 62, 20, solid, NO_BRUSH)
    glyphs.arrow(painter, Spline(line(middle - 41, middle + 41), True), solid, 2)
    glyphs.disc(painter, middle + 62, 20, dashed, NO_BRUSH)


def _paint_beside(artist: Artist, text: str, box: Box, side: complex) -> None:
    """Paint text on a card above or below a box, at the same size whatever the zoom."""
    painter = artist.painter
    painter.save()
    painter.translate(glyphs.qpoint(box.centre + side * box.height / 2))
    painter.scale(1 / artist.scale, 1 / artist.scale)
    card = Box.around(22 * side, glyphs.advance(text, 12) / 2 + 7, 10)
    glyphs.card(painter, card, 6, pen(artist.style.card_edge, 0.8), brush(artist.style.card))
    glyphs.write(painter, text, card.centre, 12, artist.style.muted)
    painter.restore()
