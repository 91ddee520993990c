"""Wrapped text that takes the height it needs, and scrolls when the dock cannot give that."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QScrollArea, QSizePolicy

from tpath_gui.controls.widgets import label, set_role


class Paragraph(QScrollArea):
    """Plain text that can be selected with the pointer, and never takes the keyboard."""

    def __init__(self) -> None:
        super().__init__()
        self._label = label()
        self._label.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._label.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidget(self._label)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Maximum)

    def text(self) -> str:
        return self._label.text()

    def show_text(self, text: str, role: str = "") -> None:
        set_role(self._label, role)
        if text != self.text():
            self._label.setText(text)
            self.updateGeometry()

    def sizeHint(self) -> QSize:
        # A scroll bar that has once appeared narrows the text, and would stay for the line that it adds.
        width = self.width() - self.verticalScrollBar().sizeHint().width()
        return QSize(0, self._label.heightForWidth(width))

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.updateGeometry()
