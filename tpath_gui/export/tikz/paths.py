"""An arc's curve in TikZ's simplest words, and places along it. Points are the canvas's, with y downwards."""

import cmath
from math import copysign, degrees, hypot, radians
from typing import NamedTuple

from tpath_gui.picture.curves import ControlPoints, Spline, line, point_at, unit
from tpath_gui.picture.plates import Plate
from tpath_gui.picture.shapes import Node

# Names are 14 points high on the canvas and 10 pt in TeX.
POINTS_PER_CM = 40.0

# How far a simpler curve may stray from the canvas's.
_TOLERANCE = 3.5
# TikZ's arithmetic for a bend overflows on a longer arc.
_LONGEST_BEND = 600
# The length of the handles of TikZ's `to`, as a share of the distance.
_HANDLE = 0.3915
_GAP = 2.0
_BADGE_GAP = 5.5
# A point of the canvas, in TeX's points.
_TEX_POINT = 0.711
_ABOVE_OR_BELOW = {-1: "above", 0: "", 1: "below"}
_LEFT_OR_RIGHT = {-1: "left", 0: "", 1: "right"}


class TikzPath(NamedTuple):
    """`points` is the spline that TikZ will draw, and `operations` the words for each of its pieces."""

    points: ControlPoints
    operations: list[str]


class Spot(NamedTuple):
    """Which piece of a path a node stands on, and the options that put it in its place."""

    piece: int
    options: list[str]


def number(value: float, places: int = 2) -> str:
    """A number with no needless zeros, and never "-0"."""
    return f"{round(value, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")


class TikzCoordinates(NamedTuple):
    """TikZ's coordinates: centimetres from `origin`, with y upwards, times `shrink`."""

    origin: complex
    shrink: float

    def length(self, points: float) -> str:
        return number(points * self.shrink / POINTS_PER_CM)

    def offset(self, vector: complex) -> str:
        return f"({self.length(vector.real)},{self.length(-vector.imag)})"

    def place(self, point: complex) -> str:
        return self.offset(point - self.origin)

    def path(self, curve: Spline, source: Node, target: Node) -> TikzPath:
        """An arc's path. It is told relative to its vertices, so that it follows when they are moved."""
        simple = _line_or_bend(curve, source, target)
        if simple:
            return simple
        inner = curve.points[1:-1]
        first_handle = inner[0] - source.centre
        last_handle = inner[-1] - target.centre
        words = [self.place(point) for point in inner]
        words[0] = f"+{self.offset(first_handle)}"
        words[-1] = f"+{self.offset(last_handle)}"
        operations = [f".. controls {words[i]} and {words[i + 1]} .." for i in range(0, len(words), 3)]
        return TikzPath((_rim(source, first_handle), *inner, _rim(target, last_handle)), operations)

    def pin(self, plate: Plate, foot: complex, label: str) -> str:
        """The option for a text that stands off, tied to its arc by a line."""
        direction = plate.centre - foot
        distance = self.length(max(abs(direction) - plate.half_height, 0))
        angle = round(degrees(cmath.phase(direction.conjugate())))
        return f"pin={{[pinned, pin distance={distance}cm]{angle}:{{{label}}}}}"


def spot_on(path: TikzPath, point: complex, slack: float = 4) -> Spot:
    """The spot of a path that is nearest to a point, or a rounder one within `slack` of that."""
    _, t = _nearest(path.points, point, slack)
    piece = min(int(t), len(path.operations) - 1)
    if t - piece == 0.5:
        return Spot(piece, [])  # The styles say "midway" already.
    return Spot(piece, [f"pos={number(t - piece, 3)}"])


def spot_beside(path: TikzPath, plate: Plate, badged: bool) -> Spot:
    """About where the canvas has an arc's text, as "above" and the like."""
    distance, t = _nearest(path.points, plate.centre, 0)
    if distance <= plate.half_height / 2:
        side = "on arc"
        piece, options = spot_on(path, plate.centre, slack=2)
    else:
        side, offset = _side(plate, unit(plate.centre - point_at(path.points, t)), badged)
        piece, options = spot_on(path, plate.centre - offset, slack=5)
    return Spot(piece, [*options, side])


