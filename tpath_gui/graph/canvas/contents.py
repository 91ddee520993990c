"""What a canvas has on show: the document's graph or its Focus, the marks on it, and a frame of playback."""

from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from solver import Instance, Walk
from tpath_gui.graph.canvas.camera import Camera
from tpath_gui.graph.canvas.focusing import Focuser
from tpath_gui.graph.canvas.framing import Framer
from tpath_gui.graph.canvas.geometry import Geometry
from tpath_gui.graph.canvas.player import WalkPlayer
from tpath_gui.graph.canvas.scenery import Scenery
from tpath_gui.graph.document import Document, GraphChange
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.focus.shown import Focus
from tpath_gui.picture.marks import Highlight, Marks
from tpath_gui.picture.playback.painting import frame_marks
from tpath_gui.picture.playback.timeline import PlaybackFrame


class _DrawnFocus(NamedTuple):
    """A Focus, with all else that its drawing depends on."""

    focus: Focus
    mathematics: bool
    playing: bool


class Contents(QObject):
    """All that decides the picture, from which `refresh` works out the `scenery`.

    `geometry` and `marks` are always those of the whole graph, while `scenery` and `frame` are those of the
    Focus if one is on show. `grid` is the grid's pitch, or 0 for none.
    """

    changed = Signal(bool)
    """Emitted after each refresh. It says whether another drawing has come on show."""
    caught_up = Signal()
    """Emitted when the geometry is no longer behind the document."""

    def __init__(self, document: Document, camera: Camera, framer: Framer, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._framer = framer
        self.player = WalkPlayer(self)
        self.focus = Focuser(document, self)
        self.geometry = Geometry(document.instance)
        self.scenery = Scenery(camera, self.geometry.drawing)
        self.marks = Marks()
        self.frame: PlaybackFrame | None = None
        self.grid = 0.0
        self._drawn_focus: _DrawnFocus | None = None
        self._walk: Walk | None = None
        self._walk_version = 0
        self._walk_shown = True
        self.focus.changed.connect(self.refresh)

    @property
    def in_focus(self) -> bool:
        """Whether the drawing on show is a Focus."""
        return self._drawn_focus is not None

    @property
    def instance(self) -> Instance:
        """The graph on show."""
        if self.in_focus:
            return self.scenery.drawing.instance
        return self._document.instance

    @property
    def version(self) -> object:
        """A value that changes with the problem on show, and is quick to compare."""
        if self.in_focus:
            return self._drawn_focus
        return self._document.problem_version

    def mark(self, **changes: Any) -> None:
        """Replace some fields of the marks."""
        old = self.marks
        new = replace(old, **changes)
        self.marks = new
        if new.walk != old.walk or new.selection != old.selection:
            self._choose_prominent_arcs()
        self.refresh()

    def set_walk(self, walk: Walk | None) -> None:
        """Mark the live walk and give it to the player. It is dropped when the problem changes."""
        self._walk = walk
        self._walk_version = self._document.problem_version
        self.player.load(self._document.instance, walk)
        if walk and self._walk_shown:
            self.mark(walk=walk.path)
        else:
            self.mark(walk=())

    def set_walk_shown(self, shown: bool) -> None:
        """Say whether the live walk is marked."""
        self._walk_shown = shown
        self.set_walk(self._walk)

    def set_mathematics(self, mathematics: bool) -> None:
        """Say whether names are set as formulas, which changes the size of vertices."""
        if mathematics != self.geometry.mathematics:
            self.geometry.restart(self._document.instance, mathematics)
            self.catch_up(0)
            self.refresh()

    def follow_selection(self) -> None:
        """Mark the document's selection."""
        selection = self._document.selection
        self.mark(selection=Highlight(selection.vertices, selection.arcs))

    def follow_shapes(self, change: GraphChange) -> None:
        """Begin to follow an edit, with the geometry. `follow_marks` must come next."""
        self.scenery.backdrop.interrupt()
        if box := self.geometry.follow(self._document.instance, change):
            self.scenery.edited(box)
        if change.added_vertices:
            self.focus.set_wanted(False)  # Focus might not show what was made.

    def follow_marks(self, change: GraphChange) -> None:
        """Finish following an edit, by dropping the marks that it has outdated."""
        if change.problem:
            # The walk for the new problem may have come first.
            if self._walk_version != self._document.problem_version:
                self.set_walk(None)
            self.mark(highlight=Highlight(), walks=())
        elif change.renamed:
            self.player.load(self._document.instance, self._walk)
        self.catch_up(0)
        self.refresh()

    def catch_up(self, seconds: float) -> bool:
        """Work for about this long on a geometry that is behind. True if that has finished it."""
        if not self.geometry.catch_up(seconds):
            return False
        self._choose_prominent_arcs()
        self.refresh()
        self.caught_up.emit()
        return True

    def refresh(self) -> None:
        """Bring the scenery up to date with the marks, playback and the Focus."""
        self.focus.follow(self.marks.plan, self.player.active)
        drawing = self._drawing_to_show()
        focus = self.focus.shown
        if focus is None:
            self.frame = self.player.frame
            marks = self.marks
            grid = self.grid
        else:
            self.frame = self._frame_in(focus)
            marks = self._marks_in(focus)
            grid = 0.0
        another_drawing = drawing is not self.scenery.drawing
        with_playback = frame_marks(marks, self.frame) if self.frame else marks
        self.scenery.show(drawing, marks, with_playback, grid)
        self.changed.emit(another_drawing)

    def _choose_prominent_arcs(self) -> None:
        """Mark the arcs whose weights stand out in a dense graph. That waits while the geometry is behind."""
        if not self.geometry.behind:
            self.marks = replace(self.marks, prominent_arcs=self.geometry.drawing.prominent_arcs(self.marks))

    def _frame_in(self, focus: Focus) -> PlaybackFrame | None:
        if self.player.frame is None or self.player.timeline is None:
            return None
        return focus.frame(self.player.timeline, self.player.frame)

    def _marks_in(self, focus: Focus) -> Marks:
        own = focus.playback_marks if self.frame else focus.marks
        return replace(own, after=self.marks.after, selection=focus.selected(self.marks.selection))

    def _drawing_to_show(self) -> Drawing:
        """The drawing of the Focus or of the whole graph. A switch between them also moves the view."""
        focus = self.focus.shown
        old = self._drawn_focus
        if focus is None:
            if old is not None:
                self.scenery.clear()
                self._drawn_focus = None
                self._framer.leave_focus()
            return self.geometry.drawing
        new = _DrawnFocus(focus, self.geometry.mathematics, self.player.active)
        if old is not None and old.focus is focus and old == new:
            return self.scenery.drawing
        self.scenery.clear()
        self._drawn_focus = new
        self._framer.enter_focus(from_whole_graph=old is None)
        return focus.drawing(new.mathematics, new.playing)
