"""How the task table's cells are drawn and edited: folds, ticks, swatches and switches."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QCompleter, QLineEdit, QStyle, QStyleOptionViewItem, QWidget

from tpath_gui.controls.tables import Index
from tpath_gui.icons import icon
from tpath_gui.picture import glyphs
from tpath_gui.picture.schedule.fills import group_fills, paint_fill
from tpath_gui.picture.schedule.rows import TaskOrGroup, group_of
from tpath_gui.schedule.cells import CellDelegate
from tpath_gui.schedule.tasks import DUE, HOURS, LOCKED, MODULE, NAME, SPLITS, TaskCells
from tpath_gui.theme import theme

FOLD_WIDTH = 18
TICK_WIDTH = 22
"""The room before a module's name, for its arrow and then its tick. Its tasks are indented by the arrow's."""

_ICON_SIZE = 14
_SWATCH_SIZE = 12
_LEAST_EDITOR_WIDTH = {DUE: 130, MODULE: 170}


class TaskDelegate(CellDelegate):
    """The delegate of `TaskCells`. The board itself takes the clicks on folds, ticks and switches."""

    def __init__(self, cells: TaskCells, parent: QWidget) -> None:
        super().__init__(parent)
        self._cells = cells

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        shown = self._cells.shown_in(index.row())
        column = index.column()
        if column in (LOCKED, SPLITS):
            _paint_background(painter, option)
            if isinstance(shown, int):
                self._paint_switch(painter, option.rect, index)
        elif column == MODULE and shown is not None and (self._cells.is_nested or isinstance(shown, str)):
            _paint_background(painter, option)
            self._paint_swatch(painter, option.rect, shown)
        else:
            self._paint_text(painter, option, index, shown)

    def editorEvent(
        self, event: QEvent, model: QAbstractItemModel, option: QStyleOptionViewItem, index: Index
    ) -> bool:
        return event.type() == QEvent.Type.KeyPress and super().editorEvent(event, model, option, index)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = super().createEditor(parent, option, index)
        if index.column() == MODULE and isinstance(editor, QLineEdit):
            # A list to pick from, so that a new name which begins like an old one can still be typed.
            completer = QCompleter([group for group in self._cells.schedule.groups if group], editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            editor.setCompleter(completer)
        return editor

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        box = option.rect.adjusted(self._indent(index), 0, 0, 0)
        box.setWidth(max(box.width(), _LEAST_EDITOR_WIDTH.get(index.column(), 0)))
        editor.setGeometry(box)

    def _indent(self, index: Index) -> int:
        return FOLD_WIDTH if index.column() == NAME and self._cells.is_nested else 0

    def _paint_text(
        self, painter: QPainter, option: QStyleOptionViewItem, index: Index, shown: TaskOrGroup | None
    ) -> None:
        own = QStyleOptionViewItem(option)
        task = self._cells.task_in(index.row())
        font = own.font
        font.setBold(isinstance(shown, str) and index.column() != DUE)
        font.setItalic(index.column() == HOURS and task is not None and task.estimated)
        own.font = font
        indent = self._indent(index)
        if indent:
            margin = QRect(option.rect.left(), option.rect.top(), indent, option.rect.height())
            if option.state & QStyle.StateFlag.State_Selected:
                painter.fillRect(margin, QColor(theme().colours.tint))
            if isinstance(shown, str):
                _paint_fold(painter, margin, self._cells.is_folded(shown))
            own.rect = option.rect.adjusted(indent, 0, 0, 0)
        super().paint(painter, own, index)

    def _paint_switch(self, painter: QPainter, box: QRect, index: Index) -> None:
        """The column's icon if the switch is on, and a dot if it is off."""
        if self._cells.value(index):
            place = QRect(0, 0, _ICON_SIZE, _ICON_SIZE)
            place.moveCenter(box.center())
            icon(self._cells.columns[index.column()].icon).paint(painter, place)
        else:
            dot = QRect(box.center().x(), box.center().y(), 2, 2)
            painter.fillRect(dot, QColor(theme().colours.disabled))

    def _paint_swatch(self, painter: QPainter, box: QRect, shown: TaskOrGroup) -> None:
        """A module's colour and hatching. That of a task is smaller."""
        style = theme().colours
        schedule = self._cells.schedule
        side = _SWATCH_SIZE + 2 if isinstance(shown, str) else _SWATCH_SIZE - 4
        swatch = QRectF(box.left() + _SWATCH_SIZE - side // 2, box.center().y() + 1 - side // 2, side, side)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_fill(painter, style, swatch, group_fills(schedule, style)[group_of(schedule, shown)])
        painter.restore()


def _paint_background(painter: QPainter, option: QStyleOptionViewItem) -> None:
    """What the style sheet gives any other cell: a tint if it is selected, and a frame if it is current."""
    colours = theme().colours
    if option.state & QStyle.StateFlag.State_Selected:
        painter.fillRect(option.rect, QColor(colours.tint))
    if option.state & QStyle.StateFlag.State_HasFocus:
        painter.setPen(QColor(colours.accent))
        painter.setBrush(glyphs.NO_BRUSH)
        painter.drawRect(option.rect.adjusted(0, 0, -1, -1))


def _paint_fold(painter: QPainter, box: QRect, is_folded: bool) -> None:
    """An arrow that points right at a folded module, and down at an open one."""
    direction = 1 if is_folded else 1j
    centre = QRectF(box).center() + QPointF(2, 0)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(glyphs.pen(theme().colours.muted, 1.6, round_ends=True))
    painter.drawPolyline([centre + glyphs.qpoint(direction * corner) for corner in (-2 - 4j, 2, -2 + 4j)])
    painter.restore()
