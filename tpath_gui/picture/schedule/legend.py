"""What the marks of a schedule's picture mean. It lists only those that the picture has."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from solver.schedules import words
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.picture.schedule import marks
from tpath_gui.picture.schedule.scene import ScheduleFrame
from tpath_gui.picture.style import Style

_SAMPLE_WIDTH = 22
_TEXT_OFFSET = _SAMPLE_WIDTH + 5


class _Entry(NamedTuple):
    """A mark's meaning, and a function that paints a sample of it around a point."""

    text: str
    paint_sample: Callable[[complex], None]


def paint_legend(
    painter: QPainter, frame: ScheduleFrame, style: Style, box: QRectF, size: int, person: str
) -> float:
    """Paint the legend in rows that fill the box's width, and return its bottom. `person` names the bars."""
    row_height = 1.65 * size
    x = box.left()
    top = box.top()
    for entry in _entries(painter, frame, style, person):
        width = _TEXT_OFFSET + glyphs.advance(entry.text, size)
        if x > box.left() and x + width > box.right():
            x = box.left()
            top += row_height
        y = top + row_height / 2
        entry.paint_sample(complex(x + _SAMPLE_WIDTH / 2, y))
        glyphs.write(painter, entry.text, complex(x + _TEXT_OFFSET, y), size, style.muted, align=-1)
        x += width + 1.2 * size
    return top + row_height


def _entries(painter: QPainter, frame: ScheduleFrame, style: Style, person: str) -> Iterator[_Entry]:
    schedule = frame.schedule
    yield _Entry(person, lambda at: marks.paint_done(painter, style, Box.around(at, 10, 5)))
    yield _Entry("Planned", lambda at: marks.paint_planned(painter, style, Box.around(at, 10, 5)))
    low, high = map(words.figure, schedule.beta_range)
    if frame.at_rest and low != high:
        yield _Entry(
            f"Anyone, β = {low} to {high}", lambda at: marks.paint_range(painter, style, _block(at, 4))
        )
    if frame.at_rest and frame.before:
        yield _Entry("Before", lambda at: marks.paint_before(painter, style, _block(at, 10)))
    if any(period.busy for period in schedule.periods):
        yield _Entry("Other commitments", lambda at: marks.paint_busy(painter, style, _block(at, 10)))

    def diamond(text: str, standing: marks.Standing) -> _Entry:
        return _Entry(text, lambda at: marks.paint_deadline(painter, style, at, standing, radius=6.5))

    deadlines = set(schedule.due_dates)
    earlier = set(frame.earlier_schedule.due_dates)
    if earlier:
        yield diamond("Deadline", "set")
    if deadlines - earlier:
        yield diamond("New deadline", "new")
    if earlier - deadlines:
        yield diamond("Dropped", "dropped")
    if any(task.opens > 1 for task in schedule.tasks):
        yield _Entry("Opens", lambda at: marks.paint_opening(painter, style, at, half_height=6))


def _block(centre: complex, half_width: float) -> QRectF:
    return glyphs.qrect(Box.around(centre, half_width, 5.5))
