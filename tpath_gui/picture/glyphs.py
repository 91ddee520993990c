"""The strokes that pictures are made of: lines, arrowheads, boxes, text and badges."""

from functools import lru_cache
from itertools import groupby
from typing import Literal, NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QFont,
    QFontMetricsF,
    QPaintDevice,
    QPainter,
    QPainterPath,
    QPen,
    QPolygonF,
)

from tpath_gui.picture.curves import Box, Spline, unit
from tpath_gui.picture.formulas import MathSymbol
from tpath_gui.picture.marks import Badge, arrow_size
from tpath_gui.picture.plates import BADGE_RADIUS, TAG_SIZE, tag_box
from tpath_gui.picture.shapes import Node
from tpath_gui.picture.style import Style

Face = Literal["text", "italic", "upright"]

MATHEMATICAL_FAMILIES = ["Times New Roman", "Liberation Serif", "STIX Two Text", "DejaVu Serif"]
NO_PEN = QPen(Qt.PenStyle.NoPen)
NO_BRUSH = QBrush()

# Dashes and dots tell named walks apart in grey print; lengths are in line widths.
_STRIPES: tuple[tuple[float, ...], ...] = ((), (2.4, 1.0), (0.9, 0.7), (3.0, 0.7, 0.9, 0.7))
# Tips and notches in turn, a tenth of a circle apart and starting at the top.
_STAR_CORNERS = [-1j * radius * (-1) ** (i / 5) for i, radius in enumerate((5.2, 2.2) * 5)]
_STAR = QPolygonF([QPointF(corner.real, corner.imag) for corner in _STAR_CORNERS])
# How far the baseline is below the middle of a line of text, as a share of its size.
_BASELINE = 0.355


def qpoint(point: complex) -> QPointF:
    """A point as Qt's."""
    return QPointF(point.real, point.imag)


def qrect(box: Box) -> QRectF:
    """A box as Qt's."""
    return QRectF(box[0], box[1], box[2] - box[0], box[3] - box[1])


@lru_cache(maxsize=256)
def brush(colour: str, opacity: float = 1.0) -> QBrush:
    """A brush of one colour. It is shared, so it must not be changed."""
    shade = QColor(colour)
    shade.setAlphaF(opacity)
    return QBrush(shade)


@lru_cache(maxsize=1024)
def pen(colour: str, width: float = 1.0, dashes: tuple[float, ...] = (), round_ends: bool = False) -> QPen:
    """A shared pen, which must not be changed. `dashes` are lengths on and off, in points."""
    cap = Qt.PenCapStyle.RoundCap if round_ends else Qt.PenCapStyle.FlatCap
    result = QPen(brush(colour), width, Qt.PenStyle.SolidLine, cap, Qt.PenJoinStyle.RoundJoin)
    if dashes:
        result.setDashPattern([length / width for length in dashes])
    return result


def dotted_pen(colour: str, width: float) -> QPen:
    """A pen that draws round dots."""
    return pen(colour, width, (0.01, 1.9 * width), True)


def stripe_pen(style: Style, number: int, width: float) -> QPen:
    """The pen of the named walk with this number."""
    dashes = tuple(width * length for length in _STRIPES[number % len(_STRIPES)])
    return pen(style.walks[number % len(style.walks)], width, dashes)


@lru_cache(maxsize=64)
def font(size: int, bold: bool = False, face: Face = "text") -> QFont:
    """A shared font of this size in pixels. The faces other than "text" are for mathematics."""
    result = QFont()
    if face != "text":
        result.setFamilies(MATHEMATICAL_FAMILIES)
        result.setStyleHint(QFont.StyleHint.Serif)
    result.setPixelSize(size)
    result.setBold(bold)
    result.setItalic(face == "italic")
    # Hinted text does not scale evenly, and coloured fringes show on a transparent background.
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    result.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return result


@lru_cache(maxsize=1 << 15)
def advance(text: str, size: int, bold: bool = False, face: Face = "text") -> float:
    """The width of a text in the real font."""
    return QFontMetricsF(font(size, bold, face)).horizontalAdvance(text)


