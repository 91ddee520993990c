"""The open tabs, of every kind."""

import gc
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QTabWidget

from tpath_gui.document.file import DocumentFile
from tpath_gui.importing.work import Opened
from tpath_gui.tab import Tab, TabKind
from tpath_gui.text import menu_text, tooltip

_WIDEST_TAB = 220


class Tabs(QTabWidget):
    """The window's tabs, of which there is always at least one.

    The `spare` tab only fills the window. It gives way to the next tab, unless it has been edited or saved.
    """

    added = Signal(Tab)
    retired = Signal(Tab)

    def __init__(self, kinds: list[TabKind]) -> None:
        super().__init__(documentMode=True, tabsClosable=True, movable=True, tabBarAutoHide=True)
        self.kinds = kinds
        self.spare: Tab | None = None
        self.tabBar().setObjectName("documents")
        self.tabBar().setAccessibleName("Open documents")
        # Many tabs scroll, since squeezing them would leave a letter of each name.
        self.setElideMode(Qt.TextElideMode.ElideNone)
        self.setUsesScrollButtons(True)
        self.currentChanged.connect(self._show_names)

    @property
    def current(self) -> Tab:
        return self.all[self.currentIndex()]

    @property
    def all(self) -> list[Tab]:
        widgets = map(self.widget, range(self.count()))
        return [widget for widget in widgets if isinstance(widget, Tab)]

    def new(self, kind: TabKind) -> Tab:
        """Open a blank document of this kind."""
        return self.add(kind.blank())

    def add(self, content: Any, name: str = "", opened: Opened | None = None) -> Tab:
        """Open a graph or a schedule in a new tab, in front. `opened` tells how it was read."""
        kind = next(kind for kind in self.kinds if isinstance(content, kind.content))
        tab = kind.make_tab(content, name or content.title or self._untitled(), opened)
        tab.kind = kind
        tab.file.changed.connect(self._show_names)
        tab.show_asked.connect(self.add)
        self.added.emit(tab)
        self.setCurrentIndex(self.addTab(tab, ""))
        self._drop_spare()
        return tab

    def close_tab(self, tab: Tab) -> None:
        """Close a tab with no questions. A blank one takes the place of the last."""
        self.spare = None
        if self.count() == 1:
            self.spare = self.add(self.kinds[0].blank(), "Untitled")
        self._remove(tab)

    def retire(self, tab: Tab) -> None:
        """End a tab's work, before it or the window closes."""
        tab.prepare_to_close()
        self.retired.emit(tab)
        # The stack would report that it is empty while it is being destroyed.
        tab.undo_stack.blockSignals(True)

    def switch_by(self, by: int) -> None:
        """Go so many tabs to the right, and round from the last to the first."""
        self.setCurrentIndex((self.currentIndex() + by) % self.count())

    def tab_of_file(self, path: Path) -> Tab | None:
        """The tab in which this file is open, by whatever path."""
        real = path.resolve()
        return next((tab for tab in self.all if tab.file.path and tab.file.path.resolve() == real), None)

    def _drop_spare(self) -> None:
        spare = self.spare
        self.spare = None
        if spare is None or spare.has_accepted_changes:
            return
        if not spare.undo_stack.count() and spare.file.path is None:
            self._remove(spare)

    def _remove(self, tab: Tab) -> None:
        self.retire(tab)
        self.removeTab(self.indexOf(tab))
        if tab.file.document.large:  # Full collections are rare, and only one frees a closed tab.
            tab.destroyed.connect(lambda: QTimer.singleShot(0, gc.collect))
        tab.deleteLater()
        self.current.state_changed.emit()

    def _show_names(self) -> None:
        for index, tab in enumerate(self.all):
            file = tab.file
            text = menu_text(
                self.fontMetrics().elidedText(file.title, Qt.TextElideMode.ElideMiddle, _WIDEST_TAB)
            )
            if file.modified:
                text += " •"
            self.setTabText(index, text)
            self.setTabToolTip(index, tooltip(str(file.path or file.title)))
            if index == self.currentIndex():
                self._name_window(file)

    def _name_window(self, file: DocumentFile) -> None:
        # Qt puts its mark for unsaved changes at "[*]", so a name's own must be doubled.
        title = file.title.replace("[*]", "[*][*]")
        self.window().setWindowTitle(f"{title}[*] — T-Path")
        self.window().setWindowFilePath(str(file.path or ""))
        self.window().setWindowModified(file.modified)

    def _untitled(self) -> str:
        taken = {tab.file.name for tab in self.all if tab is not self.spare}
        names = ("Untitled", *(f"Untitled {number}" for number in range(2, len(taken) + 2)))
        return next(name for name in names if name not in taken)
