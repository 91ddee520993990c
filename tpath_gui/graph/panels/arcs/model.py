"""A document's arcs as rows. Sorting changes only the view; the first column is the tie order."""

from collections.abc import Callable
from functools import cached_property
from operator import attrgetter
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QColor

from solver import InputError, Instance
from solver.model.numbers import format_number, parse_typed, quote
from tpath_gui.controls.tables import Index, Role
from tpath_gui.graph.document import Document, edits
from tpath_gui.icons import icon
from tpath_gui.text import natural_order, tooltip
from tpath_gui.theme import theme

COLUMNS: dict[str, tuple[str, str]] = {
    "order": ("#", "Tie order: of two arcs that feel equally cheap, the agent takes the earlier"),
    "source": ("From", "Where the arc starts"),
    "target": ("To", "Where the arc ends"),
    "weight": ("Weight", "What crossing the arc costs"),
    **{str(mark): (mark.capitalize(), f"{mark.capitalize()}. {tip}") for mark, tip in edits.MARKS.items()},
    "edit_cost": ("Edit cost", "What deleting or adding the arc counts for in a plan"),
    "label": ("Label", "The task's name"),
}
NAMES = list(COLUMNS)
_NUMBERS = ("order", "weight", "edit_cost")
_TOP = QModelIndex()


class ArcModel(QAbstractTableModel):
    """An edit moves no row, except in the tie order. If it spoils another order, `unsorted` says so."""

    refused = Signal(str)
    unsorted = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = Document()
        self._instance = Instance()
        self._sorting = ("order", False)
        self.editing = self.labelled = False
        self._places: list[int] = []
        self.keys: list[str] = []

    @cached_property
    def row_of(self) -> dict[str, int]:
        return {key: row for row, key in enumerate(self.keys)}

    def follow(self, document: Document) -> None:
        same = document is self._document
        self._document = document
        if not same or document.instance.arcs is not self._instance.arcs or self._names_changed():
            self._load(keep_editor=same, hold=same)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = NAMES[column], order == Qt.SortOrder.DescendingOrder
        self._load(keep_editor=True, hold=False)

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.keys)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(NAMES)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        name = NAMES[section]
        if role == Role.ToolTipRole:
            return tooltip(COLUMNS[name][1])
        if role == Role.AccessibleTextRole or (role == Role.DisplayRole and name not in edits.MARKS):
            return COLUMNS[name][0]
        if role == Role.DecorationRole and name in edits.MARKS:
            return icon("lock" if name == "locked" else name, "muted")
        return _alignment(name) if role == Role.TextAlignmentRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS[index.column()]

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ROLES:
            return None
        name, place = NAMES[index.column()], self._places[index.row()]
        if name in edits.MARKS:
            marked = getattr(self._instance.arcs[place], name)
            return Qt.CheckState(2 * marked) if role == Role.CheckStateRole else None
        if role == Role.TextAlignmentRole:
            return _alignment(name)
        if role == Role.ForegroundRole:
            return QColor(theme().colours.muted) if name == "order" else None
        if role == Role.CheckStateRole:
            return None
        value = self._value(name)(place)
        text = format_number(value) if name in _NUMBERS else " ".join(value.splitlines())
        return tooltip(text if len(text) > 4 else "") if role == Role.ToolTipRole else text

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        name, key = NAMES[index.column()], self.keys[index.row()]
        if role == Role.EditRole and value == self.data(index, role):
            return True
        self.editing = True
        try:
            self._document.edit(*_edited(self._document.instance, key, name, value))
        except InputError as error:
            self.refused.emit(str(error))
            return False
        finally:
            self.editing = False
        return True

    def _names_changed(self) -> bool:
        old, new = self._instance.vertices, self._document.instance.vertices
        return len(old) != len(new) or any(
            a is not b and a.label != b.label for a, b in zip(old, new, strict=True)
        )

    def _value(self, name: str) -> Callable[[int], Any]:
        arcs, vertex = self._instance.arcs, self._instance.vertex
        if name == "order":
            return lambda place: place + 1
        if name in ("source", "target"):
            return lambda place: vertex[getattr(arcs[place], name)].name
        if name == "label":
            return lambda place: arcs[place].label or ""
        if name in edits.MARKS:
            return lambda place: not getattr(arcs[place], name)
        return lambda place: getattr(arcs[place], name)

    def _load(self, keep_editor: bool, hold: bool) -> None:
        old, self._instance = self._instance, self._document.instance
        name, descending = self._sorting
        value, in_order = self._value(name), list(self._instance.arc)
        rank = (lambda place: natural_order(value(place))) if name in ("source", "target", "label") else value
        places = sorted(range(len(in_order)), key=None if name == "order" else rank, reverse=descending)
        keys = list(map(in_order.__getitem__, places))
        self.labelled = any(map(attrgetter("label"), self._instance.arcs))
        if hold and name != "order" and keys != self.keys:
            row_of = self.row_of
            held = sorted(places, key=lambda place: row_of.get(in_order[place], len(row_of)))
            if held != places:
                places, keys = held, list(map(in_order.__getitem__, held))
                self.unsorted.emit()
        # An open editor must not end up on another arc, unless it is the one that is closing.
        reset = not keep_editor or (keys != self.keys and not self.editing)
        if reset:
            self._instance = old
            self.beginResetModel()
        self._instance, self._places, self.keys = self._document.instance, places, keys
        self.__dict__.pop("row_of", None)
        if reset:
            self.endResetModel()
        elif keys:
            self.dataChanged.emit(self.index(0, 0), self.index(len(keys) - 1, len(NAMES) - 1))


