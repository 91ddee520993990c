"""Making another program's positions suit the size of the vertices here."""

from collections import defaultdict
from dataclasses import replace
from itertools import product

from solver.model.instance import Arc, Instance, Point, Vertex
from tpath_gui.layout.quick import OccupiedSpace, moved
from tpath_gui.layout.sizes import outline

_GAP = 12.0
_MOST_GROWTH = 3.0
# No vertex is wider or taller than this cell, with its gap.
_CELL_WIDTH = 400.0
_CELL_HEIGHT = 90.0
_MOST_COMPARED = 50


def separated(instance: Instance) -> Instance:
    """The same picture, enlarged until no vertices overlap. Those that would need far more move aside."""
    needs = _growth_needed(instance)
    if not needs:
        return instance
    factor = max((need for need in needs.values() if need <= _MOST_GROWTH), default=1.0)

    def grown(point: Point) -> Point:
        return round(point[0] * factor, 1), round(point[1] * factor, 1)

    places = {v.id: grown((v.x, v.y)) for v in instance.vertices if v.x is not None and v.y is not None}
    crowded = {vertex for vertex, need in needs.items() if need > factor}
    staying = [moved(v, places[v.id]) for v in instance.vertices if v.id in places and v.id not in crowded]
    space = OccupiedSpace(Instance(tuple(staying)))
    for vertex in instance.vertices:
        if vertex.id in crowded:
            places[vertex.id] = space.claim(vertex.name, places[vertex.id])

    def placed(vertex: Vertex) -> Vertex:
        if vertex.id not in places:
            return vertex
        return moved(vertex, places[vertex.id])

    def routed(arc: Arc) -> Arc:
        if not arc.route:
            return arc
        return replace(arc, route=tuple(map(grown, arc.route)))

    vertices = tuple(map(placed, instance.vertices))
    arcs = tuple(map(routed, instance.arcs))
    return replace(instance, vertices=vertices, arcs=arcs)


def _growth_needed(instance: Instance) -> dict[str, float]:
    """For each vertex that overlaps earlier ones, the factor that would leave a gap."""
    # The x, y, half width and half height of the earlier vertices in each cell of a grid.
    cells: defaultdict[tuple[float, float], list[tuple[float, float, float, float]]] = defaultdict(list)
    needs: dict[str, float] = {}
    for vertex in instance.vertices:
        x = vertex.x
        y = vertex.y
        if x is None or y is None:
            continue
        _, half_width, half_height = outline(vertex.name)
        column = x // _CELL_WIDTH
        row = y // _CELL_HEIGHT
        for cell in product((column - 1, column, column + 1), (row - 1, row, row + 1)):
            for other_x, other_y, other_width, other_height in cells.get(cell, [])[-_MOST_COMPARED:]:
                across = abs(x - other_x)
                down = abs(y - other_y)
                least_across = half_width + other_width
                least_down = half_height + other_height
                if across < least_across and down < least_down:
                    # It is enough to part them in one of the two directions.
                    need = 1 / max(across / (least_across + _GAP), down / (least_down + _GAP), 1e-9)
                    needs[vertex.id] = max(need, needs.get(vertex.id, 1.0))
        cells[column, row].append((x, y, half_width, half_height))
    return needs
