"""The clock of a schedule's playback, counted in periods."""

from math import ceil, floor

from PySide6.QtCore import QObject, QSettings

from tpath_gui.controls.playback import Player

_TICK_MS = 25
_PERIOD_MS = 2400
_LONGEST_PLAYBACK_MS = 60_000
_MOVING_SHARE = 0.3
"""The share of a period's time in which the picture moves. The rest is for reading."""


class SchedulePlayer(Player):
    """The player of `duration` periods. `time` is None outside playback; whole times are periods' ends."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, _TICK_MS)
        self.time: float | None = None
        self.duration = 0
        self._started_at = 0

    @property
    def available(self) -> bool:
        return self.duration > 0

    @property
    def share_played(self) -> float:
        if self.time is None or not self.available:
            return 0.0
        return self.time / self.duration

    def set_duration(self, duration: int) -> None:
        """Take a new number of periods. The time stays, so that before and after can be compared."""
        self.duration = duration
        if self.time is None:
            return
        if not self.available:
            self.stop()
        elif self.time > duration:
            self.seek(duration)

    def play(self) -> None:
        if not self.available:
            return
        if self.time is None or self.time == self.duration:
            # A period early, so that the plan at the outset has its time too.
            self._started_at = -1
        else:
            self._started_at = floor(self.time)
        self.playing = True
        self._start_ticking()
        self._tick()
        self.state_changed.emit()

    def pause(self) -> None:
        """Pause at the end of the period under way."""
        if self.playing:
            self.seek(ceil(self.time or 0))

    def stop(self) -> None:
        """Leave playback."""
        self._rest_at(None)

    def step(self, by: int) -> None:
        """Pause so many periods later. From outside playback, any step leads to the outset."""
        if self.time is None:
            self.seek(0)
        else:
            self.seek(ceil(self.time) + by)

    def seek(self, period: int) -> None:
        """Pause at the end of a period."""
        self._rest_at(max(0, min(period, self.duration)))

    def seek_share(self, share: float) -> None:
        self.seek(round(share * self.duration))

    def _rest_at(self, time: int | None) -> None:
        self._stop_ticking()
        self.time = time
        self.moved.emit()
        self.state_changed.emit()

    def _tick(self) -> None:
        period_ms = min(_PERIOD_MS, _LONGEST_PLAYBACK_MS / self.duration)
        whole_periods, part = divmod(self._stopwatch.elapsed() / period_ms, 1)
        time = max(0.0, self._started_at + whole_periods + _eased(part))
        if time >= self.duration:
            self.seek(self.duration)
        elif time != self.time:
            self.time = time
            self.moved.emit()


def _eased(part: float) -> float:
    """How far the picture has moved, from 0 to 1, when this part of a period's time has passed."""
    if not QSettings().value("motion", True, bool):
        return 1.0
    share = min(1.0, part / _MOVING_SHARE)
    return share * share * (3 - 2 * share)
