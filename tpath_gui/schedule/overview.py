"""All the tasks at a glance, over the rows of a table that is too long for the window."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from tpath_gui.controls.widgets import button
from tpath_gui.picture.schedule.columns import paint_ground
from tpath_gui.picture.schedule.lanes import paint_lanes, paint_names
from tpath_gui.schedule.board import GRIP, Board
from tpath_gui.schedule.tasks import DUE, HOURS, NAME
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

_INSET = 7


class Overview(QWidget):
    """Deadlines can be dragged here too. Whatever selects a row, as a click does, brings the rows back."""

    def __init__(self, board: Board) -> None:
        super().__init__(board)
        self._board, self._planner = board, board.planner
        self._held: int | None = None
        self.switch = button("", self.toggle, "flat")
        self.switch.setParent(board.horizontalHeader())
        self.setAccessibleName("All tasks")
        self.setToolTip(tooltip("Click to go to a task's row"))
        self.setMouseTracking(True)
        self.hide()
        board.resized.connect(self._place)
        board.selected.connect(self._leave)
        self._planner.moved.connect(self.update)
        board.cells.dataChanged.connect(self._place)

    @property
    def wanted(self) -> bool:
        """Whether the rows do not all fit."""
        return len(self._planner.shown.tasks) * self._board.rowHeight(0) > self._board.viewport().height()

    def toggle(self) -> None:
        if self.isHidden():
            self._board.clearSelection()
        self._show(self.isHidden())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.text() or event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._show(False)

    def paintEvent(self, event: QPaintEvent) -> None:
        frame, style, box, size = self._planner.frame, theme().colours, self._box(), self._board.text_size
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(style.background))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_ground(painter, frame, style, self._board.lanes(0, self.height()))
            paint_names(painter, frame, style, QRectF(6, box.top(), box.left() - 16, box.height()), size)
            paint_lanes(painter, frame, style, box, range(1, len(frame.schedule.tasks) + 1), size - 1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._planner.document.end_gesture()
        self._held = self._deadline_at(event.position())
        if self._held is None:
            count, box = len(self._planner.shown.tasks), self._box()
            task = max(1, min(count, int((event.position().y() - box.top()) / box.height() * count) + 1))
            self._board.select([task])
            self._board.scrollTo(self._board.currentIndex(), Board.ScrollHint.PositionAtCenter)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held:
            self._board.set_due(self._held, self._board.columns.nearest_end(event.position().x()), "drag")
        else:
            over = self._deadline_at(event.position())
            self.setCursor(Qt.CursorShape.SizeHorCursor if over else Qt.CursorShape.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held = None

    def _box(self) -> QRectF:
        return self._board.lanes(_INSET, self.height() - 2 * _INSET)

    def _deadline_at(self, point: QPointF) -> int | None:
        schedule, box, columns = self._planner.shown, self._box(), self._board.columns
        height = box.height() / max(1, len(schedule.tasks))
        distances = {
            task: abs(
                complex(columns.edge(period) - point.x(), box.top() + (task - 0.5) * height - point.y())
            )
            for task, period in schedule.due_dates
        }
        return min(
            (task for task in distances if distances[task] <= GRIP), key=distances.__getitem__, default=None
        )

    def _leave(self) -> None:
        if self._board.selectionModel().hasSelection():
            self._show(False)

    def _show(self, shown: bool) -> None:
        """The columns of figures and the scroll bar give their room to the timeline."""
        board, policy = self._board, Qt.ScrollBarPolicy
        if shown == self.isHidden():
            focused = board.hasFocus()
            self.setVisible(shown)
            board.setFocusProxy(self if shown else None)  # type: ignore[arg-type]
            if focused:
                board.setFocus()
            for column in (HOURS, DUE):
                board.setColumnHidden(column, shown)
            board.setVerticalScrollBarPolicy(policy.ScrollBarAlwaysOff if shown else policy.ScrollBarAsNeeded)
            self._place()

    def _place(self) -> None:
        board = self._board
        if not self.wanted:
            self._show(False)
        self.setGeometry(board.viewport().geometry())
        self.raise_()
        self.switch.setText("Show All" if self.isHidden() else "Show Rows")
        self.switch.setVisible(self.wanted)
        self.switch.adjustSize()
        self.switch.move(
            board.columnWidth(NAME) - self.switch.width(),
            (board.horizontalHeader().height() - self.switch.height()) // 2,
        )
