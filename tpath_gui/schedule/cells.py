"""Tables whose cells show and change a schedule. Their columns count rows from 1, as tasks and periods do."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QAbstractItemModel, QEvent, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from solver.schedules import Schedule
from tpath_gui.controls.tables import NO_PARENT, ColumnModel, Index, Role, TableColumn
from tpath_gui.schedule.planner import Planner

ScheduleColumn = TableColumn[Schedule]

_CELL_PADDING = 16


class ScheduleCells(ColumnModel[Schedule]):
    """A model of the schedule that is in sight. A subclass describes its columns and counts its rows.

    It is never reset, so that the selection, the scrolling and a cell being typed in outlast an edit.
    """

    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        self.planner = planner
        self.schedule = planner.shown
        self.columns = self.describe_columns()
        self.row_count = self.count_rows()
        planner.changed.connect(self._follow)

    def describe_columns(self) -> Sequence[ScheduleColumn]:
        """The columns for `schedule`. Their words may change with it, but not their number."""
        raise NotImplementedError

    def count_rows(self) -> int:
        raise NotImplementedError

    def refresh(self) -> None:
        """Show the schedule as it is now. Rows come and go at the end."""
        self.schedule = self.planner.shown
        self.columns = self.describe_columns()
        self.set_row_count(self.count_rows())
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.columns) - 1)
        self.announce_all_cells()

    def set_row_count(self, rows: int) -> None:
        """Tell the views of rows that come or go at the end."""
        if rows > self.row_count:
            self.beginInsertRows(NO_PARENT, self.row_count, rows - 1)
            self.row_count = rows
            self.endInsertRows()
        elif rows < self.row_count:
            self.beginRemoveRows(NO_PARENT, rows, self.row_count - 1)
            self.row_count = rows
            self.endRemoveRows()

    def value(self, index: Index) -> str | bool:
        # Qt may ask about a row while it is being removed.
        if not 0 <= index.row() < self.count_rows():
            return ""
        return self.columns[index.column()].read(self.schedule, index.row() + 1)

    def enter(self, index: Index, entry: str | bool) -> bool:
        if isinstance(entry, str):
            entry = entry.strip()
        if entry == self.value(index):
            return False
        return self.fill_down(index, [entry])

    def fill_down(self, first: Index, entries: Sequence[str | bool]) -> bool:
        """Fill a column from a cell downwards, as one undo step. Returns whether that was allowed."""
        write = self.columns[first.column()].write
        assert write is not None

        def change(schedule: Schedule) -> Schedule:
            for number, entry in enumerate(entries, first.row() + 1):
                schedule = write(schedule, number, entry)
            return schedule

        return self.commit(first.column(), change)

    def commit(self, column: int, change: Callable[[Schedule], Schedule]) -> bool:
        """Make a change in this column an undo step."""
        return self.planner.edit(self.columns[column].step, change)

    def _follow(self) -> None:
        if self.planner.shown is not self.schedule:
            self.refresh()


class ScheduleTable(QTableView):
    """A view of a schedule's cells. Each column but the first is as wide as its one of the sample texts."""

    def __init__(self, cells: ScheduleCells, name: str, *samples: str) -> None:
        super().__init__()
        self.cells = cells
        self.setModel(cells)
        self.setAccessibleName(name)
        self.setItemDelegate(CellDelegate(self))
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSectionsClickable(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        # Widths that followed the contents would have every edit read all the cells.
        for column, sample in enumerate(samples, 1):
            self.setColumnWidth(column, self.fontMetrics().horizontalAdvance(sample) + _CELL_PADDING)


class SideTable(ScheduleTable):
    """A table in a side panel. It keeps Delete and Paste for its own cells, from the selected tasks."""

    def event(self, event: QEvent) -> bool:
        may_be_shortcut = event.type() == QEvent.Type.ShortcutOverride
        if may_be_shortcut and isinstance(event, QKeyEvent) and _entries_of(event) is not None:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        entries = _entries_of(event)
        cell = self.currentIndex()
        if entries is None:
            super().keyPressEvent(event)
        elif cell.isValid() and cell.flags() & Qt.ItemFlag.ItemIsEditable:
            rows_left = self.cells.count_rows() - cell.row()
            self.cells.fill_down(cell, entries[:rows_left])


def _entries_of(event: QKeyEvent) -> list[str] | None:
    """What Paste or Delete would put into a column, from the current cell down. None for other keys."""
    if event.matches(QKeySequence.StandardKey.Paste):
        return [line.strip() for line in QGuiApplication.clipboard().text().splitlines()]
    if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
        return [""]
    return None


class CellDelegate(QStyledItemDelegate):
    """How a cell takes clicks and typing."""

    def editorEvent(
        self, event: QEvent, model: QAbstractItemModel, option: QStyleOptionViewItem, index: Index
    ) -> bool:
        """A click anywhere in its cell turns a check box."""
        state = index.data(Role.CheckStateRole)
        is_left_button = isinstance(event, QMouseEvent) and event.button() == Qt.MouseButton.LeftButton
        if state is None or not is_left_button:
            return super().editorEvent(event, model, option, index)
        if event.type() != QEvent.Type.MouseButtonRelease:
            return False
        is_ticked = Qt.CheckState(state) == Qt.CheckState.Checked
        turned = Qt.CheckState.Unchecked if is_ticked else Qt.CheckState.Checked
        return model.setData(index, turned, Role.CheckStateRole)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """An answer that arrives from the background must not wipe what is being typed."""
        if not (isinstance(editor, QLineEdit) and editor.isModified()):
            super().setEditorData(editor, index)
