"""Playback in any kind of tab: the clock that a player is built on, and the bar that shows it."""

from collections.abc import Iterable

from PySide6.QtCore import QElapsedTimer, QObject, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QSlider, QStyle, QWidget

from tpath_gui.controls.widgets import ElidedLabel, row, set_role

_SCRUBBER_TICKS = 10_000


class Player(QObject):
    """A clock that can be played, paused and moved. A subclass says what its time means.

    `moved` says that the time has changed, and `state_changed` that something else has, such as `playing`.
    While `_timer` runs it calls `_tick`, which reads from `_stopwatch` how much real time has passed.
    """

    moved = Signal()
    state_changed = Signal()

    def __init__(self, parent: QObject | None, tick_ms: int) -> None:
        super().__init__(parent)
        self.playing = False
        self._stopwatch = QElapsedTimer()
        self._timer = QTimer(self, interval=tick_ms, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)

    @property
    def available(self) -> bool:
        """Whether there is anything to play."""
        raise NotImplementedError

    @property
    def share_played(self) -> float:
        """How far playback has come, from 0 to 1."""
        raise NotImplementedError

    def seek_share(self, share: float) -> None:
        """Pause at this share of the whole, from 0 to 1."""
        raise NotImplementedError

    def play(self) -> None:
        """Go on playing, or begin again if playback has ended."""
        raise NotImplementedError

    def pause(self) -> None:
        raise NotImplementedError

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        else:
            self.play()

    def _start_ticking(self) -> None:
        self._stopwatch.start()
        self._timer.start()

    def _stop_ticking(self) -> None:
        self._timer.stop()
        self.playing = False

    def _tick(self) -> None:
        raise NotImplementedError


class Scrubber(QSlider):
    """A slider that goes straight to where it is pressed, and leaves Left and Right to its bar."""

    def __init__(self, name: str) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setRange(0, _SCRUBBER_TICKS)
        self.setSingleStep(_SCRUBBER_TICKS // 100)
        self.setPageStep(_SCRUBBER_TICKS // 10)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName(name)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            handle = self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength, None, self)
            place = round(event.position().x() - handle / 2)
            self.setValue(QStyle.sliderValueFromPosition(0, _SCRUBBER_TICKS, place, self.width() - handle))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            event.ignore()
        else:
            super().keyPressEvent(event)


class PlaybackBar(QFrame):
    """Controls over a scrubber, and beside them two lines on what is happening.

    `scrubber_name` is for screen readers. Given a `widest_count`, the bar keeps that much room for `count`,
    a label at the end of the second line.
    """

    def __init__(self, controls: Iterable[QWidget], scrubber_name: str, widest_count: str = "") -> None:
        super().__init__()
        self._player: Player | None = None
        self.scrubber = Scrubber(scrubber_name)
        self.scrubber.valueChanged.connect(self._scrub)
        self.caption = ElidedLabel()
        self.detail = ElidedLabel(role="muted")
        self.count = ElidedLabel(role="muted")
        self.count.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._lay_out(list(controls), widest_count)

    def show_position(self, player: Player) -> None:
        """Show how far this player has come. From now on, the scrubber moves it."""
        self._player = player
        self.scrubber.setEnabled(player.available)
        with QSignalBlocker(self.scrubber):
            self.scrubber.setValue(round(_SCRUBBER_TICKS * player.share_played))

    def show_caption(self, text: str, detail: str, role: str) -> None:
        """Write the two lines. `role` is the first one's, as for a label."""
        self.caption.setText(text)
        set_role(self.caption, role)
        self.detail.setText(detail)

    def _lay_out(self, controls: list[QWidget], widest_count: str) -> None:
        for control in controls:
            control.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        control_row = row(*controls)
        control_row.setSpacing(0)
        grid = QGridLayout(self)
        grid.setContentsMargins(8, 4, 12, 6)
        grid.setHorizontalSpacing(16)
        grid.setVerticalSpacing(2)
        grid.addLayout(control_row, 0, 0)
        grid.addLayout(row(self.scrubber, margins=(6, 0, 0, 0)), 1, 0)
        grid.addWidget(self.caption, 0, 1, 1, -1)
        grid.addWidget(self.detail, 1, 1)
        grid.setColumnStretch(1, 1)
        if widest_count:
            grid.addWidget(self.count, 1, 2)
            grid.setColumnMinimumWidth(2, self.fontMetrics().horizontalAdvance(widest_count))

    def _scrub(self, ticks: int) -> None:
        if self._player is not None:
            self._player.seek_share(ticks / _SCRUBBER_TICKS)
