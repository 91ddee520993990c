"""The lanes of the timeline: a group's heat map, and a task's window, work, deadline and milestones."""

from collections.abc import Collection, Iterable, Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from solver.model.numbers import Number
from solver.schedules import words
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.picture.schedule import marks
from tpath_gui.picture.schedule.columns import PeriodAxis, elided
from tpath_gui.picture.schedule.fills import group_fills, paint_fill
from tpath_gui.picture.schedule.rows import TaskOrGroup, group_name, is_nested, stretches
from tpath_gui.picture.schedule.scene import ScheduleFrame
from tpath_gui.picture.style import Style

_THINNEST_OUTLINED = 7
"""A thinner lane has plain strips in place of bars."""
_NAME_SPACING = 1.2
_UNDATED_NAME_SPACING = 1.6
"""The least distance from a name to the next, in text sizes, for a task with a deadline and one without."""
_PALEST_HEAT = 0.1
"""The strength of colour in a cell of a heat map with next to no hours."""
_THINNEST_NAMED_UNDER_GROUPS = 0.25
"""In text sizes. Among thinner lanes, the few tasks that could be named would seem to be headings."""


def paint_lanes(
    painter: QPainter,
    frame: ScheduleFrame,
    style: Style,
    box: QRectF,
    rows: Sequence[TaskOrGroup],
    size: int,
    hottest: Number = 0,
    folded: Collection[str] = (),
) -> None:
    """Paint the lanes of these rows, which share the box's height. Hours are written where they fit.

    The scale of the heat maps reaches at least `hottest` hours, so that two pictures can share one.
    The lane of a `folded` group also has the new dates of the tasks that it hides.
    """
    schedule = frame.schedule
    hottest = max(hottest, frame.scene.busiest_group_hours)
    height = box.height() / max(1, len(rows))
    lanes = _LanePainter(painter, frame, style, PeriodAxis.across(box, schedule), height, size)
    task_middles: dict[int, float] = {}
    for place, row in enumerate(rows):
        y = box.top() + (place + 0.5) * height
        if isinstance(row, str):
            lanes.paint_heat_map(row, y, hottest)
            if row in folded and row not in schedule.left_out:
                lanes.paint_new_dates(row, y)
        elif schedule.takes(schedule.tasks[row - 1]):
            lanes.paint_work(row, y)
            task_middles[row] = y
    # In thin lanes a diamond reaches over its neighbours, so these come last.
    for task, y in task_middles.items():
        lanes.paint_dates(task, y)


def paint_names(painter: QPainter, frame: ScheduleFrame, style: Style, box: QRectF, size: int) -> None:
    """Paint the names of the frame's rows. Where not all fit, groups go first, then tasks with deadlines."""
    schedule = frame.schedule
    fills = group_fills(schedule, style)
    lane_height = box.height() / max(1, len(frame.rows))
    is_crowded = lane_height < _NAME_SPACING * size
    inset = _NAME_SPACING / 2 * size
    indent = 1.4 * size
    task_indent = indent if is_nested(schedule) else 0

    def is_undated(row: TaskOrGroup) -> bool:
        return isinstance(row, int) and not schedule.tasks[row - 1].due

    taken: list[float] = []
    by_rank = sorted(enumerate(frame.rows), key=lambda pair: (isinstance(pair[1], int), is_undated(pair[1])))
    if is_nested(schedule) and lane_height < _THINNEST_NAMED_UNDER_GROUPS * size:
        by_rank = [(place, row) for place, row in by_rank if isinstance(row, str)]
    for place, row in by_rank:
        y = box.top() + max(inset, min((place + 0.5) * lane_height, box.height() - inset))
        gives_way = is_crowded and is_undated(row)
        spacing = _UNDATED_NAME_SPACING if gives_way else _NAME_SPACING
        if is_crowded and any(abs(y - other) < spacing * size for other in taken):
            continue
        taken.append(y)
        if isinstance(row, str):
            paint_fill(painter, style, QRectF(box.left(), y - size / 2, size, size), fills[row])
            name = elided(group_name(row), size, box.width() - indent, bold=True)
            glyphs.write(
                painter, name, complex(box.left() + indent, y), size, style.text, bold=True, align=-1
            )
        else:
            name = elided(schedule.task_name(row), size, box.width() - task_indent)
            colour = style.muted if gives_way else style.text
            glyphs.write(painter, name, complex(box.left() + task_indent, y), size, colour, align=-1)


