"""The edits of a plan, one to a line."""

from collections import Counter
from collections.abc import Collection

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon, QResizeEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from solver import Arc, Instance, Plan
from solver.model.numbers import format_number
from tpath_gui.icons import icon
from tpath_gui.text import tooltip

_KEY = Qt.ItemDataRole.UserRole
_ROWS_IN_SIGHT = 5


class EditList(QListWidget):
    """The list of proposed edits. Its selection and the canvas's follow each other."""

    chosen = Signal(str)
    """The user has picked the edit of the arc with this key."""

    def __init__(self) -> None:
        super().__init__()
        self._lines: list[tuple[str, str]] = []
        self.setAccessibleName("Proposed edits")
        self.setWordWrap(True)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setIconSize(QSize(15, 15))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(54)
        self.itemSelectionChanged.connect(self._announce)

    @property
    def key(self) -> str | None:
        """The arc of the selected edit."""
        return next((str(item.data(_KEY)) for item in self.selectedItems()), None)

    def show_plan(self, instance: Instance, plan: Plan | None, shared: Collection[str] | None = None) -> None:
        """List the edits of a plan.

        While the user browses several plans, `shared` holds the edits that all of them have, and the edits
        that the previous plan lacked are bold.
        """
        keys = plan.edits if plan else ()
        lines = _lines(instance, keys, shared or ())
        if lines == self._lines:
            return
        scrolled = self.verticalScrollBar().value()
        previous_keys = {key for key, _ in self._lines}
        self._lines = lines
        self.blockSignals(True)
        self.clear()
        for key, text in lines:
            item = QListWidgetItem(_icon_for(instance.arc[key]), text, self)
            item.setData(_KEY, key)
            item.setToolTip(tooltip(text))
        self.blockSignals(False)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)
        if shared is not None and previous_keys:
            self._emphasise(set(keys) - previous_keys)

    def _emphasise(self, keys: Collection[str]) -> None:
        """Set these edits in bold, and bring the first into view."""
        bold = self.font()
        bold.setBold(True)
        items = [self.item(place) for place, (key, _) in enumerate(self._lines) if key in keys]
        for item in reversed(items):
            item.setFont(bold)
            self.scrollToItem(item)

    def show_chosen(self, key: str | None) -> None:
        """Follow the canvas's selection, without a signal."""
        if key != self.key:
            self.blockSignals(True)
            self.clearSelection()
            if key is not None:
                self.setCurrentRow([each for each, _ in self._lines].index(key))
            self.blockSignals(False)

    def missing_height(self) -> int:
        """The height that it lacks to show its first few lines."""
        wanted = sum(map(self.sizeHintForRow, range(min(self.count(), _ROWS_IN_SIGHT))))
        return max(0, wanted - self.viewport().height())

    def sizeHint(self) -> QSize:
        """Small, so that the words under the list get their room first."""
        return QSize(0, self.minimumHeight())

    def resizeEvent(self, event: QResizeEvent) -> None:
        # The reason for an edit takes room from the list, and must not push that edit out of sight.
        super().resizeEvent(event)
        for item in self.selectedItems():
            self.scrollToItem(item)

    def _announce(self) -> None:
        key = self.key
        if key is not None:
            self.chosen.emit(key)


def _icon_for(edited: Arc) -> QIcon:
    if edited.auxiliary:
        return icon("plus", "good")
    return icon("close", "bad")


def _lines(instance: Instance, keys: Collection[str], shared: Collection[str]) -> list[tuple[str, str]]:
    """Each edit's key, with its line of text."""
    if not keys:
        return []
    sources = {instance.arc[key].source for key in keys}
    arcs_between = Counter((arc.source, arc.target) for arc in instance.arcs if arc.source in sources)
    lines = []
    for key in keys:
        arc = instance.arc[key]
        parallel = arcs_between[arc.source, arc.target] > 1
        lines.append((key, _line(instance, key, parallel=parallel, shared=key in shared)))
    return lines


def _line(instance: Instance, key: str, *, parallel: bool, shared: bool) -> str:
    arc = instance.arc[key]
    notes = []
    if arc.label:
        notes.append(arc.label)
    if parallel:
        notes.append(f"weight {format_number(arc.weight)}")
    if arc.edit_cost != 1:
        notes.append(f"costs {arc.edit_cost}")
    if shared:
        notes.append("in every plan")
    verb = "add" if arc.auxiliary else "delete"
    text = f"{verb}  {instance.arc_name(key)}"
    if notes:
        text += f"  ({', '.join(notes)})"
    return " ".join(text.splitlines())
