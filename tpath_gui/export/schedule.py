"""One page of a schedule before and after its deadlines, as PDF, SVG or PNG."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from solver import InputError
from solver.formats.disk import write_atomically
from solver.schedules import Schedule, words
from tpath_gui.export import devices, fonts, svg
from tpath_gui.export.request import Product
from tpath_gui.picture import glyphs
from tpath_gui.picture.schedule.columns import elided, paint_ground, paint_headings
from tpath_gui.picture.schedule.hours import HoursChart
from tpath_gui.picture.schedule.lanes import paint_deadline, paint_lanes, paint_names
from tpath_gui.picture.schedule.legend import paint_legend
from tpath_gui.picture.schedule.scene import ScheduleFrame, observe
from tpath_gui.picture.style import LIGHT

FORMATS = ("pdf", "svg", "png")

_WIDTH, _MARGIN, _GAP = 842, 32, 30
"""In points. The page is as wide as A4 on its side, and as tall as its tasks need."""
_TEXT, _LINE = 9, 13
_WIDEST_NAMES = 190
_CHART = 104
_TALLEST_LANES = 720
"""With more tasks than this holds, the lanes get thinner and not all are named."""


def write(before: Schedule, after: Schedule | None, path: str | Path) -> Product:
    """The format is that of the path's suffix."""
    product = render(before, after, Path(path).suffix.lower().removeprefix("."))
    write_atomically(Path(path), product.data)
    return replace(product, data=b"")


def render(before: Schedule, after: Schedule | None, format_name: str) -> Product:
    """`after` is `before` with other due dates. Without it, the page shows the one schedule."""
    if format_name not in FORMATS:
        raise InputError(f"a schedule is drawn as PDF, SVG or PNG, not as {format_name or 'that'}")
    if not before.tasks:
        raise InputError("the schedule has no tasks, so there is nothing to draw")
    fonts.start("")
    notes = fonts.check([before.title, *(t.name for t in before.tasks), *(p.name for p in before.periods)])
    page = SchedulePage(before, after)
    if format_name == "pdf":
        product = devices.pdf([page], False, before.title)
    elif format_name == "svg":
        product = svg.svg(page, False, before.title)
    else:
        product = devices.png(page, 2, False, devices.MOST_PIXELS)
    return replace(product, notes=(*product.notes, *notes))


