"""What a tab says beside its work: messages, and work under way."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QProgressBar, QPushButton, QWidget

from tpath_gui.controls.widgets import button, label, row, set_role, tool_button
from tpath_gui.icons import icon
from tpath_gui.notices import Notice, Offer, Tone
from tpath_gui.text import menu_text

_READING_MS = 6000
_READING_MS_PER_CHARACTER = 30
_BUSY_DELAY_MS = 350


class ToneIcon(QWidget):
    """The icon before a verdict or a message. Each tone has a shape as well as a colour."""

    def __init__(self) -> None:
        super().__init__()
        self._tone: Tone = "plain"
        self.setFixedSize(QSize(18, 18))

    def set_tone(self, tone: Tone) -> None:
        self._tone = tone
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        shape = icon("info", "muted") if self._tone == "plain" else icon(self._tone, self._tone)
        with QPainter(self) as painter:
            shape.paint(painter, self.rect())


class MessageStrip(QFrame):
    """A floating strip that shows one notice at a time. Taking an offer closes it."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        set_role(self, "floating")
        self.setAccessibleName("Message")
        self.notice = Notice("")
        self.buttons: list[QPushButton] = []
        self._icon = ToneIcon()
        self.text = label()
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.text.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._offers = QHBoxLayout()
        line = row(self._icon, margins=(12, 6, 6, 6))
        line.setSpacing(8)
        line.addWidget(self.text, 1)
        line.addLayout(self._offers)
        line.addWidget(tool_button("close", "Dismiss the message", self.dismiss))
        self.setLayout(line)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._expire)
        self.hide()

    def show_notice(self, notice: Notice) -> None:
        self.notice = notice
        self.text.setText(notice.text)
        self._icon.set_tone(notice.tone)
        self._show_offers(notice.offers)
        self.setAccessibleDescription(notice.text)
        self.setVisible(bool(notice.text))
        self._timer.stop()
        if notice.text and notice.passing:
            self._timer.start(_READING_MS + _READING_MS_PER_CHARACTER * len(notice.text))

    def dismiss(self) -> None:
        self.show_notice(Notice(""))

    def _expire(self) -> None:
        """Go away, but not from under the pointer, which may be on its way to a button."""
        if self.underMouse():
            self._timer.start()
        else:
            self.dismiss()

    def natural_width(self) -> int:
        """The width at which no line of the text wraps."""
        widest = max(map(self.text.fontMetrics().horizontalAdvance, self.notice.text.splitlines()), default=0)
        beside_text = self.sizeHint().width() - self.text.sizeHint().width()
        return beside_text + widest + 4

    def _show_offers(self, offers: Iterable[Offer]) -> None:
        texts = [menu_text(text) for text, _ in offers]
        # Progress comes as a run of notices, and a button must not vanish under a press.
        if texts == [each.text() for each in self.buttons]:
            return
        for old in self.buttons:
            old.hide()
            old.deleteLater()
        self.buttons = [
            button(text, partial(self._take_offer, place), "flat") for place, text in enumerate(texts)
        ]
        for new in self.buttons:
            self._offers.addWidget(new)
            new.show()

    def _take_offer(self, place: int) -> None:
        _, act = self.notice.offers[place]
        self.dismiss()
        act()


class BusyStrip(QFrame):
    """A floating strip for work under way, with a button to cancel it. Quick work never shows it."""

    def __init__(self, text: str, parent: QWidget) -> None:
        super().__init__(parent)
        set_role(self, "floating")
        bar = QProgressBar()
        bar.setRange(0, 0)
        bar.setFixedWidth(60)
        bar.setAccessibleName(text)
        self.cancel = button("Cancel", self.hide, "flat")
        self.setLayout(row(label(text, wrap=False), bar, self.cancel, margins=(12, 5, 6, 5)))
        self._timer = QTimer(self, interval=_BUSY_DELAY_MS, singleShot=True)
        self._timer.timeout.connect(self.show)
        self.hide()

    def set_busy(self, busy: bool) -> None:
        if not busy:
            self._timer.stop()
            self.hide()
        elif not self._timer.isActive():
            self._timer.start()
