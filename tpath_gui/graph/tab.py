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
from tpath_gui.tab.strips import BusyStrip
from tpath_gui.tab.verdict_line import VerdictLine

_FOCUS_OFFER = "Too small to read? Focus shows just the part that explains the edits."


class GraphTab(Tab):
    """The page of one graph: its verdict line, the bar about its import, and the canvas."""

    def __init__(self, workspace: Workspace, opened: Opened | None) -> None:
        super().__init__(workspace.file, workspace.canvas)
        self.workspace = workspace
        self.document = workspace.document
        self.canvas = workspace.canvas
        workspace.setParent(self)
        self.verdict = VerdictLine()
        self.import_bar = ImportBar(self, workspace, opened)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.verdict)
        column.addWidget(self.import_bar)
        column.addWidget(self.canvas, 1)
        self.setFocusProxy(self.canvas)
        self.finder = FindBar(self, self.canvas)
        self.laying_out = BusyStrip("Laying out", self)
        self.floating.append(self.laying_out)
        self._focus_offer_due = False
        self._connect_signals()
        self._show_verdict()

    def reload(self, content: Instance) -> None:
        """Take the file's new content. If that lacks positions, the vertices stay where they are."""
        if unplaced(content):
            content = place_missing(with_layout(content, self.document.instance))
        super().reload(content)

    def paste(self) -> bool:
        part = editing.copied_part()
        if part is None:
            return False
        editing.paste(self.workspace, part)
        return True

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

    def prepare_to_close(self) -> None:
        self.workspace.retire()

    def place_floating(self, top: int = 2) -> None:
        self.finder.adjustSize()
        self.finder.move(self.canvas.geometry().topRight() + QPoint(-self.finder.width() - 10, top))
        if not self.finder.isHidden():
            top = self.finder.height() + 12
        super().place_floating(top)

    def _connect_signals(self) -> None:
        workspace = self.workspace
        self.import_bar.reread_asked.connect(self.reread_asked)
        self.laying_out.cancel.clicked.connect(workspace.arranger.cancel)
        workspace.noticed.connect(self.show_notice)
        workspace.arranger.running_changed.connect(self.laying_out.set_busy)
        workspace.live.changed.connect(self._show_verdict)
        self.verdict.taken.connect(workspace.live.take_offer)
        workspace.solution.started.connect(self._renew_focus_offer)
        workspace.solution.changed.connect(self._offer_focus)
        workspace.solution.changed.connect(self._show_verdict)
        self.canvas.focus.changed.connect(self._withdraw_focus_offer)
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

    def _show_verdict(self) -> None:
        self.verdict.show_verdict(self.workspace.live.verdict)

    def _renew_focus_offer(self) -> None:
        self._focus_offer_due = True

    def _offer_focus(self) -> None:
        """Offer Focus if the graph is too small to read, once after each Solve."""
        solution = self.workspace.solution
        if not solution.has_edits:
            self._withdraw_focus_offer()
        elif self._focus_offer_due and not solution.running:
            self._focus_offer_due = False
            if self.canvas.unreadable:
                enter_focus = partial(self.canvas.focus.set_wanted, True)
                self.notify(_FOCUS_OFFER, offers=[("Focus (X)", enter_focus)])

    def _withdraw_focus_offer(self) -> None:
        if self.message.notice.text == _FOCUS_OFFER:
            self.message.dismiss()

    def _show_menu(self, point: QPoint) -> None:
        pop_up(self, menus.context_entries(self.document.selection), point)
