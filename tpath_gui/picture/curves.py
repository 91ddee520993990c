"""Boxes and cubic Bézier splines. A point is a complex number, with the imaginary axis pointing down."""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

ControlPoints = tuple[complex, ...]


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @staticmethod
    def around(centre: complex, half_width: float, half_height: float) -> "Box":
        x, y = centre.real, centre.imag
        return Box(x - half_width, y - half_height, x + half_width, y + half_height)

    @staticmethod
    def between(a: complex, b: complex) -> "Box":
        left, right = (a.real, b.real) if a.real < b.real else (b.real, a.real)
        return Box(left, a.imag, right, b.imag) if a.imag < b.imag else Box(left, b.imag, right, a.imag)

    @staticmethod
    def of(points: Iterable[complex]) -> "Box":
        points = tuple(points)
        xs, ys = [p.real for p in points], [p.imag for p in points]
        return Box(min(xs), min(ys), max(xs), max(ys))

    @staticmethod
    def union(boxes: Iterable["Box"]) -> "Box | None":
        sides = tuple(zip(*boxes, strict=True))
        return Box(min(sides[0]), min(sides[1]), max(sides[2]), max(sides[3])) if sides else None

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
        return self.left <= point.real <= self.right and self.top <= point.imag <= self.bottom

    def nearest(self, point: complex) -> complex:
        """The point itself, if the box holds it."""
        return complex(min(max(point.real, self[0]), self[2]), min(max(point.imag, self[1]), self[3]))

    def contains(self, other: "Box") -> bool:
        return self[0] <= other[0] and self[1] <= other[1] and other[2] <= self[2] and other[3] <= self[3]

    def meets(self, other: "Box") -> bool:
        return self[0] < other[2] and other[0] < self[2] and self[1] < other[3] and other[1] < self[3]

    def overlap(self, other: "Box") -> float:
        """The area in common."""
        width = min(self[2], other[2]) - max(self[0], other[0])
        return max(width, 0) * max(min(self[3], other[3]) - max(self[1], other[1]), 0)

    def crossed_by(self, a: complex, b: complex) -> bool:
        """Whether the line segment from a to b enters the box."""
        left, top, right, bottom = self
        ax, ay, bx, by = a.real, a.imag, b.real, b.imag
        if (ax < left and bx < left) or (ax > right and bx > right):
            return False
        if (ay < top and by < top) or (ay > bottom and by > bottom):
            return False
        dx, dy = bx - ax, by - ay
        aside = dx * (top + bottom - 2 * ay) - dy * (left + right - 2 * ax)
        return abs(aside) <= abs(dx) * (bottom - top) + abs(dy) * (right - left)


class Spline:
    """A spline of 3n + 1 control points, measured along its length. Painters keep their paths in `memo`."""

    def __init__(self, points: ControlPoints, straight: bool = False) -> None:
        self.points, self.straight = points, straight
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
        return [0.0, *accumulate(abs(b - a) for a, b in pairwise(self.polyline))]

    @property
    def length(self) -> float:
        return abs(self.points[-1] - self.points[0]) if self.straight else self._distances[-1]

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
            first, chord = self.points[0], self.points[-1] - self.points[0]
            return Spline(line(first + chord * start, first + chord * end), True)
        return Spline(cut(self.points, self._parameter(start), self._parameter(end)))

    def nearest(self, point: complex) -> tuple[float, float]:
        """The distance to a point, and the fraction of the length at which the curve is closest."""
        best, along = abs(point - self.points[0]), 0.0
        for (a, b), before in zip(pairwise(self.polyline), self._distances, strict=False):
            if a != b:
                share = min(max(((point - a) / (b - a)).real, 0.0), 1.0)
                if (distance := abs(a + (b - a) * share - point)) < best:
                    best, along = distance, before + share * abs(b - a)
        return best, along / (self.length or 1)

    def _parameter(self, fraction: float) -> float:
        distances = self._distances
        wanted = min(max(fraction, 0.0), 1.0) * distances[-1]
        i = max(bisect_left(distances, wanted), 1)
        share = (wanted - distances[i - 1]) / (distances[i] - distances[i - 1] or 1)
        return (i - 1 + share) / (len(distances) - 1) * (len(self.points) // 3)


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1


def line(start: complex, end: complex) -> ControlPoints:
    third = (end - start) / 3
    return start, start + third, end - third, end


def point_at(points: ControlPoints, t: float) -> complex:
    """The parameter runs from 0 to the number of pieces."""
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
    share = start - first if first < last else (start - first) / (end - last or 1)
    return _split(head[:4], share)[3:] + head[4:]


def leaving(points: ControlPoints, inside: Callable[[complex], bool]) -> float:
    """The parameter at which a spline that starts inside a shape gets out of it."""
    pieces = len(points) // 3
    low, high = 0.0, 0.5
    while high < pieces and inside(point_at(points, high)):
        low, high = high, high + 0.5
    while abs(point_at(points, high) - point_at(points, low)) > 0.2 and high - low > 1e-9:
        middle = (low + high) / 2
        low, high = (middle, high) if inside(point_at(points, middle)) else (low, middle)
    return high


def _split(piece: ControlPoints, t: float) -> ControlPoints:
    a, b, c, d = piece
    ab, bc, cd = a + (b - a) * t, b + (c - b) * t, c + (d - c) * t
    abc, bcd = ab + (bc - ab) * t, bc + (cd - bc) * t
    return a, ab, abc, abc + (bcd - abc) * t, bcd, cd, d
