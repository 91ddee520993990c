"""The edits of a plan, one to a line."""

from collections import Counter
from collections.abc import Collection

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from solver import Instance, Plan
from solver.model.numbers import format_number
from tpath_gui.icons import icon
from tpath_gui.text import tooltip

_KEY = Qt.ItemDataRole.UserRole
_ROWS_IN_SIGHT = 5


class EditList(QListWidget):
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
        return next((str(item.data(_KEY)) for item in self.selectedItems()), None)

    def show_plan(self, instance: Instance, plan: Plan | None, shared: Collection[str] | None = None) -> None:
        """Among several plans, `shared` holds the edits that all have, and what the last lacked is bold."""
        keys = plan.edits if plan else ()
        between = Counter((arc.source, arc.target) for arc in instance.arcs if keys)
        lines = [(key, _line(instance, key, between, key in (shared or ()))) for key in keys]
        if lines == self._lines:
            return
        scrolled, before = self.verticalScrollBar().value(), {key for key, _ in self._lines}
        self._lines = lines
        self.blockSignals(True)
        self.clear()
        for key, text in lines:
            added = instance.arc[key].auxiliary
            item = QListWidgetItem(icon("plus", "good") if added else icon("close", "bad"), text, self)
            item.setData(_KEY, key)
            item.setToolTip(tooltip(text))
        self.blockSignals(False)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)
        if shared is not None and before:
            self._stress(set(keys) - before)

    def _stress(self, keys: Collection[str]) -> None:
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

    def shortfall(self) -> int:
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
        if (key := self.key) is not None:
            self.chosen.emit(key)


def _line(instance: Instance, key: str, between: Counter[tuple[str, str]], shared: bool) -> str:
    arc = instance.arc[key]
    parallel = between[arc.source, arc.target] > 1
    notes = [
        *([arc.label] if arc.label else []),
        *([f"weight {format_number(arc.weight)}"] if parallel else []),
        *([f"costs {arc.edit_cost}"] if arc.edit_cost != 1 else []),
        *(["in every plan"] if shared else []),
    ]
    text = f"{'add' if arc.auxiliary else 'delete'}  {instance.arc_name(key)}"
    return " ".join((f"{text}  ({', '.join(notes)})" if notes else text).splitlines())