class SchedulePage:
    """From the top: the outcome and the hours, the tasks, the deadlines in words, and what is assumed."""

    def __init__(self, before: Schedule, after: Schedule | None = None) -> None:
        first = observe(before)
        self._frames = [ScheduleFrame(first)]
        if after is not None and after != before:
            self._frames.append(ScheduleFrame(observe(after), first))
        self._schedule = schedule = self._frames[-1].schedule
        tasks = len(schedule.tasks)
        widest = max(glyphs.advance(schedule.task_name(task + 1), _TEXT) for task in range(tasks))
        self._left = _MARGIN + max(70.0, min(widest + 12, _WIDEST_NAMES))
        self._lanes_top = _MARGIN + 130 + _CHART
        self._lanes_bottom = self._lanes_top + min(_TALLEST_LANES, tasks * max(12.0, min(22.0, 200 / tasks)))
        self._deadlines = [self._dated(due) for due in sorted(schedule.due_dates, key=lambda due: due.period)]
        self._rows = -(-len(self._deadlines) // 2)
        coarse = words.coarseness(schedule, self._frames[-1].scene.spread)
        self._footnote = _wrapped(f"{words.BETA} {words.CAVEAT} {coarse}", _TEXT - 1, _WIDTH - 2 * _MARGIN)
        self._footnote_top = self._lanes_bottom + 56 + (self._rows + 2) * _LINE * bool(self._rows)
        self.size = _WIDTH, self._footnote_top + len(self._footnote) * (_LINE - 2) + _MARGIN - 10

    def paint(self, painter: QPainter, scale: float) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        schedule, whole = self._schedule, _WIDTH - 2 * _MARGIN
        _line(painter, schedule.title or "Schedule", _MARGIN, _MARGIN + 4, whole, 17, bold=True)
        _line(painter, ", ".join(self._facts()), _MARGIN, _MARGIN + 24, whole, _TEXT + 1, LIGHT.muted)
        width = (_WIDTH - _MARGIN - self._left + _GAP) / len(self._frames) - _GAP
        for place, frame in enumerate(self._frames):
            self._paint_side(painter, frame, self._left + place * (width + _GAP), width)
        room = self._left - _MARGIN - 8
        per_period = f"{schedule.unit} a {schedule.period_name}".strip().capitalize()
        for place, text in enumerate(_wrapped(per_period, _TEXT, room - 22)):
            _line(painter, text, _MARGIN, self._lanes_top - 80 + place * _LINE, room, colour=LIGHT.muted)
        names = QRectF(_MARGIN, self._lanes_top, room, self._lanes_bottom - self._lanes_top)
        paint_names(painter, self._frames[-1], LIGHT, names, _TEXT)
        legend = QRectF(_MARGIN, self._lanes_bottom + 12, whole, 0)
        paint_legend(painter, self._frames[-1], LIGHT, legend, _TEXT - 1, "Done by whoever fares worst")
        self._paint_deadlines(painter, self._lanes_bottom + 54)
        for place, text in enumerate(self._footnote):
            _line(
                painter,
                text,
                _MARGIN,
                self._footnote_top + place * (_LINE - 2),
                whole,
                _TEXT - 1,
                LIGHT.muted,
            )

    def _facts(self) -> Iterator[str]:
        schedule = self._schedule
        yield words.counted(len(schedule.tasks), "task")
        yield words.effort(schedule, schedule.hours)
        start = f" from {words.day(schedule.start)}" if schedule.start else ""
        yield words.counted(len(schedule.periods), schedule.period_name) + start

    def _paint_side(self, painter: QPainter, frame: ScheduleFrame, left: float, width: float) -> None:
        if len(self._frames) > 1:
            _line(painter, "After" if frame.before else "Before", left, _MARGIN + 52, width, 12, bold=True)
        verdict = _wrapped(words.verdict(frame.schedule, frame.scene.spread), _TEXT, width)
        for place, text in enumerate([*verdict[:2], " ".join(verdict[2:])]):
            _line(painter, text, left, _MARGIN + 68 + place * (_LINE - 1), width)
        chart = QRectF(left, self._lanes_top - _CHART - 30, width, _CHART)
        paint_ground(painter, frame, LIGHT, chart)
        HoursChart(frame, LIGHT, chart, max(each.scene.tallest for each in self._frames), _TEXT).paint(
            painter
        )
        paint_headings(painter, frame, LIGHT, QRectF(left, chart.bottom(), width, 30), _TEXT)
        lanes = QRectF(left, self._lanes_top, width, self._lanes_bottom - self._lanes_top)
        paint_ground(painter, frame, LIGHT, lanes)
        paint_lanes(painter, frame, LIGHT, lanes, range(1, len(frame.schedule.tasks) + 1), _TEXT - 1)

    def _paint_deadlines(self, painter: QPainter, top: float) -> None:
        width = (_WIDTH - 2 * _MARGIN) / 2
        if self._deadlines:
            _line(painter, "Deadlines", _MARGIN, top, width, 12, bold=True)
        for place, (name, when) in enumerate(self._deadlines):
            x, y = _MARGIN + place // self._rows * width, top + 4 + (place % self._rows + 1) * _LINE
            paint_deadline(painter, LIGHT, complex(x + 4, y), "set", 4.5)
            room = width - 24
            _line(
                painter, elided(name, _TEXT, room - glyphs.advance(when, _TEXT) - 1) + when, x + 13, y, room
            )

    def _dated(self, due: tuple[int, int]) -> tuple[str, str]:
        """The task's name, which may be shortened, and the rest of the sentence, which may not."""
        schedule, days = (
            self._schedule,
            self._schedule.days(due[1]) if due[1] <= len(self._schedule.periods) else None,
        )
        name = schedule.task_name(due[0])
        return name, words.deadline(schedule, due).removeprefix(name) + (
            f", {words.day(days[1])}" if days else ""
        )


def _line(
    painter: QPainter,
    text: str,
    x: float,
    y: float,
    room: float,
    size: int = _TEXT,
    colour: str = LIGHT.text,
    bold: bool = False,
) -> None:
    glyphs.write(painter, elided(text, size, room, bold), complex(x, y), size, colour, bold=bold, align=-1)


def _wrapped(text: str, size: int, room: float) -> list[str]:
    lines: list[str] = []
    for word in text.split():
        if lines and glyphs.advance(f"{lines[-1]} {word}", size) < room - 1:
            word = f"{lines.pop()} {word}"
        lines.append(word)
    return lines