class TextRecorder(QPainter):
    """A painter for a file that is shown in its reader's fonts.

    It paints an "x" at the anchor of each text, and keeps the text and its alignment in `texts`.
    """

    def __init__(self, device: QPaintDevice) -> None:
        super().__init__(device)
        self.texts: list[tuple[str, int]] = []

    def record(self, point: QPointF, text: str, align: int) -> None:
        if text.strip():
            self.texts.append((text, align))
            super().drawText(point, "x")

    def drawText(self, left: QPointF, text: str) -> None:  # type: ignore[override]
        self.record(left + QPointF(QFontMetricsF(self.font()).horizontalAdvance(text) / 2, 0), text, 0)


def write(
    painter: QPainter,
    text: str,
    point: complex,
    size: int,
    colour: str,
    room: float = 1e9,
    bold: bool = False,
    align: int = 0,
    face: Face = "text",
) -> None:
    """One line of text, condensed if it is wider than `room`.

    The point is at its left end, its middle or its right end for an `align` of -1, 0 or 1.
    """
    painter.setFont(font(size, bold, face))
    painter.setPen(pen(colour))
    width = advance(text, size, bold, face)
    condensed = width > room
    if condensed:
        painter.save()
        painter.translate(point.real, point.imag)
        painter.scale(room / width, 1)
        point = 0
    baseline = point.imag + _BASELINE * size
    if isinstance(painter, TextRecorder):
        painter.record(QPointF(point.real, baseline), text, align)
    else:
        painter.drawText(QPointF(point.real - width * (align + 1) / 2, baseline), text)
    if condensed:
        painter.restore()


def typeset(painter: QPainter, formula: MathSymbol, centre: complex, size: int, colour: str) -> None:
    """Write a symbol with letters in italics, and digits and signs upright, as TeX would have them."""
    letter_size = round(1.15 * size)
    script_size = round(0.78 * size)
    below = _runs(formula.below, script_size)
    above = _runs(formula.above, script_size)
    letter_width = advance(formula.letter, letter_size, False, "italic")
    script_width = max(sum(run.width for run in script) for script in (below, above))
    left = centre - (letter_width + script_width) / 2 - 1j
    write(painter, formula.letter, left, letter_size, colour, align=-1, face="italic")
    # The superscript stands a point further right, since the letter leans.
    for script, offset in ((below, 0.3j * letter_size), (above, 1 - 0.36j * letter_size)):
        point = left + letter_width + offset
        for run in script:
            write(painter, run.text, point, script_size, colour, align=-1, face=run.face)
            point += run.width


class _Run(NamedTuple):
    """A stretch of a subscript or a superscript that has one face."""

    text: str
    face: Face
    width: float


def _runs(script: str, size: int) -> list[_Run]:
    runs = []
    for are_letters, characters in groupby(script, str.isalpha):
        text = "".join(characters)
        face: Face = "italic" if are_letters else "upright"
        runs.append(_Run(text, face, advance(text, size, False, face)))
    return runs


def path(curve: Spline) -> QPainterPath:
    """A spline as Qt's path, which is kept with it."""
    result: QPainterPath | None = curve.memo.get("path")
    if result is None:
        points = curve.points
        result = curve.memo["path"] = QPainterPath(qpoint(points[0]))
        if curve.straight:
            result.lineTo(qpoint(points[-1]))
        else:
            for i in range(1, len(points), 3):
                b, c, d = points[i : i + 3]
                result.cubicTo(b.real, b.imag, c.real, c.imag, d.real, d.imag)
    return result


def stroke(painter: QPainter, curve: Spline, line: QPen) -> None:
    """Draw a line with no arrowhead."""
    painter.setPen(line)
    if curve.straight:
        painter.drawLine(qpoint(curve.points[0]), qpoint(curve.points[-1]))
    else:
        painter.setBrush(NO_BRUSH)
        painter.drawPath(path(curve))


