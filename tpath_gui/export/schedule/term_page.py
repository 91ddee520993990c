"""The page of a schedule in free order, for a committee. Lengths are in points."""

from collections.abc import Collection
from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from solver.schedules import Schedule, words
from tpath_gui.export.schedule import term_text
from tpath_gui.export.schedule.change_table import PrintedChanges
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
from tpath_gui.picture.schedule.columns import paint_columns, paint_headings
from tpath_gui.picture.schedule.hours import HoursChart
from tpath_gui.picture.schedule.lanes import paint_lanes, paint_names
from tpath_gui.picture.schedule.legend import legend_height, paint_legend
from tpath_gui.picture.schedule.rows import TaskOrGroup, taken_rows
from tpath_gui.picture.schedule.scene import ScheduleFrame, observe
from tpath_gui.picture.style import LIGHT

_A4_HEIGHT = 595
_FINDING_TOP = MARGIN + 46
_FINDING_LINE_HEIGHT = 16
_VERDICT_TOP = 14
_LEAST_CHART_HEIGHT = 112
_MOST_CHART_HEIGHT = 300
_HEADINGS_HEIGHT = 26
_LEAST_LANE_HEIGHT = 12
_MOST_LANE_HEIGHT = 15
_WIDEST_NAMES = 140
_GAP = 8
_SMALL_SIZE = TEXT_SIZE - 1


@dataclass(frozen=True)
class _ExcerptFrame(ScheduleFrame):
    """A frame with only some of its rows."""

    excerpt: tuple[TaskOrGroup, ...] = ()

    @property
    def rows(self) -> list[TaskOrGroup]:
        return list(self.excerpt)


