"""A layout like a railway's: the main walk is a straight line, and each branch runs in a lane beside it.

Every arc has a level stretch with room for its text, so no text covers another. Each vertex first gets an x
along one endless strip, and then a lane from `lane_choice`. A strip that is too long is cut into rows that
wind back and forth: the odd rows run leftwards and are upside down, so that the bends between rows nest.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from graphlib import TopologicalSorter
from itertools import pairwise
from math import inf
from typing import NamedTuple

from solver import Arc, Instance, Vertex
from tpath_gui.layout.sizes import WEIGHT_SIZE, outline, text_width
from tpath_gui.picture.curves import line
from tpath_gui.picture.focus.folding import FoldedArc
from tpath_gui.picture.focus.lane_choice import TURN_ROOM, LaneChoice, branches_of
from tpath_gui.picture.focus.threads import A_TIE

BADGE_ROOM = 20.0
# A picture counts as fitting its room down to this zoom.
LEAST_ZOOM = 0.95

_LEAST_HALF_HEIGHT = 14.0
_BETWEEN_LANES = 9.0
_BETWEEN_ROWS = 18.0
_ROOM_FOR_BENDS = 70.0
_MOST_TRIES = 8

Lines = Sequence[Sequence[FoldedArc]]
"""The links of a small graph, path by path. The first line is the main one."""


class LevelStretch(NamedTuple):
    """Where an arc has entered its lane, and its direction there: 1 to the right, -1 to the left."""

    start: complex
    direction: int


class Placement(NamedTuple):
    """A small graph with positions and routes. `zoom` is that at which it fits its room, and at most 1."""

    graph: Instance
    stretches: dict[str, LevelStretch]
    zoom: float


def place(lines: Lines, names: Mapping[str, str], room: complex, sums: bool = False) -> Placement:
    """Lay links out for a `room` of this width and height, in one row if they fit and else in several.

    `names` has every vertex. With `sums`, the arcs have room for those of playback.
    """
    straight = _Layout(lines, names, sums, row_width=inf).placement(room)
    if straight.zoom >= LEAST_ZOOM:
        return straight
    wound = _Layout(lines, names, sums, row_width=room.real - _ROOM_FOR_BENDS).placement(room)
    if wound.zoom > straight.zoom:
        return wound
    return straight


class _Layout:
    """An x along the strip and a lane for each vertex, and a y for each lane of each row."""

    def __init__(self, lines: Lines, names: Mapping[str, str], sums: bool, row_width: float) -> None:
        links = [link for each in lines for link in each]
        self._arcs = [link.arc for link in links]
        self._names = names
        self._text_width = _text_widths(links, sums)
        self._half_width = {vertex: outline(name).half_width for vertex, name in names.items()}
        widest_vertex = 2 * max(self._half_width.values())
        widest_text = max(self._text_width.values(), default=0)
        self._row_width = max(row_width, widest_vertex + widest_text + 4 * TURN_ROOM)

        branches = branches_of([link.arc for link in each] for each in lines)
        least_x = dict.fromkeys(names, 0.0)
        for _ in range(_MOST_TRIES):
            self._x = self._earliest_xs(least_x)
            self._lanes = LaneChoice(branches, self._x, self._half_width)
            moves = self._unblocking_moves()
            if not moves:
                break
            least_x |= moves
        self._y, self._height = self._lane_ys()

    def placement(self, room: complex) -> Placement:
        centres = {vertex: self._point(x, self._lanes.of_vertex[vertex]) for vertex, x in self._x.items()}
        vertices = tuple(Vertex(v, name, centres[v].real, centres[v].imag) for v, name in self._names.items())
        arcs = []
        stretches = {}
        for arc in self._arcs:
            stretch = stretches[arc.key] = self._level_stretch(arc)
            points = self._route(arc, stretch.start, centres)
            is_level = all(abs(point.imag - stretch.start.imag) < 1e-6 for point in points)
            route = () if is_level else tuple((point.real, point.imag) for point in points)
            arcs.append(replace(arc, bend=0.0, route=route))
        length = max(x + self._half_width[vertex] for vertex, x in self._x.items())
        width = min(length, self._row_width + _ROOM_FOR_BENDS)
        zoom = min(1.0, room.real / width, room.imag / self._height)
        return Placement(Instance(vertices, tuple(arcs)), stretches, zoom)

    def _level_stretch(self, arc: Arc) -> LevelStretch:
        start = self._point(self._lane_entry(arc), self._lanes.of_arc[arc.key])
        return LevelStretch(start, _direction(self._row(self._x[arc.source])))

    def _lane_entry(self, arc: Arc) -> float:
        """The x at which an arc has turned into its lane."""
        return self._x[arc.source] + self._half_width[arc.source] + TURN_ROOM

    def _route(self, arc: Arc, entry: complex, centres: Mapping[str, complex]) -> list[complex]:
        """An arc's control points: into its lane, round the end of each row that it leaves, and out again."""
        lane = self._lanes.of_arc[arc.key]
        points = _turn(centres[arc.source], entry)
        for row in self._rows(arc)[:-1]:
            direction = _direction(row)
            edge = self._row_width if direction > 0 else 0.0
            above = complex(edge, self._y[row, lane])
            below = complex(edge, self._y[row + 1, lane])
            bulge = direction * (24 + abs(below - above) / 7)
            points += line(points[-1], above)[1:]
            points += [above + bulge, below + bulge, below]
        lane_exit = self._point(self._x[arc.target] - self._half_width[arc.target] - TURN_ROOM, lane)
        points += line(points[-1], lane_exit)[1:]
        points += reversed(_turn(centres[arc.target], lane_exit)[:-1])
        return points

    def _row(self, x: float) -> int:
        return int(x // self._row_width)

    def _rows(self, arc: Arc) -> range:
        return range(self._row(self._x[arc.source]), self._row(self._x[arc.target]) + 1)

    def _point(self, x: float, lane: int) -> complex:
        """Where a place on the strip is in the picture."""
        row = self._row(x)
        along = x % self._row_width
        if _direction(row) < 0:
            along = self._row_width - along
        return complex(along, self._y[row, lane])

    def _earliest_xs(self, least_x: Mapping[str, float]) -> dict[str, float]:
        """Each vertex as early as the texts allow, and in one row with those of the arcs that leave it."""
        half_width = self._half_width
        entering = {vertex: [arc for arc in self._arcs if arc.target == vertex] for vertex in half_width}
        order = TopologicalSorter({vertex: [arc.source for arc in arcs] for vertex, arcs in entering.items()})
        x: dict[str, float] = {}
        for vertex in order.static_order():
            side = half_width[vertex] + TURN_ROOM
            left = max(least_x[vertex] - side, 0.0)
            for arc in entering[vertex]:
                entry = x[arc.source] + half_width[arc.source] + TURN_ROOM
                left = max(left, entry + BADGE_ROOM + self._text_width[arc.key])
            leaving = (BADGE_ROOM + self._text_width[arc.key] for arc in self._arcs if arc.source == vertex)
            last_row = self._row(left + 2 * side + max(leaving, default=0))
            if self._row(left) != last_row:
                left = last_row * self._row_width + 1
            x[vertex] = left + side
        return x

    def _unblocking_moves(self) -> dict[str, float]:
        """A new x for each vertex whose arc turns behind another vertex, and would seem to end there."""
        lanes = self._lanes
        moves = {}
        for arc in self._arcs:
            for end in (arc.source, arc.target):
                low, high = sorted((lanes.of_vertex[end], lanes.of_arc[arc.key]))
                for other, lane in lanes.of_vertex.items():
                    if not low < lane < high:
                        continue
                    if abs(self._x[other] - self._x[end]) < self._half_width[other] + self._half_width[end]:
                        beyond_other = self._x[other] + self._half_width[other]
                        moves[end] = beyond_other + self._half_width[end] + TURN_ROOM
        return moves

    def _lane_ys(self) -> tuple[dict[tuple[int, int], float], float]:
        """The y of each (row, lane) that is in use, and the height of the picture."""
        half_height = {}
        for arc in self._arcs:
            for row in self._rows(arc):
                half_height[row, self._lanes.of_arc[arc.key]] = _LEAST_HALF_HEIGHT
        for vertex, name in self._names.items():
            place = self._row(self._x[vertex]), self._lanes.of_vertex[vertex]
            half_height[place] = max(half_height.get(place, 0), outline(name).half_height)

        downwards = sorted(half_height, key=lambda place: (place[0], _direction(place[0]) * place[1]))
        y = {downwards[0]: half_height[downwards[0]]}
        for above, below in pairwise(downwards):
            y[below] = y[above] + half_height[above] + half_height[below] + _BETWEEN_LANES
            if above[0] != below[0]:
                y[below] += _BETWEEN_ROWS
        return y, y[downwards[-1]] + half_height[downwards[-1]]


def _direction(row: int) -> int:
    """1 for a row that runs to the right, and -1 for one that runs to the left."""
    return -1 if row % 2 else 1


def _turn(centre: complex, joint: complex) -> list[complex]:
    """The curve from a vertex into a lane. It is steeper to a far lane, so that a fan does not cross."""
    across = (joint - centre).real
    down = 1j * (joint - centre).imag
    return [centre, centre + 0.22 * across + 0.55 * down, centre + 0.35 * across + down, joint]


def _text_widths(links: Sequence[FoldedArc], sums: bool) -> dict[str, float]:
    """The room for each arc's text. One decision's arcs get the same, so their ends stand in a column."""
    widths = {link.arc.key: text_width(link.caption(), WEIGHT_SIZE) for link in links}
    choices = [link for link in links if link.feel and not link.bundle]
    widest_at: dict[str, float] = {}
    for link in choices:
        width = widths[link.arc.key]
        if sums:
            width = max(width, _sum_width(link))
        widest_at[link.arc.source] = max(width, widest_at.get(link.arc.source, 0))
    return widths | {link.arc.key: widest_at[link.arc.source] for link in choices}


def _sum_width(link: FoldedArc) -> float:
    """About how wide playback's sum for a link is. Its perceived cost stands in for the rest as well."""
    number = link.feel.removeprefix("feels ").partition(" →")[0].removesuffix(A_TIE)
    return text_width(f"{link.text} + 0.5·{number} = {number}", WEIGHT_SIZE)
