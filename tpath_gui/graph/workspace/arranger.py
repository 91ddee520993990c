"""Layout in the background."""

from PySide6.QtCore import QObject, Signal

from solver import Instance
from tpath_gui.background.jobs import Job
from tpath_gui.graph.document import Document, GraphChange
from tpath_gui.layout import Direction, lay_out, with_layout
from tpath_gui.layout.progressive import lay_out_progressively

_MEMORY_LIMIT = 2_000_000_000  # In bytes.


class Arranger(QObject):
    """The automatic layout of a document, as one undo step. The user may go on editing meanwhile.

    Where Graphviz would take long, a quick placement comes first, and stays if the rest is cancelled.
    """

    arranged = Signal()
    running_changed = Signal(bool)
    failed = Signal(str)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._opening = False
        self._job = Job(self)
        self._job.progress.connect(self._apply)
        self._job.finished.connect(self._apply)
        self._job.failed.connect(self.failed)
        self._job.running_changed.connect(self.running_changed)
        document.changed.connect(self._yield_to_user)
        # A layout that landed after an undo would take away the redo.
        document.undone.connect(self.cancel)

    @property
    def running(self) -> bool:
        """Whether a layout is being worked out."""
        return self._job.running

    def start(self, direction: Direction = "right") -> None:
        """Lay the graph out so that its arcs run in this direction."""
        self._opening = False
        self._document.end_gesture()
        self._job.start(lay_out_progressively, self._document.instance, direction, memory_limit=_MEMORY_LIMIT)

    def finish_opening(self) -> None:
        """Improve on the quick placement of a file without positions. This is no edit of the user's."""
        self._opening = True
        self._job.start(lay_out, self._document.instance, memory_limit=_MEMORY_LIMIT)

    def cancel(self) -> None:
        """End the work. What has already been placed stays."""
        self._job.cancel()

    def _yield_to_user(self, change: GraphChange) -> None:
        """Cancel a layout that nobody asked for, so that it does not undo the user's own placing."""
        if self._opening and change.altered_vertices and not change.renamed:
            self.cancel()

    def _apply(self, laid_out: Instance) -> None:
        if self._opening:
            self._document.settle("Layout", with_layout(self._document.instance, laid_out))
            self.arranged.emit()
        else:
            self._document.edit_by("Layout", with_layout, laid_out, merge=self, then=self.arranged.emit)
