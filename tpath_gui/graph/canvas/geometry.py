"""Keeping a drawing in step with its document, without holding up the window."""

from collections.abc import Iterator
from itertools import chain
from time import perf_counter
from typing import NamedTuple

from solver import Instance
from tpath_gui.graph.document import GraphChange
from tpath_gui.picture.curves import Box
from tpath_gui.picture.drawing import Drawing

# Following an edit of more arcs and vertices than this would take longer than a frame.
_MOST_AT_ONCE = 1500


class _Rebuild(NamedTuple):
    """A drawing in the making, and the steps that it still lacks. Only a `large` one is ever interrupted."""

    drawing: Drawing
    steps: Iterator[None]
    large: bool


class Geometry:
    """The drawing of the whole graph.

    After a large edit it is `behind`: `drawing` is then the old one, while the new is made in slices of time.
    """

    def __init__(self, instance: Instance) -> None:
        self.drawing = Drawing(Instance())
        self._rebuild: _Rebuild | None = None
        self.restart(instance, mathematics=False)

    @property
    def behind(self) -> bool:
        """Whether `drawing` is of an earlier instance."""
        return self._rebuild is not None

    def restart(self, instance: Instance, mathematics: bool) -> None:
        """Begin a new drawing, which `catch_up` completes."""
        self.mathematics = mathematics
        drawing = Drawing(Instance(), mathematics)
        steps = chain(drawing.rebuilding(instance), drawing.measuring())
        large = len(instance.vertices) + len(instance.arcs) > _MOST_AT_ONCE
        self._rebuild = _Rebuild(drawing, steps, large)

    def follow(self, instance: Instance, change: GraphChange) -> Box | None:
        """Follow an edit and return the area that looks different or, if it is large, fall behind."""
        if self.behind or change.reordered or self._is_large(change):
            self.restart(instance, self.mathematics)
            return None
        vertices = change.added_vertices | change.removed_vertices | change.altered_vertices
        arcs = change.added_arcs | change.removed_arcs | change.altered_arcs
        return self.drawing.update(instance, vertices, arcs)

    def catch_up(self, seconds: float) -> bool:
        """Work for about this long, or to the end on a small graph. True if the new drawing has come."""
        if self._rebuild is None:
            return False
        drawing, steps, large = self._rebuild
        deadline = perf_counter() + seconds
        for _ in steps:
            if large and perf_counter() > deadline:
                return False
        self.drawing = drawing
        self._rebuild = None
        return True

    def _is_large(self, change: GraphChange) -> bool:
        """Whether too many things must be shaped anew, counting the arcs at the altered vertices."""
        vertices = len(change.added_vertices) + len(change.removed_vertices) + len(change.altered_vertices)
        arcs = len(change.added_arcs) + len(change.removed_arcs) + len(change.altered_arcs)
        if vertices + arcs > _MOST_AT_ONCE:
            return True
        attached = sum(len(self.drawing.arcs_at.get(vertex, ())) for vertex in change.altered_vertices)
        return vertices + arcs + attached > _MOST_AT_ONCE
