"""The clock of a walk's playback, counted in seconds at normal speed."""

from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from solver import Instance, Walk
from tpath_gui.controls.playback import Player
from tpath_gui.picture.playback.timeline import Phase, PlaybackFrame, Timeline

_TICK_MS = 16
_LONGEST_TICK_SECONDS = 0.25
"""After a longer hitch, playback goes on from where the picture was, and skips nothing."""


class _Place(NamedTuple):
    """A moment of playback, in terms that another walk can share: the vertices so far, and the phase."""

    visited: tuple[str, ...]
    phase: Phase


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
        # Where the user left playback, for as long as only edits have moved it since.
        self._place: _Place | None = None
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
        """Take the walk to play. The same one goes on, with any new names.

        A new walk on the same drawing pauses at the same decision. On another drawing, playback ends.
        """
        is_same_walk = walk is self._walk
        place = self._place or self._present_place()
        if place and not _same_drawing(self._instance, instance):
            place = None
        self._instance = instance
        self._walk = walk
        self._timeline = None
        if is_same_walk and self.active:
            self._show(self.time)
            return
        if place and self.timeline:
            self.seek(_time_of(place, self.timeline))
        else:
            self.stop()
        self._place = place  # It also outlasts the moment in which a large graph has no walk.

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
        self._place = None
        self.time = 0.0
        self.pause()
        if was_active:
            self.frame_changed.emit()
            self.moved.emit()

    def seek(self, time: float) -> None:
        """Go to a time, and pause there."""
        if self.timeline:
            self._place = None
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
        self._place = None
        self._pause_at = pause_at
        self._start_ticking()
        self._show(start)
        self._announce_state()

    def _present_place(self) -> _Place | None:
        if self.frame is None or self.timeline is None:
            return None
        steps = self.timeline.walk.steps[: self.frame.step + 1]
        return _Place(tuple(step.vertex for step in steps), self.frame.phase)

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


def _same_drawing(one: Instance, other: Instance) -> bool:
    """Whether both have the same start and goal, and the same arcs between the same vertices."""
    if (one.start, one.goal) != (other.start, other.goal):
        return False
    return one.arcs is other.arcs or _ends_by_key(one) == _ends_by_key(other)


def _ends_by_key(instance: Instance) -> dict[str, tuple[str, str]]:
    return {arc.key: (arc.source, arc.target) for arc in instance.arcs}


def _time_of(place: _Place, timeline: Timeline) -> float:
    """When a walk is at that place. If it never comes there, when it turns away or gives up."""
    step_at = {step.vertex: number for number, step in enumerate(timeline.walk.steps)}
    shared = [vertex for vertex in place.visited if vertex in step_at]
    if place.phase == "end" or not shared:
        return timeline.stops[-1]
    spans = [span for span in timeline.spans if span.step == step_at[shared[-1]]]
    if shared[-1] == place.visited[-1]:
        for span in spans:
            if span.phase == place.phase:
                return span.still
    deciding = [span for span in spans if span.phase != "move"]
    return deciding[-1].still
