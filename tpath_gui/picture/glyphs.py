"""The strokes that pictures are made of: lines, arrowheads, boxes, text and badges."""

from functools import lru_cache
from itertools import groupby
from typing import Literal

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
_STAR = QPolygonF(
    [QPointF(p.real, p.imag) for p in (-1j * (2.2 if i % 2 else 5.2) * (-1) ** (i / 5) for i in range(10))]
)


def qpoint(point: complex) -> QPointF:
    return QPointF(point.real, point.imag)


def qrect(box: Box) -> QRectF:
    return QRectF(box[0], box[1], box[2] - box[0], box[3] - box[1])


@lru_cache(maxsize=256)
def brush(colour: str, opacity: float = 1.0) -> QBrush:
    shade = QColor(colour)
    shade.setAlphaF(opacity)
    return QBrush(shade)


@lru_cache(maxsize=1024)
def pen(colour: str, width: float = 1.0, dashes: tuple[float, ...] = (), round_ends: bool = False) -> QPen:
    cap = Qt.PenCapStyle.RoundCap if round_ends else Qt.PenCapStyle.FlatCap
    made = QPen(brush(colour), width, Qt.PenStyle.SolidLine, cap, Qt.PenJoinStyle.RoundJoin)
    if dashes:
        made.setDashPattern([length / width for length in dashes])
    return made


def dotted_pen(colour: str, width: float) -> QPen:
    return pen(colour, width, (0.01, 1.9 * width), True)


def stripe_pen(style: Style, number: int, width: float) -> QPen:
    dashes = tuple(width * length for length in _STRIPES[number % len(_STRIPES)])
    return pen(style.walks[number % len(style.walks)], width, dashes)


@lru_cache(maxsize=64)
def font(size: int, bold: bool = False, face: Face = "text") -> QFont:
    made = QFont()
    if face != "text":
        made.setFamilies(MATHEMATICAL_FAMILIES)
        made.setStyleHint(QFont.StyleHint.Serif)
    made.setPixelSize(size)
    made.setBold(bold)
    made.setItalic(face == "italic")
    # Hinted text does not scale evenly, and coloured fringes show on a transparent background.
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    made.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return made


@lru_cache(maxsize=1 << 15)
def advance(text: str, size: int, bold: bool = False, face: Face = "text") -> float:
    return QFontMetricsF(font(size, bold, face)).horizontalAdvance(text)


class Scribe(QPainter):
    """For a file that is shown in its reader's fonts: it keeps the texts, and marks where each is held."""

    def __init__(self, device: QPaintDevice) -> None:
        super().__init__(device)
        self.texts: list[tuple[str, int]] = []

    def hold(self, point: QPointF, text: str, align: int) -> None:
        if text.strip():
            self.texts.append((text, align))
            super().drawText(point, "x")

    def drawText(self, left: QPointF, text: str) -> None:  # type: ignore[override]
        self.hold(left + QPointF(QFontMetricsF(self.font()).horizontalAdvance(text) / 2, 0), text, 0)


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
    if condensed := width > room:
        painter.save()
        painter.translate(point.real, point.imag)
        painter.scale(room / width, 1)
        point = 0
    if isinstance(painter, Scribe):
        painter.hold(qpoint(point + 0.355j * size), text, align)
    else:
        painter.drawText(QPointF(point.real - width * (align + 1) / 2, point.imag + 0.355 * size), text)
    if condensed:
        painter.restore()


