"""The clock of playback, counted in periods."""

from math import ceil, floor

from PySide6.QtCore import QElapsedTimer, QObject, QSettings, QTimer, Signal

_PERIOD_MS = 2400
_LONGEST_MS = 60_000
_MOVING = 0.3
"""The share of a period's time in which the picture moves. The rest is for reading."""


class SchedulePlayer(QObject):
    """`time` is None outside playback. Whole numbers are the ends of periods."""

    moved = Signal()
    state_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.time: float | None = None
        self.duration = 0
        self._from = 0
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=25)
        self._timer.timeout.connect(self._tick)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def set_duration(self, duration: int) -> None:
        """The moment stays, so that the same period can be compared before and after a change."""
        self.duration = duration
        if self.time is not None and (self.time > duration or not duration):
            self.seek(duration or None)

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        elif self.duration:
            # From the start, the plan at the outset has its time too.
            self._from = -1 if self.time in (None, self.duration) else floor(self.time or 0)
            self._clock.start()
            self._timer.start()
            self._tick()
            self.state_changed.emit()

    def pause(self) -> None:
        if self.playing:
            self.seek(ceil(self.time or 0))

    def step(self, by: int) -> None:
        self.seek(0 if self.time is None else ceil(self.time) + by)

    def seek(self, period: int | None) -> None:
        """Pause at the end of a period, or with None leave playback."""
        self._timer.stop()
        self.time = None if period is None else max(0, min(period, self.duration))
        self.moved.emit()
        self.state_changed.emit()

    def _tick(self) -> None:
        whole, part = divmod(self._clock.elapsed() / min(_PERIOD_MS, _LONGEST_MS / self.duration), 1)
        share = min(1.0, part / _MOVING) if QSettings().value("motion", True, bool) else 1.0
        time = max(0.0, self._from + whole + share * share * (3 - 2 * share))
        if time >= self.duration:
            self.seek(self.duration)
        elif time != self.time:
            self.time = time
            self.moved.emit()