_ROLES = {
    Role.DisplayRole,
    Role.EditRole,
    Role.ToolTipRole,
    Role.CheckStateRole,
    Role.TextAlignmentRole,
    Role.ForegroundRole,
}
_FLAGS = [
    Qt.ItemFlag.ItemIsEnabled
    | Qt.ItemFlag.ItemIsSelectable
    | (Qt.ItemFlag.ItemIsUserCheckable if name in edits.MARKS else Qt.ItemFlag.ItemIsEditable)
    for name in NAMES
]


def _alignment(name: str) -> Qt.AlignmentFlag:
    across = Qt.AlignmentFlag.AlignRight if name in _NUMBERS else Qt.AlignmentFlag.AlignLeft
    return across | Qt.AlignmentFlag.AlignVCenter


def _edited(instance: Instance, key: str, column: str, value: Any) -> tuple[str, Instance]:
    """The undo step's name, and its result."""
    arc = instance.arc[key]
    for mark in edits.MARKS:
        if column == mark:
            on = Qt.CheckState(value) == Qt.CheckState.Checked
            return edits.mark_step(mark, on), edits.set_mark(instance, [key], mark, on)
    if column == "order":
        place = parse_typed(value)
        if not isinstance(place, int) or not 1 <= place <= len(instance.arcs):
            raise InputError(f"a place in the tie order is a whole number from 1 to {len(instance.arcs):,}")
        before = place - (place <= instance.arcs.index(arc))
        return "Change Tie Order", edits.reorder(instance, [key], before)
    if column == "source":
        return "Reconnect Arc", edits.reconnect(instance, key, _named(instance, value), arc.target)
    if column == "target":
        return "Reconnect Arc", edits.reconnect(instance, key, arc.source, _named(instance, value))
    if column == "weight":
        return "Set Weight", edits.set_weight(instance, [key], value)
    if column == "edit_cost":
        return "Set Edit Cost", edits.set_edit_cost(instance, [key], value)
    return "Set Label", edits.set_label(instance, [key], value)


def _named(instance: Instance, text: str) -> str:
    name = text.strip()
    found = [vertex.id for vertex in instance.vertices if vertex.name == name]
    if len(found) == 1:
        return found[0]
    if name in instance.vertex:
        return name
    if found:
        raise InputError(
            f"several vertices are called {quote(name)}; type the id of one, such as {quote(found[0])}"
        )
    raise InputError(f"no vertex is called {quote(name)}")
