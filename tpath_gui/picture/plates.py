"""Finding room for the plates and badges of arcs, so that they cover neither each other nor a vertex.

A plate tries spots in order of a rising penalty: beside the middle of its arc, further along, on the line,
and at last standing off. Other arcs nearby add to the penalty, and the free spot with the least wins.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from math import inf
from typing import NamedTuple

from solver import Arc
from tpath_gui.layout.sizes import WEIGHT_SIZE, arc_text, text_width
from tpath_gui.picture.curves import Box, Spline

BADGE_RADIUS = 7.5
PADLOCK_WIDTH = 11.0
HALF_HEIGHT = 8.0
TAG_SIZE = 10

# How far from its arc the near edge of a plate can be.
_FARTHEST = 44.0
_ARROW_LENGTH = 12.0
# The places along an arc that are tried, the best first.
_PLATE_FRACTIONS = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.12, 0.88)
_BADGE_FRACTIONS = (0.5, 0.4, 0.6, 0.3, 0.7, 0.24, 0.76, 0.45, 0.55, 0.35, 0.65, 0.82, 0.18, 0.88, 0.12)

_CELL_SIDE = 64
_MOST_SAMPLES = 400
# Another arc within this distance is near a plate.
_NEAR = 11.0

# Penalties, on a scale where the worst spot right beside an arc has about 1.
_FOR_ANY_ARC = 0.6
_FOR_NEAR_ARC = 0.1
_FOR_CROSSING_ARC = 1.6
_FOR_NEAR_BOX = 0.3
_MOST_FOR_ARCS = 5

Cell = tuple[int, int]
"""The column and the row of a square of the grid."""
Owner = tuple[str, str]
"""A kind of thing and its id or key, such as ("vertex", "s")."""
Segment = tuple[complex, complex, float, float, float, float]
"""A piece of line: its two ends, and then the sides of its box. It is flat, for speed."""


class Plate(NamedTuple):
    """An arc's text and its place. One that had to stand off is tied to its arc by a line to `leader`."""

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
    """A spatial index of what stands where: boxes, each with an owner, and the lines of arcs."""

    def __init__(self) -> None:
        self._boxes: defaultdict[Cell, dict[Owner, Box]] = defaultdict(dict)
        self._claims: dict[Owner, Box] = {}
        self._lines: defaultdict[Cell, dict[str, list[Segment]]] = defaultdict(dict)
        self._line_cells: dict[str, set[Cell]] = {}

    def claim(self, owner: Owner, box: Box) -> None:
        """Give an owner this box, in place of any that it had."""
        self.release(owner)
        self._claims[owner] = box
        for cell in _cells(box):
            self._boxes[cell][owner] = box

    def release(self, owner: Owner) -> None:
        box = self._claims.pop(owner, None)
        if box:
            for cell in _cells(box):
                del self._boxes[cell][owner]

    def occupants(self, box: Box) -> dict[Owner, Box]:
        """The claims that meet a box."""
        cells = filter(None, map(self._boxes.get, _cells(box)))
        return {owner: other for cell in cells for owner, other in cell.items() if box.meets(other)}

    def is_free(self, box: Box) -> bool:
        for cell in _cells(box):
            claims = self._boxes.get(cell)
            if claims and any(map(box.meets, claims.values())):
                return False
        return True

    def add_line(self, key: str, curve: Spline) -> None:
        """Note where an arc runs, in place of where it ran before."""
        self.remove_line(key)
        cells = self._line_cells[key] = set()
        for a, b in pairwise(curve.polyline):
            samples = min(int(abs(b - a) / 24) + 1, _MOST_SAMPLES)
            points = (a + (b - a) * i / samples for i in range(samples + 1))
            segment = a, b, *Box.between(a, b)
            for cell in {(int(p.real // _CELL_SIDE), int(p.imag // _CELL_SIDE)) for p in points}:
                cells.add(cell)
                self._lines[cell].setdefault(key, []).append(segment)

    def remove_line(self, key: str) -> None:
        for cell in self._line_cells.pop(key, ()):
            del self._lines[cell][key]

    def clutter(self, box: Box, own: str, enough: float) -> float:
        """The penalty for the arcs other than its `own` around a plate, counted only until it is `enough`.

        An arc close by makes it unclear whose plate this is, and one right through it is worse.
        """
        around = box.grown(_NEAR)
        left, top, right, bottom = around
        penalties: dict[str, float] = {}
        total = 0.0
        for cell in filter(None, map(self._lines.get, _cells(around))):
            for key, segments in cell.items():
                for a, b, west, north, east, south in segments:
                    if west > right or east < left or north > bottom or south < top or key == own:
                        continue
                    if box.crossed_by(a, b):
                        penalties[key] = _FOR_CROSSING_ARC
                    elif around.crossed_by(a, b):
                        penalties.setdefault(key, _FOR_NEAR_ARC)
                    else:
                        continue
                    total = _FOR_ANY_ARC + sum(penalties.values())
                    if total >= enough:
                        return total
        return total


def tag_box(count: int, centre: complex) -> Box:
    """The box of the tag that counts a vertex's hidden arcs."""
    return Box.around(centre, text_width(f"+{count:,}", TAG_SIZE) / 2 + 4, 6.5)


def half_width(text: str, locked: bool) -> float:
    """Half the width of a plate with this text and, if its arc is locked, a padlock."""
    width = text_width(text, WEIGHT_SIZE)
    if locked:
        width += PADLOCK_WIDTH
    return width / 2 + 3


def reach(arc: Arc) -> float:
    """How far from an arc any part of its plate can be."""
    return 2 * half_width(arc_text(arc), arc.locked) + PADLOCK_WIDTH + _FARTHEST + HALF_HEIGHT


def find_plate(room: Room, arc: Arc, curve: Spline, crowded: bool, size: float) -> Plate | None:
    """An arc's plate at the best free spot, `size` times as large as usual. None if no spot is free.

    In a `crowded` place, such as within a fan, only a plate on the line itself says which arc it belongs to.
    """
    text = arc_text(arc)
    width = half_width(text, arc.locked) * size
    height = HALF_HEIGHT * size
    best = None
    least = inf
    for penalty, centre, leader in _spots(curve, width, height, crowded, badged=arc.critical):
        if penalty >= least:
            break
        box = Box.around(centre, width + 1, height + 1)
        if not room.is_free(box):
            continue
        clutter = room.clutter(box, arc.key, enough=min(least - penalty, _MOST_FOR_ARCS))
        penalty += min(clutter, _MOST_FOR_ARCS)
        if penalty < least and not crowded and not room.is_free(box.grown(5)):
            penalty += _FOR_NEAR_BOX
        if penalty < least:
            best = Plate(centre, width, height, text, arc.locked, leader)
            least = penalty
    return best


def find_badge(room: Room, curve: Spline) -> complex:
    """A point of the arc with room for a badge, or else one a little before its middle."""
    for fraction in _BADGE_FRACTIONS:
        point, _ = _along(curve, fraction)
        if room.is_free(Box.around(point, BADGE_RADIUS, BADGE_RADIUS)):
            return point
    return _along(curve, 0.3)[0]


def _spots(
    curve: Spline, width: float, height: float, crowded: bool, badged: bool
) -> Iterator[tuple[float, complex, complex | None]]:
    """The (penalty, centre, leader) of each spot for a plate of this half size, with the penalty rising."""
    outside = _outer_side(curve)

    def beside(fraction: float, gap: float) -> Iterator[tuple[complex, complex]]:
        """The centre on the better side and then on the other, each with the point of the arc."""
        point, direction = _along(curve, fraction)
        normal = direction * 1j
        if outside:
            normal *= outside
        elif normal.imag - normal.real / 8 > 0:
            normal = -normal  # Above the arc, or to the right of an upright one.
        distance = abs(normal.real) * width + abs(normal.imag) * height + gap
        yield point + normal * distance, point
        yield point - normal * distance, point

    def on_the_line(penalty: float) -> Iterator[tuple[float, complex, None]]:
        for i, fraction in enumerate(_PLATE_FRACTIONS):
            if min(fraction, 1 - fraction) * (curve.length - _ARROW_LENGTH) > height:
                yield penalty + i / 10, _along(curve, fraction)[0], None

    if crowded:
        yield from on_the_line(-1)
    for i, fraction in enumerate(_PLATE_FRACTIONS[:7]):
        gap = 5.0 if badged else 4.0
        if badged and i == 0:
            gap = BADGE_RADIUS + 3.5
        for side, (centre, _) in enumerate(beside(fraction, gap)):
            yield i / 7 + side / 10, centre, None
    if not crowded:
        yield from on_the_line(1)
    for penalty, gap in ((7, 18.0), (8, 30.0), (9, _FARTHEST)):
        for fraction in _PLATE_FRACTIONS[:5]:
            for centre, point in beside(fraction, gap):
                yield penalty, centre, point


def _outer_side(curve: Spline) -> int:
    """The side to which a curve bulges: 1 for its right, -1 for its left, and 0 if it hardly does."""
    start = curve.points[0]
    end = curve.points[-1]
    if curve.straight or start == end:
        return 0
    middle, _ = curve.at(0.5)
    bulge = ((middle - start) / (end - start)).imag
    if abs(bulge) < 0.03:
        return 0
    return 1 if bulge > 0 else -1


def _along(curve: Spline, fraction: float) -> tuple[complex, complex]:
    """Like `Spline.at`, but for the line without its arrowhead."""
    return curve.at(fraction * (1 - _ARROW_LENGTH / 2 / max(curve.length, _ARROW_LENGTH)))


def _cells(box: Box) -> list[Cell]:
    """The squares of the grid that a box touches."""
    left, top, right, bottom = box
    columns = range(int(left // _CELL_SIDE), int(right // _CELL_SIDE) + 1)
    rows = range(int(top // _CELL_SIDE), int(bottom // _CELL_SIDE) + 1)
    return [(column, row) for column in columns for row in rows]
