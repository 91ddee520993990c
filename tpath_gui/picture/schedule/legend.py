"""What the marks of a schedule's picture mean. It lists only those that the picture has."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from solver.schedules import words
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.picture.schedule import marks
from tpath_gui.picture.schedule.columns import elided
from tpath_gui.picture.schedule.fills import group_fills, paint_fill
from tpath_gui.picture.schedule.rows import group_name, has_groups
from tpath_gui.picture.schedule.scene import ScheduleFrame
from tpath_gui.picture.style import Style

_SAMPLE_WIDTH = 18
_TEXT_OFFSET = _SAMPLE_WIDTH + 4
_ROW_HEIGHT = 1.55
_LONGEST_GROUP_NAME = 16
"""These two are in text sizes."""


class _Entry(NamedTuple):
    """A mark's meaning, and a function that paints a sample of it around a point."""

    text: str
    paint_sample: Callable[[QPainter, Style, complex], None]


def paint_legend(
    painter: QPainter, frame: ScheduleFrame, style: Style, box: QRectF, size: int, person: str
) -> float:
    """Paint the legend in rows that fill the box's width, and return its bottom. `person` names the bars.

    If the box has a height and that is too little, the groups are left to their own rows to explain.
    """
    mark_entries = list(_mark_entries(frame, person))
    entries = [*_group_entries(frame, size), *mark_entries]
    if 0 < box.height() < _height(_places(entries, box.width(), size), size):
        entries = mark_entries
    places = _places(entries, box.width(), size)
    for entry, place in zip(entries, places, strict=True):
        left = complex(box.left(), box.top()) + place
        entry.paint_sample(painter, style, left + _SAMPLE_WIDTH / 2)
        glyphs.write(painter, entry.text, left + _TEXT_OFFSET, size, style.muted, align=-1)
    return box.top() + _height(places, size)


def legend_height(frame: ScheduleFrame, width: float, size: int, person: str) -> float:
    """The height of the whole legend, in rows of this width."""
    entries = [*_group_entries(frame, size), *_mark_entries(frame, person)]
    return _height(_places(entries, width, size), size)


def _places(entries: list[_Entry], width: float, size: int) -> list[complex]:
    """The middle of each entry's left side, from the legend's corner."""
    places = []
    x = 0.0
    y = _ROW_HEIGHT * size / 2
    for entry in entries:
        entry_width = _TEXT_OFFSET + glyphs.advance(entry.text, size)
        if x and x + entry_width > width:
            x = 0
            y += _ROW_HEIGHT * size
        places.append(complex(x, y))
        x += entry_width + size
    return places


def _height(places: list[complex], size: int) -> float:
    return places[-1].imag + _ROW_HEIGHT * size / 2 if places else 0


def _group_entries(frame: ScheduleFrame, size: int) -> Iterator[_Entry]:
    def paint_sample(group: str, painter: QPainter, style: Style, at: complex) -> None:
        paint_fill(painter, style, _block(at, 8), group_fills(frame.schedule, style)[group])

    for row in frame.rows:
        if isinstance(row, str):
            yield _Entry(
                elided(group_name(row), size, _LONGEST_GROUP_NAME * size), partial(paint_sample, row)
            )


def _mark_entries(frame: ScheduleFrame, person: str) -> Iterator[_Entry]:
    yield from _work_entries(frame, person)
    if frame.schedule.order == "free":
        yield from _free_date_entries(frame)
    else:
        yield from _fixed_date_entries(frame)
    periods = frame.schedule.periods
    if frame.schedule.order == "free" and any(period.closed for period in periods):
        yield _block_entry("Break", marks.paint_break)
    if any(period.no_deadlines and not period.closed for period in periods):
        yield _block_entry("No deadlines", marks.paint_no_deadlines)


def _work_entries(frame: ScheduleFrame, person: str) -> Iterator[_Entry]:
    schedule = frame.schedule
    is_free = schedule.order == "free"
    if not has_groups(schedule):
        yield _Entry(
            person, lambda painter, style, at: marks.paint_done(painter, style, Box.around(at, 8, 5))
        )
    if not (is_free and frame.at_rest):
        yield _Entry(
            "Planned", lambda painter, style, at: marks.paint_planned(painter, style, Box.around(at, 8, 5))
        )
    low, high = map(words.figure, schedule.beta_range)
    if frame.at_rest and low != high:
        yield _block_entry(f"Anyone, β = {low} to {high}", marks.paint_range, half_width=3)
    if frame.at_rest and frame.before:
        is_stacked = is_free or has_groups(schedule)
        yield _block_entry("Before", marks.paint_before_outline if is_stacked else marks.paint_before)
    if any(period.busy for period in schedule.periods):
        yield _block_entry("Other commitments", marks.paint_busy)
    if schedule.limit is not None:
        yield _Entry("Limit", lambda painter, style, at: marks.paint_limit(painter, style, at - 9, at + 9))


def _fixed_date_entries(frame: ScheduleFrame) -> Iterator[_Entry]:
    deadlines = set(frame.schedule.due_dates)
    earlier = set(frame.earlier_schedule.due_dates)
    if earlier:
        yield _date_entry("Deadline", marks.paint_deadline, "set")
    if deadlines - earlier:
        yield _date_entry("New deadline", marks.paint_deadline, "new")
    if earlier - deadlines:
        yield _date_entry("Dropped", marks.paint_deadline, "dropped")
    if any(task.opens > 1 for task in frame.schedule.tasks):
        yield _Entry("Opens", partial(marks.paint_opening, half_height=6))


def _free_date_entries(frame: ScheduleFrame) -> Iterator[_Entry]:
    tasks = [row for row in frame.rows if isinstance(row, int)]
    dates = [(frame.schedule.tasks[task - 1], frame.earlier_task(task)) for task in tasks]
    if tasks:
        yield _Entry("Open", lambda painter, style, at: marks.paint_window(painter, style, at - 8, at + 8, 4))
    if any(own.due for own, _ in dates):
        yield _date_entry("Due", marks.paint_deadline, "set")
    if any(earlier.due and own.due != earlier.due for own, earlier in dates):
        yield _date_entry("Was due", marks.paint_deadline, "dropped")
    if any(own.due and own.due != earlier.due for own, earlier in dates):
        yield _date_entry("Now due", marks.paint_deadline, "new")
    are_old = {part in earlier.milestones for own, earlier in dates for part in own.milestones}
    if True in are_old:
        yield _date_entry("Milestone", marks.paint_milestone, "set")
    if False in are_old:
        yield _date_entry("New milestone", marks.paint_milestone, "new")


def _date_entry(text: str, paint: Callable[..., None], standing: marks.Standing) -> _Entry:
    return _Entry(text, partial(paint, standing=standing, radius=6.5))


def _block_entry(text: str, paint: Callable[[QPainter, Style, QRectF], None], half_width: int = 8) -> _Entry:
    return _Entry(text, lambda painter, style, at: paint(painter, style, _block(at, half_width)))


def _block(centre: complex, half_width: float) -> QRectF:
    return glyphs.qrect(Box.around(centre, half_width, 5.5))
