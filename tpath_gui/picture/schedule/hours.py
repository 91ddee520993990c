"""The hours of each period: one person's as bars, and everyone's as the range over each bar."""

from collections.abc import Sequence
from math import floor, log10

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from solver.model.numbers import Number
from solver.schedules import words
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.picture.schedule import marks
from tpath_gui.picture.schedule.columns import PeriodAxis
from tpath_gui.picture.schedule.fills import group_fills, paint_fill
from tpath_gui.picture.schedule.rows import has_groups
from tpath_gui.picture.schedule.scene import ScheduleFrame
from tpath_gui.picture.style import Style


class HoursChart:
    """The bar chart of a frame. `tallest` hours fill the box, and the scale is written to the left of it.

    In each period, the work stands on top of the other commitments, stacked by group. In free order, a strip
    at the foot of the box counts the things that are due. `limit` starts as the schedule's.
    """

    def __init__(self, frame: ScheduleFrame, style: Style, box: QRectF, tallest: float, size: int) -> None:
        self.limit = frame.schedule.limit
        self._frame = frame
        self._style = style
        self._size = size
        self._is_free = frame.schedule.order == "free"
        self._is_stacked = self._is_free or has_groups(frame.schedule)
        self._box = box.adjusted(0, 0, 0, -1.6 * size) if self._is_free else box
        self._full_height = self._box.height() - 1.7 * size  # The peak's label needs the rest.
        self._columns = PeriodAxis.across(box, frame.schedule)
        self._busy = [period.busy for period in frame.schedule.periods]
        self._tallest = tallest or 1.0
        self._bar_width = min(0.62 * self._columns.width, 4.0 * size)

    def paint(self, painter: QPainter) -> None:
        at_rest = self._frame.at_rest
        heights = self._frame.heights()
        self._paint_excess(painter)
        self._paint_scale(painter)
        if at_rest:
            self._paint_before(painter)
        self._paint_commitments(painter)
        self._paint_work(painter, heights.worked)
        if not (at_rest and self._is_free):
            self._paint_plan(painter, heights.meant)
        if at_rest:
            self._paint_spread(painter)
        self._paint_limit(painter)
        if self._is_stacked:
            self._paint_totals(painter)
        else:
            self._paint_figures(painter)
        self._paint_outcome(painter)
        if self._is_free:
            self._paint_things_due(painter)
        else:
            self._paint_deadlines(painter)

    def y(self, hours: Number | float) -> float:
        """Where so many hours are on the scale."""
        return self._box.bottom() - float(hours) / self._tallest * self._full_height

    def hours_at(self, y: float) -> float:
        """The hours at a height, kept within the box."""
        inside = max(self._box.top(), min(y, self._box.bottom()))
        return (self._box.bottom() - inside) / self._full_height * self._tallest

    def _bar(self, period: int, low: Number | float, high: Number | float, width: float) -> QRectF:
        """A rectangle in the middle of a period's column, from `low` hours to `high`."""
        top = self.y(high)
        return QRectF(self._columns.middle(period) - width / 2, top, width, self.y(low) - top)

    def _work_bar(self, period: int, hours: Number | float) -> QRectF:
        busy = self._busy[period - 1]
        return self._bar(period, busy, busy + hours, self._bar_width)

    def _paint_scale(self, painter: QPainter) -> None:
        style = self._style
        step = _scale_step(self._tallest)
        for line in range(floor(self._tallest / step) + 1):
            hours = step * line
            y = self.y(hours)
            painter.setPen(glyphs.pen(style.grid, 0.5) if hours else glyphs.pen(style.arc))
            painter.drawLine(QLineF(self._box.left(), y, self._columns.edge(self._columns.count), y))
            if self.limit is None or abs(y - self.y(self.limit)) > 1.1 * self._size:
                place = complex(self._box.left() - 5, y)
                glyphs.write(painter, f"{hours:,g}", place, self._size - 1, style.muted, align=1)

    def _paint_excess(self, painter: QPainter) -> None:
        """A shade over the line, in each period in which someone works more than the limit."""
        for period in self._frame.scene.periods_above(self.limit):
            if period > len(self._finished_work()) and not self._frame.at_rest:
                break
            column = self._bar(period, self.limit or 0, self.hours_at(self._box.top()), self._columns.width)
            painter.fillRect(column, glyphs.brush(self._style.fault_band))

    def _paint_limit(self, painter: QPainter) -> None:
        """The limit's line, with its hours on a tag in the scale."""
        if self.limit is None:
            return
        style = self._style
        left = complex(self._box.left(), self.y(self.limit))
        marks.paint_limit(painter, style, left - 3, left + self._columns.count * self._columns.width)
        text = words.figure(self.limit)
        half_width = glyphs.advance(text, self._size - 1, True) / 2 + 4
        tag = Box.around(left - half_width - 2, half_width, 0.65 * self._size)
        glyphs.card(painter, tag, 3, glyphs.NO_PEN, glyphs.brush(style.fault))
        glyphs.write(painter, text, tag.centre, self._size - 1, style.background, bold=True)

    def _paint_work(self, painter: QPainter, worked: Sequence[float]) -> None:
        """The person's hours, with the first group at the foot. A bar that is growing keeps its shares."""
        style = self._style
        fills = group_fills(self._frame.schedule, style)
        levels = [float(busy) for busy in self._busy]
        for group, hours_by_period in self._frame.done_by_group.items():
            for period, hours in hours_by_period.items():
                share = float(hours / self._frame.scene.person.work[period - 1])
                low = levels[period - 1]
                levels[period - 1] += share * worked[period - 1]
                block = self._bar(period, low, levels[period - 1], self._bar_width)
                paint_fill(painter, style, block, fills[group])
                if low and self._is_stacked and block.height() > 2:
                    painter.setPen(glyphs.pen(style.background, 0.7))
                    painter.drawLine(block.bottomLeft(), block.bottomRight())

    def _paint_before(self, painter: QPainter) -> None:
        """The hours before the change, as wider bars behind. Over a stack, only what has gone is outlined."""
        if self._frame.before is None:
            return
        width = min(self._bar_width + 14, 0.9 * self._columns.width)
        work_now = dict(enumerate(self._frame.scene.person.work, 1))
        for period, hours in enumerate(self._frame.before.person.work, 1):
            busy = self._busy[period - 1]
            now = work_now.get(period, 0)
            if not self._is_stacked:
                marks.paint_before(painter, self._style, self._bar(period, 0, busy + hours, width))
            elif hours > now:
                gone = self._bar(period, busy + now, busy + hours, self._bar_width - 1)
                marks.paint_before_outline(painter, self._style, gone)

    def _paint_commitments(self, painter: QPainter) -> None:
        """Other commitments as bars, and the word for a break where it fits."""
        word_fits = self._columns.width > 3.4 * self._size
        for number, period in enumerate(self._frame.schedule.periods, 1):
            if period.busy:
                marks.paint_busy(painter, self._style, self._bar(number, 0, period.busy, self._bar_width))
            elif period.closed and word_fits:
                foot = complex(self._columns.middle(number), self.y(0) - 0.8 * self._size)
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
            y = self.y(self._busy[period - 1] + hours)
            corners += [QPointF(self._columns.edge(period - 1), y), QPointF(self._columns.edge(period), y)]
        if corners:
            painter.drawPolyline(corners)

    def _paint_spread(self, painter: QPainter) -> None:
        spread = self._frame.scene.spread
        width = min(8, self._bar_width / 2)
        aside = 0.0
        if self._is_stacked:
            # Beside the bar, it keeps clear of the hatching and of the total.
            width = min(4, self._columns.width / 8)
            aside = (self._bar_width + width) / 2
        for period, (least, most) in enumerate(zip(spread.least, spread.most, strict=False), 1):
            if least < most:
                busy = self._busy[period - 1]
                extent = self._bar(period, busy + least, busy + most, width)
                marks.paint_range(painter, self._style, extent.translated(aside, 0))

    def _finished_work(self) -> Sequence[Number]:
        """The person's hours in each period whose bar has stopped growing."""
        work = self._frame.scene.person.work
        return work if self._frame.time is None else work[: floor(self._frame.time)]

    def _paint_totals(self, painter: QPainter) -> None:
        """The load over each bar, where it fits. It is bold for the peak, and above the limit."""
        style = self._style
        loads = [hours + busy for hours, busy in zip(self._finished_work(), self._busy, strict=False)]
        texts = [words.figure(load) for load in loads]
        all_fit = all(glyphs.advance(text, self._size, True) + 2 <= self._columns.width for text in texts)
        for period, (load, text) in enumerate(zip(loads, texts, strict=True), 1):
            is_peak = period == self._frame.scene.person.peak_period
            if not load or not (all_fit or is_peak):
                continue
            is_above = self.limit is not None and load > self.limit
            centre = complex(
                self._columns.middle(period), self._top_for_total(period, load) - 0.7 * self._size
            )
            # This hides any line that would strike the figure out.
            backing = Box.around(centre, glyphs.advance(text, self._size, True) / 2, 0.48 * self._size)
            painter.fillRect(
                glyphs.qrect(backing), glyphs.brush(style.fault_band if is_above else style.background)
            )
            colour = style.fault if is_above else style.text
            glyphs.write(painter, text, centre, self._size, colour, bold=is_peak or is_above)

    def _top_for_total(self, period: int, load: Number) -> float:
        """The top of a bar, or that of its outline from before if a figure would not fit inside."""
        top = self.y(load)
        before = self._frame.before
        if before is None or not self._frame.at_rest or period > len(before.person.work):
            return top
        top_before = self.y(before.person.work[period - 1] + self._busy[period - 1])
        return top_before if 0 < top - top_before < 1.4 * self._size else top

    def _paint_things_due(self, painter: QPainter) -> None:
        """Under each period, how many tasks and milestones are due in it."""
        style = self._style
        size = self._size
        y = self._box.bottom() + 1.05 * size
        glyphs.write(painter, "due", complex(self._box.left() - 5, y), size - 1, style.muted, align=1)
        for period, count in words.things_due(self._frame.schedule).items():
            if period > self._columns.count:
                continue
            centre = complex(self._columns.middle(period), y)
            if self._columns.width > 2.4 * size:
                marks.paint_deadline(painter, style, centre - 0.45 * size, "set", 0.4 * size)
                glyphs.write(
                    painter, str(count), centre + 0.1 * size, size, style.text, bold=count > 1, align=-1
                )
            elif self._columns.width > 0.5 * size:
                glyphs.write(painter, str(count), centre, size - 1, style.text, self._columns.width - 1)

    def _paint_figures(self, painter: QPainter) -> None:
        """The person's hours at the foot of each bar that has stopped growing, where they fit."""
        size = self._size
        for period, hours in enumerate(self._finished_work(), 1):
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
        elif frame.at_rest and not self._is_stacked and worst.peak and worst.peak_period:
            peak = words.effort(frame.schedule, worst.peak)
            self._paint_label(painter, peak, worst.peak_period, worst.peak, self._style.text)

    def _paint_label(
        self, painter: QPainter, text: str, period: int, above: Number | float, colour: str
    ) -> None:
        half_width = glyphs.advance(text, self._size, True) / 2
        x = max(
            self._box.left() + half_width, min(self._columns.middle(period), self._box.right() - half_width)
        )
        y = self.y(above) - 0.85 * self._size
        glyphs.write(painter, text, complex(x, y), self._size, colour, bold=True)

    def _paint_deadlines(self, painter: QPainter) -> None:
        earlier = set(self._frame.earlier_schedule.due_dates)
        for due in self._frame.schedule.due_dates:
            if due.period <= self._columns.count:
                foot = complex(self._columns.edge(due.period), self.y(0))
                standing: marks.Standing = "set" if due in earlier else "new"
                marks.paint_deadline(painter, self._style, foot, standing, 0.5 * self._size)


def _scale_step(tallest: float) -> float:
    """The smallest round step between the lines of the scale that needs at most four above zero."""
    power = 10.0 ** floor(log10(tallest / 4))
    return next(power * factor for factor in (1, 2, 5, 10, 20) if tallest < 4.5 * power * factor)
