"""Boxes and cubic Bézier splines, with points as complex numbers.

A place on a spline is given in one of two ways. Its *parameter* t runs from 0 to the number of cubic pieces,
and its *fraction* runs from 0 to 1 in proportion to the length.
"""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

ControlPoints = tuple[complex, ...]
"""The first anchor, and then two handles and an anchor for each piece."""


class Box(NamedTuple):
    """An upright rectangle. The tests that run for every arc read the sides by index, for speed."""

    left: float
    top: float
    right: float
    bottom: float

    @staticmethod
    def around(centre: complex, half_width: float, half_height: float) -> "Box":
        x = centre.real
        y = centre.imag
        return Box(x - half_width, y - half_height, x + half_width, y + half_height)

    @staticmethod
    def between(a: complex, b: complex) -> "Box":
        """The box with these opposite corners."""
        if a.real >= b.real:
            a, b = b, a
        if a.imag < b.imag:
            return Box(a.real, a.imag, b.real, b.imag)
        return Box(a.real, b.imag, b.real, a.imag)

    @staticmethod
    def of(points: Iterable[complex]) -> "Box":
        """The smallest box that holds these points."""
        points = tuple(points)
        xs = [point.real for point in points]
        ys = [point.imag for point in points]
        return Box(min(xs), min(ys), max(xs), max(ys))

    @staticmethod
    def union(boxes: Iterable["Box"]) -> "Box | None":
        """The smallest box that contains these, or None if there are none."""
        sides = tuple(zip(*boxes, strict=True))
        if not sides:
            return None
        lefts, tops, rights, bottoms = sides
        return Box(min(lefts), min(tops), max(rights), max(bottoms))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.top + self.bottom) / 2

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def holds(self, point: complex) -> bool:
        """Whether a point is inside it, or on its edge."""
        return self.left <= point.real <= self.right and self.top <= point.imag <= self.bottom

    def nearest(self, point: complex) -> complex:
        """The point of the box that is closest to this one."""
        x = min(max(point.real, self.left), self.right)
        y = min(max(point.imag, self.top), self.bottom)
        return complex(x, y)

    def contains(self, other: "Box") -> bool:
        """Whether all of another box is inside it."""
        return self[0] <= other[0] and self[1] <= other[1] and other[2] <= self[2] and other[3] <= self[3]

    def meets(self, other: "Box") -> bool:
        """Whether the two overlap by more than an edge."""
        return self[0] < other[2] and other[0] < self[2] and self[1] < other[3] and other[1] < self[3]

    def overlap(self, other: "Box") -> float:
        """The area in common."""
        width = min(self.right, other.right) - max(self.left, other.left)
        height = min(self.bottom, other.bottom) - max(self.top, other.top)
        return max(width, 0) * max(height, 0)

    def crossed_by(self, a: complex, b: complex) -> bool:
        """Whether the line segment from a to b enters the box."""
        left, top, right, bottom = self
        ax, ay, bx, by = a.real, a.imag, b.real, b.imag
        if (ax < left and bx < left) or (ax > right and bx > right):
            return False
        if (ay < top and by < top) or (ay > bottom and by > bottom):
            return False
        # It now misses only if the box's centre is further from the line than its corners reach.
        dx = bx - ax
        dy = by - ay
        aside = dx * (top + bottom - 2 * ay) - dy * (left + right - 2 * ax)
        return abs(aside) <= abs(dx) * (bottom - top) + abs(dy) * (right - left)


