"""What every kind of document is: an immutable value, and the undo steps that led to it."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

T = TypeVar("T")

# Qt tries to merge only undo commands that have the same id, and never those with -1.
_NEVER_MERGES = -1
_MAY_MERGE = 1


class History(QObject, Generic[T]):
    """A document's current value, and its undo stack.

    `dumps` writes a value as a JSON object. It is called on another thread.
    """

    changed = Signal()

    def __init__(self, value: T, dumps: Callable[[T], str], parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.value = value
        self.dumps = dumps
        self.undo_stack = QUndoStack(self)
        self.gesture = 0
        """The number of the gesture under way. Only edits of one gesture are merged."""

    @property
    def large(self) -> bool:
        """Whether work on the whole value takes long enough to belong in the background."""
        return False

    def edit(self, name: str, value: T, *, merge: Hashable = None) -> None:
        """Make `value` current as one undo step, unless nothing differs.

        Successive edits with the same `merge` key are one step, until `end_gesture` is called.
        """
        if value != self.value:
            self.undo_stack.push(UndoStep(self, name, value, merge))

    def end_gesture(self) -> None:
        """Let the next mergeable edit begin an undo step of its own."""
        self.gesture += 1


class UndoStep(QUndoCommand, Generic[T]):
    """One edit. Both doing and undoing it swap the document's value with the `other` one."""

    def __init__(self, history: History[T], name: str, value: T, merge: Hashable) -> None:
        super().__init__(name)
        self._history = history
        self.other = value
        self._merge_key = None if merge is None else (merge, history.gesture)

    def redo(self) -> None:
        self._history.value, self.other = self.other, self._history.value
        self._history.changed.emit()

    def undo(self) -> None:
        self._history.end_gesture()
        self.redo()

    def id(self) -> int:
        return _NEVER_MERGES if self._merge_key is None else _MAY_MERGE

    def mergeWith(self, other: QUndoCommand) -> bool:
        merges = isinstance(other, UndoStep) and other._merge_key == self._merge_key
        # A gesture that has come back to where it began leaves no step.
        self.setObsolete(merges and self.other == self._history.value)
        return merges
