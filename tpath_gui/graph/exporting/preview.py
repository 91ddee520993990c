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
_PATIENCE_MS = 400
_SLOW_ARCS = 2000


class ExportPreview(QWidget):
    """Once it is no longer `pending`, it has either a `product` or an `error`."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.product: Product | None = None
        self.error = ""
        self.image = QImage()
        self._request: Request | None = None
        self._wanted = self._sent = self._shown = 0
        self._job = Job(self)
        self._job.finished.connect(self._arrive)
        self._job.failed.connect(self._arrive)
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self.update)
        self._resizing = QTimer(self, singleShot=True, interval=150)
        self._resizing.timeout.connect(self._refresh)
        self.setAccessibleName("Preview")
        self.setMinimumSize(360, 260)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    @property
    def pending(self) -> bool:
        return self._shown != self._wanted

    def show_request(self, request: Request) -> None:
        self._request, self.error = request, ""
        self._refresh()

    def stop(self) -> None:
        self._resizing.stop()
        self._job.cancel()

    def sizeHint(self) -> QSize:
        return QSize(560, 380)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.oldSize().isValid():
            self._resizing.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, area = theme().colours, QRectF(self.rect())
        inside = area.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
        slow = self.pending and not self._patience.isActive()
        with QPainter(self) as painter:
            painter.setRenderHints(
                QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
            )
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.base if theme().dark else colours.hover))
            painter.drawRoundedRect(area, 8, 8)
            if not self.image.isNull():
                size = self.image.size().toSizeF().scaled(inside.size(), Qt.AspectRatioMode.KeepAspectRatio)
                place = QRectF(inside.topLeft(), size.boundedTo(self.image.size().toSizeF()))
                place.moveCenter(inside.center())
                painter.setOpacity(0.25 if slow else 1)
                painter.fillRect(place.toRect(), _chequers())
                painter.drawImage(place.toRect(), self.image)
                painter.setOpacity(1)
            painter.setPen(QColor(colours.text if self.error else colours.muted))
            centred = Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextWordWrap.value
            painter.drawText(inside.adjusted(30, 0, -30, 0), centred, "Drawing…" if slow else self.error)

    def _refresh(self) -> None:
        if self._request is None:
            return
        if not self.pending:
            self._patience.start()
        self._wanted += 1
        # Cancelling kills the child, and pays only if drawing takes longer than loading Qt again.
        if not self._job.running or len(self._request.instance.arcs) > _SLOW_ARCS:
            self._send()

    def _send(self) -> None:
        self._sent = self._wanted
        size = (self.size().expandedTo(self.sizeHint()) - QSize(2 * _MARGIN, 2 * _MARGIN)) * 2
        self._job.start(work.preview, self._request, size.width(), size.height())

    def _arrive(self, answer: Product | str) -> None:
        if self._sent != self._wanted:
            self._send()
            return
        self._shown = self._sent
        if isinstance(answer, str):
            self.product, self.error, self.image = None, sentence(answer), QImage()
        else:
            self.product, self.error, self.image = answer, "", QImage.fromData(answer.data)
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
