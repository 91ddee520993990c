"""Keeping a drawing in step with its document, without holding up the window."""

from collections.abc import Iterator
from itertools import chain
from time import perf_counter

from solver import Instance
from tpath_gui.graph.document import GraphChange
from tpath_gui.picture.curves import Box
from tpath_gui.picture.drawing import Drawing

# Following an edit of more arcs and vertices than this would take longer than a frame.
_MOST_AT_ONCE = 1500


class Geometry:
    """After a large edit it is `behind`: `drawing` is then the old one, while the new is made in slices."""

    def __init__(self, instance: Instance) -> None:
        self.drawing = Drawing(Instance())
        self._next: tuple[Drawing, Iterator[None]] | None = None
        self.restart(instance, False)

    @property
    def behind(self) -> bool:
        return self._next is not None

    def restart(self, instance: Instance, mathematics: bool) -> None:
        self.mathematics = mathematics
        drawing = Drawing(Instance(), mathematics)
        self._next = drawing, chain(drawing.rebuilding(instance), drawing.measuring())
        self._large = len(instance.vertices) + len(instance.arcs) > _MOST_AT_ONCE

    def follow(self, instance: Instance, change: GraphChange) -> Box | None:
        """The area that looks different, unless it falls behind."""
        vertices = change.added_vertices, change.removed_vertices, change.altered_vertices
        arcs = change.added_arcs, change.removed_arcs, change.altered_arcs
        work = sum(map(len, (*vertices, *arcs)))
        if work <= _MOST_AT_ONCE:
            work += sum(len(self.drawing.touching.get(vertex, ())) for vertex in change.altered_vertices)
        if self.behind or change.reordered or work > _MOST_AT_ONCE:
            self.restart(instance, self.mathematics)
            return None
        return self.drawing.update(instance, frozenset[str]().union(*vertices), frozenset[str]().union(*arcs))

    def catch_up(self, seconds: float) -> bool:
        """Work for about this long, or to the end on a small graph. True if the new drawing has come."""
        if self._next is None:
            return False
        deadline = perf_counter() + seconds
        if any(self._large and perf_counter() > deadline for _ in self._next[1]):
            return False
        self.drawing, self._next = self._next[0], None
        return True
