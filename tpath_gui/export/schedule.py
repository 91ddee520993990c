"""One page of a schedule before and after its deadlines, as PDF, SVG or PNG."""

from dataclasses import replace
from math import ceil
from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from solver import InputError
from solver.formats.disk import write_atomically
from solver.schedules import Deadline, Schedule, words
from tpath_gui.export import devices, fonts, svg
from tpath_gui.export.request import Product
from tpath_gui.picture import glyphs
from tpath_gui.picture.schedule.columns import elided, paint_columns, paint_headings
from tpath_gui.picture.schedule.hours import HoursChart
from tpath_gui.picture.schedule.lanes import paint_lanes, paint_names
from tpath_gui.picture.schedule.legend import paint_legend
from tpath_gui.picture.schedule.marks import paint_deadline
from tpath_gui.picture.schedule.scene import ScheduleFrame, observe
from tpath_gui.picture.style import LIGHT

FORMATS = ("pdf", "svg", "png")

# Lengths are in points. The page is as wide as A4 on its side, and as tall as its tasks need.
_WIDTH = 842
_MARGIN = 32
_INNER_WIDTH = _WIDTH - 2 * _MARGIN
_GAP_BETWEEN_SIDES = 30
_TEXT_SIZE = 9
_HEADING_SIZE = 12
_LINE_HEIGHT = 13
_FOOTNOTE_SIZE = 8
_FOOTNOTE_LINE_HEIGHT = 11
_NARROWEST_NAMES = 70.0
_WIDEST_NAMES = 190
_CHART_TOP = _MARGIN + 100
_CHART_HEIGHT = 104
_HEADINGS_HEIGHT = 30
_LANES_TOP = _CHART_TOP + _CHART_HEIGHT + _HEADINGS_HEIGHT
_TALLEST_LANES = 720
"""With more tasks than this holds, the lanes get thinner and not all are named."""
_PNG_SCALE = 2


def write(before: Schedule, after: Schedule | None, path: str | Path) -> Product:
    """Write the page in the format of the path's suffix. The product comes back without its bytes."""
    product = render(before, after, Path(path).suffix.lower().removeprefix("."))
    write_atomically(Path(path), product.data)
    return replace(product, data=b"")


def render(before: Schedule, after: Schedule | None, format_name: str) -> Product:
    """The page as a file's bytes. `after` is `before` with other due dates, or None to show one schedule."""
    if format_name not in FORMATS:
        raise InputError(f"a schedule is drawn as PDF, SVG or PNG, not as {format_name or 'that'}")
    if not before.tasks:
        raise InputError("the schedule has no tasks, so there is nothing to draw")
    fonts.start("")
    task_names = [task.name for task in before.tasks]
    period_names = [period.name for period in before.periods]
    font_notes = fonts.check([before.title, *task_names, *period_names])
    page = SchedulePage(before, after)
    if format_name == "pdf":
        product = devices.pdf([page], False, before.title)
    elif format_name == "svg":
        product = svg.svg(page, False, before.title)
    else:
        product = devices.png(page, _PNG_SCALE, False, devices.MOST_PIXELS)
    return replace(product, notes=(*product.notes, *font_notes))


