"""What a graph's tab shows."""

from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QVBoxLayout

from solver import Instance
from tpath_gui.background.computation import Computation
from tpath_gui.graph import editing, menus
from tpath_gui.graph.find import FindBar
from tpath_gui.graph.import_bar import ImportBar
from tpath_gui.graph.panels.panel import Panel
from tpath_gui.graph.workspace import Workspace
from tpath_gui.importing.work import Opened
from tpath_gui.layout import place_missing, unplaced, with_layout
from tpath_gui.tab import Tab
from tpath_gui.tab.commands import pop_up
from tpath_gui.tab.strips import BusyStrip, VerdictLine

_FOCUS = "Too small to read? Focus shows just the part that explains the edits."


class GraphTab(Tab):
    def __init__(self, workspace: Workspace, opened: Opened | None) -> None:
        super().__init__(workspace.file, workspace.canvas)
        self.workspace, self.document, self.canvas = workspace, workspace.document, workspace.canvas
        workspace.setParent(self)
        self.verdict = VerdictLine()
        self.import_bar = ImportBar(self, workspace, opened)
        self.import_bar.reread_asked.connect(self.reread_asked)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.verdict)
        column.addWidget(self.import_bar)
        column.addWidget(self.canvas, 1)
        self.setFocusProxy(self.canvas)
        self.finder = FindBar(self, self.canvas)
        self.laying_out = BusyStrip("Laying out", self)
        self.laying_out.cancel.clicked.connect(workspace.arranger.cancel)
        self.floating.append(self.laying_out)
        workspace.noticed.connect(self.show_notice)
        workspace.arranger.running_changed.connect(self.laying_out.set_busy)
        workspace.live.changed.connect(self._show_verdict)
        self.verdict.taken.connect(workspace.live.take_offer)
        self._offered_for: object = None
        workspace.solution.changed.connect(self._offer_focus)
        self.canvas.focus.changed.connect(self._withdraw_focus)
        self.canvas.menu_requested.connect(self._show_menu)
        for signal in (
            self.document.selection_changed,
            workspace.live.changed,
            workspace.solution.changed,
            self.canvas.tool_changed,
            self.canvas.focus.changed,
            self.canvas.player.state_changed,
        ):
            signal.connect(self.state_changed)
        self._show_verdict()

    def reload(self, content: Instance) -> None:
        kept = place_missing(with_layout(content, self.document.instance)) if unplaced(content) else content
        super().reload(kept)

    def paste(self) -> bool:
        if (part := editing.copied_part()) is not None:
            editing.paste(self.workspace, part)
        return part is not None

    def insert(self, pasted: Opened) -> bool:
        graph = pasted.other if pasted.schedule else pasted
        if graph is None or graph.error or not self.document.instance.vertices:
            return False
        self.notify(" ".join(graph.notes))
        editing.paste(self.workspace, graph.instance)
        return True

    def commit_typing(self) -> None:
        super().commit_typing()
        self.canvas.editor.commit()
        self.document.backlog.finish()

    def stop_work(self) -> None:
        self.workspace.stop()
        for task in self.window().findChildren(Computation):
            if isinstance(task.parent(), Panel):
                task.stop()

    def retire(self) -> None:
        self.workspace.retire()

    def place_floating(self, top: int = 2) -> None:
        self.finder.adjustSize()
        self.finder.move(self.canvas.geometry().topRight() + QPoint(-self.finder.width() - 10, top))
        super().place_floating(top if self.finder.isHidden() else self.finder.height() + 12)

    def _show_verdict(self) -> None:
        self.verdict.show_verdict(self.workspace.live.verdict)

    def _offer_focus(self) -> None:
        """Once for each answer."""
        solution = self.workspace.solution
        if solution.result is None or not solution.has_edits:
            self._withdraw_focus()
        elif not solution.running and solution.result is not self._offered_for:
            self._offered_for = solution.result
            if self.canvas.unreadable:
                self.notify(_FOCUS, offers=[("Focus (X)", partial(self.canvas.focus.set_wanted, True))])

    def _withdraw_focus(self) -> None:
        if self.message.notice.text == _FOCUS:
            self.message.dismiss()

    def _show_menu(self, point: QPoint) -> None:
        pop_up(self, menus.context_entries(self.document.selection), point)
