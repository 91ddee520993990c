"""The playback as a run of shots: an opening, the walk and, with edits, the edits and the walk after them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from solver import InputError, Instance, Plan, simulate
from tpath_gui.assessment import called
from tpath_gui.export.request import Request
from tpath_gui.export.scene import compose
from tpath_gui.export.screen import Screen, Shot
from tpath_gui.layout.sizes import shortened
from tpath_gui.picture.marks import Marks
from tpath_gui.picture.playback.captions import Caption
from tpath_gui.picture.playback.painting import agent_point
from tpath_gui.picture.playback.timeline import PlaybackFrame, Timeline
from tpath_gui.text import counted

MOST_DECISIONS = 500

# Past this many decisions the agent jumps instead of gliding, which keeps a GIF small.
_MOST_GLIDES = 40
_FRAME_SECONDS = 0.04
_OPENING_SECONDS = 2.0
_READING_SECONDS = 3.5


class _Act(NamedTuple):
    """One walk. `stills` has the frame at the end of each of the timeline's spans."""

    label: str
    plan: Plan | None
    marks: Marks
    timeline: Timeline
    stills: list[PlaybackFrame]


class Story:
    def __init__(self, request: Request) -> None:
        self.scene = self._drawing, _, self._whole, self._focus = compose(request)
        plan = request.plan if request.view == "edits" else None
        self._acts = [self._act("Before", None), self._act("After", plan)] if plan else [self._act("", None)]
        stills = [frame for act in self._acts for frame in act.stills]
        legend = self._acts[-1].marks if request.options.legend else None
        self._screen = Screen(
            self._drawing, stills, legend, self._whole, widescreen=request.format.name == "slides"
        )

    def slides(self) -> list[Shot]:
        """For each walk: its opening, a page for each decision, and its ending."""
        shots = []
        for act in self._acts:
            shots.append(self._opening(act))
            shots += (self._decision(act, frames) for frames in _steps(act)[:-1])
            shots.append(self._shot(act, act.stills[-1]))
        return shots

    def poster(self) -> Shot:
        """The first real choice, to stand for the whole."""
        act = self._acts[-1]
        steps = _steps(act)[:-1]
        frames = next((frames for frames in steps if len(frames[0].sums) > 1), steps[0] if steps else None)
        return self._decision(act, frames) if frames else self._opening(act)

    def film(self) -> list[tuple[Shot, float]]:
        """Each shot with the seconds that it stays."""
        film = []
        glide = sum(len(act.timeline.walk.steps) for act in self._acts) <= _MOST_GLIDES
        for act in self._acts:
            film.append((self._opening(act), _READING_SECONDS if act.plan else _OPENING_SECONDS))
            film += self._walking(act, glide)
            film.append((self._shot(act, act.stills[-1]), _READING_SECONDS))
        return film

    def _act(self, label: str, plan: Plan | None) -> _Act:
        walk = simulate(self._whole, plan)
        if len(walk.steps) > MOST_DECISIONS:
            raise InputError(
                f"the walk has {len(walk.steps):,} decisions, and an exported playback holds "
                f"{MOST_DECISIONS} at most; a picture can show the whole walk"
            )
        timeline, after = Timeline(self._whole, walk), plan is not None
        stills = [self._frame(timeline, span.start, motion=False) for span in timeline.spans]
        marks = self._focus.playback_marks if self._focus else Marks(plan)
        marks = replace(marks, plan=marks.plan if after else None, after=after)
        return _Act(label, plan, marks, timeline, stills)

    def _frame(self, timeline: Timeline, time: float, motion: bool = True) -> PlaybackFrame:
        frame = timeline.frame(time, motion)
        return (self._focus and self._focus.frame(timeline, frame)) or frame

    def _walking(self, act: _Act, glide: bool) -> Iterator[tuple[Shot, float]]:
        timeline, screen, steps = act.timeline, self._screen, _steps(act)
        views = [screen.view_of(steps[0], None)]
        for frames in steps[1:-1]:
            views.append(screen.view_of(frames, views[-1]))
        views.append(screen.overview)
        for span, following, still in zip(timeline.spans, timeline.spans[1:], act.stills, strict=False):
            view, seconds = views[span.step], following.start - span.start
            for tick in range(round((span.still - span.start) / _FRAME_SECONDS) if glide else 0):
                frame = self._frame(timeline, span.start + tick * _FRAME_SECONDS)
                if view.box.holds(agent_point(self._drawing, frame, view.detail)):
                    yield self._shot(act, frame)._replace(view=view), _FRAME_SECONDS
                    seconds -= _FRAME_SECONDS
            # Panning would change every pixel of every frame, so the camera cuts.
            view = views[span.step + (span.phase == "move")]
            yield self._shot(act, still)._replace(view=view), max(seconds, _FRAME_SECONDS)

    def _shot(self, act: _Act, frame: PlaybackFrame) -> Shot:
        steps = len(act.timeline.walk.steps)
        place = "" if frame.phase == "end" else f"Decision {frame.step + 1} of {steps}"
        label = " · ".join(filter(None, (act.label, place)))
        return Shot(self._screen, self._screen.overview, act.marks, frame, frame.caption, label)

    def _decision(self, act: _Act, frames: list[PlaybackFrame]) -> Shot:
        """All the phases of a decision on one page."""
        said = {frame.phase: frame.caption for frame in frames}
        text = " ".join(said[phase].text for phase in ("weigh", "plan") if phase in said)
        detail = " ".join(said[phase].text for phase in ("judge", "move") if phase in said)
        tones = [caption.tone for caption in said.values()]
        caption = Caption(
            text, detail, "bad" if "bad" in tones else "warning" if "warning" in tones else "plain"
        )
        shown = [frame for frame in frames if frame.phase != "move"][-1]
        return self._shot(act, shown)._replace(view=self._screen.view_of([shown], None), caption=caption)

    def _opening(self, act: _Act) -> Shot:
        instance, plan = self._whole, act.plan
        caption = _edits(instance, plan) if plan else _task(instance)
        marks = replace(act.marks, after=False)
        return Shot(self._screen, self._screen.overview, marks, None, caption, "Edits" if plan else act.label)


def _steps(act: _Act) -> list[list[PlaybackFrame]]:
    """The stills of each decision, and then the ending by itself."""
    return [list(frames) for _, frames in groupby(act.stills, lambda frame: frame.step)]


def _task(instance: Instance) -> Caption:
    start, goal = (called(instance, end or "") for end in (instance.start, instance.goal))
    text = f"The agent sets out from {start} for {goal}."
    critical = [arc.key for arc in instance.arcs if arc.critical]
    if len(critical) == 1:
        text += f" It should take the critical arc {shortened(instance.arc_name(critical[0]), 60)}."
    elif critical:
        text += f" It should take the {len(critical):,} critical arcs."
    detail = "To the agent an arc feels like its weight, plus β times the cheapest way on from there."
    return Caption(text, detail)


def _edits(instance: Instance, plan: Plan) -> Caption:
    verbs = [("delete", key) for key in plan.delete] + [("add", key) for key in plan.add]
    listed = [f"{verb} {shortened(instance.arc_name(key), 60)}" for verb, key in verbs[:5]]
    if len(verbs) > len(listed) or sum(map(len, listed)) > 120:
        sizes = (("delete", len(plan.delete)), ("add", len(plan.add)))
        listed = [f"{verb} {counted(size, 'arc')}" for verb, size in sizes if size]
    return Caption(f"{counted(len(verbs), 'edit')}: {', '.join(listed)}.", "Then the agent walks again.")
