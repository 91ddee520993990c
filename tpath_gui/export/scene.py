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
    """A drawing and its marks. It is of the `whole` graph that the agent walks, or else of its `focus`."""

    drawing: Drawing
    marks: Marks
    whole: Instance
    focus: Focus | None = None

    def notes(self) -> tuple[str, ...]:
        """Sentences on what a reader might miss."""
        return *self._one_agent(), *self._not_drawn()

    def _one_agent(self) -> tuple[str, ...]:
        """The note that a walk is that of only one β of a range."""
        settings = self.whole.agent_settings
        if settings.beta_range is None or not self.marks.walk:
            return ()
        beta, low, high = map(format_ratio, (settings.beta, *settings.served))
        return (f"The walk is that of β = {beta} alone, not of every β from {low} to {high}.",)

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
        if len(lost) == 1:
            which = f"the weight of {first}"
        else:
            which = f"{len(lost):,} weights, such as that of {first}"
        return (f"There is no room for {which}; move the vertices apart, or lay the graph out.",)


def compose(request: Request) -> GraphScene:
    """The scene that a request asks for. Raises InputError if there is nothing to draw."""
    if not request.instance.vertices:
        raise InputError("the graph has no vertices, so there is nothing to draw")
    if request.wants("focus"):
        return _focused(request)
    # Laid out before it is edited, so that the views of one graph can stand side by side.
    whole = replace(request, instance=arranged(request.instance)).graph
    marks = Marks(request.marked_plan)
    if request.wants("walk"):
        name = marks.walk_name
        if whole.beta_range:
            name += f" at β = {format_ratio(whole.beta)}"
        marks = replace(marks, walk=simulate(whole).path, walk_name=name)
    return GraphScene(Drawing(whole, request.options.mathematics), marks, whole)


def _focused(request: Request) -> GraphScene:
    whole = request.graph
    playback = request.format.kind == "playback"
    edit = None if playback else request.edit
    room = _SLIDE_ROOM if request.format.name == "slides" else ROOM
    focus = focus_on(whole, request.marked_plan, edit, room)
    return GraphScene(focus.drawing(request.options.mathematics, playback), focus.marks, whole, focus)