class Spline:
    """A spline of 3n + 1 control points, measured along its length. Painters keep their paths in `memo`."""

    def __init__(self, points: ControlPoints, straight: bool = False) -> None:
        self.points = points
        self.straight = straight
        self.memo: dict[Hashable, Any] = {}

    @cached_property
    def polyline(self) -> list[complex]:
        """Points at equal intervals of the spline's parameter, close enough to stand for it."""
        if self.straight:
            return [self.points[0], self.points[-1]]
        pieces = len(self.points) // 3
        samples = 12 if pieces == 1 else 8
        return [point_at(self.points, i / samples) for i in range(pieces * samples + 1)]

    @cached_property
    def _distances(self) -> list[float]:
        """The length up to each point of the polyline."""
        return [0.0, *accumulate(abs(b - a) for a, b in pairwise(self.polyline))]

    @property
    def length(self) -> float:
        if self.straight:
            return abs(self.points[-1] - self.points[0])
        return self._distances[-1]

    def at(self, fraction: float) -> tuple[complex, complex]:
        """The point that far along, and the unit direction there."""
        points = self.points
        if self.straight:
            chord = points[-1] - points[0]
            return points[0] + chord * fraction, unit(chord)
        t = self._parameter(fraction)
        point = point_at(points, t)
        return point, unit(point_at(points, t + 0.01) - point)

    def part(self, start: float, end: float) -> "Spline":
        """The stretch between two fractions of the length."""
        if self.straight:
            first = self.points[0]
            chord = self.points[-1] - first
            return segment(first + chord * start, first + chord * end)
        return Spline(cut(self.points, self._parameter(start), self._parameter(end)))

    def nearest(self, point: complex) -> tuple[float, float]:
        """The distance to a point, and the fraction of the length at which the curve is closest."""
        least = abs(point - self.points[0])
        along = 0.0
        for (a, b), before in zip(pairwise(self.polyline), self._distances, strict=False):
            if a == b:
                continue
            share = min(max(((point - a) / (b - a)).real, 0.0), 1.0)
            distance = abs(a + (b - a) * share - point)
            if distance < least:
                least = distance
                along = before + share * abs(b - a)
        return least, along / (self.length or 1)

    def _parameter(self, fraction: float) -> float:
        """The parameter at a fraction of the length."""
        distances = self._distances
        wanted = min(max(fraction, 0.0), 1.0) * distances[-1]
        i = max(bisect_left(distances, wanted), 1)
        share = (wanted - distances[i - 1]) / (distances[i] - distances[i - 1] or 1)
        return (i - 1 + share) / (len(distances) - 1) * (len(self.points) // 3)


def unit(vector: complex) -> complex:
    """The vector of length 1 in this direction. The zero vector counts as pointing right."""
    if vector == 0:
        return 1
    return vector / abs(vector)


def line(start: complex, end: complex) -> ControlPoints:
    """The control points of a straight line."""
    third = (end - start) / 3
    return start, start + third, end - third, end


def segment(start: complex, end: complex) -> Spline:
    """A straight line as a spline."""
    return Spline(line(start, end), straight=True)


def point_at(points: ControlPoints, t: float) -> complex:
    """The point of a spline at the parameter t."""
    piece = min(int(t), len(points) // 3 - 1)
    a, b, c, d = points[3 * piece : 3 * piece + 4]
    t -= piece
    s = 1 - t
    return s * s * (s * a + 3 * t * b) + t * t * (3 * s * c + t * d)


def cut(points: ControlPoints, start: float, end: float) -> ControlPoints:
    """The spline between two values of its parameter."""
    last = min(int(end), len(points) // 3 - 1)
    first = min(int(start), last)
    head = points[3 * first : 3 * last] + _split(points[3 * last : 3 * last + 4], end - last)[:4]
    share = start - first
    if first == last:
        share /= end - last or 1  # This piece has just been shortened.
    return _split(head[:4], share)[3:] + head[4:]


def leaving(points: ControlPoints, inside: Callable[[complex], bool]) -> float:
    """The parameter at which a spline that starts inside a shape gets out of it, found by bisection."""
    pieces = len(points) // 3
    low = 0.0
    high = 0.5
    while high < pieces and inside(point_at(points, high)):
        low = high
        high += 0.5
    while abs(point_at(points, high) - point_at(points, low)) > 0.2 and high - low > 1e-9:
        middle = (low + high) / 2
        if inside(point_at(points, middle)):
            low = middle
        else:
            high = middle
    return high


def _split(piece: ControlPoints, t: float) -> ControlPoints:
    """One cubic piece as two that join at t (de Casteljau's construction)."""
    a, b, c, d = piece
    ab = a + (b - a) * t
    bc = b + (c - b) * t
    cd = c + (d - c) * t
    abc = ab + (bc - ab) * t
    bcd = bc + (cd - bc) * t
    return a, ab, abc, abc + (bcd - abc) * t, bcd, cd, d
