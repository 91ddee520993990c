"""What the pages of the Analysis panel have in common."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QVBoxLayout

from tpath_gui.background.computation import Computation
from tpath_gui.controls.widgets import label
from tpath_gui.graph.panels.analysis.figure import Figure
from tpath_gui.graph.panels.analysis.view import FigureView
from tpath_gui.graph.panels.panel import MarkingPanel, Panel
from tpath_gui.graph.panels.task_status import TaskStatus
from tpath_gui.graph.workspace.overlay import OverlaySource
from tpath_gui.picture.marks import NamedWalk


class PlotPage(Panel):
    """A plot, a caption that reads it out, and the progress of the work behind it."""

    title: str
    file_name: str
    picture_size = QSize(560, 360)
    caption_lines = 2

    def __init__(self) -> None:
        super().__init__()
        self.view = FigureView(self.title)
        self.caption = label(role="muted")
        self.caption.setAlignment(Qt.AlignmentFlag.AlignTop)
        # The caption follows the pointer, and the plot must not move under it.
        self.caption.setFixedHeight(self.caption_lines * self.fontMetrics().lineSpacing() + 2)
        self.status = TaskStatus()
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(4)
        self.column.addWidget(self.view, 1)
        self.column.addWidget(self.caption)
        self.column.addWidget(self.status)

    @property
    def folder(self) -> Path:
        """Where a file dialog for this page begins."""
        if self.workspace.path is None:
            return Path.home()
        return self.workspace.path.parent

    def present(self, figure: Figure | None, caption: str, doing: str = "", *tasks: Computation[Any]) -> None:
        """Show a plot and its caption. `doing` is what to say while any of the tasks runs."""
        self.view.show_figure(figure)
        self.caption.setText(caption)
        self.status.show_tasks(doing, *tasks)

    def refresh(self) -> None:
        if self.workspace.live.faults:
            self.present(None, "Finish the graph first: the line above the canvas says what is missing.")
        else:
            self.draw()

    def draw(self) -> None:
        """Ask for the page's analysis, and `present` what is known of it. The graph has no faults."""
        raise NotImplementedError


class WalksPage(PlotPage, MarkingPanel):
    """A page that also draws walks on the canvas, for as long as it is on show."""

    source: OverlaySource

    def show_walks(self, walks: Iterable[NamedWalk]) -> None:
        self.workspace.overlay.show(self.source, walks)

    def leave(self) -> None:
        self.show_walks(())

    def refresh(self) -> None:
        super().refresh()
        if self.view.figure is None:
            self.show_walks(())
