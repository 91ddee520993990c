"""Placement in near-linear time, for the first look at a graph and for graphs too large for Graphviz."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from solver.model.instance import Instance, Point, Vertex
from tpath_gui.layout.layers import Direction, Layers, fan_spacing, stretch
from tpath_gui.layout.sizes import SPACING, outline

_CELL = 40


def quick_layout(instance: Instance, direction: Direction = "right") -> Instance:
    """Every vertex in a layer, near its neighbours. Arcs are straight."""
    layers = Layers(instance, direction)
    between, within = layers.gaps()
    sizes = [layers.size(v)[:: 1 if direction == "right" else -1] for v in range(len(layers.order))]
    rows: list[list[int]] = [[] for _ in range(max(layers.rank, default=-1) + 1)]
    for v in layers.order:
        rows[layers.rank[v]].append(v)
    across = [0.0] * len(sizes)
    room = [breadth + within for _, breadth in sizes]
    for neighbours, sweep in ((layers.before, rows), (layers.after, rows[::-1]), (layers.before, rows)):
        for row in sweep:
            for v in row:
                if near := neighbours[v]:
                    across[v] = sum(map(across.__getitem__, near)) / len(near)
            if len(row) > 1:
                row.sort(key=across.__getitem__)
                spread = _spread([across[v] for v in row], [room[v] for v in row])
                for v, position in zip(row, spread, strict=True):
                    across[v] = position
    along, edge = [0.0] * len(sizes), 0.0
    for row in rows:
        # Steep arcs and wide fans are hard to follow, so they get a wider gap.
        reach = (
            abs(across[u] - across[v]) / 5 + (n := layers.pairs[u, v]) * fan_spacing(n)
            for v in row
            for u in layers.before[v]
        )
        depth = max((sizes[v][0] for v in row), default=0.0)
        edge += max(between, min(max(reach, default=0.0), 1000.0)) + depth
        for v in row:
            along[v] = edge - depth / 2
    factor = stretch(edge, max(across, default=0) - min(across, default=0), direction)
    points = [(float(round(a * factor)), float(round(b))) for a, b in zip(along, across, strict=True)]
    if direction == "down":
        points = [(b, a) for a, b in points]
    return replace(
        instance,
        vertices=tuple(moved(vertex, points[v]) for v, vertex in enumerate(instance.vertices)),
        arcs=tuple(replace(a, route=(), bend=0.0) if a.route or a.bend else a for a in instance.arcs),
    )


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
    layers, vertices, ground = Layers(instance), list(instance.vertices), OccupiedSpace(instance)
    corner = min(x for x, _ in points.values()), max(y for _, y in points.values()) + SPACING
    for order, last in ((layers.order, False), (layers.order[::-1], False), (layers.order, True)):
        for v in order:
            if v in points:
                continue
            before = [points[u] for u in layers.before[v] if u in points]
            after = [points[w] for w in layers.after[v] if w in points]
            if near := before + after:
                pitch = SPACING - 18 + outline(vertices[v].name).half_width
                left = max(x for x, _ in before) if before else min(x for x, _ in after) - 2 * pitch
                right = min(x for x, _ in after) if after else left + 2 * pitch
                wish = (left + right) / 2, sum(y for _, y in near) / len(near)
            elif last:
                wish = corner
            else:
                continue
            points[v] = ground.claim(vertices[v].name, wish)
            vertices[v] = moved(vertices[v], points[v])
    return replace(instance, vertices=tuple(vertices))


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
        """The nearest free spot straight below or above the one wished for."""
        x, y = wish
        search = self._searches.setdefault((x // _CELL, y // _CELL), count())
        while True:
            attempt = next(search)
            spot = float(round(x)), float(round(y + (attempt + 1) // 2 * (_CELL if attempt % 2 else -_CELL)))
            cells = _cells(name, *spot)
            if self._taken.isdisjoint(cells):
                self._taken.update(cells)
                return spot


def moved(vertex: Vertex, point: Point) -> Vertex:
    return Vertex(vertex.id, vertex.label, *point, integer_id=vertex.integer_id, extra=vertex.extra)


def _cells(name: str, x: float, y: float) -> list[tuple[int, int]]:
    _, half_width, half_height = outline(name)
    columns = range(int((x - half_width) // _CELL), int((x + half_width) // _CELL) + 1)
    rows = range(int((y - half_height) // _CELL), int((y + half_height) // _CELL) + 1)
    return [(column, row) for column in columns for row in rows]


def _spread(wishes: list[float], room: list[float]) -> list[float]:
    """The positions nearest to sorted wishes that give each its room (pool adjacent violators)."""
    offsets, used = [], 0.0
    pools: list[tuple[float, int]] = []
    for wish, width in zip(wishes, room, strict=True):
        offsets.append(used + width / 2)
        used += width
        total, size = wish - offsets[-1], 1
        while pools and pools[-1][0] / pools[-1][1] > total / size:
            earlier = pools.pop()
            total, size = total + earlier[0], size + earlier[1]
        pools.append((total, size))
    shifts = (total / size for total, size in pools for _ in range(size))
    return [shift + offset for shift, offset in zip(shifts, offsets, strict=True)]
