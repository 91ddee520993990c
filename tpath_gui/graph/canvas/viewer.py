"""The part of the canvas that paints the graph and moves the view over it."""

from collections.abc import Callable, Iterable
from functools import partial
from math import inf

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from solver import Plan, Walk
from tpath_gui.graph.canvas.aids import paint_hint
from tpath_gui.graph.canvas.camera import Camera
from tpath_gui.graph.canvas.contents import Contents
from tpath_gui.graph.canvas.framing import Framer
from tpath_gui.graph.canvas.legend import LegendCard
from tpath_gui.graph.document import Document, GraphChange, Selection
from tpath_gui.picture import glyphs
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.marks import Highlight, Marks, NamedWalk
from tpath_gui.picture.painting import Artist
from tpath_gui.picture.playback.painting import paint_agent
from tpath_gui.picture.style import Style
from tpath_gui.theme import theme

GRID = 20.0
"""The pitch of the grid, in the graph's coordinates."""

_ZOOM_STEP = 1.25
# The time that a frame gives to a picture that is not yet complete.
_SLICE_SECONDS = 0.005
# The same until the first picture, before which there is nothing to move smoothly.
_FIRST_SLICE_SECONDS = 0.025


class Viewer(QWidget):
    """A widget that shows a document. It fits the graph to its size until the user moves the view or draws.

    `marks` are those of the whole graph, while `drawing` is the one on show, which may be its Focus.
    """

    message = Signal(str)
    view_changed = Signal()
    vertex_drawn = Signal(str)
    """The id of a new vertex that has no name yet."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.camera = Camera(self)
        self._framer = Framer(self.camera, legend_height=self._update_legend)
        self._contents = Contents(document, self.camera, self._framer, self)
        self.player = self._contents.player
        self.focus = self._contents.focus
        self._scenery = self._contents.scenery
        self._legend = LegendCard(self)
        # What must wait until a large edit shows.
        self._deferred: list[Callable[[], None]] = []
        # The step and phase of playback, and whether no frame of it has been painted yet.
        self._phase: tuple[int, str] | None = None
        self._phase_is_new = False
        self._next_frame = QTimer(self, singleShot=True, interval=0)
        self._next_frame.timeout.connect(self.update)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 160)
        document.changed.connect(self._follow_document)
        document.selection_changed.connect(self._contents.follow_selection)
        self._contents.changed.connect(self._follow_contents)
        self._contents.caught_up.connect(self._run_deferred)
        self.camera.changed.connect(self._follow_camera)
        self.player.frame_changed.connect(self._follow_frame)
        self.focus.refused.connect(self.message)
        theme().changed.connect(self._restyle)
        self._restyle()
        self._contents.catch_up(0)
        self._contents.follow_selection()

    @property
    def drawing(self) -> Drawing:
        """The shapes on show. If they are `behind`, asking for them finishes the work."""
        self._contents.catch_up(inf)
        return self._scenery.drawing

    @property
    def marks(self) -> Marks:
        """The plan, the walks, the selection and all else that is marked on the whole graph."""
        return self._contents.marks

    @property
    def colours(self) -> Style:
        """The colours of the present theme."""
        return theme().colours

    @property
    def mathematics(self) -> bool:
        """Whether names such as v₁ are set as formulas."""
        return self._contents.geometry.mathematics

    @property
    def snap(self) -> bool:
        """Whether vertices snap to the grid."""
        return self._contents.grid > 0

    @property
    def zoom(self) -> float:
        """The pixels that one unit of the graph takes."""
        return self.camera.view.zoom

    @property
    def fitted(self) -> bool:
        """Whether the view keeps fitting the graph. Whoever moves the camera for the user clears this."""
        return self._framer.fitted

    @fitted.setter
    def fitted(self, fitted: bool) -> None:
        self._framer.fitted = fitted

    @property
    def settled(self) -> bool:
        """Whether the last frame was complete. A large graph sharpens over several."""
        return self._scenery.backdrop.settled and not self.behind and not self.focus.pending

    @property
    def behind(self) -> bool:
        """Whether a large edit has yet to show."""
        return self._contents.geometry.behind

    @property
    def unreadable(self) -> bool:
        """Whether the whole graph is on show, and fits only at a size at which its text cannot be read."""
        return not self.focus.wanted and not self._framer.fits_legibly(self._contents.geometry.drawing)

    @property
    def enlargement(self) -> float:
        """How many times as large as usual the agent and its sums are drawn, as for a presentation."""
        return self._framer.enlargement

    def set_enlargement(self, enlargement: float) -> None:
        """Draw the agent and its sums at least this many times as large as usual."""
        self._framer.enlargement = enlargement
        self._refit()
        self.update()

    def set_plan(self, plan: Plan | None, after: bool = False) -> None:
        """Show a plan's edits as proposed or, `after`, as made."""
        self._contents.mark(plan=plan, after=after)

    def set_faults(self, arcs: Iterable[str]) -> None:
        """Mark the arcs that keep the graph from being simulated."""
        self._contents.mark(faults=frozenset(arcs))

    def set_walk(self, walk: Walk | None) -> None:
        """Show the live walk, which is also the one that the player plays, until the problem changes."""
        self._contents.set_walk(walk)

    def set_highlight(self, vertices: Iterable[str] = (), arcs: Iterable[str] = (), label: str = "") -> None:
        """Highlight these until the problem changes. The label goes in the legend."""
        self._contents.mark(highlight=Highlight(frozenset(vertices), frozenset(arcs), label))

    def set_walks(self, walks: Iterable[NamedWalk] = ()) -> None:
        """Show these walks side by side in place of the live one, until the problem changes."""
        walks = tuple(walks)
        if walks:
            self.player.stop()
        self._contents.mark(walks=walks)

    def set_walk_shown(self, shown: bool) -> None:
        """Show or hide the live walk. It can be played either way."""
        self._contents.set_walk_shown(shown)

    def set_snap(self, snap: bool) -> None:
        """Show the grid and snap to it, or not."""
        self._contents.grid = GRID if snap else 0.0
        self._contents.refresh()

    def set_legend(self, shown: bool) -> None:
        """Show the whole legend, or only the entries that cannot be guessed."""
        self._legend.wanted = shown
        self._refit()
        self.update()

    def set_mathematics(self, mathematics: bool) -> None:
        """Set names such as v₁ as formulas, or as plain text."""
        self._contents.set_mathematics(mathematics)

    def set_motion(self, motion: bool) -> None:
        """Have playback and the view move smoothly, or in steps."""
        self.player.motion = motion
        self.camera.motion = motion

    def fit(self) -> None:
        """Bring the whole drawing into view, and keep it there."""
        self.fitted = True
        if not self.behind:
            self._framer.fit(self.drawing, self._contents.in_focus, self.player.active)

    def zoom_in(self) -> None:
        """Zoom in by one step, around the `point_of_interest`."""
        self._zoom_to(self.zoom * _ZOOM_STEP)

    def zoom_out(self) -> None:
        """Zoom out by one step, around the `point_of_interest`."""
        self._zoom_to(self.zoom / _ZOOM_STEP)

    def actual_size(self) -> None:
        """Zoom to 100%."""
        self._zoom_to(1.0)

    def reveal(self, vertices: Iterable[str] = (), arcs: Iterable[str] = ()) -> None:
        """Bring these into view, large enough to read if they fit. Focus gives way if it lacks them."""
        vertices = set(vertices)
        arcs = set(arcs)
        if self.behind:
            self._deferred.append(partial(self.reveal, vertices, arcs))
            return
        if self.focus.wanted:
            if self.focus.edit in arcs or self.focus.shows(vertices, arcs):
                return
            self.focus.set_wanted(False)
        self._framer.reveal(self.drawing, vertices, arcs)

    def point_of(self, vertex: str) -> QPoint:
        """A vertex's centre in the widget."""
        return self.to_widget(self.drawing.nodes[vertex].centre)

    def point_on(self, arc: str) -> QPoint:
        """An arc's middle in the widget."""
        middle, _ = self.drawing.curve(arc).at(0.5)
        return self.to_widget(middle)

    def point_of_interest(self) -> complex:
        """The middle of the selection if that is in view, and otherwise of the view."""
        selection = self.document.selection
        box = self.drawing.box_of(selection.vertices, selection.arcs)
        if box is not None and self.camera.view.box.holds(box.centre):
            return box.centre
        return self.camera.view.centre

    def to_widget(self, point: complex) -> QPoint:
        """The pixel at which a point of the graph appears."""
        return glyphs.qpoint(self.camera.view.to_widget(point)).toPoint()

    def snapped(self, point: complex) -> complex:
        """The nearest point of the grid or, without one, with whole coordinates."""
        pitch = GRID if self.snap else 1.0
        return complex(round(point.real / pitch), round(point.imag / pitch)) * pitch

    def lift(self, lifted: Selection) -> None:
        """Leave these out of the cached picture, because a gesture is about to move and paint them."""
        self._contents.catch_up(inf)
        self._scenery.lift(lifted)
        self.update()

    def paint_interaction(self, artist: Artist) -> None:
        """Paint what the pointer is doing, on top of the graph."""

    def paintEvent(self, event: QPaintEvent) -> None:
        just_caught_up = self._contents.catch_up(self._slice_seconds)
        seconds = self._time_for_backdrop(just_caught_up)
        self._phase_is_new = False
        view = self.camera.view
        self._update_legend()
        with QPainter(self) as painter:
            origin = self._scenery.backdrop.paint(painter, view, self.devicePixelRatioF(), seconds)
            if not self.behind:
                if not self._scenery.drawing.nodes:
                    paint_hint(painter, self.colours, view.size)
                self._paint_moving_parts(painter, origin)
            self._legend.paint(painter)
        if self._scenery.backdrop.busy or self.behind:
            self._next_frame.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        extent = self._scenery.drawing.extent()
        was_whole = bool(self._scenery.drawing.nodes) and self.camera.goal.box.contains(extent)
        self.camera.resize(complex(self.width(), self.height()))
        if self.fitted or (was_whole and not self.camera.goal.box.contains(extent)):
            self.fit()

    def hideEvent(self, event: QHideEvent) -> None:
        self.player.pause()
        self._scenery.clear()

    def _time_for_backdrop(self, just_caught_up: bool) -> float:
        """The seconds that this frame may spend on the cached picture."""
        if self._scenery.drawing.small or self._contents.in_focus:
            return inf
        if self.behind or just_caught_up:
            return 0.0  # The geometry has had this frame's time.
        if self._phase_is_new:
            return _SLICE_SECONDS / 3  # The frame has had to find room for the phase's sums already.
        return self._slice_seconds

    @property
    def _slice_seconds(self) -> float:
        if self._scenery.backdrop.blank or not self._scenery.drawing.nodes:
            return _FIRST_SLICE_SECONDS
        return _SLICE_SECONDS

    def _paint_moving_parts(self, painter: QPainter, origin: complex) -> None:
        """Paint what the cached picture leaves out. `origin` is the pixel of the graph's origin."""
        scenery = self._scenery
        zoom = self.zoom
        painter.save()
        painter.translate(glyphs.qpoint(origin))
        painter.scale(zoom, zoom)
        artist = Artist(painter, scenery.drawing, self.colours, scenery.marks, zoom)
        artist.paint(scenery.lifted.vertices, scenery.lifted.arcs)
        if self._contents.frame:
            paint_agent(artist, self._contents.frame, self.enlargement)
        self.paint_interaction(artist)
        painter.restore()

    def _update_legend(self) -> float:
        """Make the legend current, and return its height in pixels."""
        contents = self._contents
        self._legend.prepare(contents.instance, contents.version, self._scenery.marks, self.player.active)
        return self._legend.height

    def _zoom_to(self, zoom: float) -> None:
        self.camera.zoom_at(self.camera.view.to_widget(self.point_of_interest()), zoom)
        self.fitted = False

    def _refit(self) -> None:
        if self.fitted:
            self.fit()

    def _restyle(self) -> None:
        self._scenery.clear()
        self.update()

    def _run_deferred(self) -> None:
        while self._deferred:
            call = self._deferred.pop(0)
            call()

    def _follow_contents(self, another_drawing: bool) -> None:
        if another_drawing:
            self._refit()
        self.update()

    def _follow_camera(self) -> None:
        self.update()
        self.view_changed.emit()

    def _follow_document(self, change: GraphChange) -> None:
        self._contents.follow_shapes(change)
        laid_out_anew = len(change.altered_vertices) > max(2, len(self.document.instance.vertices) / 2)
        vertices_changed = change.added_vertices or change.removed_vertices or change.altered_vertices
        if self.fitted and laid_out_anew:
            self.fit()
        elif vertices_changed and not self._contents.in_focus:
            self.fitted = False  # The view must hold still while the user draws.
        self._contents.follow_marks(change)

    def _follow_frame(self) -> None:
        self._contents.refresh()
        frame = self._contents.frame
        beginning = self._phase is None
        phase = (frame.step, frame.phase) if frame else None
        if phase != self._phase:
            self._phase = phase
            self._phase_is_new = True
        if frame is None:
            self._refit()
            return
        if beginning:
            self._framer.begin_playback(self.drawing, frame)
        self._framer.follow_agent(self.drawing, frame, self._legend.height)
