"""A layout like a railway's: the main walk is a straight line, and each branch runs in a lane beside it.

Every arc has a level stretch with room for its text, so no text covers another. A long picture winds back and
forth in rows.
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

BADGE_ROOM = 20.0
# A picture counts as fitting its room down to this zoom.
LEAST_ZOOM = 0.95

# Beyond a vertex's side: the room for an arc to turn into its lane, and for an arrowhead.
_TURN = 22.0
_BETWEEN_LANES = 9.0
_BETWEEN_ROWS = 18.0
_FOR_BENDS = 70.0
# What a lane costs, against the distance from where its branch belongs.
_CROSSING = 2.5
_NEW_LANE = 1.5
_MOST_TRIES = 8

Lines = Sequence[Sequence[FoldedArc]]


class Placement(NamedTuple):
    """`spots` has the start of each arc's level stretch, and its way: 1 to the right, -1 to the left.

    `zoom` is that at which it fits its room, if that is below 1.
    """

    graph: Instance
    spots: dict[str, tuple[complex, int]]
    zoom: float


def place(lines: Lines, names: Mapping[str, str], room: complex, sums: bool = False) -> Placement:
    """The first line is the main one. `names` has every vertex. With `sums` there is room for playback's."""
    straight = _Layout(lines, names, sums, inf).placement(room)
    if straight.zoom >= LEAST_ZOOM:
        return straight
    wound = _Layout(lines, names, sums, room.real - _FOR_BENDS).placement(room)
    return wound if wound.zoom > straight.zoom else straight


