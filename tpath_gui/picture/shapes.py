"""The outline of a vertex, and the track of an arc between two of them."""

import cmath
from itertools import accumulate, pairwise
from math import hypot, inf, sqrt
from typing import NamedTuple

from solver.model.instance import Point
from tpath_gui.layout.sizes import GOAL_RING, RADIUS, outline
from tpath_gui.picture.curves import Box, ControlPoints, Spline, cut, leaving, line, unit
from tpath_gui.picture.formulas import MathSymbol, formula

# Half of the stroke around a vertex, so that arrowheads touch it without entering it.
_RIM = 0.8
_CORNER = 14.0


class Node(NamedTuple):
    """A vertex as it is drawn: a box whose corners have this `radius`. The goal's outer ring lies beyond."""

    centre: complex
    half_width: float
    half_height: float
    radius: float
    lines: tuple[str, ...]
    start: bool = False
    goal: bool = False
    formula: MathSymbol | None = None

    @staticmethod
    def named(
        name: str, centre: complex, start: bool = False, goal: bool = False, mathematics: bool = False
    ) -> "Node":
        its = formula(name) if mathematics else None
        lines, half_width, half_height = outline(its.plain if its else name)
        return Node(
            centre, half_width, half_height, RADIUS if len(lines) == 1 else _CORNER, lines, start, goal, its
        )

    @staticmethod
    def dot(centre: complex) -> "Node":
        """Stands for the pointer at the loose end of an arc."""
        return Node(centre, 0, 0, 0, ())

    @property
    def box(self) -> Box:
        ring = GOAL_RING * self.goal
        return Box.around(self.centre, self.half_width + ring, self.half_height + ring)

    @property
    def size(self) -> float:
        """How many times it has been `enlarged`."""
        return self.radius / (RADIUS if len(self.lines) == 1 else _CORNER)

    def enlarged(self, factor: float) -> "Node":
        return self._replace(
            half_width=self.half_width * factor,
            half_height=self.half_height * factor,
            radius=self.radius * factor,
        )

    @property
    def corner(self) -> complex:
        """Where a tag hangs: at the lower right, where no arrowhead arrives."""
        return complex(self.box.right, self.box.bottom - 2)

    def distance(self, point: complex) -> float:
        """How far a point is from the outermost ring: negative inside it."""
        offset = point - self.centre
        x = abs(offset.real) - self.half_width + self.radius
        y = abs(offset.imag) - self.half_height + self.radius
        return (hypot(x, y) if x > 0 and y > 0 else max(x, y)) - self.radius - GOAL_RING * self.goal

    def covers(self, point: complex) -> bool:
        return self.distance(point) < _RIM

    def reach(self, way: complex) -> float:
        """How far from its centre it `covers` the ray in this unit direction."""
        beyond, x, y = GOAL_RING * self.goal + _RIM, abs(way.real), abs(way.imag)
        flat = min(
            (self.half_width + beyond) / x if x else inf, (self.half_height + beyond) / y if y else inf
        )
        corner_x, corner_y = self.half_width - self.radius, self.half_height - self.radius
        if flat * x <= corner_x or flat * y <= corner_y:
            return flat
        aside = x * corner_y - y * corner_x
        return x * corner_x + y * corner_y + sqrt(max((self.radius + beyond) ** 2 - aside**2, 0))


def track(start: complex, end: complex, bend: float = 0.0, route: tuple[Point, ...] = ()) -> Spline:
    """An arc from centre to centre. A positive bend moves its middle to the right of its direction."""
    points = _followed(route, start, end) if route else None
    if points is not None:
        return Spline(_bent(points, bend) if bend else points)
    if not bend:
        return Spline(line(start, end), True)
    chord = end - start
    aside = unit(chord) * 1j * bend * 4 / 3
    # Handles that draw back as the bend grows keep a wide bow round.
    ahead = chord * max(0.1, 1 / 3 - abs(bend) / (abs(chord) or 1) / 2.5)
    return Spline((start, start + ahead + aside, end - ahead + aside, end))


def loop(node: Node, lap: int) -> Spline:
    """An arc from a vertex to itself, which only an imported graph can have."""
    reach = (node.half_height + 26 + 20 * lap) * 4 / 3
    centre = node.centre
    return Spline((centre, centre + reach * (-0.8 - 1j), centre + reach * (0.8 - 1j), centre))


def trimmed(whole: Spline, source: Node, target: Node) -> Spline:
    """The part of a track from rim to rim; all of it if the vertices overlap."""
    points = whole.points
    if whole.straight:
        way = unit(points[-1] - points[0])
        tail, head = points[0] + way * source.reach(way), points[-1] - way * target.reach(way)
        return Spline(line(tail, head), True) if ((head - tail) / way).real > 0 else whole
    pieces = len(points) // 3
    start, end = leaving(points, source.covers), pieces - leaving(points[::-1], target.covers)
    return Spline(cut(points, start, end)) if start < end else whole


def _followed(route: tuple[Point, ...], start: complex, end: complex) -> ControlPoints | None:
    """A route carried along with its ends. It flattens as they turn away from where it was laid out."""
    points = [complex(x, y) for x, y in route]
    was, now = points[-1] - points[0], end - start
    if len(points) % 3 != 1 or not was or not now:
        return None
    turn = now / was
    kept = min(1.0, 2 - abs(cmath.phase(turn)) / 0.5) / max(abs(turn), 1.0)
    if kept <= 0:
        return None
    relative = [(point - points[0]) / was for point in points]
    return tuple(start + now * complex(point.real, point.imag * kept) for point in relative)


def _bent(points: ControlPoints, bend: float) -> ControlPoints:
    """Add a parabola to a spline. Handles follow its slope at their anchor, so that joints stay smooth."""
    distances = [0.0, *accumulate(abs(b - a) for a, b in pairwise(points))]
    shares = [distance / distances[-1] for distance in distances]
    aside = unit(points[-1] - points[0]) * 4j * bend
    anchors = (shares[(i + 1) // 3 * 3] for i in range(len(points)))
    return tuple(
        point + aside * (anchor * (1 - anchor) + (1 - 2 * anchor) * (share - anchor))
        for point, share, anchor in zip(points, shares, anchors, strict=True)
    )
