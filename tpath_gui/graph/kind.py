"""What the graphs of a window share: the toolbar, the playback bar, the docks and the View menu's choices."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, QSettings, Qt
from PySide6.QtWidgets import QApplication, QMainWindow, QSizePolicy, QToolBar, QWidget

from solver import Instance
from solver.formats import native
from tpath_gui.graph import table
from tpath_gui.graph.docks import Docks
from tpath_gui.graph.document import edits
from tpath_gui.graph.menus import GESTURES, MENUS, GraphToolbar
from tpath_gui.graph.panels.agent_controls import AgentControls
from tpath_gui.graph.panels.transport import WalkPlaybackPanel
from tpath_gui.graph.preferences import Preferences
from tpath_gui.graph.presentation import Presentation
from tpath_gui.graph.tab import GraphTab
from tpath_gui.graph.workspace import Workspace
from tpath_gui.icons import icon
from tpath_gui.importing.work import Opened
from tpath_gui.layout import place_missing, unplaced
from tpath_gui.tab import TabKind
from tpath_gui.tab.commands import Command, Std, command, with_subject

if TYPE_CHECKING:
    from tpath_gui.graph.exporting.flow import Exporter

_MOST_ARCS_LAID_OUT_UNASKED = 5_000


class Graphs(TabKind):
    """The kind of tab that holds a graph. Its bars and docks follow whichever graph is in front."""

    name = "graph"
    content = Instance
    keys = (Std.New, "Ctrl+T")
    menus = MENUS
    gestures = GESTURES

    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self.preferences = Preferences(window)
        self.docks = Docks(window)
        self.agent_controls = AgentControls()
        self.transport = WalkPlaybackPanel()
        self._playback_toolbar = _toolbar_around(self.transport)
        self.presentation = Presentation(window, [*self.docks.all, self._playback_toolbar])
        super().__init__(window)
        self.toolbar = GraphToolbar(self.actions, self.agent_controls)
        window.addToolBar(self.toolbar)
        window.addToolBar(Qt.ToolBarArea.BottomToolBarArea, self._playback_toolbar)
        # How the bars and docks stand, while they are out of sight.
        self._hidden_state: object = QSettings().value("docks")
        details_tab = str(QSettings().value("details"))
        if details_tab.isdecimal():
            self.docks.details.tabs.setCurrentIndex(int(details_tab))

    @cached_property
    def exporter(self) -> "Exporter":
        """The export of pictures, which is imported on first use so that the window opens sooner."""
        from tpath_gui.graph.exporting.flow import Exporter

        return Exporter(self._window)

    def commands(self) -> Iterator[Command]:
        yield from table.commands(self.preferences, self.docks, self.agent_controls)
        export = command(
            "export",
            "&Export…",
            lambda workspace: self.exporter.export(workspace),
            "Ctrl+E",
            needs=table.drawn,
        )
        copy = command(
            "copy-picture",
            "Copy as P&icture",
            lambda workspace: self.exporter.copy_picture(workspace),
            "Ctrl+Shift+C",
            needs=table.drawn,
        )
        yield from with_subject("workspace", [export, copy])
        yield command(
            "present",
            "Pr&esentation",
            self._toggle_presentation,
            "F11",
            "Shift+F5",
            checked=lambda _: self.presentation.active,
            tip="Fill the screen, with captions and sums that a room can read",
        )

    def blank(self) -> Instance:
        return Instance()

    def loads(self, text: str) -> Instance:
        return native.loads(text)

    def make_tab(self, content: Instance, name: str, opened: Opened | None) -> GraphTab:
        """A tab for a graph. One without positions is laid out."""
        placed = edits.place(content, opened.placement) if opened else content
        workspace = Workspace(place_missing(placed), name=name)
        tab = GraphTab(workspace, opened)
        self.preferences.apply_to(tab.canvas)
        workspace.solution.started.connect(self._show_solution)
        self.presentation.ended.connect(tab.state_changed)
        tab.canvas.player.state_changed.connect(self._show_playing)
        if content.vertices and unplaced(content) == len(content.vertices):
            _start_or_offer_layout(tab)
        return tab

    def follow(self, tab: GraphTab | None) -> None:
        self.presentation.end()
        if tab is None:
            self._hidden_state = self._window.saveState()
            for bar in (self.toolbar, self._playback_toolbar, *self.docks.all):
                bar.hide()
            self._set_workspace(self._idle)
        else:
            self._set_workspace(tab.workspace)
            if isinstance(self._hidden_state, QByteArray):
                self._window.restoreState(self._hidden_state)
            self._hidden_state = None
        self._show_playing()

    def show_notes(self) -> None:
        self.docks.show_panel("Selection")

    def save_settings(self) -> None:
        QSettings().setValue("docks", self._hidden_state or self._window.saveState())
        QSettings().setValue("details", self.docks.details.tabs.currentIndex())

    @cached_property
    def _idle(self) -> Workspace:
        """What the panels hold while no graph is in front, since the last one may be closed."""
        return Workspace(parent=self)

    def _set_workspace(self, workspace: Workspace) -> None:
        for part in (self.agent_controls, self.transport, self.docks, self.presentation.board):
            part.set_workspace(workspace)

    def _toggle_presentation(self, tab: GraphTab) -> None:
        if self.presentation.active:
            self.presentation.end()
        else:
            self.presentation.start(tab.verdict)

    def _show_solution(self) -> None:
        if not self.presentation.active:
            self.docks.show_solution()

    def _show_playing(self) -> None:
        playing = self.transport.workspace.player.playing
        self.actions["play"].setIcon(icon("pause" if playing else "play"))


def _toolbar_around(transport: QWidget) -> QToolBar:
    toolbar = QToolBar("Playback", movable=False)
    toolbar.setObjectName("transport")
    # A toolbar takes its padding from the style sheet before it has a name, unless told to look again.
    toolbar.style().unpolish(toolbar)
    QApplication.sendEvent(toolbar, QEvent(QEvent.Type.StyleChange))
    transport.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    toolbar.addWidget(transport)
    return toolbar


def _start_or_offer_layout(tab: GraphTab) -> None:
    arranger = tab.workspace.arranger
    if len(tab.document.instance.arcs) <= _MOST_ARCS_LAID_OUT_UNASKED:
        arranger.finish_opening()
    else:
        text = "This is a quick placement. A full layout is tidier, but may take minutes."
        tab.notify(text, offers=[("Lay Out", arranger.start)])
