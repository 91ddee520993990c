"""The table, in step with the canvas, and the buttons that change the tie order."""

import re
from collections.abc import Callable, Iterable

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, QSize, Qt, SignalInstance
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTableView, QVBoxLayout

from solver.model.numbers import Number, format_number
from tpath_gui.controls.widgets import ElidedLabel, row, tool_button
from tpath_gui.graph.document import edits
from tpath_gui.graph.panels.arcs.model import NAMES, ArcModel
from tpath_gui.graph.panels.panel import Panel
from tpath_gui.graph.workspace import Workspace
from tpath_gui.text import counted, sentence

# A cell's border, its padding and the margins of its text, with a pixel to spare for rounding.
_PADDING = 14
_SCROLL_BAR = 12
_SAMPLE = 1000
_WIDEST_NUMBER = 110
_Flag = QItemSelectionModel.SelectionFlag


class ArcsPanel(Panel):
    def __init__(self) -> None:
        super().__init__()
        self.model = ArcModel(self)
        self.table = self._table()
        self._following = False
        self._choosing = False
        self.count = ElidedLabel(role="muted")
        self.earlier = tool_button("up", "Move earlier in the tie order (Alt+Up)", lambda: self._shift(-1))
        self.later = tool_button("down", "Move later in the tie order (Alt+Down)", lambda: self._shift(1))
        for button, keys in ((self.earlier, "Alt+Up"), (self.later, "Alt+Down")):
            action = self.table.addAction("")
            action.setShortcut(keys)
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(button.click)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 4)
        column.setSpacing(4)
        column.addWidget(self.table)
        column.addLayout(
            row(
                self.count,
                None,
                ElidedLabel("Tie order", "muted"),
                self.earlier,
                self.later,
                margins=(12, 0, 4, 0),
            )
        )
        self.setFocusProxy(self.table)
        self.model.modelReset.connect(self._size_columns)
        self.model.dataChanged.connect(self._size_columns)
        self.model.refused.connect(lambda reason: self.workspace.notify(sentence(reason), "warning"))
        self.model.unsorted.connect(self._show_unsorted)
        self.table.selectionModel().selectionChanged.connect(self._choose)
        self.table.horizontalHeader().sortIndicatorChanged.connect(self._sort)
        self.table.customContextMenuRequested.connect(self._ask_for_menu)

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [workspace.document.changed, workspace.document.selection_changed]

    def leave(self) -> None:
        self.table.scrollToTop()
        if self.table.horizontalHeader().sortIndicatorSection() < 0:
            self.table.horizontalHeader().setSortIndicator(0, Qt.SortOrder.AscendingOrder)

    def refresh(self) -> None:
        document = self.workspace.document
        total, chosen = len(document.instance.arcs), len(document.selection.arcs)
        self.count.setText(f"{chosen:,} of {counted(total, 'arc')}" if chosen else counted(total, "arc"))
        self.earlier.setEnabled(bool(chosen))
        self.later.setEnabled(bool(chosen))
        if not self._choosing:
            self._following = True
            try:
                self.model.follow(document)
                self._show_selection()
                self.table.setColumnHidden(NAMES.index("label"), not self.model.labelled)
            finally:
                self._following = False

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._size_columns()

    def _size_columns(self) -> None:
        """Up to the critical mark, all is in sight. Long names push the other columns off to the right."""
        instance, width = self.workspace.document.instance, self.fontMetrics().horizontalAdvance
        widths: dict[str, int] = {str(mark): 26 for mark in edits.MARKS} | {
            "order": _number_width(width, "00", [len(instance.arcs)]),
            "weight": _number_width(width, "Weight", {arc.weight for arc in instance.arcs[:_SAMPLE]}),
            "edit_cost": _number_width(
                width, "Edit cost", {arc.edit_cost for arc in instance.arcs[:_SAMPLE]}
            ),
            "label": width("A task's name") + _PADDING,
        }
        room = self.width() - _SCROLL_BAR - widths["order"] - widths["weight"] - widths["critical"]
        longest = max((width(vertex.name) for vertex in instance.vertices[:100]), default=0)
        widths["source"] = widths["target"] = min(max(longest, width("From")) + _PADDING, room // 2)
        for column, name in enumerate(NAMES):
            self.table.setColumnWidth(column, widths[name])

    def _table(self) -> QTableView:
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

    def _selected_rows(self) -> list[tuple[int, int]]:
        """Runs, each with the row after its end."""
        spans = self.table.selectionModel().selection()
        return [(spans.at(i).top(), spans.at(i).bottom() + 1) for i in range(spans.count())]

    def _show_selection(self) -> None:
        chosen = bytes(map(self.workspace.document.selection.arcs.__contains__, self.model.keys))
        shown = b"".join(chosen[top:end] for top, end in self._selected_rows())
        if 0 not in shown and len(shown) == chosen.count(1):
            return
        rows = [run.span() for run in re.finditer(b"\x01+", chosen)]
        selection = QItemSelection()
        for top, end in rows:
            selection.select(self.model.index(top, 0), self.model.index(end - 1, len(NAMES) - 1))
        chooser = self.table.selectionModel()
        chooser.select(selection, _Flag.ClearAndSelect)
        if rows:
            current = chooser.currentIndex()
            first = self.model.index(
                rows[0][0], current.column() if current.isValid() else NAMES.index("weight")
            )
            # Without this, the view would leave what the user is working on, to follow a renumbered row.
            self.table.setAutoScroll(not self.model.editing)
            chooser.setCurrentIndex(first, _Flag.NoUpdate)
            self.table.setAutoScroll(True)
            if not self.model.editing:
                self.table.scrollTo(first)

    def _choose(self) -> None:
        if self._following:
            return
        keys = {key for top, end in self._selected_rows() for key in self.model.keys[top:end]}
        self._choosing = True
        try:
            self.workspace.document.select(arcs=keys)
        finally:
            self._choosing = False
        if len(keys) == 1:
            self.workspace.canvas.reveal(arcs=keys)

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        if column >= 0:
            self.model.sort(column, order)
            self.refresh()

    def _show_unsorted(self) -> None:
        self.table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)

    def _shift(self, by: int) -> None:
        document = self.workspace.document
        keys = document.selection.arcs
        places = [place for place, arc in enumerate(document.instance.arcs) if arc.key in keys]
        self.table.horizontalHeader().setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        before = places[0] - 1 if by < 0 else places[-1] + 2
        document.edit_by("Change Tie Order", edits.reorder, keys, before, merge="tie order")

    def _ask_for_menu(self, point: QPoint) -> None:
        if self.workspace.document.selection.arcs:
            self.workspace.canvas.menu_requested.emit(self.table.viewport().mapToGlobal(point))


def _number_width(width: Callable[[str], int], heading: str, numbers: Iterable[Number]) -> int:
    """A number that is cut short says nothing. Digits are equally wide in nearly every font."""
    longest = max(map(format_number, numbers), key=len, default="")
    return min(max(width(heading), width(longest), width("0" * len(longest))), _WIDEST_NUMBER) + _PADDING
