"""A walk laid out in time. No Qt."""

from bisect import bisect_right
from dataclasses import dataclass, replace
from itertools import accumulate
from math import ceil
from typing import Literal, NamedTuple

from solver import Instance, Walk
from solver.agent import Step
from tpath_gui.picture.playback.captions import MOST_OPTIONS, Caption, Narrator

Phase = Literal["weigh", "plan", "judge", "move", "end"]


class Sum(NamedTuple):
    arc: str
    text: str
    chosen: bool


@dataclass(frozen=True)
class PlaybackFrame:
    """One moment. The agent is at `vertex` or, if `moving` names an arc, `progress` of the way along it.

    `more` counts the outgoing arcs that `sums` leaves out, and `note` is a few words beside the agent.
    """

    step: int
    phase: Phase
    caption: Caption
    vertex: str
    walked: tuple[str, ...]
    sums: tuple[Sum, ...] = ()
    more: int = 0
    intended: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()
    lost: tuple[str, ...] = ()
    note: str = ""
    moving: str | None = None
    progress: float = 0.0


class TimedPhase(NamedTuple):
    """A phase of a step. It is in motion from `start` to `still`, and then held until the next one starts."""

    step: int
    phase: Phase
    start: float
    still: float


class Timeline:
    """`stops` has a still moment of every phase."""

    def __init__(self, instance: Instance, walk: Walk) -> None:
        self.instance, self.walk = instance, walk
        self._narrator = Narrator(instance, walk)
        self._paid = list(accumulate(instance.arc[key].weight for key in walk.path))
        self._losses = [(i, step.lost) for i, step in enumerate(walk.steps) if step.lost]
        self._latest: tuple[TimedPhase, PlaybackFrame] | None = None
        self.spans: list[TimedPhase] = []
        now = 0.0
        for i, step in enumerate(walk.steps):
            for phase, motion, hold in _phases(step, walk.limit is not None):
                self.spans.append(TimedPhase(i, phase, now, now + motion))
                now += motion + hold
        self.spans.append(TimedPhase(len(walk.steps), "end", now, now))
        self.duration = now + 0.5
        self.stops = [span.still for span in self.spans]
        self._starts = [span.start for span in self.spans]

    def index(self, time: float) -> int:
        """Which of `spans` a time falls in."""
        return max(bisect_right(self._starts, time) - 1, 0)

    def frame(self, time: float, motion: bool = True) -> PlaybackFrame:
        """Without `motion`, each phase shows its final state throughout."""
        span = self.spans[self.index(time)]
        if self._latest is None or self._latest[0] != span:
            self._latest = span, self._still(span)
        frame = self._latest[1]
        if not motion or time >= span.still or span.start == span.still:
            return frame
        share = (time - span.start) / (span.still - span.start)
        if span.phase == "plan":
            return replace(frame, intended=frame.intended[: max(1, ceil(share * len(frame.intended)))])
        return replace(
            frame,
            vertex=self.walk.steps[span.step].vertex,
            walked=frame.walked[:-1],
            intended=(frame.walked[-1], *frame.intended),
            moving=frame.walked[-1],
            progress=share * share * (3 - 2 * share),
        )

    def _still(self, span: TimedPhase) -> PlaybackFrame:
        walk, say, i, phase = self.walk, self._narrator, span.step, span.phase
        if phase == "end":
            gave_up = walk.outcome == "abandoned"
            vertex = walk.steps[-1].vertex if gave_up else self.instance.goal or ""
            note = "gives up" if gave_up else say.payment()
            return PlaybackFrame(i, phase, say.ending(), vertex, walk.path, lost=walk.missed, note=note)
        step = walk.steps[i]
        lost = tuple(key for when, keys in self._losses if when < i + (phase == "move") for key in keys)
        if phase == "move":
            vertex, caption = self.instance.arc[walk.path[i]].target, say.moving(i, self._paid[i])
            intended = walk.intention(i)[1:]
            return PlaybackFrame(i, phase, caption, vertex, walk.path[: i + 1], intended=intended, lost=lost)
        earlier = walk.intention(i - 1)[1:] if i else ()
        shown = step.options[:MOST_OPTIONS]
        sums = tuple(Sum(o.arc, say.sum(o), o is shown[0] and phase != "weigh") for o in shown)
        more = len(step.options) - len(shown)
        frame = PlaybackFrame(
            i, phase, say.weighing(i), step.vertex, walk.path[:i], sums, more, earlier, lost=lost
        )
        if phase == "weigh":
            return frame
        intended = walk.intention(i)
        dropped = earlier if earlier[:1] != intended[:1] else ()
        frame = replace(frame, intended=intended, dropped=dropped)
        if phase == "plan":
            return replace(frame, caption=say.planning(i, dropped))
        return replace(frame, caption=say.judging(i), note=say.comparison(i))


def _phases(step: Step, limited: bool) -> list[tuple[Phase, float, float]]:
    """Each phase with its seconds of motion and of rest. Where there is more to read, it rests longer."""
    choice = len(step.options) > 1
    phases: list[tuple[Phase, float, float]] = [("weigh", 0.0, 1.6 if choice else 0.8)]
    if step.options and step.options[0].perceived is not None:
        news = step.dropped is not None or bool(step.tied)
        phases.append(("plan", 0.5 if choice else 0.0, 2.4 if news else 1.2 if choice else 0.6))
        if limited:
            phases.append(("judge", 0.0, 2.0 if step.taken is None else 1.0))
    if step.taken is not None:
        phases.append(("move", 0.8, 1.6 if step.lost else 0.2))
    return phases