def arrow(painter: QPainter, curve: Spline, line: QPen, width: float) -> None:
    """Draw a line that ends in the arrowhead for this width, with its tip on the curve's end."""
    kept = curve.memo.get("arrow")
    if kept is None or kept[0] != width:
        kept = curve.memo["arrow"] = width, *_shaft_and_head(curve, width)
    _, shaft, head = kept
    stroke(painter, shaft, line)
    painter.setPen(NO_PEN)
    painter.setBrush(line.brush())
    painter.drawPolygon(head)


def _shaft_and_head(curve: Spline, width: float) -> tuple[Spline, QPolygonF]:
    length, half_width = arrow_size(width)
    shaft = curve.part(0, max(0.0, 1 - 0.7 * length / (curve.length or 1)))
    tip = curve.points[-1]
    back = unit(shaft.points[-1] - tip)
    corners = (0, length + half_width * 1j, 0.8 * length, length - half_width * 1j)
    return shaft, QPolygonF([qpoint(tip + back * corner) for corner in corners])


def outline(painter: QPainter, node: Node, beyond: float, line: QPen, fill: QBrush) -> None:
    """A vertex's shape, grown on every side."""
    painter.setPen(line)
    painter.setBrush(fill)
    width = node.half_width + beyond
    height = node.half_height + beyond
    radius = node.radius + beyond
    if width == radius:
        painter.drawEllipse(qpoint(node.centre), radius, radius)
    else:
        painter.drawRoundedRect(qrect(Box.around(node.centre, width, height)), radius, radius)


def disc(painter: QPainter, centre: complex, radius: float, line: QPen, fill: QBrush) -> None:
    """Draw a filled circle."""
    painter.setPen(line)
    painter.setBrush(fill)
    painter.drawEllipse(qpoint(centre), radius, radius)


def card(painter: QPainter, box: Box, radius: float, line: QPen, fill: QBrush) -> None:
    """Draw a filled box with rounded corners."""
    painter.setPen(line)
    painter.setBrush(fill)
    painter.drawRoundedRect(qrect(box), radius, radius)


def badge(painter: QPainter, style: Style, kind: Badge, centre: complex, size: float = 1.0) -> None:
    """Draw the round sign on an arc: a star, a cross, a plus, three dots or an exclamation mark."""
    colours = {
        "critical": style.critical,
        "delete": style.deletion,
        "add": style.addition,
        "fold": style.background,
    }
    painter.save()
    painter.translate(centre.real, centre.imag)
    painter.scale(size, size)
    disc(painter, 0, BADGE_RADIUS + 0.5, pen(style.background, 1.2), brush(colours.get(kind, style.fault)))
    painter.setPen(pen(style.background, 1.8, round_ends=True))
    if kind == "fold":
        for aside in (-4.6, 0, 4.6):
            disc(painter, aside, 1.4, NO_PEN, brush(style.rim))
    elif kind == "critical":
        painter.setPen(NO_PEN)
        painter.setBrush(brush(style.background))
        painter.drawPolygon(_STAR)
    elif kind == "fault":
        painter.drawLine(QPointF(0, -3.8), QPointF(0, 0.6))
        painter.drawLine(QPointF(0, 3.7), QPointF(0, 3.8))
    else:
        arm = 3.8 if kind == "add" else 2.7 + 2.7j
        painter.drawLine(qpoint(-arm), qpoint(arm))
        painter.drawLine(qpoint(-arm * 1j), qpoint(arm * 1j))
    painter.restore()


def tag(painter: QPainter, style: Style, count: int, corner: complex) -> None:
    """Draw the count of a vertex's hidden arcs."""
    box = tag_box(count, corner)
    card(painter, box, 6.5, pen(style.card_edge, 0.8), brush(style.card))
    write(painter, f"+{count:,}", box.centre, TAG_SIZE, style.muted)


def padlock(painter: QPainter, centre: complex, colour: str) -> None:
    """Draw the sign of a locked arc."""
    card(painter, Box.around(centre - 1.2j, 2.2, 3.6), 2.2, pen(colour, 1.2), NO_BRUSH)
    card(painter, Box.around(centre + 1.8j, 4, 3), 1, NO_PEN, brush(colour))