def typeset(painter: QPainter, formula: MathSymbol, centre: complex, size: int, colour: str) -> None:
    """Letters in italics, and digits and signs upright, as TeX would have them."""

    def runs(text: str, size: int) -> list[tuple[str, Face, float]]:
        faces: tuple[Face, Face] = "upright", "italic"
        parts = (("".join(run), faces[letters]) for letters, run in groupby(text, str.isalpha))
        return [(run, face, advance(run, size, False, face)) for run, face in parts]

    size, small = round(1.15 * size), round(0.78 * size)
    lead = advance(formula.letter, size, False, "italic")
    scripts = {0.3j * size: runs(formula.below, small), -0.36j * size: runs(formula.above, small)}
    left = centre - (lead + max(sum(run[2] for run in script) for script in scripts.values())) / 2 - 1j
    write(painter, formula.letter, left, size, colour, align=-1, face="italic")
    for drop, script in scripts.items():
        point = left + lead + drop + (drop.imag < 0)
        for text, face, width in script:
            write(painter, text, point, small, colour, align=-1, face=face)
            point += width


def path(curve: Spline) -> QPainterPath:
    made: QPainterPath | None = curve.memo.get("path")
    if made is None:
        points = curve.points
        made = curve.memo["path"] = QPainterPath(qpoint(points[0]))
        if curve.straight:
            made.lineTo(qpoint(points[-1]))
        else:
            for i in range(1, len(points), 3):
                b, c, d = points[i : i + 3]
                made.cubicTo(b.real, b.imag, c.real, c.imag, d.real, d.imag)
    return made


def stroke(painter: QPainter, curve: Spline, line: QPen) -> None:
    painter.setPen(line)
    if curve.straight:
        painter.drawLine(qpoint(curve.points[0]), qpoint(curve.points[-1]))
    else:
        painter.setBrush(NO_BRUSH)
        painter.drawPath(path(curve))


def arrow(painter: QPainter, curve: Spline, line: QPen, width: float) -> None:
    """A line that ends in the arrowhead for this width, with its tip on the curve's end."""
    if (parts := curve.memo.get("arrow")) is None or parts[0] != width:
        length, half = arrow_size(width)
        shaft = curve.part(0, max(0.0, 1 - 0.7 * length / (curve.length or 1)))
        tip = curve.points[-1]
        back = unit(shaft.points[-1] - tip)
        corners = (0, length + half * 1j, 0.8 * length, length - half * 1j)
        parts = curve.memo["arrow"] = width, shaft, QPolygonF([qpoint(tip + back * c) for c in corners])
    stroke(painter, parts[1], line)
    painter.setPen(NO_PEN)
    painter.setBrush(line.brush())
    painter.drawPolygon(parts[2])


def outline(painter: QPainter, node: Node, beyond: float, line: QPen, fill: QBrush) -> None:
    """A vertex's shape, grown on every side."""
    painter.setPen(line)
    painter.setBrush(fill)
    width, height, radius = node.half_width + beyond, node.half_height + beyond, node.radius + beyond
    if width == radius:
        painter.drawEllipse(qpoint(node.centre), radius, radius)
    else:
        painter.drawRoundedRect(qrect(Box.around(node.centre, width, height)), radius, radius)


def disc(painter: QPainter, centre: complex, radius: float, line: QPen, fill: QBrush) -> None:
    painter.setPen(line)
    painter.setBrush(fill)
    painter.drawEllipse(qpoint(centre), radius, radius)


def card(painter: QPainter, box: Box, radius: float, line: QPen, fill: QBrush) -> None:
    painter.setPen(line)
    painter.setBrush(fill)
    painter.drawRoundedRect(qrect(box), radius, radius)


def badge(painter: QPainter, style: Style, kind: Badge, centre: complex, size: float = 1.0) -> None:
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
    """How many of a vertex's arcs are hidden."""
    box = tag_box(count, corner)
    card(painter, box, 6.5, pen(style.card_edge, 0.8), brush(style.card))
    write(painter, f"+{count:,}", box.centre, TAG_SIZE, style.muted)


def padlock(painter: QPainter, centre: complex, colour: str) -> None:
    card(painter, Box.around(centre - 1.2j, 2.2, 3.6), 2.2, pen(colour, 1.2), NO_BRUSH)
    card(painter, Box.around(centre + 1.8j, 4, 3), 1, NO_PEN, brush(colour))
