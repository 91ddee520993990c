"""The table, in step with the canvas, and the buttons that change the tie order."""

import re
from collections.abc import Iterable

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, QSize, Qt, SignalInstance
from PySide6.QtGui import QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QTableView, QVBoxLayout

from solver import Instance
from solver.model.numbers import Number, format_number
from tpath_gui.controls.widgets import ElidedLabel, row, tool_button
from tpath_gui.graph.document import edits
from tpath_gui.graph.panels.arcs.columns import NAMES
from tpath_gui.graph.panels.arcs.model import ArcModel
from tpath_gui.graph.panels.panel import Panel
from tpath_gui.graph.workspace import Workspace
from tpath_gui.text import counted, sentence

_CELL_PADDING = 14
"""A cell's border, its padding and the margins of its text, with a pixel to spare for rounding."""
_SCROLL_BAR_WIDTH = 12
_MARK_WIDTH = 26
_WIDEST_NUMBER = 110
_MEASURED_ARCS = 1000
_MEASURED_VERTICES = 100
_Select = QItemSelectionModel.SelectionFlag


class ArcsPanel(Panel):
    """The Arcs panel. Its rows and the document's selected arcs follow each other."""

    def __init__(self) -> None:
        super().__init__()
        self.model = ArcModel(self)
        self.table = self._make_table()
        # The selection is passed both ways, and these keep it from coming back.
        self._reading_document = False
        self._writing_document = False
        self.count = ElidedLabel(role="muted")
        self.earlier = tool_button("up", "Move earlier in the tie order (Alt+Up)", lambda: self._shift(-1))
        self.later = tool_button("down", "Move later in the tie order (Alt+Down)", lambda: self._shift(1))
        for button, keys in ((self.earlier, "Alt+Up"), (self.later, "Alt+Down")):
            action = self.table.addAction("")
            action.setShortcut(keys)
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(button.click)
        tie_order = ElidedLabel("Tie order", "muted")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 4)
        column.setSpacing(4)
        column.addWidget(self.table)
        column.addLayout(row(self.count, None, tie_order, self.earlier, self.later, margins=(12, 0, 4, 0)))
        self.setFocusProxy(self.table)
        self.model.modelReset.connect(self._size_columns)
        self.model.dataChanged.connect(self._size_columns)
        self.model.refused.connect(lambda reason: self.workspace.notify(sentence(reason), "warning"))
        self.model.unsorted.connect(self._show_unsorted)
        self.table.selectionModel().selectionChanged.connect(self._select_in_document)
        self.table.horizontalHeader().sortIndicatorChanged.connect(self._sort)
        self.table.customContextMenuRequested.connect(self._ask_for_menu)

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [workspace.document.changed, workspace.document.selection_changed]

    def leave(self) -> None:
        self.table.scrollToTop()
        if self.table.horizontalHeader().sortIndicatorSection() < 0:
            self._sort_by_tie_order()

    def refresh(self) -> None:
        document = self.workspace.document
        selected = len(document.selection.arcs)
        all_arcs = counted(len(document.instance.arcs), "arc")
        self.count.setText(f"{selected:,} of {all_arcs}" if selected else all_arcs)
        self.earlier.setEnabled(selected > 0)
        self.later.setEnabled(selected > 0)
        if self._writing_document:
            return
        self._reading_document = True
        try:
            self.model.follow(document)
            self._show_selection()
            self.table.setColumnHidden(NAMES.index("label"), not self.model.has_labels)
        finally:
            self._reading_document = False

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._size_columns()

    def _size_columns(self) -> None:
        widths = _column_widths(self.workspace.document.instance, self.fontMetrics(), self.width())
        for column, name in enumerate(NAMES):
            self.table.setColumnWidth(column, widths[name])

    def _make_table(self) -> QTableView:
        table = QTableView(showGrid=False, wordWrap=False)
        table.setTabKeyNavigation(False)
        table.setAccessibleName("Arcs")
        table.setObjectName("arcs")
        table.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        table.setModel(self.model)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        table.setMinimumHeight(60)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        header = table.horizontalHeader()
        # Given the real selection, the header would ask about every selected row at each paint.
        header.setSelectionModel(QItemSelectionModel(self.model, header))
        header.setMinimumSectionSize(20)
        header.setIconSize(QSize(16, 16))
        header.setSectionsClickable(True)
        header.setSortIndicatorShown(True)
        header.setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        header.setStretchLastSection(True)
        return table

    def _selected_runs(self) -> list[tuple[int, int]]:
        """The runs of selected rows, each as its first row and the row after its last."""
        selection = self.table.selectionModel().selection()
        spans = map(selection.at, range(selection.count()))
        return [(span.top(), span.bottom() + 1) for span in spans]

    def _show_selection(self) -> None:
        """Select the rows of the document's selected arcs, unless just those are selected already."""
        # One byte for each row, 1 if its arc is selected, so that no loop over the rows runs in Python.
        wanted = bytes(map(self.workspace.document.selection.arcs.__contains__, self.model.keys))
        wanted_of_selected = b"".join(wanted[top:end] for top, end in self._selected_runs())
        if 0 not in wanted_of_selected and len(wanted_of_selected) == wanted.count(1):
            return
        runs = [run.span() for run in re.finditer(b"\x01+", wanted)]
        selection = QItemSelection()
        for top, end in runs:
            selection.select(self.model.index(top, 0), self.model.index(end - 1, len(NAMES) - 1))
        self.table.selectionModel().select(selection, _Select.ClearAndSelect)
        if runs:
            first_row, _ = runs[0]
            self._make_current(first_row)

    def _make_current(self, row_number: int) -> None:
        """Move the current cell to a row, and bring that into view unless a cell is being entered."""
        current = self.table.selectionModel().currentIndex()
        column = current.column() if current.isValid() else NAMES.index("weight")
        cell = self.model.index(row_number, column)
        # Without this, the view would leave what the user is working on, to follow a renumbered row.
        self.table.setAutoScroll(not self.model.editing)
        self.table.selectionModel().setCurrentIndex(cell, _Select.NoUpdate)
        self.table.setAutoScroll(True)
        if not self.model.editing:
            self.table.scrollTo(cell)

    def _select_in_document(self) -> None:
        if self._reading_document:
            return
        keys: set[str] = set()
        for top, end in self._selected_runs():
            keys.update(self.model.keys[top:end])
        self._writing_document = True
        try:
            self.workspace.document.select(arcs=keys)
        finally:
            self._writing_document = False
        if len(keys) == 1:
            self.workspace.canvas.reveal(arcs=keys)

    def _sort_by_tie_order(self) -> None:
        self.table.horizontalHeader().setSortIndicator(NAMES.index("order"), Qt.SortOrder.AscendingOrder)

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        if column >= 0:
            self.model.sort(column, order)
            self.refresh()

    def _show_unsorted(self) -> None:
        self.table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)

    def _shift(self, by: int) -> None:
        """Move the selected arcs together, past the arc before the first or the one after the last."""
        document = self.workspace.document
        keys = document.selection.arcs
        places = [place for place, arc in enumerate(document.instance.arcs) if arc.key in keys]
        self._sort_by_tie_order()
        before = places[0] - 1 if by < 0 else places[-1] + 2
        document.edit_by("Change Tie Order", edits.reorder, keys, before, merge="tie order")

    def _ask_for_menu(self, point: QPoint) -> None:
        if self.workspace.document.selection.arcs:
            self.workspace.canvas.menu_requested.emit(self.table.viewport().mapToGlobal(point))


