"""Keeping a document's Focus current."""

from collections.abc import Set
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from solver import InputError, Instance, Plan
from tpath_gui.background.jobs import Job
from tpath_gui.graph.document import Document
from tpath_gui.picture.focus.choosing import focus_on
from tpath_gui.picture.focus.shown import Focus

# Up to here, the work takes less time than a child would need to start.
_MOST_ARCS_INLINE = 300


class _Subject(NamedTuple):
    """What a Focus explains: the walk if there is no plan, else the plan, or just one `edit` of it."""

    plan: Plan | None
    edit: str | None


_Cache = dict[_Subject, Focus]


class Focuser(QObject):
    """The Focus of a canvas. While it is `wanted`, the one that is `shown` stays until the next is ready.

    Selecting an `edit` of the plan narrows it, until something that it does not show is selected, or nothing.
    """

    changed = Signal()
    refused = Signal(str)
    """Why there can be no Focus, as a message for the user."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.wanted = False
        self.shown: Focus | None = None
        self.edit: str | None = None
        self._document = document
        self._plan: Plan | None = None
        self._playing = False
        # Each instance gets a cache of its own, so a late answer for an earlier one does no harm.
        self._instance = document.instance
        self._cache: _Cache = {}
        self._sent: tuple[_Cache, _Subject] | None = None
        self._job = Job(self)
        self._job.finished.connect(self._take_from_child)
        self._job.failed.connect(self._fail)

    @property
    def pending(self) -> bool:
        """Whether a Focus is being worked out."""
        return self._job.running

    def shows(self, vertices: Set[str], arcs: Set[str]) -> bool:
        """Whether a Focus is on show, and has all of these."""
        return self.shown is not None and self.shown.holds(vertices, arcs)

    def set_wanted(self, wanted: bool) -> None:
        """Enter or leave Focus."""
        if wanted == self.wanted:
            return
        self.wanted = wanted
        self.shown = None
        self.edit = None
        self._job.cancel()
        self._refresh()
        self.changed.emit()

    def follow(self, plan: Plan | None, playing: bool) -> None:
        """Catch up with the document, its selection and these. Playback is never narrowed to one edit."""
        self._plan = plan
        self._playing = playing
        self._refresh()

    def _refresh(self) -> None:
        if not self.wanted:
            return
        if self._instance is not self._document.instance:
            self._instance = self._document.instance
            self._cache = {}
        if self._plan and not _can_apply(self._plan, self._instance):
            self._plan = None  # The canvas may hear of an edit before the plan is taken away.
        self.edit = self._chosen_edit()
        subject = _Subject(self._plan, self.edit)
        if self._playing:
            subject = _Subject(self._plan, edit=None)
        if subject not in self._cache:
            if len(self._instance.arcs) > _MOST_ARCS_INLINE:
                self._send_to_child(subject)
                return
            try:
                self._cache[subject] = focus_on(self._instance, subject.plan, subject.edit)
            except InputError as error:
                self._fail(str(error))
                return
        if self._cache[subject] is not self.shown:
            self.shown = self._cache[subject]
            self.changed.emit()

    def _chosen_edit(self) -> str | None:
        """The edit that is selected, or else the last one while its Focus shows the selection."""
        selection = self._document.selection
        if self._plan is None or not selection:
            return None
        if len(selection) == 1 and selection.arcs.intersection(self._plan.edits):
            return min(selection.arcs)
        if self.edit in self._plan.edits and self.shows(selection.vertices, selection.arcs):
            return self.edit
        return None

    def _send_to_child(self, subject: _Subject) -> None:
        # Cancelling would kill the child at every notch of a slider, so a running job may finish.
        if not self._job.running:
            self._sent = self._cache, subject
            self._job.start(focus_on, self._instance, subject.plan, subject.edit)

    def _take_from_child(self, focus: Focus) -> None:
        if self._sent:
            cache, subject = self._sent
            cache[subject] = focus
        self._refresh()

    def _fail(self, reason: str) -> None:
        self.set_wanted(False)
        self.refused.emit(f"Focus cannot be shown: {reason}")


def _can_apply(plan: Plan, instance: Instance) -> bool:
    """Whether the graph has each arc of the plan, and allows its edit."""
    arcs = instance.arc
    can_delete = all(key in arcs and arcs[key].editable("delete") for key in plan.delete)
    can_add = all(key in arcs and arcs[key].editable("add") for key in plan.add)
    return can_delete and can_add
