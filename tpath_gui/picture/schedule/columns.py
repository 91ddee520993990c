"""The periods as columns: where each is, its heading, and the ground that the other parts are painted on."""

from dataclasses import dataclass
from math import ceil, floor

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from solver.schedules import Schedule, words
from tpath_gui.picture import glyphs
from tpath_gui.picture.schedule.scene import ScheduleFrame
from tpath_gui.picture.style import Style

_MARGIN = 9
"""Beside the last period, for a deadline at its end."""
_NARROWEST_RULED = 7


@dataclass(frozen=True)
class PeriodAxis:
    """Periods count from 1, so that `edge(0)` is the left end."""

    left: float
    width: float
    count: int

    @classmethod
    def across(cls, box: QRectF, schedule: Schedule) -> "PeriodAxis":
        count = len(schedule.periods)
        return cls(box.left(), max(1.0, box.width() - _MARGIN) / count, count)

    def edge(self, period: float) -> float:
        """Where a period ends."""
        return self.left + period * self.width

    def middle(self, period: int) -> float:
        return self.edge(period - 0.5)

    def at(self, x: float) -> int:
        return max(1, min(self.count, floor((x - self.left) / self.width) + 1))

    def nearest_end(self, x: float) -> int:
        return self.at(x - self.width / 2)


def elided(text: str, size: int, room: float, bold: bool = False) -> str:
    metrics = QFontMetricsF(glyphs.font(size, bold))
    return metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, room)


def paint_ground(painter: QPainter, frame: ScheduleFrame, style: Style, box: QRectF) -> None:
    """Breaks are grey, and the period that playback has reached is lit."""
    columns = PeriodAxis.across(box, frame.schedule)
    for number, period in enumerate(frame.schedule.periods, 1):
        if period.closed or number == frame.now:
            shade = (
                glyphs.brush(style.highlight_band, 0.4)
                if number == frame.now
                else glyphs.brush(style.grid, 0.35)
            )
            painter.fillRect(QRectF(columns.edge(number - 1), box.top(), columns.width, box.height()), shade)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setOpacity(0.5)
    painter.setPen(glyphs.pen(style.grid))
    edges = map(columns.edge, range(0, columns.count + 1, ceil(_NARROWEST_RULED / columns.width)))
    painter.drawLines([QLineF(x, box.top(), x, box.bottom()) for x in edges])
    painter.restore()


def paint_headings(painter: QPainter, frame: ScheduleFrame, style: Style, box: QRectF, size: int) -> None:
    """Names if all of them fit, or else as many numbers as do; under them, the first days."""
    schedule = frame.schedule
    columns, numbers = PeriodAxis.across(box, schedule), range(1, len(schedule.periods) + 1)
    names = [" ".join(words.sentence(words.period(schedule, p)).split()) for p in numbers]
    if max(glyphs.advance(name, size) for name in names) > columns.width - 7:
        names = [*map(str, numbers)]
    lines = [(names, size, style.text)]
    if schedule.start:
        days = [words.day(span[0]) for p in numbers if (span := schedule.days(p))]
        # Terms and months are told apart by the year, and shorter periods by the day.
        short = [
            day.partition(" ")[2] if schedule.period_days > 60 else day.rpartition(" ")[0] for day in days
        ]
        lines.append((short, size - 2, style.muted))
    for place, (texts, height, colour) in enumerate(lines):
        y = box.center().y() + (place - (len(lines) - 1) / 2) * (size + 3)
        widest = max(glyphs.advance(text, height) for text in texts)
        every = 1 if widest + 4 <= columns.width else ceil((widest + height) / columns.width)
        for p in numbers[::every]:
            x = max(box.left() + glyphs.advance(texts[p - 1], height) / 2, columns.middle(p))
            if x + glyphs.advance(texts[p - 1], height) / 2 <= box.right():
                ink = style.disabled if schedule.periods[p - 1].closed else colour
                glyphs.write(painter, texts[p - 1], complex(x, y), height, ink)
