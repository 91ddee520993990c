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
"""With more vertices and arcs than this, an edit is worked out in the background."""


@dataclass(frozen=True)
class Selection:
    """Some vertices and arcs, by id and key. It is false when empty."""

    vertices: frozenset[str] = frozenset()
    arcs: frozenset[str] = frozenset()

    @staticmethod
    def of(vertices: Iterable[str] = (), arcs: Iterable[str] = ()) -> "Selection":
        """A selection from any iterables."""
        return Selection(frozenset(vertices), frozenset(arcs))

    def __len__(self) -> int:
        return len(self.vertices) + len(self.arcs)

    def sole_vertex_or_head(self, instance: Instance) -> str | None:
        """The vertex, or the head of the arc, if just one thing is selected."""
        if len(self) != 1:
            return None
        if self.vertices:
            return min(self.vertices)
        return instance.arc[min(self.arcs)].target

    def within(self, instance: Instance) -> "Selection":
        """The part that exists in the instance."""
        missing_vertices = self.vertices.difference(instance.vertex)
        missing_arcs = self.arcs.difference(instance.arc)
        if not missing_vertices and not missing_arcs:
            return self
        return Selection(self.vertices - missing_vertices, self.arcs - missing_arcs)


Edited = Instance | tuple[Instance, Selection]
"""The result of an edit, and perhaps what it selects."""


class Document(History[Instance]):
    """An open graph, with its selection and its undo steps.

    `problem_version` counts the changes to the problem. When `changed` is emitted, it, `instance` and
    `selection` are already the new ones; `selection_changed` follows if need be.
    """

    changed = Signal(GraphChange)
    selection_changed = Signal()
    undone = Signal()

    def __init__(self, instance: Instance | None = None, parent: QObject | None = None) -> None:
        if instance is None:
            instance = Instance()
        super().__init__(instance, native.dumps, parent)
        self._selection = Selection()
        self.problem_version = 0
        self.backlog = Backlog(self)

    @property
    def instance(self) -> Instance:
        """The graph as it now stands."""
        return self.value

    @property
    def large(self) -> bool:
        """Whether a pass over the whole graph would hold up the window."""
        return len(self.value.arcs) + len(self.value.vertices) > MOST_ITEMS_AT_ONCE

    @property
    def selection(self) -> Selection:
        """What is selected. All of it exists in `instance`."""
        return self._selection

    def select(self, vertices: Iterable[str] = (), arcs: Iterable[str] = ()) -> None:
        """Replace the selection, and end a gesture. Unknown names are ignored, and no arguments clear it."""
        selection = Selection.of(vertices, arcs).within(self.value)
        if selection != self._selection:
            self._selection = selection
            self.end_gesture()
            self.selection_changed.emit()

    def edit(
        self, name: str, instance: Instance, *, select: Selection | None = None, merge: Hashable = None
    ) -> None:
        """Make the instance current, as one undo step. The selection stays, unless `select` gives another."""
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
        """Make `make(instance, *args)` current, as one undo step, and call `then`.

        On a large graph, or if the edit is `slow`, the `backlog` works it out and it arrives a moment later.
        """

        def prepare() -> Callable[[], None]:
            old = self.value
            new, select = _split(make(old, *args))
            return partial(commit, old, new, GraphChange.between(old, new), select)

        def commit(old: Instance, new: Instance, change: GraphChange, select: Selection | None) -> None:
            if old is self.value:
                self._push(name, new, change, select, merge)
                then()
            else:  # Another edit has come first.
                commit_afresh = prepare()
                commit_afresh()

        self.backlog.add(prepare, slow or self.large)

    def settle(self, name: str, instance: Instance) -> None:
        """Finish opening, as with the first layout: no undo step, unless the user has begun to edit."""
        if self.undo_stack.count():
            self.edit(name, instance)
        else:
            change = GraphChange.between(self.value, instance)
            self._set_state(instance, change, self._selection.within(instance))

    def keep_redo_steps(self) -> Callable[[], None]:
        """A function that brings back the present redo steps, if the edits since then come to nothing."""
        stack = self.undo_stack
        undone = [stack.command(index) for index in range(stack.index(), stack.count())]
        copies = [step.copy_undone() for step in undone if isinstance(step, _GraphStep)]
        return partial(self._restore_redo_steps, copies, self.value, stack.index(), stack.cleanIndex())

    def _restore_redo_steps(
        self, steps: "list[_GraphStep]", instance: Instance, index: int, clean_index: int
    ) -> None:
        """Qt drops the redo steps at any push. So push them again and go back, without carrying them out."""
        stack = self.undo_stack
        if not steps or stack.count() != index or self.value != instance:
            return
        for step in steps:
            step.muted = True
            stack.push(step)
            if stack.index() == clean_index:
                stack.setClean()
        stack.setIndex(index)
        for step in steps:
            step.muted = False

    def _push(
        self, name: str, new: Instance, change: GraphChange, select: Selection | None, merge: Hashable
    ) -> None:
        """Add an undo step or, if nothing differs, only select."""
        if select is None:
            select = self._selection
        selection = select.within(new)
        # A `GraphChange` does not tell of the order of the vertices.
        if change != GraphChange() or new.vertices != self.value.vertices:
            self.undo_stack.push(_GraphStep(self, name, new, merge, change, selection))
        else:
            self.select(selection.vertices, selection.arcs)

    def _set_state(self, instance: Instance, change: GraphChange, selection: Selection) -> None:
        """Take on an instance and a selection, and tell the views."""
        reselected = selection != self._selection
        self.value = instance
        self._selection = selection
        if change.problem:
            self.problem_version += 1
        self.changed.emit(change)
        if reselected:
            self.selection_changed.emit()


def _split(edited: Edited) -> tuple[Instance, Selection | None]:
    if isinstance(edited, tuple):
        return edited
    return edited, None


class _GraphStep(UndoStep[Instance]):
    """An undo step that also brings the selection back.

    It keeps the change that its next undo or redo will make, which takes long to find after a large edit.
    While it is `muted`, undoing and redoing it do nothing.
    """

    def __init__(
        self,
        document: Document,
        name: str,
        new: Instance,
        merge: Hashable,
        change: GraphChange | None,
        selection: Selection,
    ) -> None:
        super().__init__(document, name, new, merge)
        self._document = document
        self._selection_before = document.selection
        self._selection_after = selection
        self._next_change = change
        self.muted = False

    def copy_undone(self) -> "_GraphStep":
        """A copy of this step, which must be undone at present."""
        step = _GraphStep(self._document, self.text(), self.other, None, None, self._selection_after)
        step._selection_before = self._selection_before
        return step

    def redo(self) -> None:
        if not self.muted:
            self._swap(self._selection_after)

    def undo(self) -> None:
        if self.muted:
            return
        self._document.end_gesture()
        self._swap(self._selection_before)
        self._document.undone.emit()

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _GraphStep) or not super().mergeWith(other):
            return False
        self._next_change = None
        self._selection_after = other._selection_after
        return True

    def _swap(self, selection: Selection) -> None:
        old = self._document.value
        new = self.other
        # A copy shares the vertices and arcs, and leaves behind the indexes by name, which are large.
        self.other = copy(old)
        change = self._next_change
        if change is None:
            change = GraphChange.between(old, new)
        self._next_change = change.reversed()
        self._document._set_state(new, change, selection)
