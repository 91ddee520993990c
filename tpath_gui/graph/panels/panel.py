"""How a panel follows the current tab."""

from collections.abc import Iterable

from PySide6.QtCore import QTimer, SignalInstance
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from tpath_gui.graph.workspace import Workspace


class Panel(QWidget):
    """One widget serves every tab. The window calls `set_workspace` before it is shown and at each switch.

    `refresh` runs after a switch and after each `watched` signal, but only while the panel is visible; a
    hidden one catches up when it is shown. For a large graph it runs a moment later, and once for a run of
    signals, so that an edit does not hold the window for all the panels together.
    """

    workspace: Workspace

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._signals: list[SignalInstance] = []
        self._stale = False
        self._soon = QTimer(self, singleShot=True, interval=1)
        self._soon.timeout.connect(self._catch_up)

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [workspace.document.changed]

    def refresh(self) -> None:
        raise NotImplementedError

    def leave(self) -> None:
        """Called before `workspace` is replaced, while the old one is still alive."""

    def set_workspace(self, workspace: Workspace) -> None:
        if hasattr(self, "workspace"):
            self.leave()
        for signal in self._signals:
            signal.disconnect(self.invalidate)
        self.workspace = workspace
        self._signals = list(self.watched(workspace))
        for signal in self._signals:
            signal.connect(self.invalidate)
        self._stale = True
        self._catch_up()

    def invalidate(self) -> None:
        self._stale = True
        if self.isVisible() and self.workspace.document.large:
            if not self._soon.isActive():
                self._soon.start()
        else:
            self._catch_up()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._catch_up()

    def _catch_up(self) -> None:
        if self._stale and self.isVisible():
            self._stale = False
            self.refresh()
