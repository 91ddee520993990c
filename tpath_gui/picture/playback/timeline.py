"""A walk laid out in time. No Qt.

Each step has up to four phases: the agent *weighs* its arcs, *plans* a way to the goal, *judges* whether the
reward is worth it, and *moves*. Times are in seconds.
"""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate
from math import ceil
from typing import Literal, NamedTuple

from solver import Instance, Walk
from solver.agent import Step
from tpath_gui.picture.playback.captions import MOST_OPTIONS, Caption, Narrator

Phase = Literal["weigh", "plan", "judge", "move", "end"]


class Sum(NamedTuple):
    """The perceived cost of an arc worked out, and whether that arc is shown as the favourite."""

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
    """The phases of a walk as `spans` of time, and the frame at any time. `stops` has each one's `still`."""

    def __init__(self, instance: Instance, walk: Walk) -> None:
        self.instance = instance
        self.walk = walk
        self._narrator = Narrator(instance, walk)
        self._paid = list(accumulate(instance.arc[key].weight for key in walk.path))
        self._losses = [(i, step.lost) for i, step in enumerate(walk.steps) if step.lost]
        self._latest: tuple[TimedPhase, PlaybackFrame] | None = None
        self.spans: list[TimedPhase] = []
        now = 0.0
        for i, step in enumerate(walk.steps):
            for phase, motion, hold in _phases(step, has_reward=walk.limit is not None):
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
        """The frame at a time. Without `motion`, each phase shows its final state throughout."""
        span = self.spans[self.index(time)]
        if self._latest is None or self._latest[0] != span:
            self._latest = span, self._still(span)
        _, still = self._latest
        if not motion or time >= span.still or span.start == span.still:
            return still
        share = (time - span.start) / (span.still - span.start)
        if span.phase == "plan":  # The plan grows arc by arc.
            length = max(1, ceil(share * len(still.intended)))
            return replace(still, intended=still.intended[:length])
        arc = still.walked[-1]
        return replace(
            still,
            vertex=self.walk.steps[span.step].vertex,
            walked=still.walked[:-1],
            intended=(arc, *still.intended),
            moving=arc,
            progress=share * share * (3 - 2 * share),  # It starts and stops gently.
        )

    def _still(self, span: TimedPhase) -> PlaybackFrame:
        """The frame in which a phase comes to rest."""
        if span.phase == "end":
            return self._ending()
        if span.phase == "move":
            return self._after_move(span.step)
        return self._deciding(span.step, span.phase)

    def _ending(self) -> PlaybackFrame:
        walk = self.walk
        if walk.outcome == "abandoned":
            vertex = walk.steps[-1].vertex
            note = "gives up"
        else:
            vertex = self.instance.goal or ""
            note = self._narrator.payment()
        caption = self._narrator.ending()
        return PlaybackFrame(len(walk.steps), "end", caption, vertex, walk.path, lost=walk.missed, note=note)

    def _after_move(self, step: int) -> PlaybackFrame:
        walk = self.walk
        return PlaybackFrame(
            step,
            "move",
            self._narrator.moving(step, self._paid[step]),
            vertex=self.instance.arc[walk.path[step]].target,
            walked=walk.path[: step + 1],
            intended=walk.intention(step)[1:],
            lost=self._lost_before(step + 1),
        )

    def _deciding(self, step: int, phase: Phase) -> PlaybackFrame:
        walk = self.walk
        narrator = self._narrator
        options = walk.steps[step].options
        sums = tuple(
            Sum(option.arc, narrator.sum(option), chosen=rank == 0 and phase != "weigh")
            for rank, option in enumerate(options[:MOST_OPTIONS])
        )
        old_plan = walk.intention(step - 1)[1:] if step > 0 else ()
        frame = PlaybackFrame(
            step,
            phase,
            narrator.weighing(step),
            vertex=walk.steps[step].vertex,
            walked=walk.path[:step],
            sums=sums,
            more=len(options) - len(sums),
            intended=old_plan,
            lost=self._lost_before(step),
        )
        if phase == "weigh":
            return frame
        new_plan = walk.intention(step)
        dropped = old_plan if old_plan[:1] != new_plan[:1] else ()
        frame = replace(frame, intended=new_plan, dropped=dropped)
        if phase == "plan":
            return replace(frame, caption=narrator.planning(step, dropped))
        return replace(frame, caption=narrator.judging(step), note=narrator.comparison(step))

    def _lost_before(self, step: int) -> tuple[str, ...]:
        """The critical arcs that the earlier steps have put out of reach."""
        return tuple(key for when, keys in self._losses if when < step for key in keys)


class _Timing(NamedTuple):
    """A phase with its seconds of motion, and then of holding still."""

    phase: Phase
    motion: float
    hold: float


def _phases(step: Step, has_reward: bool) -> Iterator[_Timing]:
    """The phases of a step. Where there is more to read, they hold longer."""
    has_choice = len(step.options) > 1
    sees_a_way = bool(step.options) and step.options[0].perceived is not None
    if has_choice:
        yield _Timing("weigh", motion=0.0, hold=1.6)
    else:
        yield _Timing("weigh", motion=0.0, hold=0.8)

    if sees_a_way:
        plan = _Timing("plan", motion=0.0, hold=0.6)
        if has_choice:
            plan = _Timing("plan", motion=0.5, hold=1.2)
        if step.dropped is not None or step.tied:
            plan = plan._replace(hold=2.4)
        yield plan

    if step.taken is None:
        if sees_a_way and has_reward:
            yield _Timing("judge", motion=0.0, hold=2.0)
        return
    if has_reward:
        yield _Timing("judge", motion=0.0, hold=1.0)
    yield _Timing("move", motion=0.8, hold=1.6 if step.lost else 0.2)
