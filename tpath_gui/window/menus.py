"""Where the commands appear. A "-" is a separator, and a pair is a submenu."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from tpath_gui.document import Selection
from tpath_gui.icons import icon
from tpath_gui.widgets import set_role

Entries = Sequence["str | tuple[str, Entries]"]

NEW_FROM, RECENT = "New &from", "Open &Recent"
_TOOLS = ["tool-select", "tool-vertex", "tool-arc", "tool-auxiliary", "tool-critical"]
_ALIGN = (
    "Al&ign",
    "align-left align-centre align-right - align-top align-middle align-bottom - distribute-x distribute-y",
)
_ARC_EDITS = "critical auxiliary locked - reverse straighten tie-first tie-last"


def _entries(*parts: str | tuple[str, str]) -> Entries:
    entries: list[str | tuple[str, Entries]] = []
    for part in parts:
        entries += part.split() if isinstance(part, str) else [(part[0], part[1].split())]
    return entries


MENU_BAR: Mapping[str, Entries] = {
    "&File": _entries(
        "new", (NEW_FROM, ""), "open", (RECENT, ""), "gallery - save save-as reload - export - close quit"
    ),
    "&Edit": _entries(
        "undo redo - cut copy copy-picture paste duplicate delete - select-all select-none find"
    ),
    "&View": _entries(
        "zoom-in zoom-out actual-size fit - walk legend snap motion",
        ("&Theme", "theme-system theme-light theme-dark"),
        "- panel-solution panel-selection panel-arcs panel-analysis panel-structure focus-canvas",
        "- panels reset-panels - next-tab previous-tab",
    ),
    "&Graph": _entries(
        ("Tool", " ".join(_TOOLS)),
        f"add-vertex add-arc edit - start goal - {_ARC_EDITS} -",
        _ALIGN,
        "layout layout-down",
    ),
    "&Agent": _entries("play stop-playing - step step-back to-start to-end - beta reward"),
    "&Solve": _entries("solve stop options - after apply clear - next-plan previous-plan reject"),
    "&Help": _entries("guide shortcuts gallery - about"),
}


def context_entries(selection: Selection) -> Entries:
    if not selection:
        return _entries("add-vertex paste select-all - layout layout-down fit - copy-picture")
    parts: list[str | tuple[str, str]] = []
    if len(selection) == 1 and selection.vertices:
        parts.append("edit add-arc - start goal")
    if not selection.arcs:
        parts.append("critical")
    if selection.arcs:
        parts.append(f"edit - {_ARC_EDITS}")
    if len(selection.vertices) > 1:
        parts.append(_ALIGN)
    return _entries(*parts, "- cut copy duplicate delete")


def fill(menu: QMenu, entries: Entries, actions: Mapping[str, QAction]) -> dict[str, QMenu]:
    """Returns the submenus by title."""
    menu.setToolTipsVisible(True)
    submenus = {}
    for entry in entries:
        if entry == "-":
            menu.addSeparator()
        elif isinstance(entry, str):
            menu.addAction(actions[entry])
        else:
            submenu = submenus[entry[0]] = QMenu(entry[0], menu)
            menu.addMenu(submenu)
            fill(submenu, entry[1], actions)
    return submenus


class Toolbar(QToolBar):
    """In a narrow window the tools give up their words, so that Play and Solve stay in sight."""

    def __init__(self, actions: Mapping[str, QAction], agent_controls: QWidget) -> None:
        super().__init__("Tools", movable=False)
        self.setObjectName("tools")
        self.setIconSize(QSize(18, 18))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._actions = actions
        self._wordy_width = 0
        self.addActions([actions[name] for name in _TOOLS])
        self.addSeparator()
        self.addActions([actions["layout"], actions["fit"]])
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
        found = self.widgetForAction(self._actions[name])
        assert isinstance(found, QToolButton)
        return found

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._wordy_width = max(self._wordy_width, self.sizeHint().width())
        wordy = self.width() >= self._wordy_width
        style = (
            Qt.ToolButtonStyle.ToolButtonTextBesideIcon if wordy else Qt.ToolButtonStyle.ToolButtonIconOnly
        )
        for name in (*_TOOLS, "layout", "fit"):
            self.button(name).setToolButtonStyle(style)
        super().resizeEvent(event)
