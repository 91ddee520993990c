"""The widget that shows a plot, and the same plot as a picture file."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QEvent, QMarginsF, QPointF, QRectF, QSize, QSizeF, Qt, Signal
from PySide6.QtGui import (
    QFont,
    QFontInfo,
    QFontMetricsF,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPageSize,
    QPaintDevice,
    QPainter,
    QPaintEvent,
    QPdfWriter,
)
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QSizePolicy, QWidget

from solver import InputError
from solver.formats.disk import write_atomically
from tpath_gui.graph.panels.analysis.figure import Figure, Pen
from tpath_gui.picture.style import LIGHT
from tpath_gui.theme import theme

PICTURE_FILTERS = {
    ".png": "PNG picture (*.png)",
    ".svg": "SVG picture (*.svg)",
    ".pdf": "PDF document (*.pdf)",
}

_PNG_SCALE = 3
_PICTURE_MARGIN = 12
_PICTURE_FONT_PIXELS = 12
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}


class FigureView(QWidget):
    """Paints `figure` in the theme's colours, and passes the pointer and the arrow keys on to its page."""

    pressed = Signal(QPointF)
    dragged = Signal(QPointF)
    released = Signal()
    hovered = Signal(object)
    """A position, or None when the pointer has left."""
    nudged = Signal(int, int)
    """An arrow key, as steps to the right and upwards."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.figure: Figure | None = None
        self.setAccessibleName(name)
        self.setMouseTracking(True)
        self.setMinimumSize(200, 110)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        theme().changed.connect(self.update)

    @property
    def area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(1, 1, -1, -1)

    @property
    def metrics(self) -> QFontMetricsF:
        return QFontMetricsF(self._font())

    def make_interactive(self) -> None:
        """Let the plot take the keyboard, and show that it can be clicked."""
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def show_figure(self, figure: Figure | None) -> None:
        self.figure = figure
        self.setAccessibleDescription(figure.description() if figure else "")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.figure is None:
            return
        with QPainter(self) as painter:
            pen = Pen(painter, self._font(), theme().colours)
            self.figure.paint(pen, self.area)
            if self.hasFocus():
                painter.setPen(pen.colours.accent)
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.pressed.emit(event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.dragged.emit(event.position())
        else:
            self.hovered.emit(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.released.emit()

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit(None)

    def event(self, event: QEvent) -> bool:
        # The window's own shortcuts must not take the arrow keys from a plot that has the focus.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            event.setAccepted(event.key() in _ARROWS)
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS:
            self.nudged.emit(*_ARROWS[Qt.Key(event.key())])
        else:
            super().keyPressEvent(event)

    def _font(self) -> QFont:
        return _in_pixels(self.font(), round(QFontInfo(self.font()).pixelSize() * 0.88))


def to_image(figure: Figure, size: QSize) -> QImage:
    """The plot on white, with several pixels to each unit of `size` so that it stays sharp in print."""
    image = QImage(size * _PNG_SCALE, QImage.Format.Format_RGB32)
    _paint(figure, image, size, _PNG_SCALE)
    return image


def save_figure(figure: Figure, size: QSize, path: Path) -> None:
    """Write the plot on white, whatever the theme, in the format that the extension names."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    match path.suffix.lower():
        case ".png":
            to_image(figure, size).save(buffer, "PNG")  # type: ignore[call-overload]
        case ".svg":
            svg = QSvgGenerator()
            svg.setOutputDevice(buffer)
            svg.setResolution(96)
            svg.setSize(size)
            svg.setViewBox(QRectF(QPointF(), QSizeF(size)))
            _paint(figure, svg, size)
        case ".pdf":
            pdf = QPdfWriter(buffer)
            pdf.setResolution(72)
            pdf.setPageSize(QPageSize(size, "", QPageSize.SizeMatchPolicy.ExactMatch))
            pdf.setPageMargins(QMarginsF())
            _paint(figure, pdf, size)
        case _:
            raise InputError(f"cannot write {path.name}: a plot is saved as {', '.join(PICTURE_FILTERS)}")
    write_atomically(path, bytes(buffer.data().data()))


def _paint(figure: Figure, device: QPaintDevice, size: QSize, scale: int = 1) -> None:
    page = QRectF(QPointF(), QSizeF(size))
    margin = _PICTURE_MARGIN
    font = _in_pixels(QFont(), _PICTURE_FONT_PIXELS)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    with QPainter(device) as painter:
        painter.scale(scale, scale)
        painter.fillRect(page, Qt.GlobalColor.white)
        figure.paint(Pen(painter, font, LIGHT), page.adjusted(margin, margin, -margin, -margin))


def _in_pixels(font: QFont, pixels: int) -> QFont:
    """The font with its size in pixels. A size in points would change with each device's resolution."""
    sized = QFont(font)
    sized.setPixelSize(max(9, pixels))
    return sized
