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

_TICK = 3


class Figure(ABC):
    """A plot, as a value. It lays itself out in whatever rectangle it is given."""

    @abstractmethod
    def paint(self, pen: "Pen", area: QRectF) -> None: ...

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
        return self.rect.left() + self.rect.width() * float((value - self.left) / (self.right - self.left))

    def y(self, value: Number | float) -> float:
        """Values past the top are held at it."""
        return self.rect.bottom() - self.rect.height() * min(1.0, float(value / self.top))

    def x_at(self, pixel: float) -> Number:
        share = Fraction(min(1.0, max(0.0, (pixel - self.rect.left()) / self.rect.width())))
        return self.left + share * (self.right - self.left)

    def y_at(self, pixel: float) -> Number:
        return Fraction(min(1.0, max(0.0, (self.rect.bottom() - pixel) / self.rect.height()))) * self.top


def round_unit(least: Number) -> Number:
    """The smallest of …, 0.5, 1, 2, 5, 10, … that is at least this."""
    power = Fraction(10) ** math.floor(math.log10(least))
    return simplest(next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least))


def rounded(value: Number, unit: Number) -> Number:
    return simplest(round(Fraction(value) / unit) * unit)


def ticks(low: Number, high: Number, most: float, whole: bool = False) -> list[Number]:
    unit = round_unit(Fraction(high - low) / max(2, int(most)))
    unit = max(unit, 1) if whole else unit
    return [simplest(i * unit) for i in range(math.ceil(Fraction(low) / unit), high // unit + 1)]


def tick_text(value: Number) -> str:
    return min(format_number(value), f"{float(value):.12g}", key=len)


class Pen:
    """A painter with the theme's colours and the plots' font."""

    def __init__(self, painter: QPainter, font: QFont, colours: Style) -> None:
        self.painter, self.colours = painter, colours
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
        """One line whose middle is at `y`. Returns its width."""
        font = QFont(self._font)
        font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
        width = QFontMetricsF(font).horizontalAdvance(text)
        self.painter.setFont(font)
        self.painter.setPen(QColor(colour or self.colours.muted))
        x -= {LEFT: 0, CENTRE: width / 2, RIGHT: width}[align]
        self.painter.drawText(QPointF(x, y + self.metrics.capHeight() / 2), text)
        return width

    def elided(self, text: str, width: float) -> str:
        return self.metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, width)

    def line(self, points: Sequence[QPointF], colour: str, width: float = 1, dashed: bool = False) -> None:
        stroke = QPen(QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap)
        if dashed:
            stroke.setDashPattern([3, 3])
        self.painter.setPen(stroke)
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        self.painter.drawPolyline(points)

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
        """A `name` joins the label at the right end, as in "β = 1"."""
        bottom = frame.rect.bottom()
        self.line([frame.rect.bottomLeft(), frame.rect.bottomRight()], self.colours.muted)
        for value in values:
            x = frame.x(value)
            self.line([QPointF(x, bottom), QPointF(x, bottom + _TICK)], self.colours.muted)
            y, text = bottom + _TICK + self.metrics.height() / 2, tick_text(value)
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
        """(colour, name) in one line along the bottom."""
        side, y = 9, area.bottom() - self.metrics.height() / 2
        widths = [side + 4 + self.metrics.horizontalAdvance(name) for _, name in entries]
        gap = min(16.0, max(4.0, (area.width() - sum(widths)) / len(entries)))
        x = max(area.left(), area.center().x() - (sum(widths) + gap * (len(entries) - 1)) / 2)
        for (colour, name), width in zip(entries, widths, strict=True):
            self.painter.setPen(QPen(QColor(self.colours.disabled), 0.6))
            self.painter.setBrush(QColor(colour))
            self.painter.drawRect(QRectF(x, y - side / 2, side, side))
            self.text(x + side + 4, y, name)
            x += width + gap


def margin_for(values: Iterable[Number], metrics: QFontMetricsF) -> float:
    """The room that these labels need beside a y axis."""
    return max(metrics.horizontalAdvance(tick_text(value)) for value in values) + _TICK + 4
