"""How a panel follows the current tab."""

from collections.abc import Iterable

from PySide6.QtCore import QTimer, SignalInstance
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from tpath_gui.graph.workspace import Workspace


class Panel(QWidget):
    """A view of the graph in front. One panel serves every tab.

    The window calls `set_workspace` before the panel is shown, and at each switch of tabs.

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

    @property
    def has_workspace(self) -> bool:
        """False until the first call of `set_workspace`."""
        return hasattr(self, "workspace")

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        """The signals after which the panel is out of date."""
        return [workspace.document.changed]

    def refresh(self) -> None:
        """Make the widgets show the workspace as it is now."""
        raise NotImplementedError

    def leave(self) -> None:
        """Called before `workspace` is replaced, while the old one is still alive."""

    def set_workspace(self, workspace: Workspace) -> None:
        """Follow this tab from now on."""
        if self.has_workspace:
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
        """Mark the panel as out of date, and refresh it when that is due."""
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


class MarkingPanel(Panel):
    """A panel that marks things on the canvas, for only as long as it is on show.

    `refresh` puts the marks there, and `leave` takes them away.
    """

    def hideEvent(self, event: QHideEvent) -> None:
        if self.has_workspace:
            self.leave()

    def showEvent(self, event: QShowEvent) -> None:
        self._stale = True
        super().showEvent(event)
