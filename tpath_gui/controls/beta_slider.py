"""The β slider: a handle for one agent, and a band with two more for a range of them."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSlider, QToolTip

from solver.model.numbers import Number, simplest
from solver.model.settings import BetaRange
from tpath_gui.controls.beta_track import BetaTrack
from tpath_gui.controls.outcomes import NOTCHES, snapped_beta
from tpath_gui.controls.track_painting import LEAST_WIDTH, TrackPainter
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

MEANING = "Present bias: later costs feel β times their size. 1 is no bias."

Handle = Literal["beta", "low", "high"]

_NAMES: dict[Handle, str] = {
    "beta": "Present bias β",
    "low": "Lowest β of the range",
    "high": "Highest β of the range",
}

# Lengths in pixels. The range is a band around the track, and each of its ends has a foot under the band.
_INSET = 7
_SNAP = 3
_BAND = 18
_FOOT = 7
_TALLEST_MARK = 6


class BetaSlider(QSlider):
    """A slider for β and its range, whose `track` shows the answer for each β.

    It moves in hundredths. The pointer also snaps to the track's marks, and Page Up and Page Down go to them.
    Tab goes from handle to handle, and a drag with Shift draws a new range. The slider only reports what
    the user chooses; its owner then shows that.
    """

    moved = Signal(object)
    """The user has chosen this exact β."""
    range_moved = Signal(object)
    """The user has chosen this range, as (low, high)."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.track = BetaTrack()
        self.marks: Sequence[BetaRange] = ()
        self._mark_counts: Counter[BetaRange] = Counter()
        self._values: dict[Handle, Number] = {"beta": 1}
        self._handle: Handle = "beta"
        self._anchor: Number | None = None
        """The end of the range that stays while the other is dragged."""
        self.setRange(1, NOTCHES)
        self.setFixedSize(164, _BAND + 2 * _FOOT)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._activate("beta")
        self.show_track(self.track)
        self.valueChanged.connect(lambda notch: self._choose(simplest(Fraction(notch, NOTCHES))))
        theme().changed.connect(self.update)

    def show_value(self, beta: Number, beta_range: BetaRange | None = None) -> None:
        """Place the handles, with no signal."""
        self._values = {"beta": beta}
        if beta_range:
            self._values["low"], self._values["high"] = beta_range
        else:
            self._handle = "beta"
        self._activate(self._handle)

    def show_track(self, track: BetaTrack) -> None:
        """Show what is known about every β."""
        self.track = track
        self.update()
        lines = track.describe()
        self.setToolTip(tooltip("\n".join([MEANING, *lines])))
        self.setAccessibleDescription("; ".join(lines))

    def show_marks(self, marks: Sequence[BetaRange]) -> None:
        """Pile these intervals up beside the track, as a histogram."""
        if marks != self.marks:
            self.marks = marks
            self._mark_counts = Counter(marks)
            self.update()

    def position(self, beta: Number) -> QPointF:
        """The point of the track that stands for a β."""
        return QPointF(_INSET + float(beta) * (self.width() - 2 * _INSET), self.height() / 2)

    def grip(self, handle: Handle) -> QPointF:
        """Where the pointer holds a handle. The ends of the range are held by their feet, clear of β's."""
        shift = {"beta": QPointF(), "low": QPointF(-2, _BAND / 2 + 2), "high": QPointF(2, _BAND / 2 + 2)}
        return self.position(self._values[handle]) + shift[handle]

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            beta = self._beta_at(event.x())
            if beta < 1 and beta in self.track.marks:
                QToolTip.showText(event.globalPos(), tooltip("\n".join(self.track.describe_mark(beta))), self)
                return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme().colours
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            track = TrackPainter(painter, self.position(0), self.width() - 2 * _INSET)
            if "low" in self._values:
                track.bar(self._values["low"], self._values["high"], _BAND, colours.tint)
            track.walks(self.track)
            track.steps(self.track)
            self._paint_marks(painter, QColor(colours.muted))
            painter.setPen(QPen(QColor(colours.accent), 1.6, j=Qt.PenJoinStyle.RoundJoin))
            for handle in reversed(self._values):
                held = handle == self._handle and (self.hasFocus() or self.isSliderDown())
                painter.setBrush(QColor(colours.accent if held else colours.base))
                self._paint_handle(painter, handle)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        self._activate(self._handle_at(event.position()))
        self.setSliderDown(True)
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._anchor = self._beta_at(event.position().x())
        elif self._handle == "beta":
            self.mouseMoveEvent(event)
        elif self._handle == "low":
            self._anchor = self._values["high"]
        else:
            self._anchor = self._values["low"]

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self.isSliderDown():
            return
        beta = self._beta_at(event.position().x())
        if self._anchor is None:
            self.moved.emit(beta)
        elif beta < self._anchor:
            self._handle = "low"
            self.range_moved.emit((beta, self._anchor))
        else:
            self._handle = "high"
            self.range_moved.emit((self._anchor, beta))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._anchor = None
            self.setSliderDown(False)
            self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        now = self._values[self._handle]
        above = [mark for mark in self.track.marks if mark > now]
        below = [mark for mark in self.track.marks if mark < now]
        if event.key() == Qt.Key.Key_PageUp and above:
            self._choose(above[0])
        elif event.key() == Qt.Key.Key_PageDown and below:
            self._choose(below[-1])
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        handles = list(self._values)
        if event.reason() == Qt.FocusReason.TabFocusReason:
            self._activate(handles[0])
        elif event.reason() == Qt.FocusReason.BacktabFocusReason:
            self._activate(handles[-1])
        super().focusInEvent(event)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        handles = list(self._values)
        place = handles.index(self._handle) + (1 if forwards else -1)
        if not 0 <= place < len(handles):
            return super().focusNextPrevChild(forwards)
        self._activate(handles[place])
        return True

    def _activate(self, handle: Handle) -> None:
        """Make this the handle that the keyboard moves and a screen reader reads."""
        self._handle = handle
        self.setAccessibleName(_NAMES[handle])
        self.blockSignals(True)
        self.setValue(round(self._values[handle] * NOTCHES))
        self.blockSignals(False)
        self.update()

    def _choose(self, beta: Number) -> None:
        """Report a new value for the active handle. One end of the range pushes the other before it."""
        if self._handle == "beta":
            self.moved.emit(beta)
        elif self._handle == "low":
            self.range_moved.emit((beta, max(beta, self._values["high"])))
        else:
            self.range_moved.emit((min(beta, self._values["low"]), beta))

    def _handle_at(self, point: QPointF) -> Handle:
        """The nearest handle, but a press on the track away from the ends of the range is always for β."""
        nearest = min(self._values, key=lambda handle: (self.grip(handle) - point).manhattanLength())
        under_track = point.y() > (self.height() + _BAND) / 2 - 2
        close = abs(self.grip(nearest).x() - point.x()) <= _FOOT - 2
        if under_track or close:
            return nearest
        return "beta"

    def _beta_at(self, x: float) -> Number:
        """The β at a pixel, snapped to a mark or a hundredth."""
        length = self.width() - 2 * _INSET
        return snapped_beta(Fraction((x - _INSET) / length), self.track.marks, _SNAP / length)

    def _paint_handle(self, painter: QPainter, handle: Handle) -> None:
        centre = self.position(self._values[handle])
        if handle == "beta":
            body = QRectF(0, 0, 7, 17)
            body.moveCenter(centre)
            painter.drawRoundedRect(body, 3, 3)
            return
        top = centre + QPointF(0, _BAND / 2 - 2)
        outwards = _FOOT - 1 if handle == "high" else 1 - _FOOT
        painter.drawLine(centre - QPointF(0, _BAND / 2 - 1), top)
        painter.drawPolygon([top, top + QPointF(0, _FOOT + 1), top + QPointF(outwards, _FOOT + 1)])

    def _paint_marks(self, painter: QPainter, colour: QColor) -> None:
        """A histogram: each column of pixels is as tall as the number of marks that touch it."""
        counts = [0] * (self.width() + 1)
        for (low, high), times in self._mark_counts.items():
            left = round(self.position(low).x())
            right = round(self.position(high).x())
            columns = range(left, right) if right - left >= LEAST_WIDTH else (left - 1, left)
            for x in columns:
                counts[x] += times
        most = max(counts)
        for x, count in enumerate(counts):
            if count:
                height = 2 + (_TALLEST_MARK - 2) * (count - 1) / max(1, most - 1)
                if self.track.steps is None:
                    top = (self.height() - _BAND) / 2 - height
                else:  # The steps have the room above.
                    top = (self.height() + _BAND) / 2
                painter.fillRect(QRectF(x, top, 1, height), colour)
