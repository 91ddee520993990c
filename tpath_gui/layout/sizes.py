"""How much room a name takes.

Widths are estimated without a font, so that layout needs no Qt and a drawing has the same geometry on
every machine. The painter condenses text that turns out wider.
"""

import textwrap
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from solver.model.instance import Arc
from solver.model.numbers import Number, format_number

RADIUS = 18.0
GOAL_RING = 4.0
NAME_SIZE = 14
WEIGHT_SIZE = 12
LINE_HEIGHT = 17.0
SPACING = 110.0

_LINE_LENGTH = 20
_MOST_LINES = 3
_EMS = {
    letter: ems
    for letters, ems in (("ijl'|", 0.28), (" .,:;!IJ/\\", 0.32), ("frt()[]-", 0.39), ("mwMW%@…", 0.94))
    for letter in letters
}


class Outline(NamedTuple):
    """A vertex's rounded box, which is a circle for a short name, and the lines of text inside it."""

    lines: tuple[str, ...]
    half_width: float
    half_height: float


@lru_cache(maxsize=1 << 16)
def outline(name: str) -> Outline:
    """The outline of a vertex with this name."""
    lines = _wrapped(name)
    width = max(text_width(line, NAME_SIZE) for line in lines)
    if len(lines) == 1 and width <= 2 * RADIUS - 7:
        return Outline(lines, RADIUS, RADIUS)
    return Outline(lines, max(RADIUS, round(width / 2) + 11), max(RADIUS, len(lines) * LINE_HEIGHT / 2 + 7))


def arc_text(arc: Arc) -> str:
    """What stands beside an arc: its label, if it has one, and its weight."""
    weight = short_number(arc.weight)
    label = shortened(arc.label or "", 24)
    if label and label != weight:
        return f"{label}: {weight}"
    return weight


def short_number(value: Number) -> str:
    """The exact text or, where that is long, a rounded one that is marked with ≈."""
    text = format_number(value)
    if len(text) > 12:
        near = Decimal(f"{Decimal(value.numerator) / value.denominator:.5e}").normalize()
        notation = "f" if -4 < near.adjusted() < 6 else "e"
        text = format(near, notation)
        if near != value:
            text = f"≈{text}"
    return text.replace("-", "−")


def with_decimal(value: Number) -> str:
    """`short_number`, with a fraction's decimal beside it, by which it can be compared at a glance."""
    text = short_number(value)
    if "/" not in text:
        return text
    near = Decimal(value.numerator) / value.denominator
    places = max(2, 1 - near.adjusted())  # At least two digits that are not leading zeros.
    return f"{text} ≈ {near:.{places}f}"


def shortened(text: str, length: int) -> str:
    """The text on one line of at most this many letters."""
    text = " ".join(_without_controls(text).split())
    if len(text) <= length:
        return text
    return text[: length - 1].rstrip() + "…"


def text_width(text: str, size: float) -> float:
    """The estimated width of a text in a font of this size."""
    return size * sum(map(_ems, text))


@lru_cache(maxsize=1 << 12)
def _ems(letter: str) -> float:
    """A letter's estimated width, as a share of the font's size."""
    if unicodedata.combining(letter):
        return 0.0
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    if letter in _EMS:
        return _EMS[letter]
    return 0.69 if letter.isupper() else 0.62


def _without_controls(text: str) -> str:
    if text.isprintable():
        return text
    return "".join(" " if unicodedata.category(letter) == "Cc" else letter for letter in text)


def _wrapped(name: str) -> tuple[str, ...]:
    """A name as the few short lines that stand in its vertex."""
    if len(name) <= _LINE_LENGTH // 2 and name.isprintable():
        return (name,)
    lines: list[str] = []
    for paragraph in name[: 8 * _LINE_LENGTH].splitlines():
        text = _without_controls(paragraph)
        # Wide scripts fit fewer letters on a line.
        length = min(_LINE_LENGTH, int(0.7 * _LINE_LENGTH * len(text) / max(text_width(text, 1), 0.1)))
        if len(text) > length + 4:
            lines += textwrap.wrap(text, max(length, 1))
        elif text.strip():
            lines.append(text.strip())
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES - 1 :] = [lines[_MOST_LINES - 1][: _LINE_LENGTH - 1] + "…"]
    return tuple(lines) or ("",)
