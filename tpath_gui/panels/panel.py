"""How a panel follows the current tab."""

from collections.abc import Iterable

from PySide6.QtCore import SignalInstance
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from tpath_gui.workspace import Workspace


class Panel(QWidget):
    """One widget serves every tab. The window calls `set_workspace` before it is shown and at each switch.

    `refresh` runs after a switch and after each `watched` signal, but only while the panel is visible; a
    hidden one catches up when it is shown.
    """

    workspace: Workspace

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._signals: list[SignalInstance] = []
        self._stale = False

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
        self.invalidate()

    def invalidate(self) -> None:
        self._stale = not self.isVisible()
        if not self._stale:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self._stale = False
            self.refresh()
