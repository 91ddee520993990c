"""One-step repairs for graphs that came from elsewhere. Each returns the mended instance."""

from collections.abc import Iterable
from dataclasses import replace
from math import hypot
from statistics import median

from solver.model.instance import Arc, Instance
from solver.model.validation import faults

_CRAMPED, _ROOMY, _VAST = 45.0, 110.0, 20_000.0
_NEIGHBOURS_TRIED = 12


def without_arcs(instance: Instance, keys: Iterable[str]) -> Instance:
    gone = set(keys)
    return replace(instance, arcs=tuple(arc for arc in instance.arcs if arc.key not in gone))


def turned(arc: Arc) -> Arc:
    """The other way round, in the same shape."""
    return replace(arc, source=arc.target, target=arc.source, route=arc.route[::-1], bend=-arc.bend or 0.0)


def cycles_cut(instance: Instance) -> Instance:
    """Without the arcs that close cycles."""
    return without_arcs(instance, _closing(instance))


def cycles_turned(instance: Instance) -> Instance:
    """Without loops, and with the arcs that close cycles reversed. Being back arcs, they close no new one."""
    closing = _closing(instance)
    kept = (arc for arc in instance.arcs if arc.source != arc.target)
    return replace(instance, arcs=tuple(turned(arc) if arc.key in closing else arc for arc in kept))


def negatives_zeroed(instance: Instance) -> Instance:
    return replace(instance, arcs=tuple(replace(a, weight=0) if a.weight < 0 else a for a in instance.arcs))


def spread(instance: Instance) -> Instance:
    """Positions in other units, such as -1 to 1 or degrees, scaled so that the vertices can be told apart."""
    points = sorted({(v.x, v.y) for v in instance.vertices if v.x is not None and v.y is not None})
    if len(points) < 2:
        return instance
    nearest = [float("inf")] * len(points)
    # Neighbours in the order of x, then of y, come close enough to the nearest ones, in n log n.
    for order in (range(len(points)), sorted(range(len(points)), key=lambda i: points[i][::-1])):
        for step in range(1, _NEIGHBOURS_TRIED):
            for i, j in zip(order, order[step:], strict=False):
                distance = hypot(points[i][0] - points[j][0], points[i][1] - points[j][1])
                nearest[i], nearest[j] = min(nearest[i], distance), min(nearest[j], distance)
    usual = median(nearest)
    if _CRAMPED <= usual <= _VAST or usual < 1e-20:
        return instance
    scale, (left, top) = _ROOMY / usual, points[0]
    vertices = (
        replace(v, x=round((v.x - left) * scale, 2), y=round((v.y - top) * scale, 2))
        if v.x is not None and v.y is not None
        else v
        for v in instance.vertices
    )
    return replace(instance, vertices=tuple(vertices))


def _closing(instance: Instance) -> set[str]:
    return {key for fault in faults(instance) if fault.kind == "cycle" for key in fault.arcs}
