"""The drawing and the marks that a request asks for. No Qt."""

from dataclasses import replace
from typing import NamedTuple

from solver import InputError, Instance, simulate
from solver.model.numbers import format_ratio
from tpath_gui.export.request import Request
from tpath_gui.layout import arranged
from tpath_gui.layout.sizes import shortened
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.focus.choosing import ROOM, focus_on
from tpath_gui.picture.focus.shown import Focus
from tpath_gui.picture.marks import Marks

# A slide is read from afar, so it holds less than the canvas does.
_SLIDE_ROOM = 900 + 285j


class GraphScene(NamedTuple):
    """`whole` is the graph that the agent walks. The drawing is of that, or else of its `focus`."""

    drawing: Drawing
    marks: Marks
    whole: Instance
    focus: Focus | None = None

    def notes(self) -> tuple[str, ...]:
        """Sentences on what a reader might miss."""
        return *self._one_agent(), *self._not_drawn()

    def _one_agent(self) -> tuple[str, ...]:
        shown = self.whole
        if shown.beta_range is None or not self.marks.walk:
            return ()
        low, high = map(format_ratio, shown.beta_range)
        return (
            f"The walk is that of β = {format_ratio(shown.beta)} alone, not of every β from {low} to {high}.",
        )

    def _not_drawn(self) -> tuple[str, ...]:
        """What Focus leaves out, or the weights that have no free spot near their arcs."""
        if self.focus:
            return tuple(f"{note}." for note in self.focus.marks.notes[1:])
        drawing = self.drawing
        drawing.place_plates()
        lost = [key for key in drawing.instance.arc if drawing.plate(key) is None]
        if not lost:
            return ()
        first = shortened(drawing.instance.arc_name(lost[0]), 60)
        which = f"{len(lost):,} weights, such as that of {first}" if lost[1:] else f"the weight of {first}"
        return (f"There is no room for {which}; move the vertices apart, or lay the graph out.",)


def compose(request: Request) -> GraphScene:
    if not request.instance.vertices:
        raise InputError("the graph has no vertices, so there is nothing to draw")
    options, plan = request.options, request.plan if request.view == "edits" else None
    playback = request.format.kind == "playback"
    if options.focus and "focus" in request.format.options:
        whole = request.graph
        focus = focus_on(
            whole,
            plan,
            None if playback else request.edit,
            _SLIDE_ROOM if request.format.name == "slides" else ROOM,
        )
        return GraphScene(focus.drawing(options.mathematics, playback), focus.marks, whole, focus)
    # Laid out before it is edited, so that the views of one graph can stand side by side.
    whole = replace(request, instance=arranged(request.instance)).graph
    marks = Marks(plan)
    if options.walk and "walk" in request.format.options:
        agent = f" at β = {format_ratio(whole.beta)}" if whole.beta_range else ""
        marks = replace(marks, walk=simulate(whole).path, walk_name=marks.walk_name + agent)
    return GraphScene(Drawing(whole, options.mathematics), marks, whole)
