"""One-step repairs for graphs that came from elsewhere. Each returns the mended instance."""

from collections.abc import Iterable
from dataclasses import replace
from math import dist, inf
from statistics import median

from solver.model.instance import Arc, Instance, Point
from solver.model.validation import faults

# The usual distance from a vertex to its nearest neighbour, in points.
_LEAST_SPACING = 45.0
_GOOD_SPACING = 110.0
_GREATEST_SPACING = 20_000.0
_NO_SPACING = 1e-20
_NEIGHBOURS_TRIED = 12


def without_arcs(instance: Instance, keys: Iterable[str]) -> Instance:
    """The instance without these arcs."""
    gone = set(keys)
    return replace(instance, arcs=tuple(arc for arc in instance.arcs if arc.key not in gone))


def turned(arc: Arc) -> Arc:
    """The arc the other way round, in the same shape."""
    bend = -arc.bend if arc.bend else 0.0  # Not -0.0, which a file would show.
    return replace(arc, source=arc.target, target=arc.source, route=arc.route[::-1], bend=bend)


def cycles_cut(instance: Instance) -> Instance:
    """The instance without the arcs that close cycles."""
    return without_arcs(instance, _closing_arcs(instance))


def cycles_turned(instance: Instance) -> Instance:
    """The instance without loops, and with the arcs that close cycles reversed.

    They are the back arcs of one search, so they close no new cycle.
    """
    closing = _closing_arcs(instance)
    kept = (arc for arc in instance.arcs if arc.source != arc.target)
    return replace(instance, arcs=tuple(turned(arc) if arc.key in closing else arc for arc in kept))


def negatives_zeroed(instance: Instance) -> Instance:
    """The instance with 0 for each negative weight."""
    return replace(instance, arcs=tuple(replace(a, weight=0) if a.weight < 0 else a for a in instance.arcs))


def positions_rescaled(instance: Instance) -> Instance:
    """The instance with its positions scaled to points, if they are in units such as -1 to 1 or degrees."""
    points = sorted({(v.x, v.y) for v in instance.vertices if v.x is not None and v.y is not None})
    if len(points) < 2:
        return instance
    spacing = _usual_spacing(points)
    if _LEAST_SPACING <= spacing <= _GREATEST_SPACING or spacing < _NO_SPACING:
        return instance
    scale = _GOOD_SPACING / spacing
    left, top = points[0]
    vertices = []
    for vertex in instance.vertices:
        if vertex.x is not None and vertex.y is not None:
            x = round((vertex.x - left) * scale, 2)
            y = round((vertex.y - top) * scale, 2)
            vertex = replace(vertex, x=x, y=y)
        vertices.append(vertex)
    return replace(instance, vertices=tuple(vertices))


def _usual_spacing(points: list[Point]) -> float:
    """The median distance from a point to its nearest neighbour, roughly. The points come sorted."""
    by_x = range(len(points))
    by_y = sorted(by_x, key=lambda i: points[i][::-1])
    nearest = [inf] * len(points)
    # Neighbours in these two orders come close enough to the nearest ones, in n log n.
    for order in (by_x, by_y):
        for step in range(1, _NEIGHBOURS_TRIED):
            for i, j in zip(order, order[step:], strict=False):
                distance = dist(points[i], points[j])
                nearest[i] = min(nearest[i], distance)
                nearest[j] = min(nearest[j], distance)
    return median(nearest)


def _closing_arcs(instance: Instance) -> set[str]:
    return {key for fault in faults(instance) if fault.kind == "cycle" for key in fault.arcs}
