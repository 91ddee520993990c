"""The picture of the β slider's track, without the handles."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from solver.analysis.intervals import Interval
from solver.model.numbers import Number
from tpath_gui.controls.beta_track import BetaTrack, shown_outcome
from tpath_gui.controls.outcomes import outcome_colours
from tpath_gui.picture import glyphs
from tpath_gui.theme import theme

# Lengths in pixels.
LEAST_WIDTH = 2
_LEAST_GAP_OF_MARKS = 3
_MARK_REACH = 7
_STEP_FONT = 11
_STEP_HEIGHT = 11
# The outcomes differ in thickness as well as in colour.
_THICKNESS = {"complete": 10, "missed-critical": 6, "abandoned": 2}


class TrackPainter:
    """A painter for a track that runs from the point `origin` for β = 0, over `length` pixels to β = 1."""

    def __init__(self, painter: QPainter, origin: QPointF, length: float) -> None:
        self._painter = painter
        self._origin = origin
        self._length = length
        self._colours = theme().colours

    def bar(self, low: Number, high: Number, thickness: int, colour: str) -> None:
        """Fill the track from one β to another, wide enough to be seen."""
        bar = QRectF(0, 0, max(LEAST_WIDTH, self._x(high) - self._x(low)), thickness)
        bar.moveCenter(QPointF((self._x(low) + self._x(high)) / 2, self._origin.y()))
        self._painter.fillRect(bar, QColor(colour))

    def walks(self, track: BetaTrack) -> None:
        """Paint the outcomes, and a tick across them wherever the walk changes."""
        colours = self._colours
        shades = outcome_colours(colours) | {"abandoned": colours.disabled}
        if track.nothing_required:
            shades["complete"] = colours.disabled
        if not track.walks:
            self.bar(0, 1, _THICKNESS["abandoned"], colours.disabled)
        for walk in sorted(track.walks, key=lambda walk: _THICKNESS[shown_outcome(walk)]):
            outcome = shown_outcome(walk)
            self.bar(walk.low, walk.high, _THICKNESS[outcome], shades[outcome])
        changes = [walk.high for walk in track.walks[:-1]]
        self._ticks(changes, self._origin.y() - _MARK_REACH, 2 * _MARK_REACH)

    def steps(self, track: BetaTrack) -> None:
        """Paint the cost of each step above the track, between ticks. "×" is no plan, and "?" not known."""
        colours = self._colours
        steps = track.steps or ()
        for step in steps:
            if step.cost is None:
                self._label(step, "×", colours.muted)
            else:
                self._label(step, str(step.cost), colours.text)
        for interval in track.unknown:
            if self._label(interval, "?", colours.muted):
                self._dots(interval)
        ends = {end for step in steps for end in (step.low, step.high) if 0 < end < 1}
        self._ticks(sorted(ends), 1, _STEP_HEIGHT - 1)

    def _x(self, beta: Number) -> float:
        return self._origin.x() + float(beta) * self._length

    def _ticks(self, betas: list[Number], top: float, height: float) -> None:
        """Paint a tick at each of these rising β, but none so close to the last that they would merge."""
        last = -_LEAST_GAP_OF_MARKS
        for beta in betas:
            x = int(self._x(beta))
            if x - last >= _LEAST_GAP_OF_MARKS:
                self._painter.fillRect(QRectF(x, top, 1, height), QColor(self._colours.muted))
                last = x

    def _label(self, interval: Interval, text: str, colour: str) -> bool:
        """Write a text over the middle of an interval if it fits there, and return whether it does."""
        left = self._x(interval.low)
        right = self._x(interval.high)
        fits = glyphs.advance(text, _STEP_FONT) + 2 <= right - left
        if fits:
            middle = complex((left + right + 1) / 2, _STEP_HEIGHT / 2)
            glyphs.write(self._painter, text, middle, _STEP_FONT, colour)
        return fits

    def _dots(self, interval: Interval) -> None:
        """Paint a dotted line along an interval, on both sides of its label."""
        left = self._x(interval.low) + 2
        right = self._x(interval.high) - 1
        middle = (left + right) / 2
        y = _STEP_HEIGHT / 2
        self._painter.setPen(QPen(QColor(self._colours.disabled), 1, Qt.PenStyle.DotLine))
        for start, end in ((left, middle - 6), (middle + 6, right)):
            if start < end:
                self._painter.drawLine(QPointF(start, y), QPointF(end, y))
