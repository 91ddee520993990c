"""What an empty canvas says."""

from PySide6.QtGui import QPainter

from tpath_gui.canvas import glyphs
from tpath_gui.canvas.curves import Curve, line
from tpath_gui.canvas.glyphs import NO_BRUSH, pen
from tpath_gui.canvas.style import Style

_LINES = (
    "Drag from its rim to draw an arc, then type the arc's weight.",
    "Or press N for a vertex and E for an arc, or drop a graph file here.",
)


def paint_hint(painter: QPainter, style: Style, size: complex) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    middle, room, faint = size / 2, size.real - 24, pen(style.card_edge, 2)
    glyphs.disc(painter, middle - 62 - 62j, 20, faint, NO_BRUSH)
    glyphs.arrow(painter, Curve(line(middle - 41 - 62j, middle + 41 - 62j), True), faint, 2)
    glyphs.disc(painter, middle + 62 - 62j, 20, pen(style.card_edge, 2, (5, 4)), NO_BRUSH)
    glyphs.write(painter, "Double-click to add a vertex", middle - 6j, 18, style.text, room)
    for i, text in enumerate(_LINES):
        glyphs.write(painter, text, middle + 24j + 21j * i, 13, style.muted, room)
