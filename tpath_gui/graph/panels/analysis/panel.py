"""The Analysis panel: a choice of pages, and their export as pictures."""

from pathlib import Path

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QMenu, QStackedWidget, QToolButton, QVBoxLayout

from solver import TPathError
from tpath_gui.controls.widgets import Segments, row, tool_button
from tpath_gui.graph.panels.analysis.agents_page import AgentsPage
from tpath_gui.graph.panels.analysis.fit_page import FitPage
from tpath_gui.graph.panels.analysis.map_page import MapPage
from tpath_gui.graph.panels.analysis.page import PlotPage
from tpath_gui.graph.panels.analysis.tradeoff_page import TradeoffPage
from tpath_gui.graph.panels.analysis.view import PICTURE_FILTERS, save_figure, to_image
from tpath_gui.graph.panels.panel import Panel
from tpath_gui.graph.workspace import Workspace
from tpath_gui.text import sentence, tooltip

_TABS = {
    "Map": "What the agent does for every β and reward. Click the map to try them.",
    "Pay or edit": "The fewest edits at every reward",
    "Agents": "The naive agent beside an unbiased and a sophisticated one",
    "Fit β": "The values of β that explain walks that people took",
}


class AnalysisPanel(Panel):
    """A stack of pages, each of which follows the workspace by itself."""

    def __init__(self) -> None:
        super().__init__()
        self.fit = FitPage()
        self.pages: list[PlotPage] = [MapPage(), TradeoffPage(), AgentsPage(), self.fit]
        self.choice = Segments(_TABS)
        for tab, hint in zip(self.choice.buttons, _TABS.values(), strict=True):
            tab.setToolTip(tooltip(hint))
        self._stack = QStackedWidget()
        for page in self.pages:
            self._stack.addWidget(page)
        self.choice.chosen.connect(self._stack.setCurrentIndex)
        menu = QMenu(self)
        self.save = menu.addAction("Save as Picture…", self._save)
        self.copy = menu.addAction("Copy as Picture", self._copy)
        menu.aboutToShow.connect(self._enable_export)
        self.export = tool_button("export", "Export this plot", lambda: None)
        self.export.setMenu(menu)
        self.export.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        column = QVBoxLayout(self)
        column.setContentsMargins(12, 8, 12, 8)
        column.setSpacing(6)
        column.addLayout(row(self.choice, None, self.export))
        column.addWidget(self._stack, 1)

    @property
    def page(self) -> PlotPage:
        return self.pages[self._stack.currentIndex()]

    def set_workspace(self, workspace: Workspace) -> None:
        self.workspace = workspace
        for page in self.pages:
            page.set_workspace(workspace)

    def refresh(self) -> None:
        self.page.invalidate()

    def show_fit(self) -> None:
        self.choice.buttons[self.pages.index(self.fit)].click()

    def _enable_export(self) -> None:
        for action in (self.save, self.copy):
            action.setEnabled(self.page.view.figure is not None)

    def _copy(self) -> None:
        figure = self.page.view.figure
        if figure is not None:
            QGuiApplication.clipboard().setImage(to_image(figure, self.page.picture_size))
            self.workspace.notify("The plot is on the clipboard.")

    def _save(self) -> None:
        figure = self.page.view.figure
        if figure is None:
            return
        path = self._ask_for_path()
        if path is None:
            return
        try:
            save_figure(figure, self.page.picture_size, path)
        except TPathError as error:
            self.workspace.notify(sentence(str(error)), "bad")
        else:
            self.workspace.notify(f"Saved {path.name}.", "good")

    def _ask_for_path(self) -> Path | None:
        dialog = QFileDialog(
            self, "Save the Plot", str(self.page.folder), ";;".join(PICTURE_FILTERS.values())
        )
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        # The dialog adds the extension itself, so that it also asks before replacing that file.
        suffixes = {name: suffix for suffix, name in PICTURE_FILTERS.items()}
        dialog.setDefaultSuffix(".png")
        dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(suffixes[name]))
        dialog.selectFile(f"{self.workspace.name}-{self.page.file_name}.png")
        accepted = dialog.exec()
        dialog.deleteLater()
        if not accepted:
            return None
        return Path(dialog.selectedFiles()[0])