class _LanePainter:
    """The painting of lanes of one height. Each method gets a task or a group, and its lane's middle, y."""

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
        self._schedule = frame.schedule
        self._style = style
        self._columns = columns
        self._height = height
        self._size = size
        self._fills = group_fills(frame.schedule, style)
        self._is_free = frame.schedule.order == "free"
        self._gap = min(2.0, columns.width / 14)
        self._radius = max(0.5 * size, min(7.5, 0.45 * height))
        if self._is_free:
            # Nearly every task has a diamond, so they must not run together.
            self._radius = min(0.55 * size, max(2.5, 0.6 * height))

    def paint_heat_map(self, group: str, y: float, hottest: Number) -> None:
        """A cell for each period, the stronger the more hours the group takes."""
        fill = self._fills[group]
        half_height = max(0.5, self._height / 2 - 1)
        has_figures = self._height >= self._size + 2 and self._columns.width >= 1.7 * self._size
        for period, hours in self._frame.done_by_group[group].items():
            heat = _PALEST_HEAT + (1 - _PALEST_HEAT) * float(hours / hottest)
            (cell,) = self._bars([period], y, half_height, self._gap / 4)
            shade = fill.faded(min(heat, 1), self._style)
            self._painter.fillRect(glyphs.qrect(cell), QColor(shade.colour))
            if has_figures:
                text = words.figure(hours)
                glyphs.write(self._painter, text, cell.centre, self._size, shade.text_colour, cell.width - 3)

    def paint_new_dates(self, group: str, y: float) -> None:
        """The new deadlines and milestones of all of a group's tasks."""
        for task, own in enumerate(self._schedule.tasks, 1):
            if own.group != group:
                continue
            earlier = self._frame.earlier_task(task)
            for part in own.milestones:
                if part not in earlier.milestones:
                    self._paint_milestone(part.period, y, "new")
            if own.due != earlier.due:
                self._paint_deadline(own.due, y, "new")

    def paint_work(self, task: int, y: float) -> None:
        """When the task can be worked on, when that was planned, and when it is done."""
        own = self._schedule.tasks[task - 1]
        colour = self._fills[own.group].colour
        # In free order the line of the window would be lost among the plans, so only playback shows them.
        shows_plan = not (self._is_free and self._frame.at_rest)
        planned = self._frame.planned[task - 1] if shows_plan else {}
        done = self._frame.done[task - 1]
        if self._height < _THINNEST_OUTLINED:
            self._paint_strips(planned, y, self._style.grid)
            self._paint_strips(done, y, colour)
            return
        planned_half = min(self._height / 2 - 1.5, 0.95 * self._size)
        done_half = planned_half - min(2.5, planned_half / 4)
        if self._is_free:
            done_half = min(planned_half, 0.62 * self._size)
            self._paint_window(task, y, 0.7 * done_half)
        for bar in self._bars(planned, y, planned_half, self._gap):
            marks.paint_planned(self._painter, self._style, bar)
        for bar in self._bars(done, y, done_half, 2.2 * self._gap):
            marks.paint_done(self._painter, self._style, bar, colour)
        if 2 * done_half >= self._size and self._columns.width >= 2.4 * self._size:
            self._paint_hours(task, y)
        if not self._is_free and 1 < own.opens <= self._columns.count:
            marks.paint_opening(self._painter, self._style, self._end(own.opens - 1, y), planned_half + 0.5)

    def paint_dates(self, task: int, y: float) -> None:
        """The task's milestones and deadline, each in its old place too if it has changed."""
        own = self._schedule.tasks[task - 1]
        earlier = self._frame.earlier_task(task)
        for part in earlier.milestones:
            if part not in own.milestones:
                self._paint_milestone(part.period, y, "dropped")
        if own.due != earlier.due:
            if self._is_free and own.due and earlier.due:
                self._paint_move(earlier.due, own.due, y)
            self._paint_deadline(earlier.due, y, "dropped")
        for part in own.milestones:
            self._paint_milestone(part.period, y, "set" if part in earlier.milestones else "new")
        self._paint_deadline(own.due, y, "set" if own.due == earlier.due else "new")

    def _end(self, period: int, y: float) -> complex:
        return complex(self._columns.edge(min(period, self._columns.count)), y)

    def _paint_move(self, old: int, new: int, y: float) -> None:
        """The arrow of a move. To a later date it runs under the bar, or it would strike out the hours."""
        radius = self._radius
        if new > old:
            y += min(0.62 * self._size + 1, self._height / 2 - 2)
            radius *= 0.7
        marks.paint_move(self._painter, self._style, self._end(old, y), self._end(new, y), radius)

    def _paint_window(self, task: int, y: float, half_height: float) -> None:
        own = self._schedule.tasks[task - 1]
        due = self._end(own.due or self._columns.count, y)
        marks.paint_window(self._painter, self._style, self._end(own.opens - 1, y) + 1, due, half_height)

    def _paint_deadline(self, period: int | None, y: float, standing: marks.Standing) -> None:
        if period and period <= self._columns.count:
            marks.paint_deadline(self._painter, self._style, self._end(period, y), standing, self._radius)

    def _paint_milestone(self, period: int, y: float, standing: marks.Standing) -> None:
        if period <= self._columns.count:
            marks.paint_milestone(self._painter, self._style, self._end(period, y), standing, self._radius)

    def _paint_strips(self, periods: Iterable[int], y: float, colour: str) -> None:
        for bar in self._bars(periods, y, max(0.5, self._height / 2 + 0.2), self._gap):
            self._painter.fillRect(glyphs.qrect(bar), glyphs.brush(colour))

    def _paint_hours(self, task: int, y: float) -> None:
        room = self._columns.width - 12
        colour = self._fills[self._schedule.tasks[task - 1].group].text_colour
        for period, hours in self._frame.done[task - 1].items():
            # A little to the left, to keep clear of a diamond.
            centre = complex(self._columns.middle(period) - 1, y)
            glyphs.write(self._painter, words.figure(hours), centre, self._size, colour, room)

    def _bars(self, periods: Iterable[int], y: float, half_height: float, gap: float) -> list[Box]:
        """A bar over each stretch of successive periods, ending `gap` short of its edges."""
        edge = self._columns.edge
        return [
            Box(edge(first - 1) + gap, y - half_height, edge(last) - gap, y + half_height)
            for first, last in stretches(periods)
        ]
