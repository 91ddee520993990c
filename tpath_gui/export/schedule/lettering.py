"""What the pages of both orders share: their width, their lines of text, and their heading.

Lengths are in points.
"""

from collections.abc import Iterable

from PySide6.QtGui import QPainter

from solver.schedules import Schedule, words
from tpath_gui.picture import glyphs
from tpath_gui.picture.schedule.columns import elided
from tpath_gui.picture.schedule.rows import group_name
from tpath_gui.picture.schedule.scene import ScheduleFrame
from tpath_gui.picture.style import LIGHT

PAGE_WIDTH = 842
"""That of A4 on its side."""
MARGIN = 32
INNER_WIDTH = PAGE_WIDTH - 2 * MARGIN
GAP_BETWEEN_SIDES = 30
TEXT_SIZE = 9
HEADING_SIZE = 12
LINE_HEIGHT = 13
FOOTNOTE_SIZE = 8
FOOTNOTE_LINE_HEIGHT = 11
_TITLE_SIZE = 17
_NARROWEST_NAMES = 80.0
_BESIDE_NAMES = 23
"""The room for a module's swatch before a name, and for a gap after it."""
WHOSE_WORK = "Done by whoever fares worst"
"""What the legend calls the bars."""


def write_line(
    painter: QPainter,
    text: str,
    x: float,
    y: float,
    room: float,
    size: int = TEXT_SIZE,
    colour: str = LIGHT.text,
    bold: bool = False,
) -> None:
    """Write from x to the right, cut short if the text is wider than the room."""
    glyphs.write(painter, elided(text, size, room, bold), complex(x, y), size, colour, bold=bold, align=-1)


def wrapped(text: str, size: int, room: float, bold: bool = False) -> list[str]:
    """The text broken between words into lines that fit the room."""
    lines: list[str] = []
    for word in text.split():
        if lines and glyphs.advance(f"{lines[-1]} {word}", size, bold) < room - 1:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def names_width(frame: ScheduleFrame, most: float) -> float:
    """The width of the column that names the frame's rows."""
    widths = [0.0]
    for row in frame.rows:
        if isinstance(row, str):
            widths.append(glyphs.advance(group_name(row), TEXT_SIZE, True))
        else:
            widths.append(glyphs.advance(frame.schedule.task_name(row), TEXT_SIZE))
    return max(_NARROWEST_NAMES, min(max(widths) + _BESIDE_NAMES, most))


def paint_title(painter: QPainter, schedule: Schedule) -> None:
    """The title at the top of the page, and under it the schedule's size."""
    taken = [task for task in schedule.tasks if schedule.takes(task)]
    modules = {task.group for task in taken if task.group}
    length = words.counted(len(schedule.periods), schedule.period_name)
    if schedule.start:
        length += f" from {words.day(schedule.start)}"
    facts = [words.counted(len(taken), "task"), words.effort(schedule, schedule.hours), length]
    if modules:
        facts.insert(0, words.counted(len(modules), "module"))
    write_line(painter, schedule.title or "Schedule", MARGIN, MARGIN + 4, INNER_WIDTH, _TITLE_SIZE, bold=True)
    write_line(painter, ", ".join(facts), MARGIN, MARGIN + 24, INNER_WIDTH, TEXT_SIZE + 1, LIGHT.muted)


def paint_footnote(painter: QPainter, lines: Iterable[str], top: float) -> None:
    """The small print, across the page."""
    for place, text in enumerate(lines):
        y = top + place * FOOTNOTE_LINE_HEIGHT
        write_line(painter, text, MARGIN, y, INNER_WIDTH, FOOTNOTE_SIZE, LIGHT.muted)


def paint_unit(painter: QPainter, schedule: Schedule, top: float, room: float) -> None:
    """What the chart counts, such as "Hours a week", to the left of its scale."""
    unit = words.sentence(f"{schedule.unit} a {schedule.period_name}".strip())
    for place, text in enumerate(wrapped(unit, TEXT_SIZE, room - 22)):
        write_line(painter, text, MARGIN, top + place * LINE_HEIGHT, room, colour=LIGHT.muted)
