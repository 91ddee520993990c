"""An arc's curve in TikZ's simplest words, and places along it. Points are the canvas's, with y downwards."""

import cmath
from math import copysign, degrees, hypot, radians
from typing import NamedTuple

from tpath_gui.picture.curves import ControlPoints, Spline, line, point_at, unit
from tpath_gui.picture.plates import Plate
from tpath_gui.picture.shapes import Node

# Names are 14 points high on the canvas and 10 pt in TeX.
POINTS_PER_CM = 40.0

_TOLERANCE = 3.5
# The length of the handles of TikZ's `to`, as a share of the distance.
_HANDLE = 0.3915
_GAP = 2.0
_BADGE_GAP = 5.5
_TEX_POINT = 0.711


class TikzPath(NamedTuple):
    """`points` is the spline that TikZ will draw, and `operations` the words for each of its pieces."""

    points: ControlPoints
    operations: list[str]


class Spot(NamedTuple):
    """Which piece of a path a node stands on, and the options that put it in its place."""

    piece: int
    options: list[str]


def number(value: float, places: int = 2) -> str:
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
        """Relative to the vertices wherever that is close enough, so that it follows when they are moved."""
        chord = target.centre - source.centre
        if source.distance(target.centre) > 0 and target.distance(source.centre) > 0:
            straight = line(_rim(source, chord), _rim(target, -chord))
            if curve.straight or _apart(straight, curve) < _TOLERANCE:
                return TikzPath(straight, ["--"])
            # TikZ's arithmetic for a bend overflows on a long arc.
            if abs(chord) < 600:
                angle = _best_bend(curve, source, target)
                if _apart(bent := _bend(source, target, angle), curve) < _TOLERANCE:
                    return TikzPath(bent, [f"to[bend {'left' if angle > 0 else 'right'}={abs(angle)}]"])
        inner = curve.points[1:-1]
        out, back = inner[0] - source.centre, inner[-1] - target.centre
        words = [self.place(point) for point in inner]
        words[0], words[-1] = f"+{self.offset(out)}", f"+{self.offset(back)}"
        operations = [f".. controls {words[i]} and {words[i + 1]} .." for i in range(0, len(words), 3)]
        return TikzPath((_rim(source, out), *inner, _rim(target, back)), operations)

    def beside(self, path: TikzPath, plate: Plate, badged: bool) -> Spot:
        """About where the canvas has an arc's text, as "above" and the like."""
        distance, t = _nearest(path.points, plate.centre, 0)
        width, height, offset, side = plate.half_width, plate.half_height, 0j, "on arc"
        if distance > height / 2:
            way = unit(plate.centre - point_at(path.points, t))
            # Straight above a sloping line, a text must stand off or its corner would touch.
            rise, run = (
                width * abs(way.real / (way.imag or 1e-9)),
                height * abs(way.imag / (way.real or 1e-9)),
            )
            x, y, gap = copysign(1, way.real), copysign(1, way.imag), 0.0
            if rise < 4 + width / 4:
                x, gap = 0, rise
            elif run < 3:
                y, gap = 0, run
            gap = max(gap - 2, _BADGE_GAP / hypot(x, y) ** 3 * badged)
            offset = complex(x * (width + _GAP + gap), y * (height + _GAP + gap))
            side = f"{('above', '', 'below')[int(y) + 1]} {('left', '', 'right')[int(x) + 1]}".strip()
            side += f"={extra}pt" if (extra := round(gap * _TEX_POINT)) else ""
        piece, options = _at(
            path, _nearest(path.points, plate.centre - offset, 2 if side == "on arc" else 5)[1]
        )
        return Spot(piece, [*options, side])

    def pin(self, plate: Plate, foot: complex, label: str) -> str:
        """The option for a text that stands off, tied to its arc by a line."""
        way = plate.centre - foot
        distance = self.length(max(abs(way) - plate.half_height, 0))
        angle = round(degrees(cmath.phase(way.conjugate())))
        return f"pin={{[pinned, pin distance={distance}cm]{angle}:{{{label}}}}}"


def on(path: TikzPath, point: complex) -> Spot:
    return _at(path, _nearest(path.points, point, 4)[1])


def _at(path: TikzPath, t: float) -> Spot:
    piece = min(int(t), len(path.operations) - 1)
    return Spot(piece, [] if t - piece == 0.5 else [f"pos={number(t - piece, 3)}"])


def _nearest(points: ControlPoints, point: complex, slack: float) -> tuple[float, float]:
    """The distance and the spline's parameter: the roundest one that is within `slack` of the best."""
    pieces = len(points) // 3

    def miss(thousandths: int) -> float:
        return abs(point_at(points, thousandths / 1000) - point)

    found = [min(range(500, 1000 * pieces, 1000), key=miss), min(range(0, 1000 * pieces + 1, 100), key=miss)]
    for stride, reach in ((50, 1), (10, 5), (2, 5)):
        around = range(
            max(0, found[-1] - stride * reach), min(1000 * pieces, found[-1] + stride * reach) + 1, stride
        )
        found.append(min(around, key=miss))
    best = next(each for each in found if miss(each) <= miss(found[-1]) + slack)
    return miss(best), best / 1000


def _rim(node: Node, way: complex) -> complex:
    """Where TikZ leaves a node in this direction. It takes no notice of rounded corners."""
    way, box = unit(way), node.box
    if node.half_width == node.radius:
        return node.centre + way * box.width / 2
    return node.centre + way / max(2 * abs(way.real) / box.width, 2 * abs(way.imag) / box.height)


def _bend(source: Node, target: Node, angle: int) -> ControlPoints:
    turn, chord = cmath.rect(1, radians(-angle)), target.centre - source.centre
    start, end = _rim(source, chord * turn), _rim(target, -chord / turn)
    handle = (end - start) * _HANDLE
    return start, start + handle * turn, end - handle / turn, end


def _best_bend(curve: Spline, source: Node, target: Node) -> int:
    """The angle in degrees, positive to the left, that passes closest to the curve's middle."""
    middle = curve.at(0.5)[0]
    left = degrees(cmath.phase((middle - source.centre) / (target.centre - source.centre))) < 0
    angles = range(1, 91) if left else range(-90, 0)
    return min(angles, key=lambda angle: abs(point_at(_bend(source, target, angle), 0.5) - middle))


def _apart(points: ControlPoints, curve: Spline) -> float:
    """How far the middle stretch of a single piece strays from a curve."""
    return max(curve.nearest(point_at(points, i / 12))[0] for i in range(2, 11))
