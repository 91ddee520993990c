"""The page of a schedule in fixed order. Lengths are in points, and it is as tall as its tasks need."""

from math import ceil

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from solver.schedules import Deadline, Schedule, words
from solver.schedules.assessed_hours import how_estimated
from tpath_gui.export.schedule.lettering import (
    FOOTNOTE_LINE_HEIGHT,
    FOOTNOTE_SIZE,
    GAP_BETWEEN_SIDES,
    HEADING_SIZE,
    INNER_WIDTH,
    LINE_HEIGHT,
    MARGIN,
    PAGE_WIDTH,
    TEXT_SIZE,
    WHOSE_WORK,
    names_width,
    paint_footnote,
    paint_title,
    paint_unit,
    wrapped,
    write_line,
)
from tpath_gui.picture import glyphs
from tpath_gui.picture.schedule.columns import elided, paint_columns, paint_headings
from tpath_gui.picture.schedule.hours import HoursChart
from tpath_gui.picture.schedule.lanes import paint_lanes, paint_names
from tpath_gui.picture.schedule.legend import legend_height, paint_legend
from tpath_gui.picture.schedule.marks import paint_deadline
from tpath_gui.picture.schedule.scene import ScheduleFrame, observe
from tpath_gui.picture.style import LIGHT

_WIDEST_NAMES = 190
_CHART_TOP = MARGIN + 100
_CHART_HEIGHT = 104
_HEADINGS_HEIGHT = 30
_LANES_TOP = _CHART_TOP + _CHART_HEIGHT + _HEADINGS_HEIGHT
_TALLEST_LANES = 720
"""With more tasks than this holds, the lanes get thinner and not all are named."""
_WITHOUT_ISOLATES = str.maketrans("", "", "\N{FIRST STRONG ISOLATE}\N{POP DIRECTIONAL ISOLATE}")


