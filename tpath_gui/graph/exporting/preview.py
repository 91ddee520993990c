"""The dialog's preview, which a child process paints."""

from PySide6.QtCore import QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from tpath_gui.background.jobs import Job
from tpath_gui.export import work
from tpath_gui.export.request import Product, Request
from tpath_gui.text import sentence
from tpath_gui.theme import theme

_MARGIN = 14
_SLOW_MS = 400
"""After so long, the old picture fades and says that a new one is being drawn."""
_RESIZE_DELAY_MS = 150
_SLOW_ARCS = 2000
"""A graph with more arcs takes longer to draw than a new child takes to load Qt."""
_PIXELS_PER_POINT = 2


class ExportPreview(QWidget):
    """A picture of what a request would export. Unless `pending`, it has a `product` or an `error`."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.product: Product | None = None
        self.error = ""
        self.image = QImage()
        self._request: Request | None = None
        # Pictures are numbered as they are asked for. These are the last to be asked for, begun and shown.
        self._wanted = 0
        self._begun = 0
        self._shown = 0
        self._job = Job(self)
        self._job.finished.connect(self._take_answer)
        self._job.failed.connect(self._take_answer)
        self._slow_timer = QTimer(self, singleShot=True, interval=_SLOW_MS)
        self._slow_timer.timeout.connect(self.update)
        self._resize_timer = QTimer(self, singleShot=True, interval=_RESIZE_DELAY_MS)
        self._resize_timer.timeout.connect(self._refresh)
        self.setAccessibleName("Preview")
        self.setMinimumSize(360, 260)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    @property
    def pending(self) -> bool:
        return self._shown != self._wanted

    def show_request(self, request: Request) -> None:
        self._request = request
        self.error = ""
        self._refresh()

    def stop(self) -> None:
        self._resize_timer.stop()
        self._job.cancel()

    def sizeHint(self) -> QSize:
        return QSize(560, 380)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.oldSize().isValid():
            self._resize_timer.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme().colours
        area = QRectF(self.rect())
        inside = area.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
        is_slow = self.pending and not self._slow_timer.isActive()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.base if theme().dark else colours.hover))
            painter.drawRoundedRect(area, 8, 8)
            if not self.image.isNull():
                self._paint_image(painter, inside, faded=is_slow)
            painter.setPen(QColor(colours.text if self.error else colours.muted))
            centred = Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextWordWrap.value
            painter.drawText(inside.adjusted(30, 0, -30, 0), centred, "Drawing…" if is_slow else self.error)

    def _paint_image(self, painter: QPainter, room: QRectF, faded: bool) -> None:
        """In the middle of the room, made smaller to fit but never larger."""
        own_size = self.image.size().toSizeF()
        fitted_size = own_size.scaled(room.size(), Qt.AspectRatioMode.KeepAspectRatio)
        place = QRectF(room.topLeft(), fitted_size.boundedTo(own_size))
        place.moveCenter(room.center())
        painter.setOpacity(0.25 if faded else 1)
        painter.fillRect(place.toRect(), _chequers())
        painter.drawImage(place.toRect(), self.image)
        painter.setOpacity(1)

    def _refresh(self) -> None:
        if self._request is None:
            return
        if not self.pending:
            self._slow_timer.start()
        self._wanted += 1
        # Cancelling kills the child, so a quick drawing is left to end before the next begins.
        if not self._job.running or len(self._request.instance.arcs) > _SLOW_ARCS:
            self._start_drawing()

    def _start_drawing(self) -> None:
        self._begun = self._wanted
        room = self.size().expandedTo(self.sizeHint()) - QSize(2 * _MARGIN, 2 * _MARGIN)
        size = room * _PIXELS_PER_POINT
        self._job.start(work.preview, self._request, size.width(), size.height())

    def _take_answer(self, answer: Product | str) -> None:
        """Show the picture or the reason for its failure, unless another has been asked for since."""
        if self._begun != self._wanted:
            self._start_drawing()
            return
        self._shown = self._begun
        if isinstance(answer, str):
            self.product = None
            self.error = sentence(answer)
            self.image = QImage()
        else:
            self.product = answer
            self.error = ""
            self.image = QImage.fromData(answer.data)
        self.setAccessibleDescription(self.error)
        self.update()
        self.changed.emit()


def _chequers() -> QBrush:
    """What shows through a transparent picture."""
    tile = QImage(16, 16, QImage.Format.Format_RGB32)
    tile.fill(QColor("#ffffff"))
    with QPainter(tile) as painter:
        for corner in (0, 8):
            painter.fillRect(corner, corner, 8, 8, QColor("#e6e8ec"))
    return QBrush(tile)
