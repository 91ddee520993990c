"""The walks that people took on one document's graph, and the β that explain them."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from solver.analysis.fit import Fit, fit_observed
from solver.analysis.observations import Ending, Observation
from solver.analysis.walk_files import read_walks_with_note
from solver.analysis.words import cite_vertex
from tpath_gui.background.computation import Computation
from tpath_gui.graph.document import Document, GraphChange
from tpath_gui.graph.document.walks import KeptWalk, kept_walks, with_walks

BETA_SETTINGS = frozenset({"beta", "beta_range"})
"""The agent's settings that say what β is. An analysis that tries every β does not depend on them."""

# Up to so many arcs and observed steps, the fit is quick enough for the window's thread.
_MOST_INLINE = 1_500


class ObservedWalks(QObject):
    """The observed walks of a document, read from a file or clicked out on the canvas.

    They are part of the graph, so a change to them is an undo step. One whose vertex is deleted is kept, but
    not fitted. While a walk is clicked out it is the `draft`, which grows by each vertex or arc that is
    selected, and is not yet in the graph.
    """

    changed = Signal()
    told = Signal(str, str)
    """A message, and its tone."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.walks = kept_walks(document.instance)
        self.draft: KeptWalk | None = None
        self.chosen: tuple[tuple[str, ...], Ending] | None = None
        """The vertices and ending of the walk on show."""
        self._selected_by_edit = document.selection
        self.fitting: Computation[tuple[Fit, ...]] = Computation(self)
        self.reading: Computation[tuple[list[Observation], str]] = Computation(self)
        self.fitting.changed.connect(self.changed)
        self.reading.changed.connect(self._take_file)
        document.changed.connect(self._follow_document)
        document.selection_changed.connect(self._extend_draft)

    @property
    def tasks(self) -> tuple[Computation[Any], ...]:
        """Every computation that may be at work in the background."""
        return self.fitting, self.reading

    @property
    def unfitted(self) -> int:
        """How many walks no longer lie in the graph."""
        return sum(not self._lies_in_graph(walk) for walk in self.walks)

    def fits(self) -> tuple[Fit, ...]:
        """The fits of the walks and then the draft, once they are known. The graph must have no faults."""
        if self.fitting.asked:
            return self.fitting.value or ()
        walks = [walk for walk in (*self.walks, self.draft) if walk and self._lies_in_graph(walk)]
        if not walks:
            return ()
        instance = self._document.instance
        work = partial(fit_observed, instance, walks)
        size = len(instance.arcs) + sum(len(walk.vertices) for walk in walks)
        quick = work if size <= _MOST_INLINE else None
        return self.fitting.want(None, work, quick=quick, settle=True) or ()

    def open(self, path: Path) -> None:
        """Read a file in the background. Its walks then replace those of an earlier file."""
        self.reading.forget()
        self.reading.want(None, partial(read_walks_with_note, path, self._document.instance))
        self.changed.emit()

    def begin(self) -> None:
        """Begin a draft at the start, if the graph has one."""
        start = self._document.instance.start
        if start is not None:
            self._document.select()
            self._set_draft(KeptWalk(self._free_name(), (start,), "unfinished", clicked=True))

    def back(self) -> None:
        """Take back the draft's last vertex or, at the start, the draft."""
        if self.draft is None:
            return
        self._document.select()
        kept = self.draft.vertices[:-1]
        if kept:
            self._set_draft(replace(self.draft, vertices=kept))
        else:
            self._set_draft(None)

    def finish(self, ending: Ending | None) -> None:
        """Keep the draft with this ending, or with None drop it."""
        if self.draft is None:
            return
        draft = self.draft
        self._set_draft(None)
        self._document.select()
        if ending is not None:
            self._edit("Add Walk", (*self.walks, replace(draft, ending=ending)))
            self.chosen = (draft.vertices, ending)
            self.changed.emit()

    def remove(self) -> None:
        """Remove the chosen walk and those like it or, if none is chosen, every walk."""
        if self.chosen is None:
            self._edit("Clear Walks", ())
        else:
            others = [walk for walk in self.walks if (walk.vertices, walk.ending) != self.chosen]
            self._edit("Remove Walk", others)

    def _edit(self, step_name: str, walks: Iterable[KeptWalk]) -> None:
        self._document.edit(step_name, with_walks(self._document.instance, walks))

    def _free_name(self) -> str:
        taken = {walk.name for walk in self.walks}
        names = (f"Walk {number}" for number in count(1))
        return next(name for name in names if name not in taken)

    def _lies_in_graph(self, walk: Observation) -> bool:
        instance = self._document.instance
        begins_at_start = walk.vertices[0] == instance.start
        return begins_at_start and all(vertex in instance.vertex for vertex in walk.vertices)

    def _set_draft(self, draft: KeptWalk | None) -> None:
        """Replace the draft, which is always the walk on show, and fit afresh."""
        self.draft = draft
        self.chosen = (draft.vertices, draft.ending) if draft else None
        self.fitting.forget()
        self.changed.emit()

    def _extend_draft(self) -> None:
        """Lead the draft to the one selected vertex, or to the head of the one selected arc."""
        if self._document.selection is self._selected_by_edit:
            return  # It is no click, and a draft that ended now would add a step in the middle of an undo.
        clicked = self._document.selection.sole_vertex_or_head(self._document.instance)
        if self.draft is None or clicked is None:
            return
        instance = self._document.instance
        here = self.draft.vertices[-1]
        if any(arc.source == here and arc.target == clicked and not arc.auxiliary for arc in instance.arcs):
            self.told.emit("", "plain")
            self._set_draft(replace(self.draft, vertices=(*self.draft.vertices, clicked)))
            if clicked == instance.goal:
                self.finish("arrived")
        elif clicked != here:
            text = f"No arc leads from {cite_vertex(instance, here)} to {cite_vertex(instance, clicked)}."
            self.told.emit(text, "plain")

    def _take_file(self) -> None:
        if self.reading.value is not None:
            from_file, note = self.reading.value
            self.reading.forget()
            self.told.emit(note, "plain")
            read = [KeptWalk(walk.name, walk.vertices, walk.ending, clicked=False) for walk in from_file]
            clicked = [walk for walk in self.walks if walk.clicked]
            self._set_draft(None)
            self._edit("Open Walks", (*read, *clicked))
            return
        if error := self.reading.error:
            self.reading.forget()
            self.told.emit(error, "bad")
        self.changed.emit()

    def _follow_document(self, change: GraphChange) -> None:
        self._selected_by_edit = self._document.selection
        self._drop_stale(change)
        if "extra" in change.settings:
            self.walks = kept_walks(self._document.instance)
            self._set_draft(self.draft)

    def _drop_stale(self, change: GraphChange) -> None:
        if not change.problem or change.is_only_to(BETA_SETTINGS):
            return
        self.fitting.forget()
        if self.draft is None:
            return
        if "start" in change.settings or change.removed_vertices.intersection(self.draft.vertices):
            self.draft = None
