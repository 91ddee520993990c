"""The playback as a run of shots: an opening, the walk and, with edits, the edits and the walk after them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from solver import InputError, Instance, Plan, simulate
from tpath_gui.assessment import name_in_sentence
from tpath_gui.export.request import Request
from tpath_gui.export.scene import compose
from tpath_gui.export.screen import FieldOfView, Screen, Shot
from tpath_gui.layout.sizes import shortened
from tpath_gui.notices import Tone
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
    """An exported playback, as `slides` or as a `film`. With edits it has two acts: before and after."""

    def __init__(self, request: Request) -> None:
        self.scene = compose(request)
        self._drawing = self.scene.drawing
        self._whole = self.scene.whole
        self._focus = self.scene.focus
        if request.marked_plan:
            self._acts = [self._act("Before", None), self._act("After", request.marked_plan)]
        else:
            self._acts = [self._act("", None)]
        stills = [frame for act in self._acts for frame in act.stills]
        legend = self._acts[-1].marks if request.options.legend else None
        widescreen = request.format.name == "slides"
        self._screen = Screen(self._drawing, stills, legend, self._whole, widescreen)

    def slides(self) -> list[Shot]:
        """For each walk: its opening, a page for each decision, and its ending."""
        shots = []
        for act in self._acts:
            shots.append(self._opening(act))
            shots += (self._decision(act, frames) for frames in _decisions(act))
            shots.append(self._shot(act, act.stills[-1]))
        return shots

    def poster(self) -> Shot:
        """The page of the first real choice, to stand for the whole."""
        act = self._acts[-1]
        decisions = _decisions(act)
        if not decisions:
            return self._opening(act)
        choices = (frames for frames in decisions if len(frames[0].sums) > 1)
        return self._decision(act, next(choices, decisions[0]))

    def film(self) -> list[tuple[Shot, float]]:
        """Each shot with the seconds that it stays."""
        film = []
        glide = sum(len(act.timeline.walk.steps) for act in self._acts) <= _MOST_GLIDES
        for act in self._acts:
            opening_seconds = _READING_SECONDS if act.plan else _OPENING_SECONDS
            film.append((self._opening(act), opening_seconds))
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
        timeline = Timeline(self._whole, walk)
        stills = [self._frame(timeline, span.start, motion=False) for span in timeline.spans]
        marks = self._focus.playback_marks if self._focus else Marks(plan)
        if plan is None:
            return _Act(label, None, replace(marks, plan=None), timeline, stills)
        return _Act(label, plan, replace(marks, after=True), timeline, stills)

    def _frame(self, timeline: Timeline, time: float, motion: bool = True) -> PlaybackFrame:
        """The frame at a time, carried over to Focus if that is what is drawn."""
        frame = timeline.frame(time, motion)
        if self._focus is None:
            return frame
        return self._focus.frame(timeline, frame) or frame

    def _views(self, act: _Act) -> list[FieldOfView]:
        """The view during each decision, and then that of the ending."""
        views = []
        view = None
        for frames in _decisions(act):
            view = self._screen.view_of(frames, view)
            views.append(view)
        return [*views, self._screen.overview]

    def _walking(self, act: _Act, glide: bool) -> Iterator[tuple[Shot, float]]:
        """The shots of a walk between its opening and its ending, each with its seconds."""
        views = self._views(act)
        spans = act.timeline.spans
        for span, following, still in zip(spans, spans[1:], act.stills, strict=False):
            view = views[span.step]
            seconds = following.start - span.start
            ticks = round((span.still - span.start) / _FRAME_SECONDS) if glide else 0
            for tick in range(ticks):
                frame = self._frame(act.timeline, span.start + tick * _FRAME_SECONDS)
                if view.box.holds(agent_point(self._drawing, frame, view.detail)):
                    yield self._shot(act, frame)._replace(view=view), _FRAME_SECONDS
                    seconds -= _FRAME_SECONDS
            if span.phase == "move":
                # Panning would change every pixel of every frame, so the camera cuts.
                view = views[span.step + 1]
            yield self._shot(act, still)._replace(view=view), max(seconds, _FRAME_SECONDS)

    def _shot(self, act: _Act, frame: PlaybackFrame) -> Shot:
        steps = len(act.timeline.walk.steps)
        parts = [act.label]
        if frame.phase != "end":
            parts.append(f"Decision {frame.step + 1} of {steps}")
        label = " · ".join(part for part in parts if part)
        return Shot(self._screen, self._screen.overview, act.marks, frame, frame.caption, label)

    def _decision(self, act: _Act, frames: list[PlaybackFrame]) -> Shot:
        """All the phases of a decision on one page."""
        captions = {frame.phase: frame.caption for frame in frames}
        text = " ".join(captions[phase].text for phase in ("weigh", "plan") if phase in captions)
        detail = " ".join(captions[phase].text for phase in ("judge", "move") if phase in captions)
        tones = {caption.tone for caption in captions.values()}
        tone: Tone = "plain"
        if "bad" in tones:
            tone = "bad"
        elif "warning" in tones:
            tone = "warning"
        before_moving = [frame for frame in frames if frame.phase != "move"][-1]
        view = self._screen.view_of([before_moving], None)
        return self._shot(act, before_moving)._replace(view=view, caption=Caption(text, detail, tone))

    def _opening(self, act: _Act) -> Shot:
        """The page before a walk, which tells the task or the edits that are about to be made."""
        if act.plan:
            caption = _edits_caption(self._whole, act.plan)
            label = "Edits"
        else:
            caption = _task_caption(self._whole)
            label = act.label
        marks = replace(act.marks, after=False)
        return Shot(self._screen, self._screen.overview, marks, None, caption, label)


def _decisions(act: _Act) -> list[list[PlaybackFrame]]:
    """The stills of each decision. The ending is not one."""
    return [list(frames) for _, frames in groupby(act.stills[:-1], lambda frame: frame.step)]


def _task_caption(instance: Instance) -> Caption:
    start, goal = (name_in_sentence(instance, end or "") for end in (instance.start, instance.goal))
    text = f"The agent sets out from {start} for {goal}."
    critical = [arc.key for arc in instance.arcs if arc.critical]
    if len(critical) == 1:
        text += f" It should take the critical arc {shortened(instance.arc_name(critical[0]), 60)}."
    elif critical:
        text += f" It should take the {len(critical):,} critical arcs."
    detail = "To the agent an arc feels like its weight, plus β times the cheapest way on from there."
    return Caption(text, detail)


def _edits_caption(instance: Instance, plan: Plan) -> Caption:
    """The edits by name if they are few, and else their numbers."""
    verbs = [("delete", key) for key in plan.delete] + [("add", key) for key in plan.add]
    listed = [f"{verb} {shortened(instance.arc_name(key), 60)}" for verb, key in verbs[:5]]
    if len(verbs) > len(listed) or sum(map(len, listed)) > 120:
        sizes = (("delete", len(plan.delete)), ("add", len(plan.add)))
        listed = [f"{verb} {counted(size, 'arc')}" for verb, size in sizes if size]
    return Caption(f"{counted(len(verbs), 'edit')}: {', '.join(listed)}.", "Then the agent walks again.")
