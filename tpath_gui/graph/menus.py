"""Where a graph's commands appear: in the menus, the context menu and the toolbar."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

from tpath_gui.controls.widgets import set_role
from tpath_gui.graph.canvas.keys import HELP
from tpath_gui.graph.document import Selection
from tpath_gui.icons import icon
from tpath_gui.tab.commands import Entries, menu_entries

_TOOLS = ["tool-select", "tool-vertex", "tool-arc", "tool-auxiliary", "tool-critical"]
_VIEWS = ["layout", "fit", "focus"]
_ALIGN = (
    "Al&ign",
    "align-left align-centre align-right - align-top align-middle align-bottom - distribute-x distribute-y",
)
_ARC_EDITS = "critical auxiliary locked - reverse straighten tie-first tie-last"


class _Compaction(NamedTuple):
    """The toolbar's buttons that show only their icon, and those that are left out."""

    icon_only: Sequence[str] = ()
    hidden: Sequence[str] = ()


# A toolbar takes the first of these with which it fits, or else the last.
_COMPACTIONS = [
    _Compaction(),
    _Compaction(icon_only=["fit"]),
    _Compaction(icon_only=["fit", "layout"]),
    _Compaction(icon_only=_VIEWS),
    _Compaction(icon_only=_VIEWS + _TOOLS),
    _Compaction(icon_only=_VIEWS + _TOOLS, hidden=_VIEWS),
]

MENUS: Mapping[str, Entries] = {
    "&File": menu_entries("export"),
    "&Edit": menu_entries("cut copy copy-picture paste duplicate delete - select-all select-none find"),
    "&View": menu_entries(
        "zoom-in zoom-out actual-size fit focus present - walk legend mathematics snap motion -",
        "panel-solution panel-selection panel-arcs panel-analysis panel-structure focus-canvas",
        "- panels reset-panels",
    ),
    "&Graph": menu_entries(
        ("Tool", " ".join(_TOOLS)),
        f"add-vertex add-arc edit - start goal - {_ARC_EDITS} -",
        _ALIGN,
        "layout layout-down",
    ),
    "&Agent": menu_entries(
        "play stop-playing - step step-back to-start to-end - beta beta-range reward - fit-beta"
    ),
    "&Solve": menu_entries("solve stop options - after apply clear - next-plan previous-plan reject verify"),
}
GESTURES = {
    "On the canvas": HELP,
    "In the Arcs panel": [
        ("Alt+Up and Alt+Down", "Move the selected arcs in the tie order"),
        ("F2", "Edit a cell"),
    ],
}


def context_entries(selection: Selection) -> Entries:
    """The context menu for a selection."""
    if not selection:
        return menu_entries("add-vertex paste select-all - layout layout-down fit focus - copy-picture")
    parts: list[str | tuple[str, str]] = []
    if len(selection) == 1 and selection.vertices:
        parts.append("edit add-arc - start goal")
    if selection.arcs:
        parts.append(f"edit - {_ARC_EDITS}")
    else:
        parts.append("critical")
    if len(selection.vertices) > 1:
        parts.append(_ALIGN)
    return menu_entries(*parts, "- cut copy duplicate delete")


class GraphToolbar(QToolBar):
    """A graph's toolbar. Where room is short, buttons give up their words to keep Play and Solve in sight."""

    def __init__(self, actions: Mapping[str, QAction], agent_controls: QWidget) -> None:
        super().__init__("Tools", movable=False)
        self.setObjectName("tools")
        self.setIconSize(QSize(18, 18))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._actions = actions
        self._agent_controls = agent_controls
        self._fitted_to: object = None
        self.addActions([actions[name] for name in _TOOLS])
        self.addSeparator()
        self.addActions([actions[name] for name in _VIEWS])
        self.addSeparator()
        self.addWidget(agent_controls)
        stretch = QWidget()
        stretch.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(stretch)
        self.addActions([actions["play"], actions["solve"]])
        actions["solve"].setIcon(icon("solve", "on_accent"))
        set_role(self.button("solve"), "primary")
        for name in ("play", "solve"):
            self.button(name).setMinimumWidth(self.fontMetrics().horizontalAdvance("Pause") + 48)

    def button(self, name: str) -> QToolButton:
        """The button of a command."""
        found = self.widgetForAction(self._actions[name])
        assert isinstance(found, QToolButton)
        return found

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest, QEvent.Type.Show):
            self._fit_to_width()
        return super().event(event)

    def _fit_to_width(self) -> None:
        room = (self.width(), self._agent_controls.sizeHint().width(), self.isVisible())
        if room == self._fitted_to:
            return
        self._fitted_to = room
        for compaction in _COMPACTIONS:
            self._compact(compaction)
            if self.sizeHint().width() <= self.width():
                break

    def _compact(self, compaction: _Compaction) -> None:
        for name in _VIEWS + _TOOLS:
            button = self.button(name)
            if name in compaction.icon_only:
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
            else:
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.setMaximumWidth(0 if name in compaction.hidden else self.maximumWidth())
