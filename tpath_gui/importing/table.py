"""The preview's table: the first rows of the source, under what each column is read as."""

from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QColor, QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QHeaderView, QTableWidget, QTableWidgetItem

from solver.formats.choices import ROLE_CHOICES
from tpath_gui.controls.widgets import set_role
from tpath_gui.importing.form import CAPTIONS, WEIGHT_CHOICES
from tpath_gui.importing.rows import item_text
from tpath_gui.importing.work import Opened
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

_MOST_COLUMNS = 60
_WIDEST_COLUMN = 240
_NARROWEST_COLUMN = 90
_GAP = 4

_ROLES = (*ROLE_CHOICES, None)
_MEANINGS = {
    "task": "The name of each task",
    "module": "The module or course that a task belongs to",
    "kind": "Such as exam or essay. Exams and tests keep their dates.",
    "hours": "How much work a task is",
    "share": "A task's share of its module's mark, from which hours can be estimated",
    "credits": "The credits of a task's module",
    "opens": "The day or week from which a task can be worked on",
    "due": "The day or week by which a task is done",
    "prerequisites": "The tasks that must be done first",
    None: "The column is given none of these roles",
}
_OTHER_USE = "The column is used in another way, such as for the tasks' ids or terms"


class RoleBox(QComboBox):
    """The list of roles above one column."""

    def __init__(self) -> None:
        super().__init__()
        self.setPlaceholderText("Also used")
        self.setMaxVisibleItems(len(_ROLES))
        for index, role in enumerate(_ROLES):
            self.addItem((role or "unused").title())
            self.setItemData(index, tooltip(_MEANINGS[role]), Qt.ItemDataRole.ToolTipRole)

    def show_role(self, column: str, role: str | None) -> None:
        self.setAccessibleName(f"Role of {column}")
        self.setCurrentIndex(_ROLES.index(role) if role in _ROLES else -1)
        self.setToolTip(tooltip(_MEANINGS.get(role, _OTHER_USE)))
        set_role(self, "used" if role else "unused")

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling over the table must not change a role."""
        event.ignore()


class _RoleHeader(QHeaderView):
    """The names of the columns, each under its `RoleBox` if it has one."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.boxes: list[RoleBox] = []
        self.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom)
        self.setMaximumSectionSize(_WIDEST_COLUMN)
        self.sectionResized.connect(self.place_boxes)
        self.geometriesChanged.connect(self.place_boxes)

    def sizeHint(self) -> QSize:
        size = super().sizeHint()
        if self.boxes:
            size.setHeight(size.height() + self.boxes[0].sizeHint().height() + _GAP)
        return size

    def place_boxes(self) -> None:
        for section, box in enumerate(self.boxes):
            left = self.sectionViewportPosition(section) + _GAP
            box.setGeometry(left, _GAP, self.sectionSize(section) - 2 * _GAP, box.sizeHint().height())


class SourceTable(QTableWidget):
    """The first rows of a source. A schedule's columns have a role to pick, and a graph's are only marked."""

    role_picked = Signal(str, object)
    """A column's name, and its new role or None."""

    def __init__(self) -> None:
        super().__init__()
        self._names: list[str] = []
        self._header = _RoleHeader()
        self.setHorizontalHeader(self._header)
        self.setAccessibleName("The first rows of the file")
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalScrollBar().valueChanged.connect(self._header.place_boxes)

    @property
    def role_boxes(self) -> dict[str, RoleBox]:
        """By the column's name. A graph has none."""
        return dict(zip(self._names, self._header.boxes, strict=False))

    def show_reading(self, opened: Opened) -> None:
        report = opened.report
        self._names = report.columns[:_MOST_COLUMNS]
        if opened.as_tasks:
            self._show_boxes(len(self._names), report.roles)
            self._fill(self._names, report.rows, used=report.roles)
        else:
            self._show_boxes(0, {})
            captions = _graph_captions(opened)
            self._fill(
                [_heading(name, captions.get(name, "")) for name in self._names], report.rows, captions
            )
        self._fit_columns()

    def _show_boxes(self, count: int, roles: dict[str, str]) -> None:
        """Give so many columns a box. Those that exist stay, so that the keyboard stays in its box."""
        boxes = self._header.boxes
        while len(boxes) > count:
            boxes.pop().deleteLater()
        while len(boxes) < count:
            box = RoleBox()
            box.setParent(self._header.viewport())
            box.activated.connect(partial(self._pick, len(boxes)))
            box.show()
            boxes.append(box)
        for name, box in self.role_boxes.items():
            box.show_role(name, roles.get(name))

    def _fill(self, headings: list[str], rows: list[list[str]], used: dict[str, str]) -> None:
        colours = theme().colours
        self.clearContents()
        self.setColumnCount(len(headings))
        self.setRowCount(len(rows))
        self.setHorizontalHeaderLabels([item_text(heading) for heading in headings])
        for line, cells in enumerate(rows):
            for column, (name, cell) in enumerate(zip(self._names, cells, strict=False)):
                item = QTableWidgetItem(", ".join(cell.splitlines()))
                item.setForeground(QColor(colours.text if name in used else colours.muted))
                self.setItem(line, column, item)

    def _fit_columns(self) -> None:
        narrowest = _NARROWEST_COLUMN
        if self._header.boxes:
            narrowest = self._header.boxes[0].sizeHint().width() + 2 * _GAP
        self.resizeColumnsToContents()
        for column in range(self.columnCount()):
            self.setColumnWidth(column, max(self.columnWidth(column) + 12, narrowest))
        self.updateGeometries()
        self._header.place_boxes()

    def _pick(self, column: int, index: int) -> None:
        self.role_picked.emit(self._names[column], _ROLES[index])


def _graph_captions(opened: Opened) -> dict[str, str]:
    """By column, the caption of what a graph reads it as."""
    captions = {choice: CAPTIONS[choice] for choice in ("source", "target", "task", "predecessors")}
    captions |= dict.fromkeys(WEIGHT_CHOICES, CAPTIONS["weight"])
    chosen = opened.report.chosen
    return {chosen[choice]: caption for choice, caption in captions.items() if choice in chosen}


def _heading(name: str, caption: str) -> str:
    if caption and caption.casefold() != name.casefold():
        return f"{name} · {caption}"
    return name
