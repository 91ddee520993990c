"""The hours of each period: one person's as bars, and everyone's as the range over each bar."""

from math import floor, log10

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from solver.model.numbers import Number
from solver.schedules import words
from tpath_gui.picture import glyphs
from tpath_gui.picture.schedule.columns import PeriodAxis
from tpath_gui.picture.schedule.lanes import paint_deadline
from tpath_gui.picture.schedule.scene import ScheduleFrame
from tpath_gui.picture.style import Style


class HoursChart:
    """`tallest` hours fill the box. The scale is written to the left of it."""

    def __init__(self, frame: ScheduleFrame, style: Style, box: QRectF, tallest: float, size: int) -> None:
        self._frame, self._style, self._box, self._size = frame, style, box, size
        self._columns = PeriodAxis.across(box, frame.schedule)
        self._busy = [period.busy for period in frame.schedule.periods]
        self._tallest = tallest or 1.0
        self._bar = min(0.62 * self._columns.width, 4.0 * size)

    def paint(self, painter: QPainter) -> None:
        frame, style = self._frame, self._style
        work, plan = frame.heights()
        self._paint_scale(painter)
        if frame.before and frame.time is None:
            wider = min(self._bar + 14, 0.9 * self._columns.width)
            for period, old in enumerate(frame.before.person.work, 1):
                paint_earlier(painter, style, self._rect(period, 0, old + self._busy[period - 1], wider))
        for period, busy in enumerate(self._busy, 1):
            if busy:
                paint_busy(painter, style, self._rect(period, 0, busy, self._bar))
            elif frame.schedule.periods[period - 1].closed and self._columns.width > 3.4 * self._size:
                foot = complex(self._columns.middle(period), self._y(0) - 0.8 * self._size)
                glyphs.write(painter, "break", foot, self._size, style.muted)
        for period, hours in enumerate(work, 1):
            busy = self._busy[period - 1]
            painter.fillRect(self._rect(period, busy, busy + hours, self._bar), glyphs.brush(style.walk))
        self._paint_plan(painter, [*plan])
        if frame.time is None:
            self._paint_spread(painter)
        self._paint_figures(painter)
        earlier = set((frame.before or frame.scene).schedule.due_dates)
        for due in frame.schedule.due_dates:
            if due.period <= self._columns.count:
                foot = complex(self._columns.edge(due.period), self._y(0))
                paint_deadline(painter, style, foot, "set" if due in earlier else "new", 0.5 * self._size)

    def _y(self, hours: Number | float) -> float:
        return self._box.bottom() - float(hours) / self._tallest * (self._box.height() - 1.7 * self._size)

    def _rect(self, period: int, low: Number | float, high: Number | float, width: float) -> QRectF:
        return QRectF(
            self._columns.middle(period) - width / 2, self._y(high), width, self._y(low) - self._y(high)
        )

    def _paint_scale(self, painter: QPainter) -> None:
        power = 10.0 ** floor(log10(self._tallest / 4))
        step = next(power * times for times in (1, 2, 5, 10, 20) if self._tallest < 4.5 * power * times)
        for hours in (step * count for count in range(floor(self._tallest / step) + 1)):
            y = self._y(hours)
            painter.setPen(glyphs.pen(self._style.grid, 0.5) if hours else glyphs.pen(self._style.arc))
            painter.drawLine(QLineF(self._box.left(), y, self._columns.edge(self._columns.count), y))
            place = complex(self._box.left() - 5, y)
            glyphs.write(painter, f"{hours:,g}", place, self._size - 1, self._style.muted, align=1)

    def _paint_plan(self, painter: QPainter, plan: list[float]) -> None:
        """At rest a line of steps. In playback an outline for each period, so that the pile grows."""
        painter.setPen(glyphs.pen(self._style.arc, 1.2, (3.0, 2.0)))
        painter.setBrush(glyphs.NO_BRUSH)
        levels = [(p, self._busy[p - 1], self._busy[p - 1] + hours) for p, hours in enumerate(plan, 1)]
        if self._frame.time is not None:
            painter.drawRects([self._rect(*level, self._bar) for level in levels if level[2] > level[1]])
        elif levels:
            corners = [(self._columns.edge(p + end), self._y(top)) for p, _, top in levels for end in (-1, 0)]
            painter.drawPolyline([QPointF(*corner) for corner in corners])

    def _paint_spread(self, painter: QPainter) -> None:
        spread = self._frame.scene.spread
        for period, (least, most, busy) in enumerate(
            zip(spread.least, spread.most, self._busy, strict=False), 1
        ):
            if least < most:
                paint_range(
                    painter, self._style, self._rect(period, busy + least, busy + most, min(8, self._bar / 2))
                )

    def _paint_figures(self, painter: QPainter) -> None:
        """The person's hours at the foot of each bar, and the peak over the period that has it."""
        frame, style, size = self._frame, self._style, self._size
        person, worst = frame.scene.person, frame.scene.spread.worst
        for period, hours in enumerate(person.work[: None if frame.time is None else floor(frame.time)], 1):
            busy = self._busy[period - 1]
            bar, text = self._rect(period, busy, busy + hours, self._bar), words.figure(hours)
            if bar.height() >= size + 1 and glyphs.advance(text, size) + 3 <= self._bar:
                foot = complex(bar.center().x(), bar.bottom() - min(0.8 * size, bar.height() / 2))
                # It hides the line of the range, which may run through it.
                painter.fillRect(
                    QRectF(bar.left() + 1, foot.imag - size / 2, bar.width() - 2, size),
                    glyphs.brush(style.walk),
                )
                glyphs.write(painter, text, foot, size, style.on_accent)
        if (stop := person.gives_up) and person.ideal and frame.now in (None, stop):
            self._flag(painter, "gives up", stop, self._tallest, style.fault)
        elif frame.time is None and worst.peak and worst.peak_period:
            self._flag(
                painter, words.effort(frame.schedule, worst.peak), worst.peak_period, worst.peak, style.text
            )

    def _flag(self, painter: QPainter, text: str, period: int, hours: Number | float, colour: str) -> None:
        half = glyphs.advance(text, self._size, True) / 2
        x = max(self._box.left() + half, min(self._columns.middle(period), self._box.right() - half))
        glyphs.write(
            painter, text, complex(x, self._y(hours) - 0.85 * self._size), self._size, colour, bold=True
        )


def paint_earlier(painter: QPainter, style: Style, box: QRectF) -> None:
    painter.fillRect(box, glyphs.brush(style.deletion, 0.22))


def paint_busy(painter: QPainter, style: Style, box: QRectF) -> None:
    painter.fillRect(box, glyphs.brush(style.disabled))


def paint_range(painter: QPainter, style: Style, box: QRectF) -> None:
    x = box.center().x()
    lines = [QLineF(box.topLeft(), box.topRight()), QLineF(box.bottomLeft(), box.bottomRight())]
    painter.setPen(glyphs.pen(style.text, min(1.2, box.width() / 5)))
    painter.drawLines([*lines, QLineF(x, box.top(), x, box.bottom())])
