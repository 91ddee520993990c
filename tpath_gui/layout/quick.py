"""Placement in near-linear time, for the first look at a graph and for graphs too large for Graphviz.

Each vertex wishes to stand at the mean of its neighbours in the layers before or after it. Three sweeps over
the layers grant those wishes as nearly as the vertices' sizes allow.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from math import inf

from solver.model.instance import Arc, Instance, Point, Vertex
from tpath_gui.layout.layers import Direction, Layers, fan_spacing, stretch
from tpath_gui.layout.sizes import RADIUS, SPACING, outline

_CELL = 40
_WIDEST_GAP = 1000.0


def quick_layout(instance: Instance, direction: Direction = "right") -> Instance:
    """The instance with every vertex in a layer, near its neighbours. Arcs are straight."""
    layers = Layers(instance, direction)
    between, within = layers.gaps()
    sizes = [layers.size(v) for v in range(len(layers.order))]
    rows: list[list[int]] = [[] for _ in range(max(layers.rank, default=-1) + 1)]
    for v in layers.order:
        rows[layers.rank[v]].append(v)
    across = _positions_across(layers, rows, [breadth + within for _, breadth in sizes])

    along = [0.0] * len(sizes)
    length = 0.0
    for row in rows:
        depth = max((sizes[v][0] for v in row), default=0.0)
        length += max(between, _gap_for_arcs(layers, row, across)) + depth
        for v in row:
            along[v] = length - depth / 2

    factor = stretch(length, max(across, default=0) - min(across, default=0), direction)
    points = [(float(round(a * factor)), float(round(b))) for a, b in zip(along, across, strict=True)]
    if direction == "down":
        points = [(b, a) for a, b in points]
    vertices = tuple(moved(vertex, points[v]) for v, vertex in enumerate(instance.vertices))
    return replace(instance, vertices=vertices, arcs=tuple(map(_straightened, instance.arcs)))


def _positions_across(layers: Layers, rows: list[list[int]], room: list[float]) -> list[float]:
    """Each vertex's position within its layer, where it takes so much `room`. The rows get sorted by it."""
    across = [0.0] * len(room)
    for neighbours, sweep in ((layers.before, rows), (layers.after, rows[::-1]), (layers.before, rows)):
        for row in sweep:
            for v in row:
                near = neighbours[v]
                if near:
                    across[v] = sum(map(across.__getitem__, near)) / len(near)
            if len(row) > 1:
                row.sort(key=across.__getitem__)
                spread = _spread([across[v] for v in row], [room[v] for v in row])
                for v, position in zip(row, spread, strict=True):
                    across[v] = position
    return across


def _gap_for_arcs(layers: Layers, row: list[int], across: list[float]) -> float:
    """The gap that the arcs into a layer want. Steep ones and wide fans need room to be followed."""
    gap = 0.0
    for v in row:
        for u in layers.before[v]:
            parallel = layers.pairs[u, v]
            gap = max(gap, abs(across[u] - across[v]) / 5 + parallel * fan_spacing(parallel))
    return min(gap, _WIDEST_GAP)


def _straightened(arc: Arc) -> Arc:
    if arc.route or arc.bend:
        return replace(arc, route=(), bend=0.0)
    return arc


def unplaced(instance: Instance) -> int:
    """The number of vertices without a position."""
    return sum(vertex.x is None or vertex.y is None for vertex in instance.vertices)


