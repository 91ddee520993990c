"""How the task table's cells are drawn and edited: folds, ticks, swatches and switches."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter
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

_TEXT_INSET = 6
_TICK_SIZE = 15
_ICON_SIZE = 14
_SWATCH_SIZE = 12
_LEAST_EDITOR_WIDTH = {DUE: 130, MODULE: 170}


class TaskDelegate(CellDelegate):
    """The delegate of `TaskCells`. The board itself takes the clicks on folds, ticks and switches."""

    def __init__(self, cells: TaskCells, parent: QWidget) -> None:
        super().__init__(parent)
        self._cells = cells

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """Qt's own painting asks the model seven questions for each cell, which is too slow for a drag."""
        shown = self._cells.shown_in(index.row())
        column = index.column()
        box = option.rect
        _paint_background(painter, option)
        if column in (LOCKED, SPLITS):
            if isinstance(shown, int):
                self._paint_switch(painter, box, index)
        elif column == MODULE and shown is not None and (self._cells.is_nested or isinstance(shown, str)):
            self._paint_swatch(painter, box, shown)
        elif column == NAME and isinstance(shown, str):
            self._paint_group_name(painter, option, index, shown)
        else:
            self._paint_text(painter, option, index, self._indent(index))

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

    def _paint_text(self, painter: QPainter, option: QStyleOptionViewItem, index: Index, indent: int) -> None:
        """A module's name and total are bold, and an estimate is in italics."""
        cells = self._cells
        column = index.column()
        task = cells.task_in(index.row())
        font = QFont(option.font)
        font.setBold(isinstance(cells.shown_in(index.row()), str) and column != DUE)
        font.setItalic(column == HOURS and task is not None and task.estimated)
        box = option.rect.adjusted(indent + _TEXT_INSET, 0, -_TEXT_INSET, 0)
        painter.setFont(font)
        painter.setPen(QColor(cells.cell_colour(index) or theme().colours.text))
        text = painter.fontMetrics().elidedText(
            cells.shown_text(index), Qt.TextElideMode.ElideRight, box.width()
        )
        painter.drawText(box, cells.columns[column].alignment, text)

    def _paint_group_name(
        self, painter: QPainter, option: QStyleOptionViewItem, index: Index, group: str
    ) -> None:
        """The arrow, the tick and the name. Qt's style draws the tick, so that it looks like any other."""
        indent = self._indent(index)
        top = option.rect.top()
        height = option.rect.height()
        if indent:
            _paint_fold(painter, QRect(0, top, indent, height), self._cells.is_folded(group))
        tick = QStyleOptionViewItem(option)
        tick.rect = QRect(indent + _TEXT_INSET, top + (height - _TICK_SIZE) // 2, _TICK_SIZE, _TICK_SIZE)
        is_taken = group not in self._cells.schedule.left_out
        tick.state = QStyle.StateFlag.State_Enabled
        tick.state |= QStyle.StateFlag.State_On if is_taken else QStyle.StateFlag.State_Off
        option.widget.style().drawPrimitive(
            QStyle.PrimitiveElement.PE_IndicatorItemViewItemCheck, tick, painter, option.widget
        )
        self._paint_text(painter, option, index, indent + TICK_WIDTH)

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
    """A tint if the cell is selected, and a frame if it is current."""
    colours = theme().colours
    state = option.state
    if QStyle.StateFlag.State_Selected in state:
        painter.fillRect(option.rect, QColor(colours.tint))
    if QStyle.StateFlag.State_HasFocus in state:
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
