"""A task's lane: when it was planned, when it is done, and its deadline."""

from collections.abc import Iterable

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from solver.schedules import words
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.picture.schedule import marks
from tpath_gui.picture.schedule.columns import PeriodAxis, elided
from tpath_gui.picture.schedule.scene import ScheduleFrame
from tpath_gui.picture.style import Style

_THINNEST_OUTLINED = 7
"""A thinner lane has plain strips in place of bars."""
_NAME_SPACING = 1.2
_UNDATED_NAME_SPACING = 1.6
"""The least distance from a name to the next, in text sizes, for a task with a deadline and one without."""


def paint_lanes(
    painter: QPainter, frame: ScheduleFrame, style: Style, box: QRectF, tasks: range, size: int
) -> None:
    """Paint the lanes of these tasks, which share the box's height. Hours are written where they fit."""
    height = box.height() / max(1, len(tasks))
    lanes = _LanePainter(painter, frame, style, PeriodAxis.across(box, frame.schedule), height, size)
    middles = {task: box.top() + (place + 0.5) * height for place, task in enumerate(tasks)}
    for task, y in middles.items():
        lanes.paint_work(task, y)
    # In thin lanes a diamond reaches over its neighbours, so these come last.
    for task, y in middles.items():
        lanes.paint_deadlines(task, y)


def paint_names(painter: QPainter, frame: ScheduleFrame, style: Style, box: QRectF, size: int) -> None:
    """Paint the names of all tasks, beside their lanes. Where not all fit, those with deadlines go first."""
    tasks = frame.schedule.tasks
    lane_height = box.height() / max(1, len(tasks))
    is_crowded = lane_height < _NAME_SPACING * size
    inset = _NAME_SPACING / 2 * size
    taken: list[float] = []
    for place in sorted(range(len(tasks)), key=lambda place: not tasks[place].due):
        y = box.top() + max(inset, min((place + 0.5) * lane_height, box.height() - inset))
        gives_way = is_crowded and not tasks[place].due
        spacing = _UNDATED_NAME_SPACING if gives_way else _NAME_SPACING
        if is_crowded and any(abs(y - other) < spacing * size for other in taken):
            continue
        taken.append(y)
        name = elided(frame.schedule.task_name(place + 1), size, box.width())
        colour = style.muted if gives_way else style.text
        glyphs.write(painter, name, complex(box.left(), y), size, colour, align=-1)


class _LanePainter:
    """The painting of lanes of one height. Each method gets a task, and the y of its lane's middle."""

    def __init__(
        self,
        painter: QPainter,
        frame: ScheduleFrame,
        style: Style,
        columns: PeriodAxis,
        height: float,
        size: int,
    ) -> None:
        self._painter = painter
        self._frame = frame
        self._style = style
        self._columns = columns
        self._height = height
        self._size = size
        self._gap = min(2.0, columns.width / 14)

    def paint_work(self, task: int, y: float) -> None:
        if self._height < _THINNEST_OUTLINED:
            self._paint_strips(task, y)
            return
        planned_half = min(self._height / 2 - 1.5, 0.95 * self._size)
        done_half = planned_half - min(2.5, planned_half / 4)
        for bar in self._bars(self._frame.planned[task - 1], y, planned_half, self._gap):
            marks.paint_planned(self._painter, self._style, bar)
        for bar in self._bars(self._frame.done[task - 1], y, done_half, 2.2 * self._gap):
            marks.paint_done(self._painter, self._style, bar)
        if 2 * done_half >= self._size and self._columns.width >= 2.6 * self._size:
            self._paint_hours(task, y)
        opens = self._frame.schedule.tasks[task - 1].opens
        if 1 < opens <= self._columns.count:
            centre = complex(self._columns.edge(opens - 1), y)
            marks.paint_opening(self._painter, self._style, centre, planned_half + 0.5)

    def paint_deadlines(self, task: int, y: float) -> None:
        due = self._frame.schedule.tasks[task - 1].due
        earlier_due = self._frame.earlier_schedule.tasks[task - 1].due
        if due == earlier_due:
            self._paint_deadline(due, y, "set")
        else:
            self._paint_deadline(earlier_due, y, "dropped")
            self._paint_deadline(due, y, "new")

    def _paint_deadline(self, period: int | None, y: float, standing: marks.Standing) -> None:
        if period and period <= self._columns.count:
            radius = max(0.5 * self._size, min(7.5, 0.45 * self._height))
            centre = complex(self._columns.edge(period), y)
            marks.paint_deadline(self._painter, self._style, centre, standing, radius)

    def _paint_strips(self, task: int, y: float) -> None:
        half_height = max(0.5, self._height / 2 + 0.2)
        for work, colour in ((self._frame.planned, self._style.grid), (self._frame.done, self._style.walk)):
            for bar in self._bars(work[task - 1], y, half_height, self._gap):
                self._painter.fillRect(glyphs.qrect(bar), glyphs.brush(colour))

    def _paint_hours(self, task: int, y: float) -> None:
        room = self._columns.width - 12
        for period, hours in self._frame.done[task - 1].items():
            centre = complex(self._columns.middle(period), y)
            glyphs.write(self._painter, words.figure(hours), centre, self._size, self._style.on_accent, room)

    def _bars(self, periods: Iterable[int], y: float, half_height: float, gap: float) -> list[Box]:
        """A bar over each stretch of successive periods, ending `gap` short of its edges."""
        edge = self._columns.edge
        return [
            Box(edge(first - 1) + gap, y - half_height, edge(last) - gap, y + half_height)
            for first, last in _stretches(periods)
        ]


def _stretches(periods: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each stretch of successive periods."""
    stretches: list[tuple[int, int]] = []
    for period in periods:
        first = period
        if stretches and stretches[-1][1] == period - 1:
            first, _ = stretches.pop()
        stretches.append((first, period))
    return stretches
