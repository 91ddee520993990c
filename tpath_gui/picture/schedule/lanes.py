"""A task's lane: when it was planned, when it is done, and its deadline."""

from collections.abc import Iterable
from typing import Literal

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from solver.schedules import words
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.picture.schedule.columns import PeriodAxis, elided
from tpath_gui.picture.schedule.scene import ScheduleFrame
from tpath_gui.picture.style import Style

Standing = Literal["set", "new", "dropped"]

_DASHES = (3.0, 2.0)
_THINNEST_OUTLINED = 7


def paint_lanes(
    painter: QPainter, frame: ScheduleFrame, style: Style, box: QRectF, tasks: range, size: int
) -> None:
    """These tasks share the box's height. `size` is that of the hours written in the bars, where they fit."""
    columns, height = PeriodAxis.across(box, frame.schedule), box.height() / max(1, len(tasks))
    middles = {task: box.top() + (place + 0.5) * height for place, task in enumerate(tasks)}
    for task, y in middles.items():
        _paint_work(painter, frame, style, columns, task, y, height, size)
    # In thin lanes a diamond reaches over its neighbours, so these come last.
    for task, y in middles.items():
        due = frame.schedule.tasks[task - 1].due
        old = (frame.before or frame.scene).schedule.tasks[task - 1].due
        marks: list[tuple[int | None, Standing]] = (
            [(due, "set")] if old == due else [(old, "dropped"), (due, "new")]
        )
        for end, standing in marks:
            if end and end <= columns.count:
                radius = max(0.5 * size, min(7.5, 0.45 * height))
                paint_deadline(painter, style, complex(columns.edge(end), y), standing, radius)


def paint_names(painter: QPainter, frame: ScheduleFrame, style: Style, box: QRectF, size: int) -> None:
    """Of all the tasks, beside their lanes. Where not all fit, those with deadlines go first."""
    tasks, height = frame.schedule.tasks, box.height() / max(1, len(frame.schedule.tasks))
    crowded, taken = height < 1.2 * size, list[float]()
    for place in sorted(range(len(tasks)), key=lambda place: not tasks[place].due):
        y = box.top() + max(0.6 * size, min((place + 0.5) * height, box.height() - 0.6 * size))
        if not crowded or all(abs(y - other) >= (1.2 if tasks[place].due else 1.6) * size for other in taken):
            taken.append(y)
            name = elided(frame.schedule.task_name(place + 1), size, box.width())
            ink = style.muted if crowded and not tasks[place].due else style.text
            glyphs.write(painter, name, complex(box.left(), y), size, ink, align=-1)


def _paint_work(
    painter: QPainter,
    frame: ScheduleFrame,
    style: Style,
    columns: PeriodAxis,
    task: int,
    y: float,
    height: float,
    size: int,
) -> None:
    def bars(periods: Iterable[int], half: float, gap: float) -> list[Box]:
        return [
            Box(columns.edge(a - 1) + gap, y - half, columns.edge(b) - gap, y + half)
            for a, b in _runs(periods)
        ]

    planned, done, gap = frame.planned[task - 1], frame.done[task - 1], min(2.0, columns.width / 14)
    if height < _THINNEST_OUTLINED:
        for periods, colour in ((planned, style.grid), (done, style.walk)):
            for bar in bars(periods, max(0.5, height / 2 + 0.2), gap):
                painter.fillRect(glyphs.qrect(bar), glyphs.brush(colour))
        return
    outer = min(height / 2 - 1.5, 0.95 * size)
    inner = outer - min(2.5, outer / 4)
    for bar in bars(planned, outer, gap):
        paint_planned(painter, style, bar)
    for bar in bars(done, inner, 2.2 * gap):
        paint_done(painter, style, bar)
    if 2 * inner >= size and columns.width >= 2.6 * size:
        for period, hours in done.items():
            centre = complex(columns.middle(period), y)
            glyphs.write(painter, words.figure(hours), centre, size, style.on_accent, columns.width - 12)
    if 1 < (opens := frame.schedule.tasks[task - 1].opens) <= columns.count:
        paint_opening(painter, style, complex(columns.edge(opens - 1), y), outer + 0.5)


def paint_planned(painter: QPainter, style: Style, box: Box) -> None:
    glyphs.card(painter, box, 4, glyphs.pen(style.arc, 1.0, _DASHES), glyphs.brush(style.grid, 0.35))


def paint_done(painter: QPainter, style: Style, box: Box) -> None:
    glyphs.card(painter, box, 2.5, glyphs.NO_PEN, glyphs.brush(style.walk))


def paint_opening(painter: QPainter, style: Style, centre: complex, half: float) -> None:
    """A bracket, before which the task cannot be begun."""
    corners = [glyphs.qpoint(centre + step) for step in (4 - half * 1j, -half * 1j, half * 1j, 4 + half * 1j)]
    painter.setPen(glyphs.pen(style.text, 1.5))
    painter.drawPolyline(corners)


def paint_deadline(
    painter: QPainter, style: Style, centre: complex, standing: Standing, radius: float
) -> None:
    """A diamond: solid, with a plus if it is new, and hollow if it is dropped."""
    if standing == "dropped":
        radius *= 0.7
        painter.setPen(glyphs.pen(style.auxiliary, 1.2))
        painter.setBrush(glyphs.brush(style.background))
    else:
        radius *= 1.15 if standing == "new" else 1
        painter.setPen(glyphs.pen(style.background, 1.2))
        painter.setBrush(glyphs.brush(style.addition if standing == "new" else style.text))
    painter.drawPolygon([glyphs.qpoint(centre + radius * 1j**corner) for corner in range(4)])
    if standing == "new":
        middle, arm = glyphs.qpoint(centre), 0.4 * radius
        painter.setPen(glyphs.pen(style.background, radius / 6))
        painter.drawLines([QLineF(middle - way, middle + way) for way in (QPointF(arm, 0), QPointF(0, arm))])


def _runs(periods: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each stretch of successive periods."""
    runs: list[tuple[int, int]] = []
    for period in periods:
        runs.append((runs.pop()[0] if runs and runs[-1][1] == period - 1 else period, period))
    return runs
