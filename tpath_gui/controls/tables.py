"""A table model that is driven by descriptions of its columns. The tables of arcs and of tasks use it."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QIcon

from tpath_gui.icons import icon
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
Content = TypeVar("Content")

NO_PARENT = QModelIndex()
"""The parent of every row, as Qt's models name it."""


@dataclass(frozen=True)
class TableColumn(Generic[Content]):
    """One column of a table that shows an immutable content, such as a graph or a schedule.

    `read` gets the content and the number of an item in it, and gives the cell's text, or a bool if the
    column has `check_boxes`. `write` gets the same and the user's entry, and gives the changed content or
    raises InputError; without it the column is read-only. `step` names the undo step. An `icon` stands in the
    heading in place of the title.
    """

    title: str
    tip: str
    read: Callable[[Content, int], str | bool]
    write: Callable[[Content, int, Any], Content] | None = None
    step: str = ""
    _: KW_ONLY
    numeric: bool = False
    check_boxes: bool = False
    muted: bool = False
    icon: str = ""

    # These two are cached because Qt asks for them cell by cell, and combining its flags is slow.
    @cached_property
    def alignment(self) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignRight if self.numeric else Qt.AlignmentFlag.AlignLeft
        return side | Qt.AlignmentFlag.AlignVCenter

    @cached_property
    def flags(self) -> Qt.ItemFlag:
        read_only = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        if self.write is None:
            return read_only
        if self.check_boxes:
            return read_only | Qt.ItemFlag.ItemIsUserCheckable
        return read_only | Qt.ItemFlag.ItemIsEditable


class ColumnModel(QAbstractTableModel, Generic[Content]):
    """Qt's model of a table, answered from its `columns`.

    A subclass keeps `columns` and `row_count` current, and supplies `value` and `enter`. It may dress single
    cells by overriding `shown_text`, `cell_tip`, `cell_colour` and `cell_icon`.
    """

    def __init__(self, parent: QObject | None, columns: Sequence[TableColumn[Content]] = ()) -> None:
        super().__init__(parent)
        self.columns = columns
        self.row_count = 0

    def value(self, index: Index) -> str | bool:
        """What the cell's column reads for the item in the cell's row."""
        raise NotImplementedError

    def enter(self, index: Index, entry: str | bool) -> bool:
        """Make the user's entry an undo step. Returns whether it was taken."""
        raise NotImplementedError

    def text(self, index: Index) -> str:
        """The cell's value on one line, as its editor begins with it."""
        return " ".join(str(self.value(index)).splitlines())

    def shown_text(self, index: Index) -> str:
        return self.text(index)

    def cell_tip(self, index: Index) -> str:
        return str(self.value(index))

    def cell_colour(self, index: Index) -> str:
        """The colour of the cell's text, or "" for the usual one."""
        return theme().colours.muted if self.columns[index.column()].muted else ""

    def cell_icon(self, index: Index) -> QIcon | None:
        return None

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else self.row_count

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return self.columns[index.column()].flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        column = self.columns[section]
        match role:
            case Role.DisplayRole if not column.icon:
                return column.title
            case Role.DecorationRole if column.icon:
                return icon(column.icon, "muted")
            case Role.AccessibleTextRole:
                return column.title
            case Role.ToolTipRole:
                return tooltip(column.tip)
            case Role.TextAlignmentRole:
                return column.alignment
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        column = self.columns[index.column()]
        if column.check_boxes:
            if role != Role.CheckStateRole:
                return None
            return Qt.CheckState.Checked if self.value(index) else Qt.CheckState.Unchecked
        match role:
            case Role.DisplayRole:
                return self.shown_text(index)
            case Role.TextAlignmentRole:
                return column.alignment
            case Role.ForegroundRole:
                colour = self.cell_colour(index)
                return QColor(colour) if colour else None
            case Role.DecorationRole:
                return self.cell_icon(index)
            case Role.EditRole:
                return self.text(index)
            case Role.ToolTipRole:
                return tooltip(self.cell_tip(index))
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.CheckStateRole:
            return self.enter(index, Qt.CheckState(value) == Qt.CheckState.Checked)
        if value == self.text(index):
            # An editor that is closed untouched must not take the line breaks out of a value.
            return True
        return self.enter(index, value)

    def announce_all_cells(self) -> None:
        """Tell the views that any cell may have changed."""
        if self.row_count:
            self.dataChanged.emit(self.index(0, 0), self.index(self.row_count - 1, len(self.columns) - 1))
