"""The single marks of a schedule's picture. The lanes, the chart and the legend all paint them from here."""

from typing import Literal

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.picture.schedule.fills import paint_hatching
from tpath_gui.picture.style import Style

Standing = Literal["set", "new", "dropped"]
"""How a deadline compares with the schedule before: it was set already, is new, or is dropped."""

PLAN_DASHES = (3.0, 2.0)
_LIMIT_DASHES = (7.0, 3.0)
_DIAMOND = (1, 1j, -1, -1j)
_TRIANGLE = (-0.95 - 0.7j, 0.95 - 0.7j, 0.95j)


def paint_planned(painter: QPainter, style: Style, box: Box) -> None:
    """A dashed bar, for work that is planned."""
    glyphs.card(painter, box, 4, glyphs.pen(style.arc, 1.0, PLAN_DASHES), glyphs.brush(style.grid, 0.35))


def paint_done(painter: QPainter, style: Style, box: Box, colour: str = "") -> None:
    """A solid bar, for work that is done. It may have its group's colour."""
    glyphs.card(painter, box, 2.5, glyphs.NO_PEN, glyphs.brush(colour or style.walk))


def paint_before(painter: QPainter, style: Style, box: QRectF) -> None:
    """A pale bar, for the hours before the change."""
    painter.fillRect(box, glyphs.brush(style.deletion, 0.22))


def paint_before_outline(painter: QPainter, style: Style, box: QRectF) -> None:
    """A hollow bar, for the hours before the change where a colour would be taken for a group."""
    painter.setPen(glyphs.pen(style.muted, 1.0, PLAN_DASHES))
    painter.setBrush(glyphs.NO_BRUSH)
    painter.drawPolyline([box.bottomLeft(), box.topLeft(), box.topRight(), box.bottomRight()])


def paint_break(painter: QPainter, style: Style, box: QRectF) -> None:
    """A grey column, in which no work is done."""
    painter.fillRect(box, glyphs.brush(style.grid, 0.35))


def paint_no_deadlines(painter: QPainter, style: Style, box: QRectF) -> None:
    """A hatched column, in which nothing new falls due."""
    paint_hatching(painter, box, "/", style.grid, opacity=0.7)


def paint_limit(painter: QPainter, style: Style, left: complex, right: complex) -> None:
    """A dashed line, at the most hours that the designer accepts."""
    painter.setPen(glyphs.pen(style.fault, 1.5, _LIMIT_DASHES))
    painter.drawLine(glyphs.qpoint(left), glyphs.qpoint(right))


def paint_window(painter: QPainter, style: Style, opens: complex, due: complex, half_height: float) -> None:
    """A line from a tick, over the periods in which a task can be worked on."""
    tick = QLineF(glyphs.qpoint(opens - half_height * 1j), glyphs.qpoint(opens + half_height * 1j))
    painter.setPen(glyphs.pen(style.auxiliary, 1.0))
    painter.drawLines([tick, QLineF(glyphs.qpoint(opens), glyphs.qpoint(due))])


def paint_move(painter: QPainter, style: Style, old: complex, new: complex, radius: float) -> None:
    """An arrow from a mark's old place to its new one. It stops short of marks of this radius."""
    forward = 1 if new.real > old.real else -1
    tip = new - forward * 1.1 * radius
    if abs(new - old) < 3 * radius:
        return
    for colour, width in ((style.background, 3.5), (style.addition, 1.5)):
        painter.setPen(glyphs.pen(colour, width))
        painter.drawLine(glyphs.qpoint(old), glyphs.qpoint(tip - forward * radius / 2))
    head = [tip + radius * corner for corner in (0, -forward - 0.6j, -forward + 0.6j)]
    painter.setPen(glyphs.pen(style.background, 0.6))
    painter.setBrush(glyphs.brush(style.addition))
    painter.drawPolygon([glyphs.qpoint(corner) for corner in head])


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
    _paint_standing(painter, style, _DIAMOND, centre, standing, radius)
    if standing == "new":
        _paint_plus(painter, centre, 1.15 * radius, style.background)


def paint_milestone(
    painter: QPainter, style: Style, centre: complex, standing: Standing, radius: float
) -> None:
    """A triangle: solid, with a plus if it is new, and hollow if it is dropped."""
    _paint_standing(painter, style, _TRIANGLE, centre, standing, radius)
    if standing == "new":
        _paint_plus(painter, centre - 0.2j * radius, 0.9 * radius, style.background)


def _paint_standing(
    painter: QPainter,
    style: Style,
    corners: tuple[complex, ...],
    centre: complex,
    standing: Standing,
    radius: float,
) -> None:
    """A shape in the size and the colours of its standing."""
    scale, fill, outline = {
        "set": (1.0, style.text, style.background),
        "new": (1.15, style.addition, style.background),
        "dropped": (0.7, style.background, style.auxiliary),
    }[standing]
    painter.setPen(glyphs.pen(outline, 1.2))
    painter.setBrush(glyphs.brush(fill))
    painter.drawPolygon([glyphs.qpoint(centre + scale * radius * corner) for corner in corners])


def _paint_plus(painter: QPainter, centre: complex, diamond_radius: float, colour: str) -> None:
    middle = glyphs.qpoint(centre)
    arm = 0.4 * diamond_radius
    painter.setPen(glyphs.pen(colour, diamond_radius / 6))
    painter.drawLines([QLineF(middle - way, middle + way) for way in (QPointF(arm, 0), QPointF(0, arm))])
