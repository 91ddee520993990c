"""The β slider. Its track shows where the agent completes, misses a critical arc, or abandons."""

from collections.abc import Sequence
from fractions import Fraction

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSlider

from solver.analysis import Span
from solver.analysis.words import OUTCOMES
from solver.numbers import Number, simplest
from tpath_gui.panels.outcomes import NOTCHES, outcome_colours, snapped_beta
from tpath_gui.text import counted, tooltip
from tpath_gui.theme import theme

MEANING = "Present bias: later costs feel β times their size. 1 is no bias."

_INSET = 5
_SNAP = 2
_LEAST_WIDTH = 2
_MOST_LISTED = 8
# The outcomes differ in thickness as well as in colour.
_THICKNESS = {"complete": 10, "missed-critical": 6, "abandoned": 2}


class BetaSlider(QSlider):
    """It moves in hundredths. The pointer also snaps to breakpoints, and Page Up and Page Down go to them."""

    moved = Signal(object)
    """The user has chosen this exact β."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.spans: Sequence[Span] = ()
        self._beta: Number = 1
        self.setAccessibleName("Present bias β")
        self.setRange(1, NOTCHES)
        self.setFixedWidth(130)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.valueChanged.connect(lambda notch: self.moved.emit(simplest(Fraction(notch, NOTCHES))))
        theme().changed.connect(self.update)

    def show_value(self, beta: Number, spans: Sequence[Span] = ()) -> None:
        self._beta, self.spans = beta, spans
        self.blockSignals(True)
        self.setValue(round(beta * NOTCHES))
        self.blockSignals(False)
        lines = [f"{span.interval()}: {OUTCOMES[span.outcome]}" for span in spans[:_MOST_LISTED]]
        if len(spans) > len(lines):
            lines.append(f"and {counted(len(spans) - len(lines), 'more range')}")
        self.setToolTip(tooltip("\n".join([MEANING, *lines])))
        self.setAccessibleDescription("; ".join(lines))
        self.update()

    def position(self, beta: Number) -> QPointF:
        return QPointF(_INSET + float(beta) * (self.width() - 2 * _INSET), self.height() / 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme().colours
        shades = outcome_colours(theme().dark) | {"abandoned": colours.disabled}
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if not self.spans:
                painter.fillRect(self._stretch(0, 1, 4), QColor(colours.border))
            for span in sorted(self.spans, key=lambda span: _THICKNESS[span.outcome]):
                stretch = self._stretch(span.low, span.high, _THICKNESS[span.outcome])
                painter.fillRect(stretch, QColor(shades[span.outcome]))
            handle = QRectF(0, 0, 7, 17)
            handle.moveCenter(self.position(self._beta))
            painter.setPen(QPen(QColor(colours.accent), 1.8))
            painter.setBrush(
                QColor(colours.accent if self.hasFocus() or self.isSliderDown() else colours.base)
            )
            painter.drawRoundedRect(handle, 3, 3)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.setSliderDown(True)
            self.mouseMoveEvent(event)
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            length = self.width() - 2 * _INSET
            pointed = Fraction((event.position().x() - _INSET) / length)
            self.moved.emit(snapped_beta(pointed, (span.high for span in self.spans), _SNAP / length))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.setSliderDown(False)
            self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        ends = [span.high for span in self.spans]
        if event.key() == Qt.Key.Key_PageUp and (above := [end for end in ends if end > self._beta]):
            self.moved.emit(above[0])
        elif event.key() == Qt.Key.Key_PageDown and (below := [end for end in ends if end < self._beta]):
            self.moved.emit(below[-1])
        else:
            super().keyPressEvent(event)

    def _stretch(self, low: Number, high: Number, thickness: int) -> QRectF:
        left, right = self.position(low), self.position(high)
        stretch = QRectF(0, 0, max(_LEAST_WIDTH, right.x() - left.x()), thickness)
        stretch.moveCenter((left + right) / 2)
        return stretch
