"""The warning that an edit has given a vertex the name of another."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject

from solver.model.numbers import quote
from tpath_gui.graph.document import Document, GraphChange, edits


class Namesakes(QObject):
    """A shared name is allowed, as files have them. The warning stands for as long as it is true."""

    def __init__(self, document: Document, notify: Callable[..., None]) -> None:
        super().__init__(document)
        self._document, self._notify = document, notify
        self._warned_of: str | None = None
        document.changed.connect(self._follow)

    def _follow(self, change: GraphChange) -> None:
        named = change.added_vertices | (change.altered_vertices if change.renamed else frozenset())
        if len(named) == 1 and self._shares_its_name(vertex := min(named)):
            self._warned_of, instance = vertex, self._document.instance
            name = instance.vertex[vertex].name
            free = edits.free_name(name, {other.name for other in instance.vertices})
            rename = partial(self._document.edit_by, "Rename Vertex", edits.rename, vertex, free)
            text = f"Another vertex is also called {quote(name)}, so the verdict cannot tell them apart."
            self._notify(text, "warning", [(f"Call It {quote(free)}", rename)])
        elif self._warned_of is not None and not self._shares_its_name(self._warned_of):
            self._warned_of = None
            self._notify("")

    def _shares_its_name(self, vertex: str) -> bool:
        instance = self._document.instance
        own = instance.vertex.get(vertex)
        return own is not None and sum(other.name == own.name for other in instance.vertices) > 1
