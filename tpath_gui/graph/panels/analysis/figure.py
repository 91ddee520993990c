"""What the plots share: axes, legends and text, painted the same way on screen and into a file."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from solver.model.numbers import Number, format_number, simplest
from tpath_gui.picture.style import Style

LEFT = Qt.AlignmentFlag.AlignLeft
RIGHT = Qt.AlignmentFlag.AlignRight
CENTRE = Qt.AlignmentFlag.AlignHCenter

# Lengths in pixels.
_TICK = 3
_REACH = 4
_SWATCH = 9


class Figure(ABC):
    """A plot, as a value. It lays itself out in whatever rectangle it is given."""

    @abstractmethod
    def paint(self, pen: "Pen", area: QRectF) -> None:
        """Paint the whole plot, with its labels, inside `area`."""

    @abstractmethod
    def description(self) -> str:
        """The plot in words, for a screen reader."""


@dataclass(frozen=True)
class PlotArea:
    """The inside of a pair of axes, for `left` ≤ x ≤ `right` and 0 ≤ y ≤ `top`."""

    rect: QRectF
    left: Number
    right: Number
    top: Number

    def x(self, value: Number) -> float:
        """The pixel column of a value."""
        return self.rect.left() + self.rect.width() * float((value - self.left) / (self.right - self.left))

    def y(self, value: Number | float) -> float:
        """The pixel row of a value. Values past the top are held at it."""
        return self.rect.bottom() - self.rect.height() * min(1.0, float(value / self.top))

    def x_at(self, pixel: float) -> Number:
        """The value at a pixel column, held within the axis."""
        share = _share(pixel - self.rect.left(), self.rect.width())
        return self.left + share * (self.right - self.left)

    def y_at(self, pixel: float) -> Number:
        """The value at a pixel row, held within the axis."""
        return _share(self.rect.bottom() - pixel, self.rect.height()) * self.top

    def reaches(self, position: QPointF) -> bool:
        """Whether the pointer is inside the axes, or close enough to mean their edge."""
        return self.rect.adjusted(-_REACH, -_REACH, _REACH, _REACH).contains(position)


def _share(part: float, whole: float) -> Fraction:
    """The ratio, held between 0 and 1."""
    return Fraction(min(1.0, max(0.0, part / whole)))


def round_unit(least: Number) -> Number:
    """The smallest of …, 0.5, 1, 2, 5, 10, … that is at least this."""
    power = Fraction(10) ** math.floor(math.log10(least))
    return simplest(next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least))


def rounded(value: Number, unit: Number) -> Number:
    """The multiple of `unit` that is nearest to the value."""
    return simplest(round(Fraction(value) / unit) * unit)


def ticks(low: Number, high: Number, most: float, whole: bool = False) -> list[Number]:
    """Round values that divide an axis into at most `most` parts, and only integers if `whole`."""
    unit = round_unit(Fraction(high - low) / max(2, int(most)))
    if whole:
        unit = max(unit, 1)
    first = math.ceil(Fraction(low) / unit)
    last = high // unit
    return [simplest(multiple * unit) for multiple in range(first, last + 1)]


def tick_text(value: Number) -> str:
    """A tick's label: the exact number or its scientific form, whichever is shorter."""
    return min(format_number(value), f"{float(value):.12g}", key=len)


