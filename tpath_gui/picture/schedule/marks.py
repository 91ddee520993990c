"""The single marks of a schedule's picture. The lanes, the chart and the legend all paint them from here."""

from typing import Literal

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.picture.style import Style

Standing = Literal["set", "new", "dropped"]
"""How a deadline compares with the schedule before: it was set already, is new, or is dropped."""

PLAN_DASHES = (3.0, 2.0)


def paint_planned(painter: QPainter, style: Style, box: Box) -> None:
    """A dashed bar, for work that is planned."""
    glyphs.card(painter, box, 4, glyphs.pen(style.arc, 1.0, PLAN_DASHES), glyphs.brush(style.grid, 0.35))


def paint_done(painter: QPainter, style: Style, box: Box) -> None:
    """A solid bar, for work that is done."""
    glyphs.card(painter, box, 2.5, glyphs.NO_PEN, glyphs.brush(style.walk))


def paint_before(painter: QPainter, style: Style, box: QRectF) -> None:
    """A pale bar, for the hours before the change."""
    painter.fillRect(box, glyphs.brush(style.deletion, 0.22))


def paint_busy(painter: QPainter, style: Style, box: QRectF) -> None:
    """A grey bar, for other commitments."""
    painter.fillRect(box, glyphs.brush(style.disabled))


def paint_range(painter: QPainter, style: Style, box: QRectF) -> None:
    """An error bar, from the least that anyone does to the most."""
    top = QLineF(box.topLeft(), box.topRight())
    bottom = QLineF(box.bottomLeft(), box.bottomRight())
    stem = QLineF(box.center().x(), box.top(), box.center().x(), box.bottom())
    painter.setPen(glyphs.pen(style.text, min(1.2, box.width() / 5)))
    painter.drawLines([top, bottom, stem])


def paint_opening(painter: QPainter, style: Style, centre: complex, half_height: float) -> None:
    """A bracket, before which the task cannot be begun."""
    top = centre - half_height * 1j
    bottom = centre + half_height * 1j
    painter.setPen(glyphs.pen(style.text, 1.5))
    painter.drawPolyline([glyphs.qpoint(corner) for corner in (top + 4, top, bottom, bottom + 4)])


def paint_deadline(
    painter: QPainter, style: Style, centre: complex, standing: Standing, radius: float
) -> None:
    """A diamond: solid, with a plus if it is new, and hollow if it is dropped."""
    if standing == "dropped":
        _paint_diamond(painter, centre, 0.7 * radius, style.background, outline=style.auxiliary)
    elif standing == "new":
        _paint_diamond(painter, centre, 1.15 * radius, style.addition, outline=style.background)
        _paint_plus(painter, centre, 1.15 * radius, style.background)
    else:
        _paint_diamond(painter, centre, radius, style.text, outline=style.background)


def _paint_diamond(painter: QPainter, centre: complex, radius: float, fill: str, outline: str) -> None:
    painter.setPen(glyphs.pen(outline, 1.2))
    painter.setBrush(glyphs.brush(fill))
    painter.drawPolygon([glyphs.qpoint(centre + radius * direction) for direction in (1, 1j, -1, -1j)])


def _paint_plus(painter: QPainter, centre: complex, diamond_radius: float, colour: str) -> None:
    middle = glyphs.qpoint(centre)
    arm = 0.4 * diamond_radius
    painter.setPen(glyphs.pen(colour, diamond_radius / 6))
    painter.drawLines([QLineF(middle - way, middle + way) for way in (QPointF(arm, 0), QPointF(0, arm))])
