"""Choosing where the camera looks: at the whole graph, at something in it, or at the walking agent."""

from collections.abc import Callable, Iterable

from tpath_gui.graph.canvas.camera import Camera, Viewport
from tpath_gui.picture.curves import Box
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.landmarks import LANDMARKS_BELOW
from tpath_gui.picture.painting import WEIGHTS_FROM
from tpath_gui.picture.playback.painting import agent_point, frame_box
from tpath_gui.picture.playback.timeline import PlaybackFrame

_MOST_FIT_ZOOM = 1.5
_READING_ZOOM = 0.8
_LEAST_PLAYBACK_ZOOM = 0.28
# To show something that is in view already, the zoom must grow by more than this factor.
_LEAST_ZOOM_GAIN = 1.2
# In pixels. The usual margin has room for the sums of playback.
_MARGIN = 50.0
_TIGHT_MARGIN = 16.0


class Framer:
    """The choice of a view for each occasion.

    While `fitted`, the view is the one that `fit` chose, and is to be fitted again when things change.
    `legend_height()` gives the pixels at the bottom that the legend covers. `enlargement` is that of the
    sums of playback, with which the zooms for fitting and for playback grow.
    """

    def __init__(self, camera: Camera, legend_height: Callable[[], float]) -> None:
        self.fitted = True
        self.enlargement = 1.0
        self._camera = camera
        self._legend_height = legend_height
        self._view_before_focus: Viewport | None = None

    def fit(self, drawing: Drawing, in_focus: bool, playing: bool) -> None:
        """Show the whole drawing. The margin gives way where the text would be too small."""
        view = self._view_above_legend()
        measured_exactly = drawing.small or in_focus
        box = drawing.bounds() if measured_exactly else drawing.extent()
        large_enough = _READING_ZOOM
        if in_focus and not playing:
            large_enough = _MOST_FIT_ZOOM
        roomy = view.zoom_to_fit(box, _MARGIN)
        tight = view.zoom_to_fit(box, _TIGHT_MARGIN)
        zoom = max(roomy, min(tight, large_enough))
        if len(drawing.nodes) <= 1:
            zoom = min(zoom, 1.0)
        self._centre_in(view, box, min(zoom, _MOST_FIT_ZOOM * self.enlargement))

    def fits_legibly(self, drawing: Drawing) -> bool:
        """Whether the whole drawing fits at a size at which its text can be read."""
        return self._camera.goal.zoom_to_fit(drawing.extent(), _TIGHT_MARGIN) >= LANDMARKS_BELOW

    def reveal(self, drawing: Drawing, vertices: Iterable[str], arcs: Iterable[str]) -> None:
        """Bring vertices, and arcs with their ends, into view: large enough to read, if they fit."""
        shown_arcs = [drawing.arcs[key] for key in arcs if key in drawing.arcs]
        ends = [end for arc in shown_arcs for end in (arc.source, arc.target)]
        box = drawing.box_of((*vertices, *ends), [arc.key for arc in shown_arcs])
        if box is None:
            return
        view = self._view_above_legend()
        zoom = view.zoom
        if zoom < WEIGHTS_FROM:
            zoom = _READING_ZOOM
        zoom = min(zoom, view.zoom_to_fit(box, _MARGIN))
        if zoom > _LEAST_ZOOM_GAIN * view.zoom or not view.box.contains(box):
            self._centre_in(view, box, zoom)
            self.fitted = False

    def begin_playback(self, drawing: Drawing, frame: PlaybackFrame) -> None:
        """Close in on the agent, if it would be too small to watch."""
        if self._camera.goal.zoom < _LEAST_PLAYBACK_ZOOM * self.enlargement:
            self._camera.look(agent_point(drawing, frame), _READING_ZOOM * self.enlargement)
            self.fitted = False

    def follow_agent(self, drawing: Drawing, frame: PlaybackFrame, legend_height: float) -> None:
        """Keep the agent and its sums in view, and clear of the legend."""
        zoom = self._camera.goal.zoom
        box = frame_box(drawing, frame, zoom, self.enlargement)
        box = box._replace(bottom=box.bottom + legend_height / zoom)
        progress = None if frame.moving is None else frame.progress
        self._camera.follow(box, progress, free=not self.fitted)

    def enter_focus(self, from_whole_graph: bool) -> None:
        """Have a Focus fitted afresh, and remember how the user left the whole graph."""
        if from_whole_graph:
            self._view_before_focus = None if self.fitted else self._camera.goal
        self.fitted = True

    def leave_focus(self) -> None:
        """Go back to the whole graph, as the user left it."""
        view = self._view_before_focus
        self.fitted = view is None
        if view is not None:
            self._camera.look(view.centre, view.zoom)

    def _view_above_legend(self) -> Viewport:
        covered = self._legend_height()
        centre, zoom, size = self._camera.goal
        return Viewport(centre - 0.5j * covered / zoom, zoom, size - 1j * covered)

    def _centre_in(self, upper_part: Viewport, box: Box, zoom: float) -> None:
        """Put a box in the middle of the part of the view that the legend leaves free."""
        covered = self._camera.goal.size - upper_part.size
        self._camera.look(box.centre + covered / 2 / zoom, zoom)
