"""All the tasks at a glance, over the rows of a table that is too long for the window."""

from math import hypot

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from tpath_gui.controls.widgets import button
from tpath_gui.picture.schedule.columns import paint_columns
from tpath_gui.picture.schedule.lanes import paint_lanes, paint_names
from tpath_gui.picture.schedule.rows import TaskOrGroup
from tpath_gui.schedule.board import DEADLINE_REACH, DRAG, Board, deadline_cursor
from tpath_gui.schedule.handles import DateHandle, handles_of
from tpath_gui.schedule.tasks import NAME
from tpath_gui.schedule.tips import row_tip
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

_INSET = 7
"""Above the first lane and below the last, for their deadlines."""


class Overview(QWidget):
    """Thin lanes for all the tasks, laid over a board's rows. `switch` shows and hides them.

    Dates can be dragged here too. Whatever selects a row, as a click does, brings the rows back.
    """

    def __init__(self, board: Board) -> None:
        super().__init__(board)
        self._board = board
        self._planner = board.planner
        self._dragged: DateHandle | None = None
        self.switch = button("", self.toggle, "flat")
        self.switch.setParent(board.horizontalHeader())
        self.setAccessibleName("All tasks")
        self.setMouseTracking(True)
        self.hide()
        board.resized.connect(self._place)
        board.selected.connect(self._yield_to_selection)
        self._planner.moved.connect(self.update)
        board.cells.dataChanged.connect(self._place)

    @property
    def is_useful(self) -> bool:
        """Whether the board's rows do not all fit, and any of them is taken."""
        height = (self._board.cells.rowCount() - 1) * self._board.rowHeight(0)
        return height > self._board.viewport().height() and bool(self._planner.frame.rows)

    def toggle(self) -> None:
        if self.isHidden():
            self._board.clearSelection()
        self._set_shown(self.isHidden())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.text() or event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._set_shown(False)

    def paintEvent(self, event: QPaintEvent) -> None:
        frame = self._planner.frame
        style = theme().colours
        size = self._board.text_size
        lanes = self._lanes()
        names = QRectF(6, lanes.top(), lanes.left() - 16, lanes.height())
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(style.background))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_columns(painter, frame, style, self._board.timeline_strip(0, self.height()))
            paint_names(painter, frame, style, names, size)
            paint_lanes(painter, frame, style, lanes, frame.rows, size - 1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._planner.document.end_gesture()
        self._dragged = self._handle_at(event.position())
        if self._dragged is None:
            self._board.select([self._nearest_row(event.position().y())])
            self._board.scrollTo(self._board.currentIndex(), Board.ScrollHint.PositionAtCenter)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragged:
            period = self._board.columns.nearest_end(event.position().x())
            self._board.move_handle(self._dragged, period, DRAG)
        else:
            self.setCursor(deadline_cursor(self._handle_at(event.position()) is not None))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._dragged = None

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().event(event)
        text = row_tip(self._planner.frame, self._nearest_row(event.y()), self._board.columns.at(event.x()))
        QToolTip.showText(event.globalPos(), tooltip(f"{text}\nClick to go to its row."), self)
        return True

    def _lanes(self) -> QRectF:
        return self._board.timeline_strip(_INSET, self.height() - 2 * _INSET)

    def _nearest_row(self, y: float) -> TaskOrGroup:
        rows = self._planner.frame.rows
        lanes = self._lanes()
        share = (y - lanes.top()) / lanes.height()
        return rows[max(0, min(int(share * len(rows)), len(rows) - 1))]

    def _handle_at(self, point: QPointF) -> DateHandle | None:
        """The deadline or milestone that is nearest to a point, if that is within reach."""
        frame = self._planner.frame
        columns = self._board.columns
        lanes = self._lanes()
        lane_height = lanes.height() / max(1, len(frame.rows))
        within_reach: dict[DateHandle, float] = {}
        for place, row in enumerate(frame.rows):
            y = lanes.top() + (place + 0.5) * lane_height
            if isinstance(row, str) or abs(y - point.y()) > DEADLINE_REACH:
                continue
            for handle, period in handles_of(frame.schedule, row).items():
                distance = hypot(columns.edge(period) - point.x(), y - point.y())
                if distance <= DEADLINE_REACH:
                    within_reach[handle] = distance
        return min(within_reach, key=lambda handle: within_reach[handle], default=None)

    def _yield_to_selection(self) -> None:
        if self._board.selectionModel().hasSelection():
            self._set_shown(False)

    def _set_shown(self, shown: bool) -> None:
        """While it is shown, the columns of figures and the scroll bar give their room to the timeline."""
        if shown != self.isHidden():
            return
        board = self._board
        had_focus = board.hasFocus()
        self.setVisible(shown)
        board.setFocusProxy(self if shown else None)  # type: ignore[arg-type]
        if had_focus:
            board.setFocus()
        board.show_names_only(shown)
        self._place()

    def _place(self) -> None:
        """Cover the board's rows, and put the switch at the end of its first heading."""
        board = self._board
        if not self.is_useful:
            self._set_shown(False)
        self.setGeometry(board.viewport().geometry())
        self.raise_()
        self.switch.setText("Show All" if self.isHidden() else "Show Rows")
        self.switch.setVisible(self.is_useful)
        self.switch.adjustSize()
        left = board.columnWidth(NAME) - self.switch.width()
        top = (board.horizontalHeader().height() - self.switch.height()) // 2
        self.switch.move(left, top)
