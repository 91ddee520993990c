"""How the groups are told apart: each has a colour and, for grey print, a hatching."""

from math import ceil, floor
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from solver.schedules import Schedule
from tpath_gui.picture import glyphs
from tpath_gui.picture.style import DARK, LIGHT, Style

# After the style's own six. There are eleven colours and seven hatchings, so 77 groups all differ.
_MORE_COLOURS_ON_LIGHT = ("#6f5bb5", "#a3a83b", "#8c5a3c", "#5cc4b8", "#44546e")
_MORE_COLOURS_ON_DARK = ("#a698ec", "#a9c060", "#c79a7a", "#8fe0dc", "#8ea2c4")
_HATCHINGS = ("", "/", "\\", "|", "/\\", "-", "-|")
_HATCH_SPACING = 6.0
_LIGHTEST_UNDER_WHITE_TEXT = 0.52


class GroupFill(NamedTuple):
    """A group's colour, and its hatching as the characters that look like its lines."""

    colour: str
    hatching: str = ""

    @property
    def text_colour(self) -> str:
        """The colour of text that can be read on this fill."""
        colour = QColor(self.colour)
        brightness = 0.3 * colour.redF() + 0.59 * colour.greenF() + 0.11 * colour.blueF()
        return LIGHT.on_accent if brightness < _LIGHTEST_UNDER_WHITE_TEXT else DARK.on_accent

    def faded(self, strength: float, style: Style) -> "GroupFill":
        """A plain fill between the background, at strength 0, and this colour, at 1."""
        own = QColor(self.colour)
        ground = QColor(style.background)
        channels = ((own.red(), ground.red()), (own.green(), ground.green()), (own.blue(), ground.blue()))
        return GroupFill(QColor(*(round(low + strength * (high - low)) for high, low in channels)).name())


def group_fills(schedule: Schedule, style: Style) -> dict[str, GroupFill]:
    """Each group's fill, by its place in the schedule, so that it stays when another group is unticked.

    Those that are left out are grey. Where colours repeat, a group borrows one that no taken group has.
    """
    is_dark = QColor(style.background).lightnessF() < 0.5
    colours = style.walks + (_MORE_COLOURS_ON_DARK if is_dark else _MORE_COLOURS_ON_LIGHT)
    fills = dict.fromkeys(schedule.groups, GroupFill(style.disabled))
    places = {group: place for place, group in enumerate(schedule.groups) if group not in schedule.left_out}
    own_colours = {colours[place % len(colours)] for place in places.values()}
    spare_colours = [colour for colour in colours if colour not in own_colours]
    used = set()
    for group, place in places.items():
        colour = colours[place % len(colours)]
        if colour in used and spare_colours:
            colour = spare_colours.pop(0)
        used.add(colour)
        fills[group] = GroupFill(colour, _HATCHINGS[place % len(_HATCHINGS)])
    return fills


def paint_fill(painter: QPainter, style: Style, box: QRectF, fill: GroupFill) -> None:
    """Paint a box in a group's colour and hatching."""
    painter.fillRect(box, glyphs.brush(fill.colour))
    paint_hatching(painter, box, fill.hatching, style.background, opacity=0.5)


def paint_hatching(painter: QPainter, box: QRectF, hatching: str, colour: str, opacity: float) -> None:
    """Paint thin lines across a box. Qt's own patterns are made of pixels, and would print coarsely."""
    lines = [line for direction in hatching for line in _hatch_lines(box, direction)]
    if lines:
        painter.save()
        painter.setOpacity(opacity)
        painter.setPen(glyphs.pen(colour, 0.9))
        painter.drawLines(lines)
        painter.restore()


def _hatch_lines(box: QRectF, direction: str) -> list[QLineF]:
    left, top, right, bottom = box.left(), box.top(), box.right(), box.bottom()
    if direction == "-":
        return [QLineF(left, y, right, y) for y in _spaced(top, bottom)]
    if direction == "|":
        return [QLineF(x, top, x, bottom) for x in _spaced(left, right)]
    lines = []
    # Along a rising line, x + y is constant. A falling line is its mirror image.
    for total in _spaced(left + top, right + bottom):
        start = max(left, total - bottom)
        end = min(right, total - top)
        if direction == "/":
            lines.append(QLineF(start, total - start, end, total - end))
        else:
            lines.append(QLineF(left + right - start, total - start, left + right - end, total - end))
    return lines


def _spaced(low: float, high: float) -> list[float]:
    steps = range(ceil(low / _HATCH_SPACING), floor(high / _HATCH_SPACING) + 1)
    return [step * _HATCH_SPACING for step in steps]
