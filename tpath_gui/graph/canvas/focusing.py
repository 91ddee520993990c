"""Keeping a document's Focus current."""

from PySide6.QtCore import QObject, Signal

from solver import InputError, Instance, Plan
from solver.model.instance import Edits
from tpath_gui.background.jobs import Job
from tpath_gui.graph.document import Document
from tpath_gui.picture.focus.choosing import focus_on
from tpath_gui.picture.focus.shown import Focus

# Up to here, the work takes less time than a child would need to start.
_MOST_ARCS_INLINE = 300

_Story = tuple[Plan | None, str | None]


class Focuser(QObject):
    """While Focus is `wanted`, the one that is `shown` stays until the next is ready.

    Selecting an `edit` of the plan narrows it, until something that it does not show is selected, or nothing.
    """

    changed = Signal()
    refused = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.wanted = False
        self.shown: Focus | None = None
        self.edit: str | None = None
        self._document, self._instance = document, document.instance
        self._plan: Plan | None = None
        self._playing = False
        self._ready: dict[_Story, Focus] = {}
        self._sent: tuple[dict[_Story, Focus], _Story] | None = None
        self._job = Job(self)
        self._job.finished.connect(self._arrive)
        self._job.failed.connect(self._fail)

    @property
    def pending(self) -> bool:
        return self._job.running

    def set_wanted(self, wanted: bool) -> None:
        if wanted != self.wanted:
            self.wanted, self.shown, self.edit = wanted, None, None
            self._job.cancel()
            self._refresh()
            self.changed.emit()

    def follow(self, plan: Plan | None, playing: bool) -> None:
        """Catch up with the document, its selection and these. Playback is of the whole story."""
        self._plan, self._playing = plan, playing
        self._refresh()

    def _refresh(self) -> None:
        if not self.wanted:
            return
        if self._instance is not self._document.instance:
            self._instance, self._ready = self._document.instance, {}
        if self._plan and not _fits(self._plan, self._instance):
            self._plan = None  # The canvas may hear of an edit before the plan is taken away.
        self.edit = self._chosen_edit()
        story = self._plan, None if self._playing else self.edit
        if story not in self._ready and len(self._instance.arcs) <= _MOST_ARCS_INLINE:
            try:
                self._ready[story] = focus_on(self._instance, *story)
            except InputError as error:
                self._fail(str(error))
                return
        if story not in self._ready:
            # Cancelling would kill the child at every notch of a slider, so a running job may finish.
            if not self._job.running:
                self._sent = self._ready, story
                self._job.start(focus_on, self._instance, *story)
        elif self._ready[story] is not self.shown:
            self.shown = self._ready[story]
            self.changed.emit()

    def _chosen_edit(self) -> str | None:
        selection, edits = self._document.selection, self._plan.edits if self._plan else ()
        if len(selection) == 1 and selection.arcs.intersection(edits):
            return min(selection.arcs)
        stays = selection and self.shown and self.shown.holds(selection.vertices, selection.arcs)
        return self.edit if stays and self.edit in edits else None

    def _arrive(self, focus: Focus) -> None:
        if self._sent:
            ready, story = self._sent
            ready[story] = focus
        self._refresh()

    def _fail(self, reason: str) -> None:
        self.set_wanted(False)
        self.refused.emit(f"Focus cannot be shown: {reason}")


def _fits(plan: Plan, instance: Instance) -> bool:
    kinds: tuple[tuple[Edits, tuple[str, ...]], ...] = ("delete", plan.delete), ("add", plan.add)
    return all(
        key in instance.arc and instance.arc[key].editable(kind) for kind, keys in kinds for key in keys
    )
