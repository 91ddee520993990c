"""The part of the canvas that shows things: the document's graph, the marks on it, and playback."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from math import inf
from typing import Any

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from solver import Plan, Walk
from tpath_gui.graph.canvas.camera import Camera, Viewport
from tpath_gui.graph.canvas.focusing import Focuser
from tpath_gui.graph.canvas.geometry import Geometry
from tpath_gui.graph.canvas.hint import paint_hint
from tpath_gui.graph.canvas.legend import LegendCard
from tpath_gui.graph.canvas.player import WalkPlayer
from tpath_gui.graph.canvas.scenery import Scenery
from tpath_gui.graph.document import Document, GraphChange, Selection
from tpath_gui.picture import glyphs
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.focus.shown import Focus
from tpath_gui.picture.landmarks import LANDMARKS_BELOW
from tpath_gui.picture.marks import Highlight, Marks, NamedWalk
from tpath_gui.picture.painting import WEIGHTS_FROM, Artist
from tpath_gui.picture.playback.painting import agent_point, frame_box, frame_marks, paint_agent
from tpath_gui.picture.playback.timeline import PlaybackFrame
from tpath_gui.picture.style import Style
from tpath_gui.theme import theme

GRID = 20.0

_ZOOM_FACTOR = 1.25
_MOST_FIT_ZOOM = 1.5
_READING_ZOOM = 0.8
_LEAST_PLAYBACK_ZOOM = 0.28
_MARGIN = 50.0
# The time that a frame gives to a picture that is not yet complete.
_SLICE_SECONDS = 0.005


class Viewer(QWidget):
    """Shows a document. It fits the graph to its size until the user takes over the view or draws.

    `marks` are those of the whole graph, while `drawing` is the one on show, which may be its Focus.
    """

    message = Signal(str)
    view_changed = Signal()
    vertex_drawn = Signal(str)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.marks = Marks()
        self.camera = Camera(self)
        self.player = WalkPlayer(self)
        self.focus = Focuser(document, self)
        self.snap = False
        self.fitted = True
        self._geometry = Geometry(document.instance)
        self._deferred: list[Callable[[], None]] = []
        # The Focus on show, and the manner in which it is drawn.
        self._focused: tuple[Focus, object] | None = None
        self._whole_view: Viewport | None = None
        self._frame: PlaybackFrame | None = None
        self._walk_shown = True
        self._walk: Walk | None = None
        self._walk_version = 0
        self._phase: tuple[int, str] | None = None
        self._new_phase = False
        self._legend = LegendCard(self)
        self._scenery = Scenery(self.camera, self._geometry.drawing)
        self._again = QTimer(self, singleShot=True, interval=0)
        self._again.timeout.connect(self.update)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 160)
        document.changed.connect(self._follow_document)
        document.selection_changed.connect(self._follow_selection)
        self.camera.changed.connect(self._follow_camera)
        self.player.frame_changed.connect(self._follow_frame)
        self.focus.changed.connect(self._mark)
        self.focus.refused.connect(self.message)
        theme().changed.connect(self._restyle)
        self._restyle()
        self._catch_up(0)
        self._follow_selection()

    @property
    def drawing(self) -> Drawing:
        self._catch_up(inf)
        return self._scenery.drawing

    @property
    def colours(self) -> Style:
        return theme().colours

    @property
    def mathematics(self) -> bool:
        return self._geometry.mathematics

    @property
    def zoom(self) -> float:
        return self.camera.view.zoom

    @property
    def settled(self) -> bool:
        """Whether the last frame was complete. A large graph sharpens over several."""
        return self._scenery.backdrop.settled and not self.behind and not self.focus.pending

    @property
    def behind(self) -> bool:
        """Whether a large edit has yet to show."""
        return self._geometry.behind

    @property
    def unreadable(self) -> bool:
        """Whether the whole graph is on show, and fits only at a size at which its text cannot be read."""
        fitting = self.camera.goal.zoom_to_fit(self._geometry.drawing.extent(), 16)
        return not self.focus.wanted and fitting < LANDMARKS_BELOW

    def set_plan(self, plan: Plan | None, after: bool = False) -> None:
        self._mark(plan=plan, after=after)

    def set_faults(self, arcs: Iterable[str]) -> None:
        self._mark(faults=frozenset(arcs))

    def set_walk(self, walk: Walk | None) -> None:
        """The live walk, which is also the one that the player plays. Lasts until the problem changes."""
        self._walk, self._walk_version = walk, self.document.problem_version
        self.player.load(self.document.instance, walk)
        self._mark(walk=walk.path if walk and self._walk_shown else ())

    def set_highlight(self, vertices: Iterable[str] = (), arcs: Iterable[str] = (), label: str = "") -> None:
        """Lasts until the problem changes. The label goes in the legend."""
        self._mark(highlight=Highlight(frozenset(vertices), frozenset(arcs), label))

    def set_walks(self, walks: Iterable[NamedWalk] = ()) -> None:
        """Show these walks side by side in place of the live one, until the problem changes."""
        if walks := tuple(walks):
            self.player.stop()
        self._mark(walks=walks)

    def set_walk_shown(self, shown: bool) -> None:
        self._walk_shown = shown
        self.set_walk(self._walk)

    def set_snap(self, snap: bool) -> None:
        self.snap = snap
        self._mark()

    def set_legend(self, shown: bool) -> None:
        self._legend.wanted = shown
        if self.fitted:
            self.fit()
        self.update()

    def set_mathematics(self, mathematics: bool) -> None:
        """Set names such as v₁ as formulas."""
        if mathematics != self._geometry.mathematics:
            self._geometry.restart(self.document.instance, mathematics)
            self._catch_up(0)
            self._mark()

    def set_motion(self, motion: bool) -> None:
        self.player.motion = self.camera.motion = motion

    def fit(self) -> None:
        self.fitted = True
        if self.behind:
            return
        drawing, (view, below) = self.drawing, self._above_legend()
        box = drawing.bounds() if drawing.small or self._focused else drawing.extent()
        # The margin has room for the sums of playback, but gives way when the text would be too small.
        enough = _MOST_FIT_ZOOM if self._focused and not self.player.active else _READING_ZOOM
        zoom = max(view.zoom_to_fit(box, _MARGIN), min(view.zoom_to_fit(box, 16), enough))
        zoom = min(zoom, _MOST_FIT_ZOOM if len(drawing.nodes) > 1 else 1.0)
        self.camera.look(box.centre + 0.5j * below / zoom, zoom)

    def zoom_in(self) -> None:
        self._zoom_to(self.zoom * _ZOOM_FACTOR)

    def zoom_out(self) -> None:
        self._zoom_to(self.zoom / _ZOOM_FACTOR)

    def actual_size(self) -> None:
        self._zoom_to(1.0)

    def reveal(self, vertices: Iterable[str] = (), arcs: Iterable[str] = ()) -> None:
        """Bring these into view, large enough to read if they fit. Focus gives way if it lacks them."""
        vertices, arcs = set(vertices), set(arcs)
        if self.behind:
            self._deferred.append(partial(self.reveal, vertices, arcs))
            return
        if self.focus.wanted:
            if self.focus.edit in arcs or (self.focus.shown and self.focus.shown.holds(vertices, arcs)):
                return
            self.focus.set_wanted(False)
        keys = [key for key in arcs if key in self.drawing.arcs]
        ends = (end for key in keys for end in (self.drawing.arcs[key].source, self.drawing.arcs[key].target))
        if box := self.drawing.box_of((*vertices, *ends), keys):
            view, below = self._above_legend()
            readable = view.zoom if view.zoom >= WEIGHTS_FROM else _READING_ZOOM
            zoom = min(readable, view.zoom_to_fit(box, _MARGIN))
            if zoom > 1.2 * view.zoom or not view.box.contains(box):
                self.camera.look(box.centre + 0.5j * below / zoom, zoom)
                self.fitted = False

    def point_of(self, vertex: str) -> QPoint:
        """A vertex's centre in the widget."""
        return self.to_widget(self.drawing.nodes[vertex].centre)

    def point_on(self, arc: str) -> QPoint:
        """An arc's middle in the widget."""
        return self.to_widget(self.drawing.curve(arc).at(0.5)[0])

    def focus_point(self) -> complex:
        """The middle of the selection if that is in view, and otherwise of the view."""
        selection, view = self.document.selection, self.camera.view
        box = self.drawing.box_of(selection.vertices, selection.arcs)
        return box.centre if box and view.box.holds(box.centre) else view.centre

    def to_widget(self, point: complex) -> QPoint:
        return glyphs.qpoint(self.camera.view.to_widget(point)).toPoint()

    def snapped(self, point: complex) -> complex:
        pitch = GRID if self.snap else 1.0
        return complex(round(point.real / pitch), round(point.imag / pitch)) * pitch

    def lift(self, lifted: Selection) -> None:
        """Leave these out of the cached picture, because a gesture is about to move and paint them."""
        scenery = self._scenery
        scenery.backdrop.interrupt()
        for each in (scenery.lifted, lifted):
            scenery.invalidate(self.drawing.box_of(each.vertices, each.arcs))
        scenery.lifted = lifted
        if not lifted and self.drawing.small:
            self.drawing.reset(self.drawing.instance)  # Puts the plates back where they were.
            scenery.renew()
        self.update()

    def paint_interaction(self, artist: Artist) -> None:
        """Paint what the pointer is doing, on top of the graph."""

    def paintEvent(self, event: QPaintEvent) -> None:
        caught_up = self._catch_up(_SLICE_SECONDS)
        drawing, view, behind = self._scenery.drawing, self.camera.view, self.behind
        seconds = inf if drawing.small or self._focused else 0.0 if behind or caught_up else _SLICE_SECONDS
        # A frame that opens a phase of playback has had to find room for its sums already.
        seconds /= 3 if self._new_phase else 1
        self._new_phase = False
        self._prepare_legend()
        with QPainter(self) as painter:
            origin = self._scenery.backdrop.paint(painter, view, self.devicePixelRatioF(), seconds)
            if not drawing.nodes and not behind:
                paint_hint(painter, self.colours, view.size)
            painter.save()
            painter.translate(glyphs.qpoint(origin))
            painter.scale(view.zoom, view.zoom)
            artist = Artist(painter, drawing, self.colours, self._scenery.marks, view.zoom)
            if not behind:
                artist.paint(self._scenery.lifted.vertices, self._scenery.lifted.arcs)
                if self._frame:
                    paint_agent(artist, self._frame)
                self.paint_interaction(artist)
            painter.restore()
            self._legend.paint(painter)
        if self._scenery.backdrop.busy or behind:
            self._again.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        extent = self._scenery.drawing.extent()
        was_whole = bool(self._scenery.drawing.nodes) and self.camera.goal.box.contains(extent)
        self.camera.resize(complex(self.width(), self.height()))
        if self.fitted or (was_whole and not self.camera.goal.box.contains(extent)):
            self.fit()

    def hideEvent(self, event: QHideEvent) -> None:
        self.player.pause()
        self._scenery.clear()

    def _catch_up(self, seconds: float) -> bool:
        if not self._geometry.catch_up(seconds):
            return False
        self._mark(loud=None)
        while self._deferred:
            self._deferred.pop(0)()
        return True

    def _above_legend(self) -> tuple[Viewport, float]:
        """The part of the view that the legend leaves free, and the legend's height in pixels."""
        self._prepare_legend()
        (centre, zoom, size), below = self.camera.goal, self._legend.height
        return Viewport(centre - 0.5j * below / zoom, zoom, size - 1j * below), below

    def _prepare_legend(self) -> None:
        instance = self._scenery.drawing.instance if self._focused else self.document.instance
        version = self._focused or self.document.problem_version
        self._legend.prepare(instance, version, self._scenery.marks, self.player.active)

    def _zoom_to(self, zoom: float) -> None:
        self.camera.zoom_at(self.camera.view.to_widget(self.focus_point()), zoom)
        self.fitted = False

    def _mark(self, **changes: Any) -> None:
        """Follow a change of the marks, the frame or the Focus."""
        if changes:
            old, marks = self.marks, replace(self.marks, **changes)
            stale = "loud" in changes or (marks.walk, marks.selection) != (old.walk, old.selection)
            if stale and not self.behind:
                marks = replace(marks, loud=self._geometry.drawing.loud(marks))
            self.marks = marks
        self.focus.follow(self.marks.plan, self.player.active)
        marks, frame, drawing = self.marks, self.player.frame, self._drawing_to_show()
        if focus := self.focus.shown:
            frame = focus.frame(timeline, frame) if frame and (timeline := self.player.timeline) else None
            own = focus.playback_marks if frame else focus.marks
            marks = replace(own, after=marks.after, selection=focus.selected(marks.selection))
        self._frame, another = frame, drawing is not self._scenery.drawing
        grid = GRID if self.snap and not focus else 0.0
        self._scenery.show(drawing, marks, frame_marks(marks, frame) if frame else marks, grid)
        if another and self.fitted:
            self.fit()
        self.update()

    def _drawing_to_show(self) -> Drawing:
        """Each Focus is fitted afresh, and the whole graph comes back as it was left."""
        focus, manner, old = self.focus.shown, (self.mathematics, self.player.active), self._focused
        if old and old[0] is focus and old[1] == manner:
            return self._scenery.drawing
        if old or focus:
            self._scenery.clear()
            if old is None:
                self._whole_view = None if self.fitted else self.camera.goal
            self._focused = (focus, manner) if focus else None
            self.fitted = focus is not None or self._whole_view is None
            if focus is None and self._whole_view:
                self.camera.look(self._whole_view.centre, self._whole_view.zoom)
        return focus.drawing(*manner) if focus else self._geometry.drawing

    def _restyle(self) -> None:
        self._scenery.clear()
        self.update()

    def _follow_camera(self) -> None:
        self.update()
        self.view_changed.emit()

    def _follow_document(self, change: GraphChange) -> None:
        instance = self.document.instance
        self._scenery.backdrop.interrupt()
        if box := self._geometry.follow(instance, change):
            self._scenery.edited(box)
        if change.added_vertices:
            self.focus.set_wanted(False)  # Focus might not show what was made.
        if self.fitted and len(change.altered_vertices) > max(2, len(instance.vertices) / 2):
            self.fit()
        elif not self._focused and (
            change.added_vertices or change.removed_vertices or change.altered_vertices
        ):
            self.fitted = False
        if change.problem:
            if self._walk_version != self.document.problem_version:
                self.set_walk(None)
            self._mark(highlight=Highlight(), walks=())
        elif change.renamed:
            self.player.load(instance, self._walk)
        self._catch_up(0)
        self._mark()

    def _follow_selection(self) -> None:
        selection = self.document.selection
        self._mark(selection=Highlight(selection.vertices, selection.arcs))

    def _follow_frame(self) -> None:
        self._mark()
        frame, began = self._frame, self._phase is None
        phase = (frame.step, frame.phase) if frame else None
        self._new_phase, self._phase = self._new_phase or phase != self._phase, phase
        if frame is None:
            if self.fitted:
                self.fit()
            return
        view = self.camera.goal
        if began and view.zoom < _LEAST_PLAYBACK_ZOOM:
            self.camera.look(agent_point(self.drawing, frame), _READING_ZOOM)
            self.fitted = False
        box = frame_box(self.drawing, frame, self.camera.goal.zoom)
        box = box._replace(bottom=box.bottom + self._legend.height / self.camera.goal.zoom)
        self.camera.follow(box, None if frame.moving is None else frame.progress, not self.fitted)
