"""The walks that people took on one document's graph, and the β that explain them."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from solver.analysis.fit import Fit, fit_observed
from solver.analysis.observations import Ending, Observation
from solver.analysis.walk_files import read_noting
from solver.analysis.words import cite_vertex
from tpath_gui.background.computation import Computation
from tpath_gui.graph.document import Document, GraphChange

_MOST_INLINE = 1_500


class Observed(QObject):
    """The walks are kept with the tab, not in its file. One whose vertex is deleted waits for an undo.

    While a walk is clicked out it is the `draft`, which grows by each vertex or arc that is selected.
    """

    changed = Signal()
    told = Signal(str, str)
    """A message, and its tone."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.walks: tuple[Observation, ...] = ()
        self.draft: Observation | None = None
        self.chosen: tuple[tuple[str, ...], Ending] | None = None
        """The vertices and ending of the walk on show."""
        self._clicked: list[Observation] = []
        self.fitting: Computation[tuple[Fit, ...]] = Computation(self)
        self.reading: Computation[tuple[list[Observation], str]] = Computation(self)
        self.fitting.changed.connect(self.changed)
        self.reading.changed.connect(self._take_file)
        document.changed.connect(self._drop_stale)
        document.selection_changed.connect(self._extend)

    @property
    def tasks(self) -> tuple[Computation[Any], ...]:
        return self.fitting, self.reading

    def fits(self) -> tuple[Fit, ...]:
        """Those of the walks and then the draft, once they are known. The graph must be free of faults."""
        if self.fitting.asked:
            return self.fitting.value or ()
        instance = self._document.instance
        walks = [
            walk
            for walk in (*self.walks, self.draft)
            if walk
            and walk.vertices[0] == instance.start
            and all(v in instance.vertex for v in walk.vertices)
        ]
        if not walks:
            return ()
        work = partial(fit_observed, instance, walks)
        small = len(instance.arcs) + sum(len(walk.vertices) for walk in walks) <= _MOST_INLINE
        return self.fitting.want(None, work, quick=work if small else None, settle=True) or ()

    def open(self, path: Path) -> None:
        """Read a file in the background. Its walks then replace those of an earlier file."""
        self.reading.forget()
        self.reading.want(None, partial(read_noting, path, self._document.instance))
        self.changed.emit()

    def begin(self) -> None:
        if (start := self._document.instance.start) is not None:
            self._document.select()
            self._become(self.walks, Observation(f"Walk {len(self._clicked) + 1}", (start,), "unfinished"))

    def back(self) -> None:
        """Take back the draft's last vertex or, at the start, the draft."""
        if self.draft is not None:
            self._document.select()
            kept = self.draft.vertices[:-1]
            self._become(self.walks, replace(self.draft, vertices=kept) if kept else None)

    def finish(self, ending: Ending | None) -> None:
        """Keep the draft with this ending, or with None drop it."""
        if self.draft is not None:
            done = ending and replace(self.draft, ending=ending)
            self._clicked += [done] if done else []
            self._become((*self.walks, done) if done else self.walks, chosen=done)
            self._document.select()

    def remove(self) -> None:
        """The chosen walk and its like, or with none chosen all."""
        self._become(tuple(w for w in self.walks if self.chosen and (w.vertices, w.ending) != self.chosen))

    def _become(
        self,
        walks: tuple[Observation, ...],
        draft: Observation | None = None,
        chosen: Observation | None = None,
    ) -> None:
        self.walks, self.draft, shown = walks, draft, draft or chosen
        self.chosen = (shown.vertices, shown.ending) if shown else None
        self.fitting.forget()
        self.changed.emit()

    def _extend(self) -> None:
        selection, instance = self._document.selection, self._document.instance
        if self.draft is None or len(selection) != 1:
            return
        here = self.draft.vertices[-1]
        [clicked] = selection.vertices or (instance.arc[key].target for key in selection.arcs)
        if any((arc.source, arc.target) == (here, clicked) and not arc.auxiliary for arc in instance.arcs):
            self.told.emit("", "plain")
            self._become(self.walks, replace(self.draft, vertices=(*self.draft.vertices, clicked)))
            if clicked == instance.goal:
                self.finish("arrived")
        elif clicked != here:
            ends = cite_vertex(instance, here), cite_vertex(instance, clicked)
            self.told.emit("No arc leads from {} to {}.".format(*ends), "plain")

    def _take_file(self) -> None:
        found, error = self.reading.value, self.reading.error
        if found is not None or error:
            self.reading.forget()
            self.told.emit(*((found[1], "plain") if found else (error, "bad")))
        if found is None:
            self.changed.emit()
        else:
            self._become((*found[0], *(walk for walk in self.walks if walk in self._clicked)))

    def _drop_stale(self, change: GraphChange) -> None:
        if not change.problem or change == GraphChange(
            settings=change.settings & {"beta", "beta_range"}, problem=True
        ):
            return
        self.fitting.forget()
        if self.draft and (
            "start" in change.settings or change.removed_vertices.intersection(self.draft.vertices)
        ):
            self.draft = None
