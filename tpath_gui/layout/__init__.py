"""Positions for vertices and routes for arcs. Nothing here imports Qt, so it can run in a child process."""

from dataclasses import replace

from solver.model.instance import Instance
from tpath_gui.layout.dot import dot_is_slow, lay_out
from tpath_gui.layout.layers import Direction
from tpath_gui.layout.quick import place_missing, quick_layout, unplaced
from tpath_gui.layout.spacing import separated

__all__ = [
    "Direction",
    "arranged",
    "dot_is_slow",
    "lay_out",
    "place_missing",
    "quick_layout",
    "separated",
    "unplaced",
    "with_layout",
]


def arranged(instance: Instance) -> Instance:
    """The instance ready to draw: its own positions if it has any, else the best layout that is quick."""
    if unplaced(instance) == len(instance.vertices) > 0 and not dot_is_slow(instance):
        # A file has no canvas to fill, and a PNG would pay for the length with its text.
        return lay_out(instance, most_stretch=5.0)
    return place_missing(instance)


def with_layout(current: Instance, laid_out: Instance) -> Instance:
    """Carry a layout over to an instance that may have been edited while it was computed."""
    vertices = tuple(
        replace(vertex, x=placed.x, y=placed.y) if (placed := laid_out.vertex.get(vertex.id)) else vertex
        for vertex in current.vertices
    )
    arcs = tuple(
        replace(arc, route=routed.route, bend=routed.bend)
        if (routed := laid_out.arc.get(arc.key))
        and (routed.source, routed.target) == (arc.source, arc.target)
        else arc
        for arc in current.arcs
    )
    return replace(current, vertices=vertices, arcs=arcs)