def place_missing(instance: Instance) -> Instance:
    """Put each vertex that has no position on a free spot beside its neighbours, and move no other."""
    points = {i: (v.x, v.y) for i, v in enumerate(instance.vertices) if v.x is not None and v.y is not None}
    if len(points) == len(instance.vertices):
        return instance
    if not points:
        return quick_layout(instance)
    layers = Layers(instance)
    vertices = list(instance.vertices)
    space = OccupiedSpace(instance)
    below_all = min(x for x, _ in points.values()), max(y for _, y in points.values()) + SPACING
    # Positions spread forwards and then backwards. What neither pass reaches starts below the drawing.
    for order, fallback in ((layers.order, None), (layers.order[::-1], None), (layers.order, below_all)):
        for v in order:
            if v in points:
                continue
            before = [points[u] for u in layers.before[v] if u in points]
            after = [points[w] for w in layers.after[v] if w in points]
            wish = _between(before, after, vertices[v].name) or fallback
            if wish is not None:
                points[v] = space.claim(vertices[v].name, wish)
                vertices[v] = moved(vertices[v], points[v])
    return replace(instance, vertices=tuple(vertices))


def _between(before: list[Point], after: list[Point], name: str) -> Point | None:
    """The spot for a vertex with neighbours at these points, or None if it has none."""
    near = before + after
    if not near:
        return None
    pitch = SPACING - RADIUS + outline(name).half_width
    # With neighbours on one side only, it stands one pitch from the closest of them.
    right = min((x for x, _ in after), default=inf)
    left = max((x for x, _ in before), default=right - 2 * pitch)
    if not after:
        right = left + 2 * pitch
    return (left + right) / 2, sum(y for _, y in near) / len(near)


class OccupiedSpace:
    """The room that vertices take, for finding a free spot."""

    def __init__(self, instance: Instance) -> None:
        self._taken: set[tuple[int, int]] = set()
        # Each search goes on where the last one from the same cell ended, so that a star takes linear time.
        self._searches: dict[tuple[float, float], Iterator[int]] = {}
        for vertex in instance.vertices:
            if vertex.x is not None and vertex.y is not None:
                self._taken.update(_cells(vertex.name, vertex.x, vertex.y))

    def claim(self, name: str, wish: Point) -> Point:
        """Take the nearest free spot for a vertex, straight below or above the one wished for."""
        x, y = wish
        search = self._searches.setdefault((x // _CELL, y // _CELL), count())
        while True:
            attempt = next(search)
            step = _CELL if attempt % 2 else -_CELL  # Below and above in turn, ever further off.
            spot = float(round(x)), float(round(y + (attempt + 1) // 2 * step))
            cells = _cells(name, *spot)
            if self._taken.isdisjoint(cells):
                self._taken.update(cells)
                return spot


def moved(vertex: Vertex, point: Point) -> Vertex:
    """A vertex at another point. This is much quicker than `dataclasses.replace`."""
    return Vertex(vertex.id, vertex.label, *point, integer_id=vertex.integer_id, extra=vertex.extra)


def _cells(name: str, x: float, y: float) -> list[tuple[int, int]]:
    _, half_width, half_height = outline(name)
    columns = range(int((x - half_width) // _CELL), int((x + half_width) // _CELL) + 1)
    rows = range(int((y - half_height) // _CELL), int((y + half_height) // _CELL) + 1)
    return [(column, row) for column in columns for row in rows]


def _spread(wishes: list[float], room: list[float]) -> list[float]:
    """The positions nearest to sorted wishes that give each its room (pool adjacent violators).

    Packed tightly, each vertex would stand at its offset, and so it wishes for a shift from there. Shifts
    must not decrease along the row, so neighbours that break this are pooled, and share their mean.
    """
    offsets = []
    used = 0.0
    pools: list[tuple[float, int]] = []  # The total of the wished shifts, and their number.
    for wish, width in zip(wishes, room, strict=True):
        offsets.append(used + width / 2)
        used += width
        total = wish - offsets[-1]
        size = 1
        while pools and pools[-1][0] / pools[-1][1] > total / size:
            earlier_total, earlier_size = pools.pop()
            total += earlier_total
            size += earlier_size
        pools.append((total, size))
    shifts = (total / size for total, size in pools for _ in range(size))
    return [shift + offset for shift, offset in zip(shifts, offsets, strict=True)]
