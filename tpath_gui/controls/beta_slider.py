"""The β slider: a handle for one agent, and a band with two more for a range of them."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSlider

from solver.analysis import OutcomeSpan
from solver.analysis.words import OUTCOMES
from solver.model.numbers import Number, simplest
from solver.model.settings import BetaRange
from tpath_gui.controls.outcomes import NOTCHES, outcome_colours, snapped_beta
from tpath_gui.text import counted, tooltip
from tpath_gui.theme import theme

MEANING = "Present bias: later costs feel β times their size. 1 is no bias."

Handle = Literal["beta", "low", "high"]

_NAMES: dict[Handle, str] = {
    "beta": "Present bias β",
    "low": "Lowest β of the range",
    "high": "Highest β of the range",
}
_INSET = 7
_SNAP = 2
_LEAST_WIDTH = 2
_MOST_LISTED = 8
# The outcomes differ in thickness as well as in colour.
_THICKNESS = {"complete": 10, "missed-critical": 6, "abandoned": 2}
_BAND = 18
_FOOT = 7
_TALLEST_MARK = 6


class BetaSlider(QSlider):
    """It moves in hundredths. The pointer also snaps to breakpoints, and Page Up and Page Down go to them.

    Tab goes from handle to handle, and a drag with Shift draws a new range. The slider only reports what
    the user chooses; its owner then shows that.
    """

    moved = Signal(object)
    """The user has chosen this exact β."""
    range_moved = Signal(object)
    """The user has chosen this range, as (low, high)."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.spans: Sequence[OutcomeSpan] = ()
        self.marks: Sequence[BetaRange] = ()
        self._piles: Counter[BetaRange] = Counter()
        self._values: dict[Handle, Number] = {"beta": 1}
        self._handle: Handle = "beta"
        self._anchor: Number | None = None
        """The end of the range that stays while the other is dragged."""
        self.setRange(1, NOTCHES)
        self.setFixedSize(164, _BAND + 2 * _FOOT)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._take("beta")
        self.valueChanged.connect(lambda notch: self._choose(simplest(Fraction(notch, NOTCHES))))
        theme().changed.connect(self.update)

    def show_value(
        self, beta: Number, spans: Sequence[OutcomeSpan] = (), beta_range: BetaRange | None = None
    ) -> None:
        """`spans` colour the track by the agent's outcome."""
        self._values, self.spans = {"beta": beta}, spans
        if beta_range:
            self._values["low"], self._values["high"] = beta_range
        self._take(self._handle if self._handle in self._values else "beta")
        lines = [f"{span.interval()}: {OUTCOMES[span.outcome]}" for span in spans[:_MOST_LISTED]]
        if len(spans) > len(lines):
            lines.append(f"and {counted(len(spans) - len(lines), 'more range')}")
        self.setToolTip(tooltip("\n".join([MEANING, *lines])))
        self.setAccessibleDescription("; ".join(lines))

    def show_marks(self, marks: Sequence[BetaRange]) -> None:
        """Intervals to pile up above the track."""
        if marks != self.marks:
            self.marks, self._piles = marks, Counter(marks)
            self.update()

    def position(self, beta: Number) -> QPointF:
        return QPointF(_INSET + float(beta) * (self.width() - 2 * _INSET), self.height() / 2)

    def grip(self, handle: Handle) -> QPointF:
        """The ends of the range are held under the track and outside the band, so no handle hides another."""
        shift = {"beta": QPointF(), "low": QPointF(-2, _BAND / 2 + 2), "high": QPointF(2, _BAND / 2 + 2)}
        return self.position(self._values[handle]) + shift[handle]

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme().colours
        shades = outcome_colours(colours) | {"abandoned": colours.disabled}
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if "low" in self._values:
                band = self._stretch(self._values["low"], self._values["high"], _BAND)
                painter.fillRect(band, QColor(colours.tint))
            if not self.spans:
                painter.fillRect(self._stretch(0, 1, 2), QColor(colours.disabled))
            for span in sorted(self.spans, key=lambda span: _THICKNESS[span.outcome]):
                stretch = self._stretch(span.low, span.high, _THICKNESS[span.outcome])
                painter.fillRect(stretch, QColor(shades[span.outcome]))
            self._paint_marks(painter, QColor(colours.muted))
            painter.setPen(QPen(QColor(colours.accent), 1.6, j=Qt.PenJoinStyle.RoundJoin))
            for handle in reversed(self._values):
                held = handle == self._handle and (self.hasFocus() or self.isSliderDown())
                painter.setBrush(QColor(colours.accent if held else colours.base))
                self._paint_handle(painter, handle)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        self._take(self._handle_at(event.position()))
        self.setSliderDown(True)
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._anchor = self._pointed(event)
        elif self._handle == "beta":
            self.mouseMoveEvent(event)
        else:
            self._anchor = self._values["high" if self._handle == "low" else "low"]

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self.isSliderDown():
            return
        beta = self._pointed(event)
        if self._anchor is None:
            self.moved.emit(beta)
        else:
            self._handle = "low" if beta < self._anchor else "high"
            self.range_moved.emit((min(beta, self._anchor), max(beta, self._anchor)))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._anchor = None
            self.setSliderDown(False)
            self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        ends, now = [span.high for span in self.spans], self._values[self._handle]
        if event.key() == Qt.Key.Key_PageUp and (above := [end for end in ends if end > now]):
            self._choose(above[0])
        elif event.key() == Qt.Key.Key_PageDown and (below := [end for end in ends if end < now]):
            self._choose(below[-1])
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason):
            self._take(list(self._values)[0 if event.reason() == Qt.FocusReason.TabFocusReason else -1])
        super().focusInEvent(event)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        handles = list(self._values)
        place = handles.index(self._handle) + (1 if forwards else -1)
        if not 0 <= place < len(handles):
            return super().focusNextPrevChild(forwards)
        self._take(handles[place])
        return True

    def _take(self, handle: Handle) -> None:
        """Make this the handle that the keyboard moves and a screen reader reads."""
        self._handle = handle
        self.setAccessibleName(_NAMES[handle])
        self.blockSignals(True)
        self.setValue(round(self._values[handle] * NOTCHES))
        self.blockSignals(False)
        self.update()

    def _choose(self, beta: Number) -> None:
        """One end of the range pushes the other before it."""
        if self._handle == "beta":
            self.moved.emit(beta)
        elif self._handle == "low":
            self.range_moved.emit((beta, max(beta, self._values["high"])))
        else:
            self.range_moved.emit((min(beta, self._values["low"]), beta))

    def _handle_at(self, point: QPointF) -> Handle:
        """The nearest, but a press on the track away from the ends of the range is always for β."""
        nearest = min(self._values, key=lambda handle: (self.grip(handle) - point).manhattanLength())
        under_track = point.y() > (self.height() + _BAND) / 2 - 2
        return nearest if under_track or abs(self.grip(nearest).x() - point.x()) <= _FOOT - 2 else "beta"

    def _pointed(self, event: QMouseEvent) -> Number:
        length = self.width() - 2 * _INSET
        pointed = Fraction((event.position().x() - _INSET) / length)
        return snapped_beta(pointed, (span.high for span in self.spans), _SNAP / length)

    def _paint_handle(self, painter: QPainter, handle: Handle) -> None:
        centre = self.position(self._values[handle])
        if handle == "beta":
            body = QRectF(0, 0, 7, 17)
            body.moveCenter(centre)
            painter.drawRoundedRect(body, 3, 3)
            return
        top, outwards = centre + QPointF(0, _BAND / 2 - 2), _FOOT - 1 if handle == "high" else 1 - _FOOT
        painter.drawLine(centre - QPointF(0, _BAND / 2 - 1), top)
        painter.drawPolygon([top, top + QPointF(0, _FOOT + 1), top + QPointF(outwards, _FOOT + 1)])

    def _paint_marks(self, painter: QPainter, colour: QColor) -> None:
        """A histogram: each column of pixels is as tall as the number of marks that touch it."""
        counts = [0] * (self.width() + 1)
        for (low, high), times in self._piles.items():
            left, right = (round(self.position(end).x()) for end in (low, high))
            for x in range(left, right) if right - left >= _LEAST_WIDTH else (left - 1, left):
                counts[x] += times
        base, most = (self.height() - _BAND) / 2, max(counts)
        for x, count in enumerate(counts):
            if count:
                height = 2 + (_TALLEST_MARK - 2) * (count - 1) / max(1, most - 1)
                painter.fillRect(QRectF(x, base - height, 1, height), colour)

    def _stretch(self, low: Number, high: Number, thickness: int) -> QRectF:
        left, right = self.position(low), self.position(high)
        stretch = QRectF(0, 0, max(_LEAST_WIDTH, right.x() - left.x()), thickness)
        stretch.moveCenter((left + right) / 2)
        return stretch
