"""Tables whose cells show and change a schedule. Rows count from 1 wherever they are passed on."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QEvent,
    QModelIndex,
    Qt,
)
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
from tpath_gui.controls.tables import Index, Role
from tpath_gui.schedule.planner import Planner
from tpath_gui.text import tooltip

_TOP = QModelIndex()


class TableColumn(NamedTuple):
    """`read` gives and `write` takes a text, or a bool for a check box. `step` names the undo step."""

    title: str
    tip: str
    read: Callable[[Schedule, int], str | bool]
    write: Callable[[Schedule, int, Any], Schedule] | None = None
    step: str = ""
    numeric: bool = False


class Cells(QAbstractTableModel):
    """It is never reset, so that the selection, the scrolling and a cell being typed in outlast an edit."""

    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        self.planner, self.schedule = planner, planner.shown
        self.columns = self.describe()
        self._rows = self.count()
        planner.changed.connect(self._follow)

    def describe(self) -> Sequence[TableColumn]:
        raise NotImplementedError

    def count(self) -> int:
        raise NotImplementedError

    def refresh(self) -> None:
        self.schedule = self.planner.shown
        self.columns, rows = self.describe(), self.count()
        if rows > self._rows:
            self.beginInsertRows(_TOP, self._rows, rows - 1)
            self._rows = rows
            self.endInsertRows()
        elif rows < self._rows:
            self.beginRemoveRows(_TOP, rows, self._rows - 1)
            self._rows = rows
            self.endRemoveRows()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.columns) - 1)
        self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, len(self.columns) - 1))

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        column = self.columns[section]
        side = Qt.AlignmentFlag.AlignRight if column.numeric else Qt.AlignmentFlag.AlignLeft
        answers: dict[int, object] = {
            Role.DisplayRole: column.title,
            Role.ToolTipRole: tooltip(column.tip),
            Role.TextAlignmentRole: side | Qt.AlignmentFlag.AlignVCenter,
        }
        return answers.get(role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        if self.columns[index.column()].write is None:
            return flags
        ticked = isinstance(self.value(index), bool)
        return flags | (Qt.ItemFlag.ItemIsUserCheckable if ticked else Qt.ItemFlag.ItemIsEditable)

    def value(self, index: Index) -> str | bool:
        there = 0 <= index.row() < self.count()
        return self.columns[index.column()].read(self.schedule, index.row() + 1) if there else ""

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return self.headerData(index.column(), Qt.Orientation.Horizontal, role)
        if role not in (Role.DisplayRole, Role.EditRole, Role.ToolTipRole, Role.CheckStateRole):
            return None
        value = self.value(index)
        if isinstance(value, bool) != (role == Role.CheckStateRole):
            return None
        if isinstance(value, bool):
            return Qt.CheckState.Checked if value else Qt.CheckState.Unchecked
        return tooltip(value) if role == Role.ToolTipRole else " ".join(value.splitlines())

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        given = (
            Qt.CheckState(value) == Qt.CheckState.Checked if role == Role.CheckStateRole else value.strip()
        )
        return given != self.value(index) and self.enter(index.row() + 1, index.column(), [given])

    def enter(self, first: int, column: int, values: Sequence[str | bool]) -> bool:
        """Fill a column from a row downwards, as one undo step."""
        write = self.columns[column].write
        assert write is not None

        def change(schedule: Schedule) -> Schedule:
            for row, value in enumerate(values, first):
                schedule = write(schedule, row, value)
            return schedule

        return self.commit(column, change)

    def commit(self, column: int, change: Callable[[Schedule], Schedule]) -> bool:
        return self.planner.edit(self.columns[column].step, change)

    def _follow(self) -> None:
        if self.planner.shown is not self.schedule:
            self.refresh()


class ScheduleTable(QTableView):
    """The first column takes the width that the others' `samples` leave."""

    def __init__(self, cells: Cells, name: str, *samples: str) -> None:
        super().__init__()
        self.setModel(cells)
        self.setAccessibleName(name)
        self.setItemDelegate(_Typing(self))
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
            self.setColumnWidth(column, self.fontMetrics().horizontalAdvance(sample) + 16)


class SideTable(ScheduleTable):
    """Delete and Paste are for its own cells, and must not reach the selected tasks."""

    def event(self, event: QEvent) -> bool:
        if (
            event.type() == QEvent.Type.ShortcutOverride
            and isinstance(event, QKeyEvent)
            and _typed(event) is not None
        ):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        cells, cell = self.model(), self.currentIndex()
        if (lines := _typed(event)) is None:
            super().keyPressEvent(event)
        elif isinstance(cells, Cells) and cell.isValid() and cell.flags() & Qt.ItemFlag.ItemIsEditable:
            cells.enter(cell.row() + 1, cell.column(), lines[: cells.count() - cell.row()])


def _typed(event: QKeyEvent) -> list[str] | None:
    """What a key would put into a column, from the current cell down."""
    if event.matches(QKeySequence.StandardKey.Paste):
        return [line.strip() for line in QGuiApplication.clipboard().text().splitlines()]
    return [""] if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) else None


class _Typing(QStyledItemDelegate):
    def editorEvent(
        self, event: QEvent, model: QAbstractItemModel, option: QStyleOptionViewItem, index: Index
    ) -> bool:
        """A click anywhere in its cell turns a check box."""
        state = index.data(Role.CheckStateRole)
        if state is None or not isinstance(event, QMouseEvent) or event.button() != Qt.MouseButton.LeftButton:
            return super().editorEvent(event, model, option, index)
        if event.type() != QEvent.Type.MouseButtonRelease:
            return False
        ticked = Qt.CheckState(state) == Qt.CheckState.Checked
        return model.setData(
            index, Qt.CheckState.Unchecked if ticked else Qt.CheckState.Checked, Role.CheckStateRole
        )

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """An answer that arrives from the background must not wipe what is being typed."""
        if not (isinstance(editor, QLineEdit) and editor.isModified()):
            super().setEditorData(editor, index)
