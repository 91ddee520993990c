"""Positions for vertices and routes for arcs. Nothing here imports Qt, so it can run in a child process."""

from dataclasses import replace

from solver.model.instance import Arc, Instance, Vertex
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
    has_no_positions = unplaced(instance) == len(instance.vertices)
    if instance.vertices and has_no_positions and not dot_is_slow(instance):
        # A file has no canvas to fill, and a PNG would pay for the length with its text.
        return lay_out(instance, most_stretch=5.0)
    return place_missing(instance)


def with_layout(current: Instance, laid_out: Instance) -> Instance:
    """Carry a layout over to an instance that may have been edited while it was computed."""

    def placed(vertex: Vertex) -> Vertex:
        model = laid_out.vertex.get(vertex.id)
        if model is None:
            return vertex
        return replace(vertex, x=model.x, y=model.y)

    def routed(arc: Arc) -> Arc:
        model = laid_out.arc.get(arc.key)
        if model is None or (model.source, model.target) != (arc.source, arc.target):
            return arc
        return replace(arc, route=model.route, bend=model.bend)

    vertices = tuple(map(placed, current.vertices))
    arcs = tuple(map(routed, current.arcs))
    return replace(current, vertices=vertices, arcs=arcs)