class FixedOrderPage:
    """The page, with before and after as two sides to the right of the tasks' names.

    From the top, it has the outcome and the hours, the tasks, the deadlines in words, and what is assumed.
    """

    def __init__(self, before: Schedule, after: Schedule) -> None:
        first = observe(before)
        self._sides = [ScheduleFrame(first)]
        if after != before:
            self._sides.append(ScheduleFrame(observe(after), first))
        self._last_side = self._sides[-1]
        self._schedule = self._last_side.schedule
        self._sides_left = MARGIN + names_width(self._last_side, _WIDEST_NAMES)
        self._lanes_height = _lanes_height(len(self._last_side.rows))
        self._lanes_bottom = _LANES_TOP + self._lanes_height
        self._deadlines = sorted(self._schedule.due_dates, key=lambda due: due.period)
        self._deadline_rows = ceil(len(self._deadlines) / 2)
        coarseness = words.coarseness(self._schedule, self._last_side.scene.spread)
        footnote = f"{words.BETA} {how_estimated(after)} {words.caveat(after)} {coarseness}"
        self._footnote = wrapped(footnote, FOOTNOTE_SIZE, INNER_WIDTH)
        self._legend_bottom = (
            self._lanes_bottom + 12 + legend_height(self._last_side, INNER_WIDTH, TEXT_SIZE - 1, WHOSE_WORK)
        )
        self._footnote_top = self._legend_bottom + 22
        if self._deadlines:
            self._footnote_top += (self._deadline_rows + 2) * LINE_HEIGHT
        self.size = PAGE_WIDTH, self._footnote_top + len(self._footnote) * FOOTNOTE_LINE_HEIGHT + MARGIN - 10

    def paint(self, painter: QPainter, scale: float) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_title(painter, self._schedule)
        side_pitch = (PAGE_WIDTH - MARGIN - self._sides_left + GAP_BETWEEN_SIDES) / len(self._sides)
        for place, frame in enumerate(self._sides):
            left = self._sides_left + place * side_pitch
            self._paint_side(painter, frame, left, side_pitch - GAP_BETWEEN_SIDES)
        self._paint_names(painter)
        legend = QRectF(MARGIN, self._lanes_bottom + 12, INNER_WIDTH, 0)
        paint_legend(painter, self._last_side, LIGHT, legend, TEXT_SIZE - 1, WHOSE_WORK)
        self._paint_deadlines(painter, self._legend_bottom + 20)
        paint_footnote(painter, self._footnote, self._footnote_top)

    def _paint_names(self, painter: QPainter) -> None:
        """What stands to the left of both sides: the chart's unit, and the tasks' names."""
        room = self._sides_left - MARGIN - 8
        paint_unit(painter, self._schedule, _LANES_TOP - 80, room)
        names = QRectF(MARGIN, _LANES_TOP, room, self._lanes_height)
        paint_names(painter, self._last_side, LIGHT, names, TEXT_SIZE)

    def _paint_side(self, painter: QPainter, frame: ScheduleFrame, left: float, width: float) -> None:
        if len(self._sides) > 1:
            heading = "After" if frame.before else "Before"
            write_line(painter, heading, left, MARGIN + 52, width, HEADING_SIZE, bold=True)
        verdict = wrapped(words.verdict(frame.schedule, frame.scene.spread), TEXT_SIZE, width)
        # There is room for three lines. The third takes all the rest, and is cut short.
        for place, text in enumerate([*verdict[:2], " ".join(verdict[2:])]):
            write_line(painter, text, left, MARGIN + 68 + place * (LINE_HEIGHT - 1), width)
        chart = QRectF(left, _CHART_TOP, width, _CHART_HEIGHT)
        tallest = max(side.scene.tallest for side in self._sides)
        paint_columns(painter, frame, LIGHT, chart)
        HoursChart(frame, LIGHT, chart, tallest, TEXT_SIZE).paint(painter)
        paint_headings(
            painter, frame, LIGHT, QRectF(left, chart.bottom(), width, _HEADINGS_HEIGHT), TEXT_SIZE
        )
        lanes = QRectF(left, _LANES_TOP, width, self._lanes_height)
        paint_columns(painter, frame, LIGHT, lanes)
        hottest = max(side.scene.busiest_group_hours for side in self._sides)
        paint_lanes(painter, frame, LIGHT, lanes, frame.rows, TEXT_SIZE - 1, hottest)

    def _paint_deadlines(self, painter: QPainter, top: float) -> None:
        """The deadlines in words, in two columns."""
        if not self._deadlines:
            return
        column_width = INNER_WIDTH / 2
        room = column_width - 24
        write_line(painter, "Deadlines", MARGIN, top, column_width, HEADING_SIZE, bold=True)
        for place, deadline in enumerate(self._deadlines):
            column, row = divmod(place, self._deadline_rows)
            x = MARGIN + column * column_width
            y = top + 4 + (row + 1) * LINE_HEIGHT
            paint_deadline(painter, LIGHT, complex(x + 4, y), "set", radius=4.5)
            write_line(painter, _deadline_text(self._schedule, deadline, room), x + 13, y, room)


def _lanes_height(tasks: int) -> float:
    """The height of all the lanes. A few tasks get taller ones."""
    lane_height = max(12.0, min(200 / tasks, 22.0))
    return min(tasks * lane_height, _TALLEST_LANES)


def _deadline_text(schedule: Schedule, deadline: Deadline, room: float) -> str:
    """A deadline with its day. To fit the room, the task's name is cut short and never the time."""
    name = words.task(schedule, deadline.task)
    when = words.deadline(schedule, deadline).removeprefix(name)
    day = schedule.due_day(deadline.task)
    # A period past the end has no day to promise, unless the task came with one.
    is_real = deadline.period <= len(schedule.periods) or schedule.tasks[deadline.task - 1].due_on is not None
    if day is not None and is_real:
        when += f", {words.day(day)}"
    # A name that is cut short loses the end of its isolation, so it gets a new one.
    plain = name.translate(_WITHOUT_ISOLATES)
    return words.isolated(elided(plain, TEXT_SIZE, room - glyphs.advance(when, TEXT_SIZE) - 1)) + when