def _side(plate: Plate, direction: complex, badged: bool) -> tuple[str, complex]:
    """TikZ's option for a text in this direction from its arc, and the offset that it gives the text."""
    x = int(copysign(1, direction.real))
    y = int(copysign(1, direction.imag))
    # Straight above or beside a sloping line, a text must stand off by this much or its corner would touch.
    rise = plate.half_width * abs(direction.real / (direction.imag or 1e-9))
    run = plate.half_height * abs(direction.imag / (direction.real or 1e-9))
    gap = 0.0
    if rise < 4 + plate.half_width / 4:
        x = 0
        gap = rise
    elif run < 3:
        y = 0
        gap = run
    least_gap = _BADGE_GAP / hypot(x, y) ** 3 if badged else 0.0
    gap = max(gap - 2, least_gap)

    option = f"{_ABOVE_OR_BELOW[y]} {_LEFT_OR_RIGHT[x]}".strip()
    if extra := round(gap * _TEX_POINT):
        option += f"={extra}pt"
    return option, complex(x * (plate.half_width + _GAP + gap), y * (plate.half_height + _GAP + gap))


def _line_or_bend(curve: Spline, source: Node, target: Node) -> TikzPath | None:
    """A straight line or one of TikZ's bends, if either is close enough to the curve."""
    if source.distance(target.centre) <= 0 or target.distance(source.centre) <= 0:
        return None
    chord = target.centre - source.centre
    straight = line(_rim(source, chord), _rim(target, -chord))
    if curve.straight or _straying(straight, curve) < _TOLERANCE:
        return TikzPath(straight, ["--"])
    if abs(chord) >= _LONGEST_BEND:
        return None
    angle = _best_bend(curve, source, target)
    bent = _bend(source, target, angle)
    if _straying(bent, curve) >= _TOLERANCE:
        return None
    side = "left" if angle > 0 else "right"
    return TikzPath(bent, [f"to[bend {side}={abs(angle)}]"])


def _nearest(points: ControlPoints, point: complex, slack: float) -> tuple[float, float]:
    """The distance and the spline's parameter: the roundest one that is within `slack` of the best."""
    pieces = len(points) // 3

    def miss(thousandths: int) -> float:
        return abs(point_at(points, thousandths / 1000) - point)

    # The best middle of a piece, the best tenth, and then ever finer steps around the last.
    end = 1000 * pieces
    found = [min(range(500, end, 1000), key=miss), min(range(0, end + 1, 100), key=miss)]
    for stride, steps in ((50, 1), (10, 5), (2, 5)):
        low = max(0, found[-1] - stride * steps)
        high = min(end, found[-1] + stride * steps)
        found.append(min(range(low, high + 1, stride), key=miss))
    best = next(each for each in found if miss(each) <= miss(found[-1]) + slack)
    return miss(best), best / 1000


def _rim(node: Node, direction: complex) -> complex:
    """Where TikZ leaves a node in this direction. It takes no notice of rounded corners."""
    direction = unit(direction)
    box = node.box
    if node.is_circle:
        return node.centre + direction * box.width / 2
    return node.centre + direction / max(
        2 * abs(direction.real) / box.width, 2 * abs(direction.imag) / box.height
    )


def _bend(source: Node, target: Node, angle: int) -> ControlPoints:
    """The spline that TikZ draws for `to[bend left=angle]`."""
    turn = cmath.rect(1, radians(-angle))
    chord = target.centre - source.centre
    start = _rim(source, chord * turn)
    end = _rim(target, -chord / turn)
    handle = (end - start) * _HANDLE
    return start, start + handle * turn, end - handle / turn, end


def _best_bend(curve: Spline, source: Node, target: Node) -> int:
    """The angle in degrees, positive to the left, that passes closest to the curve's middle."""
    middle = curve.at(0.5)[0]
    left = degrees(cmath.phase((middle - source.centre) / (target.centre - source.centre))) < 0
    angles = range(1, 91) if left else range(-90, 0)
    return min(angles, key=lambda angle: abs(point_at(_bend(source, target, angle), 0.5) - middle))


def _straying(points: ControlPoints, curve: Spline) -> float:
    """How far the middle stretch of a single piece strays from a curve."""
    return max(curve.nearest(point_at(points, i / 12))[0] for i in range(2, 11))
