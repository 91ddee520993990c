"""The clock of a walk's playback, counted in seconds at normal speed."""

from PySide6.QtCore import QObject, Signal

from solver import Instance, Walk
from tpath_gui.controls.playback import Player
from tpath_gui.picture.playback.timeline import PlaybackFrame, Timeline

_TICK_MS = 16
_LONGEST_TICK_SECONDS = 0.25
"""After a longer hitch, playback goes on from where the picture was, and skips nothing."""


class WalkPlayer(Player):
    """The player of one walk. It is `active`, with a `frame`, from a play, step or seek until `stop`.

    `frame_changed` says that the picture has changed, and `state_changed` that `available`, `active`,
    `playing` or `speed` has. Without `motion`, it shows only each phase's still picture.
    """

    frame_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent, _TICK_MS)
        self.time = 0.0
        self.speed = 1.0
        self.motion = True
        self.frame: PlaybackFrame | None = None
        self._instance = Instance()
        self._walk: Walk | None = None
        self._timeline: Timeline | None = None
        self._pause_at = 0.0
        self._announced_state = self._state()

    @property
    def available(self) -> bool:
        return self._walk is not None

    @property
    def active(self) -> bool:
        return self.frame is not None

    @property
    def timeline(self) -> Timeline | None:
        """The walk's phases in time. It is made when first needed, since most walks are never played."""
        if self._timeline is None and self._walk is not None:
            self._timeline = Timeline(self._instance, self._walk)
        return self._timeline

    @property
    def share_played(self) -> float:
        if self.active and self.timeline:
            return self.time / self.timeline.duration
        return 0.0

    def load(self, instance: Instance, walk: Walk | None) -> None:
        """Take the walk to play. A new one stops playback; the same one goes on, with any new names."""
        is_same_walk = walk is self._walk
        self._instance = instance
        self._walk = walk
        self._timeline = None
        if not is_same_walk:
            self.stop()
        elif self.active:
            self._show(self.time)

    def play(self) -> None:
        timeline = self.timeline
        if not timeline:
            return
        self.playing = True
        has_ended = self.time >= timeline.stops[-1]
        self._run(0.0 if has_ended else self.time, timeline.duration)

    def pause(self) -> None:
        self._stop_ticking()
        self._announce_state()

    def stop(self) -> None:
        """Leave playback."""
        was_active = self.active
        self.frame = None
        self.time = 0.0
        self.pause()
        if was_active:
            self.frame_changed.emit()
            self.moved.emit()

    def seek(self, time: float) -> None:
        """Go to a time, and pause there."""
        if self.timeline:
            self._show(min(max(time, 0.0), self.timeline.duration))
            self.pause()

    def seek_share(self, share: float) -> None:
        if self.timeline:
            self.seek(share * self.timeline.duration)

    def step_forward(self) -> None:
        """Play the next phase, and pause."""
        timeline = self.timeline
        if not timeline:
            return
        phase = timeline.index(self.time)
        if self.active:
            phase = min(phase + 1, len(timeline.spans) - 1)
        span = timeline.spans[phase]
        self.playing = False
        self._run(span.start if self.motion else span.still, span.still)

    def step_back(self) -> None:
        """Pause at the phase before this one."""
        if self.timeline:
            phase = max(self.timeline.index(self.time) - 1, 0)
            self.seek(self.timeline.stops[phase])

    def to_start(self) -> None:
        self.seek(0.0)

    def to_end(self) -> None:
        self.seek(float("inf"))

    def set_speed(self, speed: float) -> None:
        self.speed = speed
        self._announce_state()

    def _run(self, start: float, pause_at: float) -> None:
        self._pause_at = pause_at
        self._start_ticking()
        self._show(start)
        self._announce_state()

    def _state(self) -> tuple[object, ...]:
        return self.available, self.active, self.playing, self.speed

    def _announce_state(self) -> None:
        if self._state() != self._announced_state:
            self._announced_state = self._state()
            self.state_changed.emit()

    def _tick(self) -> None:
        seconds = min(self._stopwatch.restart() / 1000, _LONGEST_TICK_SECONDS)
        self._show(min(self.time + seconds * self.speed, self._pause_at))
        if self.time >= self._pause_at:
            self.pause()

    def _show(self, time: float) -> None:
        if not self.timeline:
            return
        self.time = time
        frame = self.timeline.frame(time, self.motion)
        if frame != self.frame:
            self.frame = frame
            self.frame_changed.emit()
        self.moved.emit()
