"""The table, in step with the canvas, and the buttons that change the tie order."""

from collections.abc import Iterable
from itertools import groupby

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, QSize, Qt, SignalInstance
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTableView, QVBoxLayout

from tpath_gui.document import edits
from tpath_gui.panels.arcs.model import NAMES, ArcModel
from tpath_gui.panels.panel import Panel
from tpath_gui.text import counted, sentence
from tpath_gui.widgets import ElidedLabel, row, tool_button
from tpath_gui.workspace import Workspace

_PADDING = 12
_SCROLL_BAR = 12
_SAMPLE = 100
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
        self.model.refused.connect(lambda reason: self.workspace.notify(sentence(reason), "warning"))
        self.table.selectionModel().selectionChanged.connect(self._choose)
        self.table.horizontalHeader().sortIndicatorChanged.connect(self._sort)
        self.table.customContextMenuRequested.connect(self._ask_for_menu)

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [workspace.document.changed, workspace.document.selection_changed]

    def leave(self) -> None:
        self.table.scrollToTop()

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
                labelled = any(arc.label for arc in document.instance.arcs)
                self.table.setColumnHidden(NAMES.index("label"), not labelled)
            finally:
                self._following = False

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._size_columns()

    def _size_columns(self) -> None:
        """Up to the critical mark, all is in sight. Long names push the other columns off to the right."""
        instance, width = self.workspace.document.instance, self.fontMetrics().horizontalAdvance
        widths: dict[str, int] = {str(mark): 26 for mark in edits.MARKS} | {
            "order": width("0" * max(2, len(str(len(instance.arcs))))) + _PADDING,
            "weight": width("Weight") + _PADDING,
            "edit_cost": width("Edit cost") + _PADDING,
            "label": width("A task's name") + _PADDING,
        }
        room = self.width() - _SCROLL_BAR - widths["order"] - widths["weight"] - widths["critical"]
        longest = max((width(vertex.name) for vertex in instance.vertices[:_SAMPLE]), default=0)
        widths["source"] = widths["target"] = min(max(longest, width("From")) + _PADDING + 2, room // 2)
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

    def _selected_keys(self) -> set[str]:
        spans = self.table.selectionModel().selection()
        return {
            key
            for i in range(spans.count())
            for key in self.model.keys[spans.at(i).top() : spans.at(i).bottom() + 1]
        }

    def _show_selection(self) -> None:
        keys = self.workspace.document.selection.arcs
        if keys == self._selected_keys():
            return
        rows = sorted(self.model.row_of[key] for key in keys)
        selection = QItemSelection()
        for _, pairs in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]):
            run = [row for _, row in pairs]
            selection.select(self.model.index(run[0], 0), self.model.index(run[-1], len(NAMES) - 1))
        chooser = self.table.selectionModel()
        chooser.select(selection, _Flag.ClearAndSelect)
        if rows:
            current = chooser.currentIndex()
            first = self.model.index(
                rows[0], current.column() if current.isValid() else NAMES.index("weight")
            )
            chooser.setCurrentIndex(first, _Flag.NoUpdate)
            self.table.scrollTo(first)

    def _choose(self) -> None:
        if self._following:
            return
        keys = self._selected_keys()
        self._choosing = True
        try:
            self.workspace.document.select(arcs=keys)
        finally:
            self._choosing = False
        if len(keys) == 1:
            self.workspace.canvas.reveal(arcs=keys)

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        self.model.sort(column, order)
        self.refresh()

    def _shift(self, by: int) -> None:
        document = self.workspace.document
        keys = document.selection.arcs
        places = [place for place, arc in enumerate(document.instance.arcs) if arc.key in keys]
        self.table.horizontalHeader().setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        before = places[0] - 1 if by < 0 else places[-1] + 2
        document.edit("Change Tie Order", edits.reorder(document.instance, keys, before), merge="tie order")

    def _ask_for_menu(self, point: QPoint) -> None:
        if self.workspace.document.selection.arcs:
            self.workspace.canvas.menu_requested.emit(self.table.viewport().mapToGlobal(point))
