"""Presentation mode: the whole screen for the graph, with words that the back of a room can read."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QByteArray, QEvent, QObject, Qt, Signal, SignalInstance
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QMainWindow, QSizePolicy, QToolBar, QWidget

from tpath_gui.assessment import uncapitalised
from tpath_gui.graph.panels.panel import Panel
from tpath_gui.graph.workspace import Workspace
from tpath_gui.picture import glyphs
from tpath_gui.picture.playback.captions import Caption
from tpath_gui.tab.verdict_line import VerdictLine
from tpath_gui.theme import theme

# A room sees the whole screen, so sizes are in pixels of a window of this height, and grow with it.
_USUAL_HEIGHT = 720
_BOARD_HEIGHT = 124
_CAPTION_SIZE = 32
_LEAST_CAPTION_SIZE = 12
_DETAIL_SHARE = 0.8
_MARGIN = 24
_ENLARGEMENT = 1.9
_WRAPPED = Qt.AlignmentFlag.AlignHCenter | Qt.TextFlag.TextWordWrap


class CaptionBoard(Panel):
    """In large type, what the agent is thinking or, outside playback, the verdict and the solver's answer."""

    def __init__(self) -> None:
        super().__init__()
        self.caption = Caption("")
        self.setAccessibleName("Caption")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        player = workspace.player
        return [player.moved, player.state_changed, workspace.live.changed, workspace.solution.changed]

    def refresh(self) -> None:
        frame = self.workspace.player.frame
        caption = frame.caption if frame else self._verdict()
        if caption != self.caption:
            self.caption = caption
            self.setAccessibleDescription(f"{caption.text} {caption.detail}")
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme().colours
        inks = {"good": colours.good, "warning": colours.warning, "bad": colours.bad}
        area = self.rect().adjusted(_MARGIN, 0, -_MARGIN, 0)
        with QPainter(self) as painter:
            # The type gives way to a long caption, since the canvas must hold still.
            largest = round(_CAPTION_SIZE * self.height() / _BOARD_HEIGHT)
            for size in range(max(largest, _LEAST_CAPTION_SIZE), _LEAST_CAPTION_SIZE - 1, -1):
                painter.setFont(glyphs.font(round(size * _DETAIL_SHARE)))
                detail_font = painter.font()
                detail_height = painter.boundingRect(area, _WRAPPED, self.caption.detail).height()
                painter.setFont(glyphs.font(size, bold=True))
                text_height = painter.boundingRect(area, _WRAPPED, self.caption.text).height()
                if text_height + detail_height <= area.height() - _MARGIN / 2:
                    break
            area.setTop(max(0, area.height() - text_height - detail_height) // 2)
            painter.setPen(QColor(inks.get(self.caption.tone, colours.text)))
            painter.drawText(area, _WRAPPED, self.caption.text)
            painter.setFont(detail_font)
            painter.setPen(QColor(colours.text))
            painter.drawText(area.adjusted(0, text_height, 0, 0), _WRAPPED, self.caption.detail)

    def _verdict(self) -> Caption:
        verdict = self.workspace.live.verdict
        solution = self.workspace.solution
        detail = verdict.detail
        if solution.running:
            detail += " Solving…"
        elif solution.result is not None:
            detail += f" Solver: {uncapitalised(solution.result.summary())}."
        return Caption(verdict.text, detail.strip(), verdict.tone)


class Presentation(QObject):
    """The window while it presents a graph. The docks and toolbars in `bars` give way to the `board`."""

    ended = Signal()

    def __init__(self, window: QMainWindow, bars: Sequence[QWidget]) -> None:
        super().__init__(window)
        self._window = window
        self._bars = bars
        self.board = CaptionBoard()
        self._bar = QToolBar("Caption", movable=False)
        self._bar.setObjectName("caption")
        self._bar.addWidget(self.board)
        self._verdict_line: VerdictLine | None = None
        self._layout_before = QByteArray()
        self._state_before = Qt.WindowState.WindowNoState

    @property
    def active(self) -> bool:
        """Whether the window is presenting."""
        return self._verdict_line is not None

    def start(self, verdict_line: VerdictLine) -> None:
        """Fill the screen with the board's graph, without its verdict line."""
        workspace = self.board.workspace
        window = self._window
        self._layout_before = window.saveState()
        self._state_before = window.windowState()
        self._verdict_line = verdict_line
        for widget in (verdict_line, verdict_line.panel, *self._bars):
            widget.hide()
        window.addToolBar(Qt.ToolBarArea.BottomToolBarArea, self._bar)
        self._bar.show()
        window.installEventFilter(self)
        window.setWindowState(self._state_before | Qt.WindowState.WindowFullScreen)
        self._follow_size()
        workspace.canvas.fit()
        workspace.canvas.setFocus()

    def end(self) -> None:
        """Put the window back as it was, if it is presenting."""
        if self._verdict_line is None:
            return
        window = self._window
        self._verdict_line.show()
        self._verdict_line = None
        window.removeEventFilter(self)
        window.removeToolBar(self._bar)
        window.setWindowState(self._state_before)
        window.restoreState(self._layout_before)
        self.board.workspace.canvas.set_enlargement(1.0)
        self.ended.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._follow_size()
        elif event.type() == QEvent.Type.Close:
            self.end()  # Before the window's size and panels are saved.
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            return self._press(event.key())
        return False

    def _press(self, key: int) -> bool:
        """Act on a key that no widget had a use for. Page Up and Page Down are what a clicker sends."""
        player = self.board.workspace.player
        if key == Qt.Key.Key_Escape:
            self.end()
        elif key == Qt.Key.Key_PageDown:
            player.step_forward()
        elif key == Qt.Key.Key_PageUp:
            player.step_back()
        else:
            return False
        return True

    def _follow_size(self) -> None:
        scale = self._window.height() / _USUAL_HEIGHT
        self.board.setFixedHeight(round(_BOARD_HEIGHT * scale))
        self.board.workspace.canvas.set_enlargement(max(1.0, _ENLARGEMENT * scale))