class SchedulePage:
    """The page, with before and after as two sides to the right of the tasks' names.

    From the top, it has the outcome and the hours, the tasks, the deadlines in words, and what is assumed.
    """

    def __init__(self, before: Schedule, after: Schedule | None = None) -> None:
        first = observe(before)
        self._sides = [ScheduleFrame(first)]
        if after is not None and after != before:
            self._sides.append(ScheduleFrame(observe(after), first))
        self._last_side = self._sides[-1]
        self._schedule = self._last_side.schedule
        self._sides_left = _MARGIN + _names_width(self._last_side)
        self._lanes_height = _lanes_height(len(self._schedule.tasks))
        self._lanes_bottom = _LANES_TOP + self._lanes_height
        self._deadlines = sorted(self._schedule.due_dates, key=lambda due: due.period)
        self._deadline_rows = ceil(len(self._deadlines) / 2)
        coarseness = words.coarseness(self._schedule, self._last_side.scene.spread)
        footnote = f"{words.BETA} {words.caveat(self._schedule)} {coarseness}"
        self._footnote = _wrapped(footnote, _FOOTNOTE_SIZE, _INNER_WIDTH)
        self._footnote_top = self._lanes_bottom + 56
        if self._deadlines:
            self._footnote_top += (self._deadline_rows + 2) * _LINE_HEIGHT
        self.size = _WIDTH, self._footnote_top + len(self._footnote) * _FOOTNOTE_LINE_HEIGHT + _MARGIN - 10

    def paint(self, painter: QPainter, scale: float) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_title(painter)
        side_pitch = (_WIDTH - _MARGIN - self._sides_left + _GAP_BETWEEN_SIDES) / len(self._sides)
        for place, frame in enumerate(self._sides):
            left = self._sides_left + place * side_pitch
            self._paint_side(painter, frame, left, side_pitch - _GAP_BETWEEN_SIDES)
        self._paint_names(painter)
        legend = QRectF(_MARGIN, self._lanes_bottom + 12, _INNER_WIDTH, 0)
        paint_legend(painter, self._last_side, LIGHT, legend, _TEXT_SIZE - 1, "Done by whoever fares worst")
        self._paint_deadlines(painter, self._lanes_bottom + 54)
        for place, text in enumerate(self._footnote):
            y = self._footnote_top + place * _FOOTNOTE_LINE_HEIGHT
            _write_line(painter, text, _MARGIN, y, _INNER_WIDTH, _FOOTNOTE_SIZE, LIGHT.muted)

    def _paint_title(self, painter: QPainter) -> None:
        schedule = self._schedule
        length = words.counted(len(schedule.periods), schedule.period_name)
        if schedule.start:
            length += f" from {words.day(schedule.start)}"
        tasks = words.counted(len(schedule.tasks), "task")
        facts = f"{tasks}, {words.effort(schedule, schedule.hours)}, {length}"
        _write_line(painter, schedule.title or "Schedule", _MARGIN, _MARGIN + 4, _INNER_WIDTH, 17, bold=True)
        _write_line(painter, facts, _MARGIN, _MARGIN + 24, _INNER_WIDTH, _TEXT_SIZE + 1, LIGHT.muted)

    def _paint_names(self, painter: QPainter) -> None:
        """What stands to the left of both sides: the chart's unit, and the tasks' names."""
        room = self._sides_left - _MARGIN - 8
        unit = f"{self._schedule.unit} a {self._schedule.period_name}".strip().capitalize()
        for place, text in enumerate(_wrapped(unit, _TEXT_SIZE, room - 22)):
            _write_line(
                painter, text, _MARGIN, _LANES_TOP - 80 + place * _LINE_HEIGHT, room, colour=LIGHT.muted
            )
        names = QRectF(_MARGIN, _LANES_TOP, room, self._lanes_height)
        paint_names(painter, self._last_side, LIGHT, names, _TEXT_SIZE)

    def _paint_side(self, painter: QPainter, frame: ScheduleFrame, left: float, width: float) -> None:
        if len(self._sides) > 1:
            heading = "After" if frame.before else "Before"
            _write_line(painter, heading, left, _MARGIN + 52, width, _HEADING_SIZE, bold=True)
        verdict = _wrapped(words.verdict(frame.schedule, frame.scene.spread), _TEXT_SIZE, width)
        # There is room for three lines. The third takes all the rest, and is cut short.
        for place, text in enumerate([*verdict[:2], " ".join(verdict[2:])]):
            _write_line(painter, text, left, _MARGIN + 68 + place * (_LINE_HEIGHT - 1), width)
        chart = QRectF(left, _CHART_TOP, width, _CHART_HEIGHT)
        tallest = max(side.scene.tallest for side in self._sides)
        paint_columns(painter, frame, LIGHT, chart)
        HoursChart(frame, LIGHT, chart, tallest, _TEXT_SIZE).paint(painter)
        paint_headings(
            painter, frame, LIGHT, QRectF(left, chart.bottom(), width, _HEADINGS_HEIGHT), _TEXT_SIZE
        )
        lanes = QRectF(left, _LANES_TOP, width, self._lanes_height)
        paint_columns(painter, frame, LIGHT, lanes)
        paint_lanes(painter, frame, LIGHT, lanes, frame.all_tasks, _TEXT_SIZE - 1)

    def _paint_deadlines(self, painter: QPainter, top: float) -> None:
        """The deadlines in words, in two columns."""
        if not self._deadlines:
            return
        column_width = _INNER_WIDTH / 2
        room = column_width - 24
        _write_line(painter, "Deadlines", _MARGIN, top, column_width, _HEADING_SIZE, bold=True)
        for place, deadline in enumerate(self._deadlines):
            column, row = divmod(place, self._deadline_rows)
            x = _MARGIN + column * column_width
            y = top + 4 + (row + 1) * _LINE_HEIGHT
            paint_deadline(painter, LIGHT, complex(x + 4, y), "set", radius=4.5)
            _write_line(painter, _deadline_text(self._schedule, deadline, room), x + 13, y, room)


def _names_width(frame: ScheduleFrame) -> float:
    widest = max(glyphs.advance(frame.schedule.task_name(task), _TEXT_SIZE) for task in frame.all_tasks)
    return max(_NARROWEST_NAMES, min(widest + 12, _WIDEST_NAMES))


def _lanes_height(tasks: int) -> float:
    """The height of all the lanes. A few tasks get taller ones."""
    lane_height = max(12.0, min(200 / tasks, 22.0))
    return min(tasks * lane_height, _TALLEST_LANES)


def _deadline_text(schedule: Schedule, deadline: Deadline, room: float) -> str:
    """A deadline with its day. To fit the room, the task's name is cut short and never the time."""
    name = schedule.task_name(deadline.task)
    when = words.deadline(schedule, deadline).removeprefix(name)
    days = schedule.days(deadline.period) if deadline.period <= len(schedule.periods) else None
    if days:
        when += f", {words.day(days[1])}"
    return elided(name, _TEXT_SIZE, room - glyphs.advance(when, _TEXT_SIZE) - 1) + when


def _write_line(
    painter: QPainter,
    text: str,
    x: float,
    y: float,
    room: float,
    size: int = _TEXT_SIZE,
    colour: str = LIGHT.text,
    bold: bool = False,
) -> None:
    """Write from x to the right, cut short if the text is wider than the room."""
    glyphs.write(painter, elided(text, size, room, bold), complex(x, y), size, colour, bold=bold, align=-1)


def _wrapped(text: str, size: int, room: float) -> list[str]:
    """The text broken between words into lines that fit the room."""
    lines: list[str] = []
    for word in text.split():
        if lines and glyphs.advance(f"{lines[-1]} {word}", size) < room - 1:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