class _Layout:
    """Each vertex has an x along the whole length, and a lane. A row holds `width` of that length."""

    def __init__(self, lines: Lines, names: Mapping[str, str], sums: bool, width: float) -> None:
        links = [link for each in lines for link in each]
        self._arcs, self._names, self._lengths = [link.arc for link in links], names, _lengths(links, sums)
        self._half = half = {vertex: outline(name).half_width for vertex, name in names.items()}
        self._width = max(width, 2 * max(half.values()) + max(self._lengths.values(), default=0) + 4 * _TURN)
        least = dict.fromkeys(names, 0.0)
        for _ in range(_MOST_TRIES):
            self._x = x = self._abscissas(least)
            self._lane, self._runs = lanes, runs = _Lanes(x, half).assign(_branches(lines), names)
            # An arc that turned behind a vertex would seem to end there, so its own end moves on.
            blocked = {
                end: x[other] + half[other] + half[end] + _TURN
                for arc in self._arcs
                for end in (arc.source, arc.target)
                for other, lane in lanes.items()
                if (lane - lanes[end]) * (lane - runs[arc.key]) < 0
                and abs(x[other] - x[end]) < half[other] + half[end]
            }
            if not blocked:
                break
            least |= blocked
        self._y, self._height = self._ordinates()

    def placement(self, room: complex) -> Placement:
        centres = {vertex: self._point(x, self._lane[vertex]) for vertex, x in self._x.items()}
        arcs, spots = [], {}
        for arc in self._arcs:
            lane, rows = self._runs[arc.key], self._rows(arc)
            on = self._point(self._x[arc.source] + self._half[arc.source] + _TURN, lane)
            off = self._point(self._x[arc.target] - self._half[arc.target] - _TURN, lane)
            points = [*_turn(centres[arc.source], on)]
            for row in rows[:-1]:
                edge, way = (0.0, -1) if row % 2 else (self._width, 1)
                above, below = (complex(edge, self._y[each, lane]) for each in (row, row + 1))
                bulge = way * (24 + abs(below - above) / 7)
                points += [*line(points[-1], above)[1:], above + bulge, below + bulge, below]
            points += [*line(points[-1], off)[1:], *_turn(centres[arc.target], off)[-2::-1]]
            level = all(abs(point.imag - on.imag) < 1e-6 for point in points)
            arcs.append(
                replace(arc, bend=0.0, route=() if level else tuple((p.real, p.imag) for p in points))
            )
            spots[arc.key] = on, -1 if rows[0] % 2 else 1
        vertices = (Vertex(v, name, centres[v].real, centres[v].imag) for v, name in self._names.items())
        length = min(max(x + self._half[vertex] for vertex, x in self._x.items()), self._width + _FOR_BENDS)
        zoom = min(1.0, room.real / length, room.imag / self._height)
        return Placement(Instance(tuple(vertices), tuple(arcs)), spots, zoom)

    def _row(self, x: float) -> int:
        return int(x // self._width)

    def _rows(self, arc: Arc) -> range:
        return range(self._row(self._x[arc.source]), self._row(self._x[arc.target]) + 1)

    def _point(self, x: float, lane: int) -> complex:
        row, along = self._row(x), x % self._width
        return complex(self._width - along if row % 2 else along, self._y[row, lane])

    def _abscissas(self, least: Mapping[str, float]) -> dict[str, float]:
        """Each vertex as early as the texts allow, and in one row with those of the arcs that leave it."""
        half, lengths, x = self._half, self._lengths, dict[str, float]()
        entering = {vertex: [arc for arc in self._arcs if arc.target == vertex] for vertex in half}
        order = TopologicalSorter({vertex: [arc.source for arc in arcs] for vertex, arcs in entering.items()})
        for vertex in order.static_order():
            ends = (
                x[a.source] + half[a.source] + _TURN + BADGE_ROOM + lengths[a.key] for a in entering[vertex]
            )
            side = half[vertex] + _TURN
            left = max(least[vertex] - side, *ends, 0.0)
            text = max((BADGE_ROOM + lengths[a.key] for a in self._arcs if a.source == vertex), default=0)
            if self._row(left) != (row := self._row(left + 2 * side + text)):
                left = row * self._width + 1
            x[vertex] = left + side
        return x

    def _ordinates(self) -> tuple[dict[tuple[int, int], float], float]:
        """The y of each lane of each row, and the height. Every other row is upside down, so bends nest."""
        halves = {(row, self._runs[arc.key]): 14.0 for arc in self._arcs for row in self._rows(arc)}
        for vertex, name in self._names.items():
            place = self._row(self._x[vertex]), self._lane[vertex]
            halves[place] = max(halves.get(place, 0), outline(name).half_height)
        order = sorted(halves, key=lambda place: (place[0], -place[1] if place[0] % 2 else place[1]))
        y = {order[0]: halves[order[0]]}
        for a, b in pairwise(order):
            y[b] = y[a] + halves[a] + halves[b] + _BETWEEN_LANES + _BETWEEN_ROWS * (a[0] != b[0])
        return y, y[order[-1]] + halves[order[-1]]


def _turn(centre: complex, joint: complex) -> tuple[complex, ...]:
    """From a vertex into a lane. The way to a far lane leaves more steeply, so that a fan does not cross."""
    across, down = (joint - centre).real, 1j * (joint - centre).imag
    return centre, centre + 0.22 * across + 0.55 * down, centre + 0.35 * across + down, joint


def _lengths(links: Sequence[FoldedArc], sums: bool) -> dict[str, float]:
    """The room for each arc's text. One decision's arcs get the same, so their ends stand in a column."""
    widths = {link.arc.key: text_width(link.caption(), WEIGHT_SIZE) for link in links}
    choices = [link for link in links if link.feel and not link.bundle]
    columns: dict[str, float] = {}
    for arc, _, text, feel, _ in choices:
        # A sum is about as long as this, with the rest and the result.
        number = feel.removeprefix("feels ").partition(" →")[0].removesuffix(" (a tie)")
        width = text_width(f"{text} + 0.5·{number} = {number}", WEIGHT_SIZE) * sums
        columns[arc.source] = max(width, widths[arc.key], columns.get(arc.source, 0))
    return widths | {link.arc.key: columns[link.arc.source] for link in choices}


def _branches(lines: Lines) -> list[list[Arc]]:
    """The lines, cut wherever they touch an earlier one."""
    known: set[str] = set()
    branches: list[list[Arc]] = []
    for each in lines:
        end = None
        for arc, *_ in each:
            if arc.source != end or end in known:
                branches.append([])
            branches[-1].append(arc)
            end = arc.target
        known.update(vertex for arc, *_ in each for vertex in (arc.source, arc.target))
    return branches


class _Lanes:
    def __init__(self, x: Mapping[str, float], half: Mapping[str, float]) -> None:
        self._x, self._half = x, half
        self._lane: dict[str, int] = {}
        # What is in each lane, from left to right; and the turns, each at an x and from a lane to a lane.
        self._taken: dict[int, list[tuple[float, float]]] = {}
        self._turns: list[tuple[float, int, int]] = []

    def assign(
        self, branches: list[list[Arc]], vertices: Mapping[str, str]
    ) -> tuple[dict[str, int], dict[str, int]]:
        """The lane of each vertex and each arc. Short branches go first, and so lie inside the long ones."""
        owner: dict[str, int] = {}
        for number, branch in enumerate(branches):
            for arc in branch:
                owner.setdefault(arc.source, number)
                owner.setdefault(arc.target, number)
        runs, waiting = dict[str, int](), dict(enumerate(branches))
        while waiting:
            ready = (
                n for n in waiting if all(end in self._lane or owner[end] == n for end in _ends(waiting[n]))
            )
            branch = waiting.pop(min(ready, key=lambda n: (n > 0, self._length(waiting[n]))))
            lane = self._settle(branch)
            runs |= {arc.key: lane for arc in branch}
        for vertex in vertices.keys() - self._lane.keys():
            self._lane[vertex] = max(self._taken, default=-1) + 1
            self._taken[self._lane[vertex]] = []
        return self._lane, runs

    def _length(self, branch: list[Arc]) -> float:
        return self._x[branch[-1].target] - self._x[branch[0].source]

    def _settle(self, branch: list[Arc]) -> int:
        joined = [end for end in _ends(branch) if end in self._lane]
        # A branch takes its lane from beside a vertex that it joins, and from around one of its own.
        left, right = (
            self._x[end] + inward * (self._half[end] + 1 if end in joined else -self._half[end] - _TURN)
            for end, inward in zip(_ends(branch), (1, -1), strict=True)
        )

        def cost(lane: int) -> float:
            crossings = sum(left < x < right and min(a, b) < lane < max(a, b) for x, a, b in self._turns)
            for end in joined:
                low, high = sorted((lane, self._lane[end]))
                passed = (span for other in range(low + 1, high) for span in self._taken.get(other, ()))
                crossings += sum(a < self._x[end] < b for a, b in passed)
            away = sum(abs(lane - self._lane[end]) for end in joined) / 4 + abs(lane) / 8
            return _CROSSING * crossings + _NEW_LANE * (lane not in self._taken) + away

        lanes = range(min(self._taken, default=1) - 1, max(self._taken, default=-1) + 2)
        free = (n for n in lanes if all(b <= left or right <= a for a, b in self._taken.get(n, ())))
        lane = min(free, key=cost)
        self._taken.setdefault(lane, []).append((left, right))
        self._turns += [(self._x[end], self._lane[end], lane) for end in joined]
        for arc in branch:
            self._lane.setdefault(arc.source, lane)
            self._lane.setdefault(arc.target, lane)
        return lane


def _ends(branch: list[Arc]) -> tuple[str, str]:
    return branch[0].source, branch[-1].target
