"""The warning that an edit has given a vertex the name of another."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject

from solver.model.numbers import quote
from tpath_gui.graph.document import Document, GraphChange, edits


class SharedNameWarning(QObject):
    """A warning that stands for as long as two vertices share a name. That is allowed, as files have it."""

    def __init__(self, document: Document, notify: Callable[..., None]) -> None:
        super().__init__(document)
        self._document = document
        self._notify = notify
        self._warned_of: str | None = None
        document.changed.connect(self._follow_document)

    def _follow_document(self, change: GraphChange) -> None:
        newly_named = change.added_vertices
        if change.renamed:
            newly_named |= change.altered_vertices
        if len(newly_named) == 1 and self._shares_its_name(*newly_named):
            self._warn(*newly_named)
        elif self._warned_of is not None and not self._shares_its_name(self._warned_of):
            self._warned_of = None
            self._notify("")

    def _warn(self, vertex: str) -> None:
        self._warned_of = vertex
        instance = self._document.instance
        name = instance.vertex[vertex].name
        free = edits.free_name(name, {other.name for other in instance.vertices})
        rename = partial(self._document.edit_by, "Rename Vertex", edits.rename, vertex, free)
        text = f"Another vertex is also called {quote(name)}, so the verdict cannot tell them apart."
        self._notify(text, "warning", [(f"Call It {quote(free)}", rename)])

    def _shares_its_name(self, vertex: str) -> bool:
        instance = self._document.instance
        if vertex not in instance.vertex:
            return False
        name = instance.vertex[vertex].name
        return any(other.name == name and other.id != vertex for other in instance.vertices)