class Pen:
    """A painter with the theme's colours and the plots' font."""

    def __init__(self, painter: QPainter, font: QFont, colours: Style) -> None:
        self.painter = painter
        self.colours = colours
        self.metrics = QFontMetricsF(font)
        self._font = font
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        align: Qt.AlignmentFlag = LEFT,
        colour: str = "",
        bold: bool = False,
    ) -> float:
        """Write one line whose middle is at `y`, and return its width."""
        font = QFont(self._font)
        font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
        width = QFontMetricsF(font).horizontalAdvance(text)
        self.painter.setFont(font)
        self.painter.setPen(QColor(colour or self.colours.muted))
        x -= {LEFT: 0, CENTRE: width / 2, RIGHT: width}[align]
        self.painter.drawText(QPointF(x, y + self.metrics.capHeight() / 2), text)
        return width

    def elided(self, text: str, width: float) -> str:
        """The text as one line, cut short to fit the width."""
        return self.metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, width)

    def line(self, points: Sequence[QPointF], colour: str, width: float = 1, dashed: bool = False) -> None:
        stroke = QPen(QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap)
        if dashed:
            stroke.setDashPattern([3, 3])
        self.painter.setPen(stroke)
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        self.painter.drawPolyline(points)

    def horizontal(self, frame: PlotArea, y: float, colour: str, width: float = 1, *, dashed: bool) -> None:
        """Draw a line right across the axes, at a pixel row."""
        self.line([QPointF(frame.rect.left(), y), QPointF(frame.rect.right(), y)], colour, width, dashed)

    def vertical(self, frame: PlotArea, x: float, colour: str, width: float = 1, *, dashed: bool) -> None:
        """Draw a line from the top of the axes to the bottom, at a pixel column."""
        self.line([QPointF(x, frame.rect.top()), QPointF(x, frame.rect.bottom())], colour, width, dashed)

    def fill(self, shape: QRectF | Sequence[QPointF], colour: str) -> None:
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(QColor(colour))
        if isinstance(shape, QRectF):
            self.painter.drawRect(shape)
        else:
            self.painter.drawPolygon(shape)

    def dot(self, centre: QPointF, radius: float, colour: str, rim: str) -> None:
        self.painter.setPen(QPen(QColor(rim), 1.5))
        self.painter.setBrush(QColor(colour))
        self.painter.drawEllipse(centre, radius, radius)

    def x_axis(self, frame: PlotArea, values: Iterable[Number], name: str = "") -> None:
        """Draw the x axis with ticks at the values. A `name` joins the last label, as in "β = 1"."""
        bottom = frame.rect.bottom()
        self.line([frame.rect.bottomLeft(), frame.rect.bottomRight()], self.colours.muted)
        for value in values:
            x = frame.x(value)
            self.line([QPointF(x, bottom), QPointF(x, bottom + _TICK)], self.colours.muted)
            y = bottom + _TICK + self.metrics.height() / 2
            text = tick_text(value)
            if name and value == frame.right:
                self.text(x + self.metrics.horizontalAdvance(text) / 2, y, f"{name} = {text}", RIGHT)
            else:
                self.text(x, y, text, CENTRE)

    def y_axis(self, frame: PlotArea, values: Iterable[Number], labelled: bool = True) -> None:
        left = frame.rect.left()
        self.line([frame.rect.bottomLeft(), frame.rect.topLeft()], self.colours.muted)
        for value in values:
            y = frame.y(value)
            self.line([QPointF(left - _TICK, y), QPointF(left, y)], self.colours.muted)
            if labelled:
                self.text(left - _TICK - 3, y, tick_text(value), RIGHT)

    def legend(self, area: QRectF, entries: Sequence[tuple[str, str]]) -> None:
        """Draw a swatch and a name for each (colour, name), centred along the bottom."""
        y = area.bottom() - self.metrics.height() / 2
        widths = [_SWATCH + 4 + self.metrics.horizontalAdvance(name) for _, name in entries]
        gap = min(16.0, max(4.0, (area.width() - sum(widths)) / len(entries)))
        whole_width = sum(widths) + gap * (len(entries) - 1)
        x = max(area.left(), area.center().x() - whole_width / 2)
        for (colour, name), width in zip(entries, widths, strict=True):
            self.painter.setPen(QPen(QColor(self.colours.disabled), 0.6))
            self.painter.setBrush(QColor(colour))
            self.painter.drawRect(QRectF(x, y - _SWATCH / 2, _SWATCH, _SWATCH))
            self.text(x + _SWATCH + 4, y, name)
            x += width + gap


def margin_for(values: Iterable[Number], metrics: QFontMetricsF) -> float:
    """The room that these labels need beside a y axis."""
    return max(metrics.horizontalAdvance(tick_text(value)) for value in values) + _TICK + 4
