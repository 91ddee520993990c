"""The drawing and the marks that a request asks for. No Qt."""

from dataclasses import replace
from typing import NamedTuple

from solver import InputError, simulate
from tpath_gui.canvas.drawing import Drawing
from tpath_gui.canvas.marks import Marks
from tpath_gui.export.request import Request
from tpath_gui.layout import arranged


class Scene(NamedTuple):
    drawing: Drawing
    marks: Marks


def compose(request: Request) -> Scene:
    if not request.instance.vertices:
        raise InputError("the graph has no vertices, so there is nothing to draw")
    # Laid out before it is edited, so that the views of one graph can stand side by side.
    instance = replace(request, instance=arranged(request.instance)).graph
    walked = request.options.walk and "walk" in request.format.options
    marks = Marks(request.plan if request.view == "edits" else None)
    return Scene(Drawing(instance), replace(marks, walk=simulate(instance).path) if walked else marks)
