"""The outline of a vertex, and the track of an arc: its curve from the centre of one vertex to another's."""

import cmath
from itertools import accumulate, pairwise
from math import hypot, inf, sqrt
from typing import NamedTuple

from solver.model.instance import Point
from tpath_gui.layout.sizes import GOAL_RING, RADIUS, outline
from tpath_gui.picture.curves import Box, ControlPoints, Spline, cut, leaving, segment, unit
from tpath_gui.picture.formulas import MathSymbol, formula

# Half of the stroke around a vertex, so that arrowheads touch it without entering it.
_HALF_RIM = 0.8
_CORNER_RADIUS = 14.0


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
        """The node that is just large enough for a name."""
        symbol = None
        if mathematics:
            symbol = formula(name)
        if symbol:
            name = symbol.plain
        lines, half_width, half_height = outline(name)
        return Node(centre, half_width, half_height, _usual_radius(lines), lines, start, goal, symbol)

    @staticmethod
    def dot(centre: complex) -> "Node":
        """A node of no size, which stands for the pointer at the loose end of an arc."""
        return Node(centre, 0, 0, 0, ())

    @property
    def ring(self) -> float:
        """How far the outermost ring lies beyond the box. Only the goal has such a ring."""
        return GOAL_RING if self.goal else 0.0

    @property
    def is_circle(self) -> bool:
        return self.half_width == self.radius

    @property
    def box(self) -> Box:
        ring = self.ring
        return Box.around(self.centre, self.half_width + ring, self.half_height + ring)

    @property
    def size(self) -> float:
        """How many times it has been `enlarged`."""
        return self.radius / _usual_radius(self.lines)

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
        if x > 0 and y > 0:  # Off a corner.
            return hypot(x, y) - self.radius - self.ring
        return max(x, y) - self.radius - self.ring

    def covers(self, point: complex) -> bool:
        """Whether a point is inside it, or under the stroke of its rim."""
        return self.distance(point) < _HALF_RIM

    def reach(self, direction: complex) -> float:
        """How far from its centre it `covers` the ray in this unit direction."""
        beyond = self.ring + _HALF_RIM
        x = abs(direction.real)
        y = abs(direction.imag)
        to_side = (self.half_width + beyond) / x if x else inf
        to_top = (self.half_height + beyond) / y if y else inf
        to_edge = min(to_side, to_top)
        corner_x = self.half_width - self.radius
        corner_y = self.half_height - self.radius
        if to_edge * x <= corner_x or to_edge * y <= corner_y:
            return to_edge
        # The ray leaves through the circle that rounds the corner.
        aside = x * corner_y - y * corner_x
        return x * corner_x + y * corner_y + sqrt(max((self.radius + beyond) ** 2 - aside**2, 0))


def _usual_radius(lines: tuple[str, ...]) -> float:
    if len(lines) == 1:
        return RADIUS
    return _CORNER_RADIUS


def track(start: complex, end: complex, bend: float = 0.0, route: tuple[Point, ...] = ()) -> Spline:
    """An arc from centre to centre. A positive bend moves its middle to the right of its direction."""
    points = None
    if route:
        points = _followed(route, start, end)
    if points is not None:
        if bend:
            points = _bent(points, bend)
        return Spline(points)
    if not bend:
        return segment(start, end)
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
        direction = unit(points[-1] - points[0])
        tail = points[0] + direction * source.reach(direction)
        head = points[-1] - direction * target.reach(direction)
        if ((head - tail) / direction).real > 0:
            return segment(tail, head)
        return whole
    start = leaving(points, source.covers)
    end = len(points) // 3 - leaving(points[::-1], target.covers)
    if start < end:
        return Spline(cut(points, start, end))
    return whole


def entry_arrow(node: Node, neighbours: list[complex], length: float) -> tuple[complex, complex]:
    """The tail and tip of an arrow into a node, on the side that faces least towards these points."""
    offsets = (point - node.centre for point in neighbours)
    directions = [offset / (abs(offset) or 1) for offset in offsets]

    def crowding(side: complex) -> float:
        """The cosine of the angle to the closest arc. All sides that are wide open count alike."""
        return max([-0.45, *((direction / side).real for direction in directions)])

    side = min((-1, -1j, 1j, 1), key=crowding)
    across = node.box.width if side.real else node.box.height
    tip = node.centre + side * (across / 2 + _HALF_RIM)
    return tip + side * length, tip


def _followed(route: tuple[Point, ...], start: complex, end: complex) -> ControlPoints | None:
    """A route carried along with its ends. It flattens as they turn away from where it was laid out."""
    points = [complex(x, y) for x, y in route]
    old_chord = points[-1] - points[0]
    new_chord = end - start
    if len(points) % 3 != 1 or not old_chord or not new_chord:
        return None
    turn = new_chord / old_chord
    bulge_kept = min(1.0, 2 - abs(cmath.phase(turn)) / 0.5) / max(abs(turn), 1.0)
    if bulge_kept <= 0:
        return None
    relative = [(point - points[0]) / old_chord for point in points]
    return tuple(start + new_chord * complex(point.real, point.imag * bulge_kept) for point in relative)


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
