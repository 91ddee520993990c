"""The verdict above a tab's work, which can be read whole while the work holds still."""

from PySide6.QtCore import QEvent, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication, QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QSizePolicy, QVBoxLayout, QWidget

from tpath_gui.controls.widgets import button, label, row, set_role
from tpath_gui.notices import Verdict
from tpath_gui.tab.strips import ToneIcon
from tpath_gui.text import menu_text, tooltip

_SIDE_MARGIN = 14
_TOP_MARGIN = 5
_SPACING = 8
_MOST_LINES = 8
_STILL_MS = 500


class VerdictLine(QWidget):
    """The strip that says what happens as things stand: the verdict's text, and under it the detail.

    This widget only keeps room in the layout, for two lines at first. The words are on a panel in front of
    it, where they wrap. If they need more room, the panel hangs over the work, and the room grows only once
    the words are still and no button is held. It shrinks only with a new width. So nothing below moves
    during a drag.
    """

    taken = Signal()
    """The user has clicked the verdict's offer."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Verdict")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._icon = ToneIcon()
        self.text = label(role="verdict")
        self.detail = label(role="muted")
        self.offer = button("", self.taken.emit, "flat")
        self.offer.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Ignored)
        self.offer.setStyleSheet("padding: 0 7px")
        self._line = self._lay_out()
        self.panel = QFrame(self)
        set_role(self.panel, "verdict")
        self.panel.setLayout(self._line)
        self.offer.hide()
        self._room = 0
        self._still = QTimer(self, interval=_STILL_MS, singleShot=True)
        self._still.timeout.connect(self._grow_unless_dragging)

    def show_verdict(self, verdict: Verdict) -> None:
        self._icon.set_tone(verdict.tone)
        _say(self.text, verdict.text)
        _say(self.detail, verdict.detail)
        self.offer.setText(menu_text(verdict.offer))
        self.offer.setVisible(bool(verdict.offer))
        self.setAccessibleDescription(f"{verdict.text} {verdict.detail}")
        self._place_panel()

    def sizeHint(self) -> QSize:
        return QSize(0, max(self._room, self._height_of_lines(2)))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            # A child cannot be drawn outside its parent, so the panel becomes this widget's sibling.
            self.panel.setParent(self.parentWidget())
            self.panel.show()
            self._place_panel()
        elif event.type() == QEvent.Type.Move:
            self._place_panel()
        return super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._keep_room()
        self._place_panel()

    def _lay_out(self) -> QHBoxLayout:
        first_line = row()
        first_line.addWidget(self.text, 1)
        first_line.addWidget(self.offer)
        words = QVBoxLayout()
        words.setSpacing(0)
        words.addLayout(first_line)
        words.addWidget(self.detail, 1)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        line = row(margins=(_SIDE_MARGIN, _TOP_MARGIN, _SIDE_MARGIN, _TOP_MARGIN))
        line.setSpacing(_SPACING)
        line.addWidget(self._icon, 0, Qt.AlignmentFlag.AlignTop)
        line.addLayout(words, 1)
        return line

    def _height_of_lines(self, count: int) -> int:
        """The height for one line of text, with the other lines as detail."""
        self.ensurePolished()
        details = (count - 1) * self.detail.fontMetrics().height()
        return self.text.fontMetrics().height() + details + 2 * _TOP_MARGIN

    def _needed_height(self) -> int:
        self._line.activate()  # Until then, its inner layouts remember the heights of the last words.
        return min(self.panel.heightForWidth(self.width()), self._height_of_lines(_MOST_LINES))

    def _place_panel(self) -> None:
        if not self.isVisible():
            return
        needed = self._needed_height()
        self.panel.setGeometry(self.x(), self.y(), self.width(), max(needed, self.height()))
        self.panel.raise_()
        if needed > self.height():
            self._still.start()

    def _grow_unless_dragging(self) -> None:
        if QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton:
            self._still.start()
        elif self._needed_height() > self.height():
            self._keep_room()

    def _keep_room(self) -> None:
        """Ask the layout for the height that the words now need."""
        self._room = self._needed_height()
        self.updateGeometry()


def _say(shown: QLabel, text: str) -> None:
    """Put a text on a label. The tooltip has it too, for one that is longer than the strip may grow."""
    shown.setText(" ".join(text.splitlines()))
    shown.setToolTip(tooltip(text))
