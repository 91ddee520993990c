"""What one tab shows."""

from collections.abc import Callable

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from tpath_gui.importing.bar import ImportBar
from tpath_gui.importing.work import Opened
from tpath_gui.window.find import FindBar
from tpath_gui.window.strips import BusyStrip, MessageStrip, VerdictLine
from tpath_gui.workspace import Workspace

_GAP = 10
_WIDEST_MESSAGE = 760


class Page(QWidget):
    """Messages, progress and the find bar float over the canvas, so that the drawing never jumps."""

    def __init__(
        self, workspace: Workspace, opened: Opened | None, cancel_opening: Callable[[], object]
    ) -> None:
        super().__init__()
        self.workspace = workspace
        workspace.setParent(self)
        self.verdict = VerdictLine(workspace)
        self.import_bar = ImportBar(self, workspace, opened)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.verdict)
        column.addWidget(self.import_bar)
        column.addWidget(workspace.canvas, 1)
        self.setFocusProxy(workspace.canvas)
        self.finder = FindBar(workspace)
        self.message = MessageStrip()
        self.laying_out = BusyStrip("Laying out", workspace.arranger.cancel)
        self.opening = BusyStrip("Opening", cancel_opening)
        for floating in (self.finder, self.laying_out, self.opening, self.message):
            floating.setParent(self)
            floating.hide()
        workspace.noticed.connect(self.message.show_notice)
        workspace.noticed.connect(self._place_floating)
        workspace.arranger.running_changed.connect(self.laying_out.set_busy)

    def event(self, event: QEvent) -> bool:
        handled = super().event(event)
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest, QEvent.Type.Show):
            self._place_floating()
        return handled

    def _place_floating(self) -> None:
        area = self.workspace.canvas.geometry()
        self.finder.adjustSize()
        self.finder.move(area.right() - self.finder.width() - _GAP, area.top() + 2)
        top = area.top() + 2
        for strip in (self.message, self.opening, self.laying_out):
            if strip is self.message:
                width = min(self.message.natural_width(), area.width() - 2 * _GAP, _WIDEST_MESSAGE)
                strip.resize(width, strip.heightForWidth(width))
            else:
                strip.adjustSize()
            if strip.isHidden():
                continue
            strip.move(area.center().x() - strip.width() // 2, top)
            if not self.finder.isHidden() and strip.geometry().intersects(self.finder.geometry()):
                strip.move(strip.x(), self.finder.geometry().bottom() + _GAP)
            top = strip.geometry().bottom() + _GAP
