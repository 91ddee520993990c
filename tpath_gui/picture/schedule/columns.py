"""The periods as columns: where each is, its heading, and the shades and rules behind the other parts."""

from dataclasses import dataclass
from math import ceil, floor
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from solver.schedules import Schedule, words
from tpath_gui.picture import glyphs
from tpath_gui.picture.schedule import marks
from tpath_gui.picture.schedule.scene import ScheduleFrame
from tpath_gui.picture.style import Style

_RIGHT_MARGIN = 9
"""Beside the last period, for a deadline at its end."""
_LEAST_GAP_BETWEEN_RULES = 7
_MOST_DAYS_WITHOUT_YEAR = 60
"""The headings of longer periods have the month and year, and those of others the day and month."""


@dataclass(frozen=True)
class PeriodAxis:
    """The places of `count` columns, each `width` wide. Periods count from 1, so `edge(0)` is `left`."""

    left: float
    width: float
    count: int

    @classmethod
    def across(cls, box: QRectF, schedule: Schedule) -> "PeriodAxis":
        """The axis on which a schedule's periods fill a box."""
        count = len(schedule.periods)
        return cls(box.left(), max(1.0, box.width() - _RIGHT_MARGIN) / count, count)

    def edge(self, period: float) -> float:
        """Where a period ends."""
        return self.left + period * self.width

    def middle(self, period: int) -> float:
        return self.edge(period - 0.5)

    def at(self, x: float) -> int:
        """The period whose column holds x, or else the nearest."""
        return max(1, min(self.count, floor((x - self.left) / self.width) + 1))

    def nearest_end(self, x: float) -> int:
        """The period whose end is nearest to x."""
        return self.at(x - self.width / 2)


class _HeadingLine(NamedTuple):
    """One line of the headings, with a text for each period."""

    texts: list[str]
    size: int
    colour: str


def elided(text: str, size: int, room: float, bold: bool = False) -> str:
    """The text on one line, cut short with … if it is wider than the room."""
    metrics = QFontMetricsF(glyphs.font(size, bold))
    return metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, room)


def paint_columns(painter: QPainter, frame: ScheduleFrame, style: Style, box: QRectF) -> None:
    """Paint the rules between periods, and mark breaks, reading weeks and where playback has got to."""
    columns = PeriodAxis.across(box, frame.schedule)
    for number, period in enumerate(frame.schedule.periods, 1):
        column = QRectF(columns.edge(number - 1), box.top(), columns.width, box.height())
        if number == frame.now:
            painter.fillRect(column, glyphs.brush(style.highlight_band, 0.4))
        elif period.closed:
            marks.paint_break(painter, style, column)
        elif period.no_deadlines:
            marks.paint_no_deadlines(painter, style, column)
    periods_per_rule = ceil(_LEAST_GAP_BETWEEN_RULES / columns.width)
    edges = map(columns.edge, range(0, columns.count + 1, periods_per_rule))
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setOpacity(0.5)
    painter.setPen(glyphs.pen(style.grid))
    painter.drawLines([QLineF(x, box.top(), x, box.bottom()) for x in edges])
    painter.restore()


def paint_headings(painter: QPainter, frame: ScheduleFrame, style: Style, box: QRectF, size: int) -> None:
    """Paint the periods' names if all fit, or else as many numbers as do; under them, the first days."""
    schedule = frame.schedule
    columns = PeriodAxis.across(box, schedule)
    lines = [_HeadingLine(_names_or_numbers(schedule, size, columns.width - 7), size, style.text)]
    if schedule.start:
        lines.append(_HeadingLine(_first_days(schedule), size - 2, style.muted))
    for place, line in enumerate(lines):
        lines_below_middle = place - (len(lines) - 1) / 2
        y = box.center().y() + lines_below_middle * (size + 3)
        for period in _periods_with_room(line, columns):
            text = line.texts[period - 1]
            half_width = glyphs.advance(text, line.size) / 2
            x = max(box.left() + half_width, columns.middle(period))
            if x + half_width <= box.right():
                colour = style.disabled if schedule.periods[period - 1].closed else line.colour
                glyphs.write(painter, text, complex(x, y), line.size, colour)


def _names_or_numbers(schedule: Schedule, size: int, room: float) -> list[str]:
    periods = range(1, len(schedule.periods) + 1)
    names = [words.sentence(words.period(schedule, period)) for period in periods]
    names = [" ".join(name.split()) for name in names]
    if all(glyphs.advance(name, size) <= room for name in names):
        return names
    return [str(period) for period in periods]


def _first_days(schedule: Schedule) -> list[str]:
    """Each period's first day in short, as "2 Mar" or "Mar 2026"."""
    texts = []
    for period in range(1, len(schedule.periods) + 1):
        days = schedule.days(period)
        assert days is not None
        day, month, year = words.day(days[0]).split(" ")
        if schedule.period_days > _MOST_DAYS_WITHOUT_YEAR:
            texts.append(f"{month} {year}")
        else:
            texts.append(f"{day} {month}")
    return texts


def _periods_with_room(line: _HeadingLine, columns: PeriodAxis) -> range:
    """Every period, or every second or third and so on, so that the texts do not touch."""
    widest = max(glyphs.advance(text, line.size) for text in line.texts)
    if widest + 4 <= columns.width:
        return range(1, columns.count + 1)
    return range(1, columns.count + 1, ceil((widest + line.size) / columns.width))