class TermPage:
    """From the top: the finding, the changes, before and after side by side, and what is assumed.

    Each side has the load, and under it a heat map for each module. Tasks have lanes as far as an A4 sheet
    has room: all of them, or those that change, or none. The page is taller only if the rest needs that.
    """

    def __init__(self, before: Schedule, after: Schedule) -> None:
        self._schedule = after
        changes = term_text.change_lines(before, after)
        self._changes = PrintedChanges(after, changes)
        scenes = [observe(before), observe(after)] if changes else [observe(after)]
        finding = term_text.finding(scenes[0], scenes[-1], len(changes))
        self._finding = wrapped(finding, HEADING_SIZE, INNER_WIDTH, True)
        assumptions = term_text.assumptions(scenes)
        self._changes_top = _FINDING_TOP + len(self._finding) * _FINDING_LINE_HEIGHT - 2
        self._sides_top = self._changes_top + self._changes.height + 4

        for rows in _row_choices(after, {change.task for change in changes}):
            self._sides = [_ExcerptFrame(scenes[0], excerpt=rows)]
            if changes:
                self._sides.append(_ExcerptFrame(scenes[1], scenes[0], excerpt=rows))
            footnote = f"{term_text.about_lanes(after, rows)} {assumptions}"
            self._footnote = wrapped(footnote, FOOTNOTE_SIZE, INNER_WIDTH)
            self._lay_out()
            if self.size[1] == _A4_HEIGHT:
                break

    def paint(self, painter: QPainter, scale: float) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_title(painter, self._schedule)
        for place, text in enumerate(self._finding):
            y = _FINDING_TOP + place * _FINDING_LINE_HEIGHT
            write_line(painter, text, MARGIN, y, INNER_WIDTH, HEADING_SIZE, bold=True)
        self._changes.paint(painter, self._changes_top)
        for place in range(len(self._sides)):
            self._paint_side(painter, place)
        self._paint_names(painter)
        legend = QRectF(MARGIN, self._lanes_top + self._lanes_height + _GAP, INNER_WIDTH, 0)
        bottom = paint_legend(painter, self._sides[-1], LIGHT, legend, _SMALL_SIZE, WHOSE_WORK)
        paint_footnote(painter, self._footnote, bottom + _GAP + FOOTNOTE_LINE_HEIGHT / 2)

    def _lay_out(self) -> None:
        """Place the sides. Room that is left on the sheet goes to the lanes, and then to the chart."""
        last = self._sides[-1]
        self._sides_left = MARGIN + names_width(last, _WIDEST_NAMES)
        self._side_pitch = (PAGE_WIDTH - MARGIN - self._sides_left + GAP_BETWEEN_SIDES) / len(self._sides)
        self._side_width = self._side_pitch - GAP_BETWEEN_SIDES
        verdicts = [words.verdict(side.schedule, side.scene.spread) for side in self._sides]
        self._verdicts = [wrapped(text, TEXT_SIZE, self._side_width) for text in verdicts]
        verdict_height = max(map(len, self._verdicts)) * LINE_HEIGHT
        self._chart_top = self._sides_top + _VERDICT_TOP + verdict_height - 4

        legend = legend_height(last, INNER_WIDTH, _SMALL_SIZE, WHOSE_WORK)
        foot = legend + 2 * _GAP + len(self._footnote) * FOOTNOTE_LINE_HEIGHT + MARGIN - 10
        lanes = len(last.rows)
        needed = self._chart_top + _LEAST_CHART_HEIGHT + _HEADINGS_HEIGHT + lanes * _LEAST_LANE_HEIGHT + foot
        self.size = PAGE_WIDTH, max(needed, _A4_HEIGHT)
        spare = self.size[1] - needed
        for_lanes = min(spare / 2, lanes * (_MOST_LANE_HEIGHT - _LEAST_LANE_HEIGHT))
        self._lanes_height = lanes * _LEAST_LANE_HEIGHT + for_lanes
        self._chart_height = min(_LEAST_CHART_HEIGHT + spare - for_lanes, _MOST_CHART_HEIGHT)
        self._lanes_top = self._chart_top + self._chart_height + _HEADINGS_HEIGHT

    def _paint_side(self, painter: QPainter, place: int) -> None:
        frame = self._sides[place]
        left = self._sides_left + place * self._side_pitch
        width = self._side_width
        if len(self._sides) > 1:
            heading = "After" if frame.before else "Before"
            write_line(painter, heading, left, self._sides_top, width, HEADING_SIZE, bold=True)
        for line, text in enumerate(self._verdicts[place]):
            write_line(painter, text, left, self._sides_top + _VERDICT_TOP + line * LINE_HEIGHT, width)

        # Both sides have the same scales, so that they can be compared by eye.
        tallest = max(side.scene.tallest for side in self._sides)
        hottest = max(side.scene.busiest_group_hours for side in self._sides)
        chart = QRectF(left, self._chart_top, width, self._chart_height)
        paint_columns(painter, frame, LIGHT, chart)
        HoursChart(frame, LIGHT, chart, tallest, _SMALL_SIZE).paint(painter)
        paint_headings(
            painter, frame, LIGHT, QRectF(left, chart.bottom(), width, _HEADINGS_HEIGHT), TEXT_SIZE
        )
        lanes = QRectF(left, self._lanes_top, width, self._lanes_height)
        paint_columns(painter, frame, LIGHT, lanes)
        paint_lanes(painter, frame, LIGHT, lanes, frame.rows, _SMALL_SIZE, hottest)

    def _paint_names(self, painter: QPainter) -> None:
        """What stands to the left of both sides: the chart's unit, and the names of the lanes."""
        room = self._sides_left - MARGIN - _GAP
        paint_unit(painter, self._schedule, self._chart_top + self._chart_height / 3, room)
        names = QRectF(MARGIN, self._lanes_top, room, self._lanes_height)
        paint_names(painter, self._sides[-1], LIGHT, names, TEXT_SIZE)


def _row_choices(schedule: Schedule, changed: Collection[int]) -> list[tuple[TaskOrGroup, ...]]:
    """The lanes that the page might have, from the most to the fewest."""
    rows = taken_rows(schedule)
    modules = tuple(row for row in rows if isinstance(row, str))
    with_changed = tuple(row for row in rows if isinstance(row, str) or row in changed)
    return [tuple(rows), with_changed, modules or with_changed]
