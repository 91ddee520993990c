"""The clock of playback."""

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

from solver import Instance, Walk
from tpath_gui.picture.playback.timeline import PlaybackFrame, Timeline


class WalkPlayer(QObject):
    """Plays one walk. It is `active`, and has a `frame`, from the first play, step or seek until `stop`.

    `moved` says that `time` has changed, `frame_changed` that the picture has, and `state_changed` that
    `available`, `active`, `playing` or `speed` has.
    """

    moved = Signal()
    frame_changed = Signal()
    state_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.time = 0.0
        self.speed = 1.0
        self.motion = True
        self.playing = False
        self.frame: PlaybackFrame | None = None
        self._instance = Instance()
        self._walk: Walk | None = None
        self._timeline: Timeline | None = None
        self._until = 0.0
        self._announced = False, False, False, self.speed
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=16, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)

    @property
    def available(self) -> bool:
        return self._walk is not None

    @property
    def active(self) -> bool:
        return self.frame is not None

    @property
    def timeline(self) -> Timeline | None:
        if self._timeline is None and self._walk is not None:
            self._timeline = Timeline(self._instance, self._walk)
        return self._timeline

    def load(self, instance: Instance, walk: Walk | None) -> None:
        """Another walk stops playback. The same one goes on, with the names that the instance now has."""
        same = walk is self._walk
        self._instance, self._walk, self._timeline = instance, walk, None
        if not same:
            self.stop()
        elif self.active:
            self._show(self.time)

    def play(self) -> None:
        """From the beginning, if it has ended."""
        if timeline := self.timeline:
            self.playing = True
            self._run(0.0 if self.time >= timeline.stops[-1] else self.time, timeline.duration)

    def pause(self) -> None:
        self._timer.stop()
        self.playing = False
        self._announce()

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        else:
            self.play()

    def stop(self) -> None:
        """Leave playback."""
        was_active, self.frame, self.time = self.active, None, 0.0
        self.pause()
        if was_active:
            self.frame_changed.emit()
            self.moved.emit()

    def seek(self, time: float) -> None:
        """Go to a time, in seconds at normal speed, and pause there."""
        if timeline := self.timeline:
            self._show(min(max(time, 0.0), timeline.duration))
            self.pause()

    def step_forward(self) -> None:
        """Play the next phase, and pause."""
        if timeline := self.timeline:
            span = timeline.spans[min(timeline.index(self.time) + self.active, len(timeline.spans) - 1)]
            self.playing = False
            self._run(span.start if self.motion else span.still, span.still)

    def step_back(self) -> None:
        if timeline := self.timeline:
            self.seek(timeline.stops[max(timeline.index(self.time) - 1, 0)])

    def to_start(self) -> None:
        self.seek(0.0)

    def to_end(self) -> None:
        self.seek(float("inf"))

    def set_speed(self, speed: float) -> None:
        self.speed = speed
        self._announce()

    def _run(self, start: float, until: float) -> None:
        self._until = until
        self._clock.start()
        self._timer.start()
        self._show(start)
        self._announce()

    def _announce(self) -> None:
        if self._announced != (state := (self.available, self.active, self.playing, self.speed)):
            self._announced = state
            self.state_changed.emit()

    def _tick(self) -> None:
        # After a hitch, go on from where the picture was and skip nothing.
        seconds = min(self._clock.restart() / 1000, 0.25)
        self._show(min(self.time + seconds * self.speed, self._until))
        if self.time >= self._until:
            self.pause()

    def _show(self, time: float) -> None:
        if timeline := self.timeline:
            self.time, frame = time, timeline.frame(time, self.motion)
            if frame != self.frame:
                self.frame = frame
                self.frame_changed.emit()
            self.moved.emit()
