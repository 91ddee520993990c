"""The table of a term's changes. Each name has a cell of its own, so it cannot disturb a date."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF
from PySide6.QtGui import QPainter

from solver.schedules import Schedule
from tpath_gui.export.schedule.lettering import (
    INNER_WIDTH,
    LINE_HEIGHT,
    MARGIN,
    TEXT_SIZE,
    wrapped,
    write_line,
)
from tpath_gui.export.schedule.term_text import ChangeLine
from tpath_gui.picture import glyphs
from tpath_gui.picture.schedule import marks
from tpath_gui.picture.schedule.rows import has_groups
from tpath_gui.picture.style import LIGHT

_HEADINGS = ("Change", "Old", "New", "Peak without this change")
_MARK_WIDTH = 14
_COLUMN_GAP = 14
_MOST_LINES = 3
_WIDEST_COLUMN = 170
"""Of those after the names."""


class PrintedChanges:
    """A row for each change, across the page. Where room is short, names take more lines."""

    def __init__(self, schedule: Schedule, lines: Sequence[ChangeLine]) -> None:
        self._lines = lines
        name_headings = ["Module", "Task"] if has_groups(schedule) else ["Task"]
        self._headings = [*name_headings, *_HEADINGS]
        self._rows = [_cells(schedule, line) for line in lines]
        self._widths = self._column_widths(len(name_headings))
        self.height = 0
        if lines:
            self.height = 2 * LINE_HEIGHT + sum(map(self._row_height, self._rows))

    def paint(self, painter: QPainter, top: float) -> None:
        if not self._lines:
            return
        self._paint_row(painter, self._headings, top, bold=True)
        top += LINE_HEIGHT
        for line, cells in zip(self._lines, self._rows, strict=True):
            painter.setPen(glyphs.pen(LIGHT.grid, 0.5))
            painter.drawLine(QLineF(MARGIN, top, MARGIN + INNER_WIDTH, top))
            paint_mark = marks.paint_milestone if line.is_milestone else marks.paint_deadline
            paint_mark(painter, LIGHT, complex(MARGIN + 5, top + LINE_HEIGHT / 2), "new", 4.5)
            self._paint_row(painter, cells, top, bold=False)
            top += self._row_height(cells)

    def _row_height(self, cells: Sequence[str]) -> int:
        return LINE_HEIGHT * max(map(len, map(_cell_lines, cells, self._widths)))

    def _paint_row(self, painter: QPainter, cells: Sequence[str], top: float, bold: bool) -> None:
        x = float(MARGIN + _MARK_WIDTH)
        for cell, width in zip(cells, self._widths, strict=True):
            for place, text in enumerate(_cell_lines(cell, width)):
                write_line(painter, text, x, top + (place + 0.5) * LINE_HEIGHT, width, bold=bold)
            x += width + _COLUMN_GAP

    def _column_widths(self, name_columns: int) -> list[float]:
        """What each column needs. Room to spare is shared by all, and a shortage by the names."""
        needed = []
        for place, heading in enumerate(self._headings):
            widths = [glyphs.advance(row[place], TEXT_SIZE) for row in self._rows]
            needed.append(max([glyphs.advance(heading, TEXT_SIZE, True), *widths]) + 2)
        names = needed[:name_columns]
        others = [min(width, _WIDEST_COLUMN) for width in needed[name_columns:]]
        room = INNER_WIDTH - _MARK_WIDTH - _COLUMN_GAP * (len(needed) - 1) - sum(others)
        if sum(names) <= room:
            spare = (room - sum(names)) / len(needed)
            return [width + spare for width in (*names, *others)]
        modules = [min(width, max(room / 3, room - names[-1])) for width in names[:-1]]
        return [*modules, room - sum(modules), *others]


def _cells(schedule: Schedule, line: ChangeLine) -> list[str]:
    cells = [schedule.task_name(line.task), line.what, line.old, line.new, line.without]
    if has_groups(schedule):
        cells.insert(0, schedule.tasks[line.task - 1].group)
    return cells


def _cell_lines(text: str, width: float) -> list[str]:
    """A cell's text in lines. The last that is allowed takes all the rest, and is cut short."""
    lines = wrapped(text, TEXT_SIZE, width)
    if len(lines) <= _MOST_LINES:
        return lines
    return [*lines[: _MOST_LINES - 1], " ".join(lines[_MOST_LINES - 1 :])]
