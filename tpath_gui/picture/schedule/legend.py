"""What the marks of a schedule's picture mean. It lists only those that the picture has."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from solver.schedules import words
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.picture.schedule import hours, lanes
from tpath_gui.picture.schedule.scene import ScheduleFrame
from tpath_gui.picture.style import Style

_SAMPLE = 22


class _Entry(NamedTuple):
    text: str
    paint: Callable[[complex], None]


def paint_legend(
    painter: QPainter, frame: ScheduleFrame, style: Style, box: QRectF, size: int, person: str
) -> float:
    """In rows that fill the box's width. `person` names the bars. Returns the bottom of the last row."""
    x, y, pitch = box.left(), box.top(), 1.65 * size
    for text, paint in _entries(painter, frame, style, person):
        width = _SAMPLE + 5 + glyphs.advance(text, size)
        if x > box.left() and x + width > box.right():
            x, y = box.left(), y + pitch
        paint(complex(x + _SAMPLE / 2, y + pitch / 2))
        glyphs.write(painter, text, complex(x + _SAMPLE + 5, y + pitch / 2), size, style.muted, align=-1)
        x += width + 1.2 * size
    return y + pitch


def _entries(painter: QPainter, frame: ScheduleFrame, style: Style, person: str) -> list[_Entry]:
    def bar(at: complex) -> Box:
        return Box.around(at, 10, 5)

    def block(paint: Callable[[QPainter, Style, QRectF], None], half: float) -> Callable[[complex], None]:
        return lambda at: paint(painter, style, glyphs.qrect(Box.around(at, half, 5.5)))

    def diamond(standing: lanes.Standing) -> Callable[[complex], None]:
        return lambda at: lanes.paint_deadline(painter, style, at, standing, 6.5)

    schedule, resting = frame.schedule, frame.time is None
    dues = set(schedule.due_dates)
    old = set((frame.before or frame.scene).schedule.due_dates)
    low, high = map(words.figure, schedule.beta_range)
    entries = [
        (True, person, lambda at: lanes.paint_done(painter, style, bar(at))),
        (True, "Planned", lambda at: lanes.paint_planned(painter, style, bar(at))),
        (resting and low != high, f"Anyone, β = {low} to {high}", block(hours.paint_range, 4)),
        (resting and frame.before, "Before", block(hours.paint_earlier, 10)),
        (any(period.busy for period in schedule.periods), "Other commitments", block(hours.paint_busy, 10)),
        (old, "Deadline", diamond("set")),
        (dues - old, "New deadline", diamond("new")),
        (old - dues, "Dropped", diamond("dropped")),
        (
            any(task.opens > 1 for task in schedule.tasks),
            "Opens",
            lambda at: lanes.paint_opening(painter, style, at, 6),
        ),
    ]
    return [_Entry(text, paint) for shown, text, paint in entries if shown]
