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
"""The module and the class of each panel, by its name."""

# In pixels.
_WIDTH = 340
_LEAST_WIDTH = 280
_HEIGHTS = [280, 300]


class Dock(QDockWidget):
    """A dock with one or more panels, whose title bar is a row of tabs."""

    def __init__(self, names: list[str]) -> None:
        super().__init__(names[0] if len(names) == 1 else "Details")
        self.setObjectName(names[0])
        self.names = names
        self.panels: dict[str, Panel] = {}
        self._workspace: Workspace | None = None
        self.setFeatures(self.features() & ~QDockWidget.DockWidgetFeature.DockWidgetFloatable)
        self.setAllowedAreas(Qt.DockWidgetArea.LeftDockWidgetArea | Qt.DockWidgetArea.RightDockWidgetArea)
        self.tabs = self._make_tabs()
        title = self._make_title_bar()
        self.setTitleBarWidget(title)
        self._stack = QStackedWidget()
        # Narrower, the tabs' names would be cut short.
        self._stack.setMinimumWidth(max(_LEAST_WIDTH, title.sizeHint().width()))
        self.setWidget(self._stack)
        self.tabs.currentChanged.connect(self._show_current)

    def set_workspace(self, workspace: Workspace) -> None:
        """Have the panels show this workspace."""
        self._workspace = workspace
        for panel in self.panels.values():
            panel.set_workspace(workspace)
        self._show_current()

    def panel(self, name: str) -> Panel:
        """The panel of this name, which is built if need be."""
        if name not in self.panels:
            assert self._workspace is not None
            module, class_name = PANELS[name]
            panel_class = getattr(import_module(module), class_name)
            panel = panel_class()
            panel.setAccessibleName(name)
            panel.set_workspace(self._workspace)
            self.panels[name] = panel
            self._stack.addWidget(panel)
        return self.panels[name]

    def _make_tabs(self) -> QTabBar:
        tabs = QTabBar(expanding=False, usesScrollButtons=False, elideMode=Qt.TextElideMode.ElideRight)
        tabs.setAccessibleName(self.windowTitle())
        for name in self.names:
            tabs.addTab(name)
        if len(self.names) == 1:  # A lone tab serves as a plain title.
            tabs.setObjectName("title")
            tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            tabs.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        return tabs

    def _make_title_bar(self) -> QWidget:
        title = QWidget()
        close = tool_button("close", f"Hide {self.windowTitle()}", self.close)
        close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        line = row(self.tabs, None, close, margins=(4, 2, 4, 4))
        line.setSpacing(0)
        title.setLayout(line)
        return title

    def _show_current(self) -> None:
        if self._workspace is not None:
            name = self.names[self.tabs.currentIndex()]
            self._stack.setCurrentWidget(self.panel(name))


class Docks(QObject):
    """The window's two docks: one for the Solution, and one for the `details`, which has the other panels."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self._window = window
        first, *rest = PANELS
        self.solution = Dock([first])
        self.details = Dock(rest)
        self.all = (self.solution, self.details)
        # The height that the Solution has taken from the details, for a while.
        self._borrowed = 0
        self.reset()

    def reset(self) -> None:
        """Show both docks on the right, at their first sizes."""
        self._borrowed = 0
        for dock in self.all:
            self._window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, dock)
            dock.show()
        self._window.resizeDocks(self.all, [_WIDTH, _WIDTH], Qt.Orientation.Horizontal)
        self._window.resizeDocks(self.all, _HEIGHTS, Qt.Orientation.Vertical)

    def set_workspace(self, workspace: Workspace) -> None:
        """Have the panels show this workspace."""
        for dock in self.all:
            dock.set_workspace(workspace)
        self.solution_panel.explaining.connect(self._make_room, Qt.ConnectionType.UniqueConnection)

    def any_shown(self) -> bool:
        """Whether either dock is open."""
        return not all(dock.isHidden() for dock in self.all)

    def toggle(self) -> None:
        """Hide the docks if any is open, and otherwise show both."""
        shown = self.any_shown()
        for dock in self.all:
            dock.setVisible(not shown)

    def show_panel(self, name: str, focus: bool = False) -> Panel:
        """Bring a panel to the front and return it. With `focus`, the keyboard goes to it."""
        dock = next(dock for dock in self.all if name in dock.names)
        dock.tabs.setCurrentIndex(dock.names.index(name))
        dock.show()
        panel = dock.panel(name)
        if focus:
            _focus_first(panel)
        return panel

    @property
    def solution_panel(self) -> SolutionPanel:
        """The Solution panel."""
        panel = self.solution.panel("Solution")
        assert isinstance(panel, SolutionPanel)
        return panel

    def show_solution(self) -> None:
        """Show the Solution panel, without its options."""
        self.show_panel("Solution")
        self.solution_panel.show_options(False)

    def show_fit(self) -> None:
        """Show the page that fits β to observed walks."""
        cast("AnalysisPanel", self.show_panel("Analysis")).show_fit()

    def show_solver_options(self) -> None:
        """Show the solver's options, and give them the keyboard."""
        self.show_panel("Solution")
        self.solution_panel.show_options()
        _focus_first(self.solution_panel.options)

    @Slot(bool)
    def _make_room(self, explaining: bool) -> None:
        """In a low window, let the Solution borrow height from the other dock while it explains an edit."""
        if not explaining:
            self._grow(-self._borrowed)
            self._borrowed = 0
        elif layout := self.solution_panel.layout():
            layout.activate()
            self._borrowed += self._grow(self.solution_panel.missing_height())

    def _grow(self, by: int) -> int:
        """Try to make the Solution taller by this much, and return the height that it has gained."""
        before = self.solution.height()
        layout = self._window.layout()
        if by and layout:
            heights = [before + by, self.details.height() - by]
            self._window.resizeDocks(self.all, heights, Qt.Orientation.Vertical)
            layout.activate()
        return self.solution.height() - before


def _focus_first(panel: QWidget) -> None:
    """Give the keyboard to a panel's first control. In a group of buttons, that is the checked one."""
    first = panel.focusProxy()
    if first is None:
        first = next(filter(_takes_tab, panel.findChildren(QWidget)), None)
    if isinstance(first, QAbstractButton):
        group = first.group()
        if group and group.checkedButton():
            first = group.checkedButton()
    if first is not None:
        first.setFocus(Qt.FocusReason.TabFocusReason)


def _takes_tab(control: QWidget) -> bool:
    """Whether the Tab key can reach a control."""
    if not control.isVisible() or not control.isEnabled():
        return False
    return bool(control.focusPolicy() & Qt.FocusPolicy.TabFocus)
