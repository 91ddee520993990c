"""The hours of each period: one person's as bars, and everyone's as the range over each bar."""

from collections.abc import Sequence
from math import floor, log10

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from solver.model.numbers import Number
from solver.schedules import words
from tpath_gui.picture import glyphs
from tpath_gui.picture.schedule import marks
from tpath_gui.picture.schedule.columns import PeriodAxis
from tpath_gui.picture.schedule.scene import ScheduleFrame
from tpath_gui.picture.style import Style


class HoursChart:
    """The bar chart of a frame. `tallest` hours fill the box, and the scale is written to the left of it.

    In each period, the work stands on top of the other commitments.
    """

    def __init__(self, frame: ScheduleFrame, style: Style, box: QRectF, tallest: float, size: int) -> None:
        self._frame = frame
        self._style = style
        self._box = box
        self._size = size
        self._columns = PeriodAxis.across(box, frame.schedule)
        self._busy = [period.busy for period in frame.schedule.periods]
        self._tallest = tallest or 1.0
        self._bar_width = min(0.62 * self._columns.width, 4.0 * size)

    def paint(self, painter: QPainter) -> None:
        at_rest = self._frame.at_rest
        heights = self._frame.heights()
        self._paint_scale(painter)
        if at_rest:
            self._paint_before(painter)
        self._paint_commitments(painter)
        for period, hours in enumerate(heights.worked, 1):
            painter.fillRect(self._work_bar(period, hours), glyphs.brush(self._style.walk))
        self._paint_plan(painter, heights.meant)
        if at_rest:
            self._paint_spread(painter)
        self._paint_figures(painter)
        self._paint_outcome(painter)
        self._paint_deadlines(painter)

    def _y(self, hours: Number | float) -> float:
        full_height = self._box.height() - 1.7 * self._size  # The peak's label needs the rest.
        return self._box.bottom() - float(hours) / self._tallest * full_height

    def _bar(self, period: int, low: Number | float, high: Number | float, width: float) -> QRectF:
        """A rectangle in the middle of a period's column, from `low` hours to `high`."""
        top = self._y(high)
        return QRectF(self._columns.middle(period) - width / 2, top, width, self._y(low) - top)

    def _work_bar(self, period: int, hours: Number | float) -> QRectF:
        busy = self._busy[period - 1]
        return self._bar(period, busy, busy + hours, self._bar_width)

    def _paint_scale(self, painter: QPainter) -> None:
        style = self._style
        step = _scale_step(self._tallest)
        for line in range(floor(self._tallest / step) + 1):
            hours = step * line
            y = self._y(hours)
            painter.setPen(glyphs.pen(style.grid, 0.5) if hours else glyphs.pen(style.arc))
            painter.drawLine(QLineF(self._box.left(), y, self._columns.edge(self._columns.count), y))
            place = complex(self._box.left() - 5, y)
            glyphs.write(painter, f"{hours:,g}", place, self._size - 1, style.muted, align=1)

    def _paint_before(self, painter: QPainter) -> None:
        """The hours before the change, as wider bars behind."""
        if self._frame.before is None:
            return
        width = min(self._bar_width + 14, 0.9 * self._columns.width)
        for period, hours in enumerate(self._frame.before.person.work, 1):
            marks.paint_before(
                painter, self._style, self._bar(period, 0, hours + self._busy[period - 1], width)
            )

    def _paint_commitments(self, painter: QPainter) -> None:
        """Other commitments as bars, and the word for a break where it fits."""
        word_fits = self._columns.width > 3.4 * self._size
        for number, period in enumerate(self._frame.schedule.periods, 1):
            if period.busy:
                marks.paint_busy(painter, self._style, self._bar(number, 0, period.busy, self._bar_width))
            elif period.closed and word_fits:
                foot = complex(self._columns.middle(number), self._y(0) - 0.8 * self._size)
                glyphs.write(painter, "break", foot, self._size, self._style.muted)

    def _paint_plan(self, painter: QPainter, plan: Sequence[float]) -> None:
        """At rest a line of steps. In playback an outline for each period, so that the pile grows."""
        painter.setPen(glyphs.pen(self._style.arc, 1.2, marks.PLAN_DASHES))
        painter.setBrush(glyphs.NO_BRUSH)
        if not self._frame.at_rest:
            painter.drawRects(
                [self._work_bar(period, hours) for period, hours in enumerate(plan, 1) if hours > 0]
            )
            return
        corners = []
        for period, hours in enumerate(plan, 1):
            y = self._y(self._busy[period - 1] + hours)
            corners += [QPointF(self._columns.edge(period - 1), y), QPointF(self._columns.edge(period), y)]
        if corners:
            painter.drawPolyline(corners)

    def _paint_spread(self, painter: QPainter) -> None:
        spread = self._frame.scene.spread
        width = min(8, self._bar_width / 2)
        for period, (least, most) in enumerate(zip(spread.least, spread.most, strict=False), 1):
            if least < most:
                busy = self._busy[period - 1]
                marks.paint_range(painter, self._style, self._bar(period, busy + least, busy + most, width))

    def _paint_figures(self, painter: QPainter) -> None:
        """The person's hours at the foot of each bar that has stopped growing, where they fit."""
        size = self._size
        work = self._frame.scene.person.work
        if self._frame.time is not None:
            work = work[: floor(self._frame.time)]
        for period, hours in enumerate(work, 1):
            bar = self._work_bar(period, hours)
            text = words.figure(hours)
            if bar.height() < size + 1 or glyphs.advance(text, size) + 3 > self._bar_width:
                continue
            y = bar.bottom() - min(0.8 * size, bar.height() / 2)
            # This hides the line of the range, which may run through the figure.
            backing = QRectF(bar.left() + 1, y - size / 2, bar.width() - 2, size)
            painter.fillRect(backing, glyphs.brush(self._style.walk))
            glyphs.write(painter, text, complex(bar.center().x(), y), size, self._style.on_accent)

    def _paint_outcome(self, painter: QPainter) -> None:
        """A label over the period in which the person gives up, or else over the peak."""
        frame = self._frame
        person = frame.scene.person
        worst = frame.scene.spread.worst
        if person.gives_up and person.ideal and frame.now in (None, person.gives_up):
            self._paint_label(painter, "gives up", person.gives_up, self._tallest, self._style.fault)
        elif frame.at_rest and worst.peak and worst.peak_period:
            peak = words.effort(frame.schedule, worst.peak)
            self._paint_label(painter, peak, worst.peak_period, worst.peak, self._style.text)

    def _paint_label(
        self, painter: QPainter, text: str, period: int, above: Number | float, colour: str
    ) -> None:
        half_width = glyphs.advance(text, self._size, True) / 2
        x = max(
            self._box.left() + half_width, min(self._columns.middle(period), self._box.right() - half_width)
        )
        y = self._y(above) - 0.85 * self._size
        glyphs.write(painter, text, complex(x, y), self._size, colour, bold=True)

    def _paint_deadlines(self, painter: QPainter) -> None:
        earlier = set(self._frame.earlier_schedule.due_dates)
        for due in self._frame.schedule.due_dates:
            if due.period <= self._columns.count:
                foot = complex(self._columns.edge(due.period), self._y(0))
                standing: marks.Standing = "set" if due in earlier else "new"
                marks.paint_deadline(painter, self._style, foot, standing, 0.5 * self._size)


def _scale_step(tallest: float) -> float:
    """The smallest round step between the lines of the scale that needs at most four above zero."""
    power = 10.0 ** floor(log10(tallest / 4))
    return next(power * factor for factor in (1, 2, 5, 10, 20) if tallest < 4.5 * power * factor)
