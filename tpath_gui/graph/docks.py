"""The side panels. Each is imported and built when it is first shown."""

from importlib import import_module
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QObject, Qt, Slot
from PySide6.QtWidgets import QAbstractButton, QDockWidget, QMainWindow, QStackedWidget, QTabBar, QWidget

from tpath_gui.controls.widgets import row, tool_button
from tpath_gui.graph.panels.panel import Panel
from tpath_gui.graph.panels.solution import SolutionPanel
from tpath_gui.graph.workspace import Workspace

if TYPE_CHECKING:
    from tpath_gui.graph.panels.analysis import AnalysisPanel

PANELS = {
    "Solution": ("tpath_gui.graph.panels.solution", "SolutionPanel"),
    "Selection": ("tpath_gui.graph.panels.inspector", "Inspector"),
    "Arcs": ("tpath_gui.graph.panels.arcs", "ArcsPanel"),
    "Analysis": ("tpath_gui.graph.panels.analysis", "AnalysisPanel"),
    "Structure": ("tpath_gui.graph.panels.parameters", "ParametersPanel"),
}
_WIDTH = 340


class Dock(QDockWidget):
    """Its title bar is a row of tabs."""

    def __init__(self, names: list[str]) -> None:
        super().__init__(names[0] if len(names) == 1 else "Details")
        self.setObjectName(names[0])
        self.names = names
        self.panels: dict[str, Panel] = {}
        self._workspace: Workspace | None = None
        self.setFeatures(self.features() & ~QDockWidget.DockWidgetFeature.DockWidgetFloatable)
        self.setAllowedAreas(Qt.DockWidgetArea.LeftDockWidgetArea | Qt.DockWidgetArea.RightDockWidgetArea)
        self.tabs = QTabBar(expanding=False, usesScrollButtons=False, elideMode=Qt.TextElideMode.ElideRight)
        self.tabs.setAccessibleName(self.windowTitle())
        for name in names:
            self.tabs.addTab(name)
        if len(names) == 1:
            self.tabs.setObjectName("title")
            self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self.tabs.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        title = QWidget()
        close = tool_button("close", f"Hide {self.windowTitle()}", self.close)
        close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        line = row(self.tabs, None, close, margins=(4, 2, 4, 4))
        line.setSpacing(0)
        title.setLayout(line)
        self.setTitleBarWidget(title)
        self._stack = QStackedWidget()
        # Narrower, the tabs' names would be cut short.
        self._stack.setMinimumWidth(max(280, title.sizeHint().width()))
        self.setWidget(self._stack)
        self.tabs.currentChanged.connect(self._turn)

    def set_workspace(self, workspace: Workspace) -> None:
        self._workspace = workspace
        for panel in self.panels.values():
            panel.set_workspace(workspace)
        self._turn()

    def panel(self, name: str) -> Panel:
        if name not in self.panels:
            assert self._workspace is not None
            module, kind = PANELS[name]
            panel = getattr(import_module(module), kind)()
            panel.setAccessibleName(name)
            panel.set_workspace(self._workspace)
            self.panels[name] = panel
            self._stack.addWidget(panel)
        return self.panels[name]

    def _turn(self) -> None:
        if self._workspace is not None:
            self._stack.setCurrentWidget(self.panel(self.names[self.tabs.currentIndex()]))


class Docks(QObject):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self._window = window
        first, *rest = PANELS
        self.solution, self.details = self.all = Dock([first]), Dock(rest)
        self._borrowed = 0
        self.reset()

    def reset(self) -> None:
        self._borrowed = 0
        for dock in self.all:
            self._window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, dock)
            dock.show()
        self._window.resizeDocks(self.all, [_WIDTH, _WIDTH], Qt.Orientation.Horizontal)
        self._window.resizeDocks(self.all, [280, 300], Qt.Orientation.Vertical)

    def set_workspace(self, workspace: Workspace) -> None:
        for dock in self.all:
            dock.set_workspace(workspace)
        self.solution_panel.explaining.connect(self._make_room, Qt.ConnectionType.UniqueConnection)

    def any_shown(self) -> bool:
        return not all(dock.isHidden() for dock in self.all)

    def toggle(self) -> None:
        shown = self.any_shown()
        for dock in self.all:
            dock.setVisible(not shown)

    def show_panel(self, name: str, focus: bool = False) -> Panel:
        dock = next(dock for dock in self.all if name in dock.names)
        dock.tabs.setCurrentIndex(dock.names.index(name))
        dock.show()
        panel = dock.panel(name)
        if focus:
            _focus_first(panel)
        return panel

    @property
    def solution_panel(self) -> SolutionPanel:
        panel = self.solution.panel("Solution")
        assert isinstance(panel, SolutionPanel)
        return panel

    def show_solution(self) -> None:
        self.show_panel("Solution")
        self.solution_panel.show_options(False)

    def show_fit(self) -> None:
        cast("AnalysisPanel", self.show_panel("Analysis")).show_fit()

    def show_solver_options(self) -> None:
        self.show_panel("Solution")
        self.solution_panel.show_options()
        _focus_first(self.solution_panel.options)

    @Slot(bool)
    def _make_room(self, explaining: bool) -> None:
        """In a low window, the Solution borrows height from the other dock while it explains an edit."""
        if not explaining:
            self._grow(-self._borrowed)
            self._borrowed = 0
        elif layout := self.solution_panel.layout():
            layout.activate()
            self._borrowed += self._grow(self.solution_panel.shortfall())

    def _grow(self, by: int) -> int:
        """Returns the height that the Solution has gained."""
        before = self.solution.height()
        if by and (layout := self._window.layout()):
            heights = [before + by, self.details.height() - by]
            self._window.resizeDocks(self.all, heights, Qt.Orientation.Vertical)
            layout.activate()
        return self.solution.height() - before


def _focus_first(panel: QWidget) -> None:
    controls = (
        control
        for control in panel.findChildren(QWidget)
        if control.isVisible() and control.isEnabled() and control.focusPolicy() & Qt.FocusPolicy.TabFocus
    )
    if first := panel.focusProxy() or next(controls, None):
        if isinstance(first, QAbstractButton) and (group := first.group()):
            first = group.checkedButton() or first
        first.setFocus(Qt.FocusReason.TabFocusReason)
