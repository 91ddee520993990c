"""The document owns the instance, the selection and the undo stack. Every edit goes through it."""

from collections.abc import Callable, Hashable, Iterable
from copy import copy
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand

from solver import Instance
from solver.formats import native
from tpath_gui.background.backlog import Backlog
from tpath_gui.document.history import History, UndoStep
from tpath_gui.graph.document.changes import GraphChange

MOST_ITEMS_AT_ONCE = 5_000


@dataclass(frozen=True)
class Selection:
    """Vertex ids and arc keys. False when empty."""

    vertices: frozenset[str] = frozenset()
    arcs: frozenset[str] = frozenset()

    @staticmethod
    def of(vertices: Iterable[str] = (), arcs: Iterable[str] = ()) -> "Selection":
        return Selection(frozenset(vertices), frozenset(arcs))

    def __len__(self) -> int:
        return len(self.vertices) + len(self.arcs)

    def within(self, instance: Instance) -> "Selection":
        """The part that exists in the instance."""
        vertices, arcs = self.vertices.difference(instance.vertex), self.arcs.difference(instance.arc)
        return Selection(self.vertices - vertices, self.arcs - arcs) if vertices or arcs else self


Edited = Instance | tuple[Instance, Selection]
"""The result of an edit, and perhaps what it selects."""


class Document(History[Instance]):
    """An open graph.

    When `changed` is emitted, `instance`, `problem_version` and `selection` are already the new ones;
    `selection_changed` follows if need be.
    """

    changed = Signal(GraphChange)
    selection_changed = Signal()
    undone = Signal()

    def __init__(self, instance: Instance | None = None, parent: QObject | None = None) -> None:
        super().__init__(Instance() if instance is None else instance, native.dumps, parent)
        self._selection = Selection()
        self.problem_version = 0
        self.backlog = Backlog(self)

    @property
    def instance(self) -> Instance:
        return self.value

    @property
    def large(self) -> bool:
        return len(self.value.arcs) + len(self.value.vertices) > MOST_ITEMS_AT_ONCE

    @property
    def selection(self) -> Selection:
        return self._selection

    def select(self, vertices: Iterable[str] = (), arcs: Iterable[str] = ()) -> None:
        """Replace the selection. Unknown names are ignored, and no arguments clear it."""
        selection = Selection.of(vertices, arcs).within(self.value)
        if selection != self._selection:
            self._selection = selection
            self.end_gesture()
            self.selection_changed.emit()

    def edit(
        self, name: str, instance: Instance, *, select: Selection | None = None, merge: Hashable = None
    ) -> None:
        """The selection stays, unless `select` gives another. A new selection also ends a gesture."""
        self._push(name, instance, GraphChange.between(self.value, instance), select, merge)

    def edit_by(
        self,
        name: str,
        make: Callable[..., Edited],
        *args: object,
        merge: Hashable = None,
        then: Callable[[], object] = lambda: None,
        slow: bool = False,
    ) -> None:
        """An edit of any size, to `make(instance, *args)`. On a large graph it arrives by the `backlog`."""

        def work() -> Callable[[], None]:
            made = make(old := self.value, *args)
            new, select = made if isinstance(made, tuple) else (made, None)
            return partial(arrive, old, new, GraphChange.between(old, new), select)

        def arrive(old: Instance, new: Instance, change: GraphChange, select: Selection | None) -> None:
            if old is self.value:
                self._push(name, new, change, select, merge)
                then()
            else:  # Another edit has come first.
                work()()

        self.backlog.add(work, slow or self.large)

    def settle(self, name: str, instance: Instance) -> None:
        """Finish opening, as with the first layout: no undo step, unless the user has begun to edit."""
        if self.undo_stack.count():
            self.edit(name, instance)
        else:
            self._become(
                instance, GraphChange.between(self.value, instance), self._selection.within(instance)
            )

    def _push(
        self, name: str, new: Instance, change: GraphChange, select: Selection | None, merge: Hashable
    ) -> None:
        selection = (self._selection if select is None else select).within(new)
        if change != GraphChange() or new.vertices != self.value.vertices:
            self.undo_stack.push(_Step(self, name, new, merge, change, selection))
        else:
            self.select(selection.vertices, selection.arcs)

    def _become(self, instance: Instance, change: GraphChange, selection: Selection) -> None:
        reselected = selection != self._selection
        self.value, self._selection = instance, selection
        self.problem_version += change.problem
        self.changed.emit(change)
        if reselected:
            self.selection_changed.emit()


class _Step(UndoStep[Instance]):
    """Also brings the selection back. It keeps its change, which takes long to find after a large edit."""

    def __init__(
        self,
        document: Document,
        name: str,
        new: Instance,
        merge: Hashable,
        change: GraphChange,
        after: Selection,
    ) -> None:
        super().__init__(document, name, new, merge)
        self._document, self._before, self._after = document, document.selection, after
        self._change: GraphChange | None = change

    def redo(self) -> None:
        self._swap(self._after)

    def undo(self) -> None:
        self._document.end_gesture()
        self._swap(self._before)
        self._document.undone.emit()

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not (isinstance(other, _Step) and super().mergeWith(other)):
            return False
        self._change, self._after = None, other._after
        return True

    def _swap(self, selection: Selection) -> None:
        # A copy shares the vertices and arcs, and leaves behind the indexes by name, which are large.
        new, self.other = self.other, copy(self._document.value)
        change = self._change or GraphChange.between(self._document.value, new)
        self._change = change.reversed()
        self._document._become(new, change, selection)