def _column_widths(instance: Instance, metrics: QFontMetrics, panel_width: int) -> dict[str, int]:
    """Widths that keep all in sight up to the critical mark. Long names push the rest off to the right."""
    arcs = instance.arcs[:_MEASURED_ARCS]
    widths = {str(mark): _MARK_WIDTH for mark in edits.MARKS}
    widths["order"] = _number_width(metrics, "00", [len(instance.arcs)])
    widths["weight"] = _number_width(metrics, "Weight", {arc.weight for arc in arcs})
    widths["edit_cost"] = _number_width(metrics, "Edit cost", {arc.edit_cost for arc in arcs})
    widths["label"] = metrics.horizontalAdvance("A task's name") + _CELL_PADDING
    names = ["From", *(vertex.name for vertex in instance.vertices[:_MEASURED_VERTICES])]
    widest_name = max(map(metrics.horizontalAdvance, names)) + _CELL_PADDING
    room_for_ends = panel_width - _SCROLL_BAR_WIDTH - widths["order"] - widths["weight"] - widths["critical"]
    widths["source"] = widths["target"] = min(widest_name, room_for_ends // 2)
    return widths


def _number_width(metrics: QFontMetrics, heading: str, numbers: Iterable[Number]) -> int:
    """The width of a column that shows these numbers whole, since a number cut short says nothing."""
    longest = max(map(format_number, numbers), key=len, default="")
    # Digits are equally wide in nearly every font, so zeros stand for any other number of that length.
    widest = max(map(metrics.horizontalAdvance, (heading, longest, "0" * len(longest))))
    return min(widest, _WIDEST_NUMBER) + _CELL_PADDING
