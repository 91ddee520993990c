"""What the graphs of a window share: the toolbar, the playback bar, the docks and the View menu's choices."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, QSettings, Qt
from PySide6.QtWidgets import QApplication, QMainWindow, QSizePolicy, QToolBar

from solver import Instance
from solver.formats import native
from tpath_gui.graph import table
from tpath_gui.graph.docks import Docks
from tpath_gui.graph.document import edits
from tpath_gui.graph.menus import GESTURES, MENUS, GraphToolbar
from tpath_gui.graph.panels.agent_controls import AgentControls
from tpath_gui.graph.panels.transport import Transport
from tpath_gui.graph.preferences import Preferences
from tpath_gui.graph.tab import GraphTab
from tpath_gui.graph.workspace import Workspace
from tpath_gui.icons import icon
from tpath_gui.importing.work import Opened
from tpath_gui.layout import place_missing, unplaced
from tpath_gui.tab import TabKind
from tpath_gui.tab.commands import Command, Std, command, given

if TYPE_CHECKING:
    from tpath_gui.graph.exporting.flow import Exporter

_MOST_ARCS_LAID_OUT_UNASKED = 5_000


class Graphs(TabKind):
    name, content, keys = "graph", Instance, (Std.New, "Ctrl+T")
    menus, gestures = MENUS, GESTURES

    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self.preferences, self.docks = Preferences(window), Docks(window)
        self.agent_controls, self.transport = AgentControls(), Transport()
        super().__init__(window)
        self.toolbar = GraphToolbar(self.actions, self.agent_controls)
        self._bottom = QToolBar("Playback", movable=False)
        self._bottom.setObjectName("transport")
        # A toolbar takes its padding from the style sheet before it has a name, unless told to look again.
        self._bottom.style().unpolish(self._bottom)
        QApplication.sendEvent(self._bottom, QEvent(QEvent.Type.StyleChange))
        self.transport.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self._bottom.addWidget(self.transport)
        window.addToolBar(self.toolbar)
        window.addToolBar(Qt.ToolBarArea.BottomToolBarArea, self._bottom)
        # How the bars and docks stand, while they are out of sight.
        self._put_away: object = QSettings().value("docks")
        if (details := str(QSettings().value("details"))).isdecimal():
            self.docks.details.tabs.setCurrentIndex(int(details))

    @cached_property
    def exporter(self) -> "Exporter":
        from tpath_gui.graph.exporting.flow import Exporter

        return Exporter(self._window)

    def commands(self) -> Iterator[Command]:
        yield from table.commands(self.preferences, self.docks, self.agent_controls)
        export = command("export", "&Export…", lambda w: self.exporter.export(w), "Ctrl+E", needs=table.drawn)
        copy = command(
            "copy-picture",
            "Copy as P&icture",
            lambda w: self.exporter.copy_picture(w),
            "Ctrl+Shift+C",
            needs=table.drawn,
        )
        yield from given("workspace", [export, copy])

    def blank(self) -> Instance:
        return Instance()

    def loads(self, text: str) -> Instance:
        return native.loads(text)

    def make_tab(self, content: Instance, name: str, opened: Opened | None) -> GraphTab:
        """A graph without positions is laid out."""
        placed = edits.place(content, opened.placement) if opened else content
        workspace = Workspace(place_missing(placed), name=name)
        tab = GraphTab(workspace, opened)
        self.preferences.govern(tab.canvas)
        workspace.solution.started.connect(self.docks.show_solution)
        tab.canvas.player.state_changed.connect(self._show_playing)
        if unplaced(content) == len(content.vertices) > 0:
            if len(content.arcs) <= _MOST_ARCS_LAID_OUT_UNASKED:
                workspace.arranger.finish_opening()
            else:
                text = "This is a quick placement. A full layout is tidier, but may take minutes."
                tab.notify(text, offers=[("Lay Out", workspace.arranger.start)])
        return tab

    def follow(self, tab: GraphTab | None) -> None:
        if tab is None:
            self._put_away = self._window.saveState()
            for bar in (self.toolbar, self._bottom, *self.docks.all):
                bar.hide()
        for panel in (self.agent_controls, self.transport, self.docks):
            panel.set_workspace(tab.workspace if tab else self._idle)
        if tab is not None:
            if isinstance(self._put_away, QByteArray):
                self._window.restoreState(self._put_away)
            self._put_away = None
        self._show_playing()

    def show_notes(self) -> None:
        self.docks.show_panel("Selection")

    def save_settings(self) -> None:
        QSettings().setValue("docks", self._put_away or self._window.saveState())
        QSettings().setValue("details", self.docks.details.tabs.currentIndex())

    @cached_property
    def _idle(self) -> Workspace:
        """What the panels hold while no graph is in front, since the last one may be closed."""
        return Workspace(parent=self)

    def _show_playing(self) -> None:
        self.actions["play"].setIcon(icon("pause" if self.transport.workspace.player.playing else "play"))
