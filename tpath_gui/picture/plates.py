"""Finding room for the weights, so that they cover neither each other nor a vertex."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from solver import Arc
from tpath_gui.layout.sizes import WEIGHT_SIZE, arc_text, text_width
from tpath_gui.picture.curves import Box, Spline

BADGE_RADIUS = 7.5
PADLOCK_WIDTH = 11.0
HALF_HEIGHT = 8.0
TAG_SIZE = 10
# How far from its arc the near edge of a plate can be.
FARTHEST = 44.0

_CELL = 64
_ARROW = 12.0
_FRACTIONS = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.12, 0.88)
_MOST_CELLS = 400
_CLOSE = 11.0

Cell = tuple[int, int]
Owner = tuple[str, str]
# Its ends, and the sides of its box.
Segment = tuple[complex, complex, float, float, float, float]


class Plate(NamedTuple):
    """An arc's text. One that had to stand off is tied to its arc by a line to `leader`."""

    centre: complex
    half_width: float
    half_height: float
    text: str
    locked: bool = False
    leader: complex | None = None

    @property
    def box(self) -> Box:
        return Box.around(self.centre, self.half_width, self.half_height)


class Room:
    """What stands where: boxes, each with an owner such as ("vertex", id), and the lines of arcs."""

    def __init__(self) -> None:
        self._boxes: defaultdict[Cell, dict[Owner, Box]] = defaultdict(dict)
        self._claims: dict[Owner, Box] = {}
        self._lines: defaultdict[Cell, dict[str, list[Segment]]] = defaultdict(dict)
        self._line_cells: dict[str, set[Cell]] = {}

    def claim(self, owner: Owner, box: Box) -> None:
        self.release(owner)
        self._claims[owner] = box
        for cell in _cells(box):
            self._boxes[cell][owner] = box

    def release(self, owner: Owner) -> None:
        if box := self._claims.pop(owner, None):
            for cell in _cells(box):
                del self._boxes[cell][owner]

    def occupants(self, box: Box) -> dict[Owner, Box]:
        cells = filter(None, map(self._boxes.get, _cells(box)))
        return {owner: other for cell in cells for owner, other in cell.items() if box.meets(other)}

    def is_free(self, box: Box) -> bool:
        for cell in _cells(box):
            if (here := self._boxes.get(cell)) and any(map(box.meets, here.values())):
                return False
        return True

    def lay_line(self, key: str, curve: Spline) -> None:
        self.lift_line(key)
        cells = self._line_cells[key] = set()
        for a, b in pairwise(curve.polyline):
            samples = min(int(abs(b - a) / 24) + 1, _MOST_CELLS)
            points = (a + (b - a) * i / samples for i in range(samples + 1))
            segment = a, b, *Box.between(a, b)
            for cell in {(int(p.real // _CELL), int(p.imag // _CELL)) for p in points}:
                cells.add(cell)
                self._lines[cell].setdefault(key, []).append(segment)

    def lift_line(self, key: str) -> None:
        for cell in self._line_cells.pop(key, ()):
            del self._lines[cell][key]

    def clutter(self, box: Box, own: str, enough: float) -> float:
        """How much other arcs would confuse a plate here, counted only until it is `enough`.

        An arc close by makes it unclear whose plate this is, and one right through it is worse.
        """
        left, top, right, bottom = around = box.grown(_CLOSE)
        found: dict[str, float] = {}
        for cell in filter(None, map(self._lines.get, _cells(around))):
            for key, segments in cell.items():
                for a, b, west, north, east, south in segments:
                    if west > right or east < left or north > bottom or south < top or key == own:
                        continue
                    if box.crossed_by(a, b):
                        found[key] = 1.6
                    elif around.crossed_by(a, b):
                        found.setdefault(key, 0.1)
                    if found and (total := 0.6 + sum(found.values())) >= enough:
                        return total
        return 0.6 + sum(found.values()) if found else 0.0


def tag_box(count: int, centre: complex) -> Box:
    return Box.around(centre, text_width(f"+{count:,}", TAG_SIZE) / 2 + 4, 6.5)


def half_width(arc: Arc) -> float:
    return (text_width(arc_text(arc), WEIGHT_SIZE) + PADLOCK_WIDTH * arc.locked) / 2 + 3


def find_plate(room: Room, arc: Arc, curve: Spline, outward: int, crowded: bool, size: float) -> Plate | None:
    """The best free spot beside the arc or on it; None if there is none anywhere near.

    `outward` is the side to try first: 1 for the right, -1 for the left, 0 for above. In a `crowded` spot,
    such as within a fan, only a plate on the line itself says which arc it belongs to. `size` enlarges it.
    """
    width, height = half_width(arc) * size, HALF_HEIGHT * size
    best, least = None, float("inf")
    for penalty, centre, leader in _spots(curve, width, height, outward, crowded, arc.critical):
        if penalty >= least:
            break
        box = Box.around(centre, width + 1, height + 1)
        if room.is_free(box):
            penalty += min(room.clutter(box, arc.key, min(least - penalty, 5)), 5)
            if penalty < least and not crowded and not room.is_free(box.grown(5)):
                penalty += 0.3
            if penalty < least:
                best, least = Plate(centre, width, height, arc_text(arc), arc.locked, leader), penalty
    return best


def find_badge(room: Room, curve: Spline) -> complex:
    """A point of the arc with room for a badge, or else its middle."""
    for fraction in (0.5, 0.4, 0.6, 0.3, 0.7, 0.24, 0.76, 0.45, 0.55, 0.35, 0.65, 0.82, 0.18, 0.88, 0.12):
        point = _along(curve, fraction)[0]
        if room.is_free(Box.around(point, BADGE_RADIUS, BADGE_RADIUS)):
            return point
    return _along(curve, 0.3)[0]


def _spots(
    curve: Spline, width: float, height: float, outward: int, crowded: bool, badged: bool
) -> Iterator[tuple[float, complex, complex | None]]:
    """(penalty, centre, leader), with the penalty rising."""

    def beside(fraction: float, gap: float) -> Iterator[tuple[complex, complex]]:
        point, direction = _along(curve, fraction)
        normal = direction * 1j
        normal *= outward or (-1 if normal.imag - normal.real / 8 > 0 else 1)
        reach = abs(normal.real) * width + abs(normal.imag) * height + gap
        yield point + normal * reach, point
        yield point - normal * reach, point

    def on_the_line(penalty: float) -> Iterator[tuple[float, complex, None]]:
        for i, fraction in enumerate(_FRACTIONS):
            if min(fraction, 1 - fraction) * (curve.length - _ARROW) > height:
                yield penalty + i / 10, _along(curve, fraction)[0], None

    if crowded:
        yield from on_the_line(-1)
    for i, fraction in enumerate(_FRACTIONS[:7]):
        gap = BADGE_RADIUS + 3.5 if badged and i == 0 else 5.0 if badged else 4.0
        for side, (centre, _) in enumerate(beside(fraction, gap)):
            yield i / 7 + side / 10, centre, None
    if not crowded:
        yield from on_the_line(1)
    for penalty, gap in ((7, 18.0), (8, 30.0), (9, FARTHEST)):
        for fraction in _FRACTIONS[:5]:
            for centre, point in beside(fraction, gap):
                yield penalty, centre, point


def _along(curve: Spline, fraction: float) -> tuple[complex, complex]:
    """Like `Spline.at`, but for the line without its arrowhead."""
    return curve.at(fraction * (1 - _ARROW / 2 / max(curve.length, _ARROW)))


def _cells(box: Box) -> list[Cell]:
    rows = range(int(box[1] // _CELL), int(box[3] // _CELL) + 1)
    return [(column, row) for column in range(int(box[0] // _CELL), int(box[2] // _CELL) + 1) for row in rows]
