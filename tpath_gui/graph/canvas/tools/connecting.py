"""Gestures that draw an arc or give it another end. Both refuse a cycle while the pointer is still down."""

from functools import cached_property

from solver import Arc
from tpath_gui.graph.canvas import building
from tpath_gui.graph.canvas.tools.arranging import aligned, paint_guides
from tpath_gui.graph.canvas.tools.gesture import Gesture, Hit, pick
from tpath_gui.graph.canvas.viewer import Viewer
from tpath_gui.graph.document import cycles, edits
from tpath_gui.layout.sizes import RADIUS
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box, Spline
from tpath_gui.picture.glyphs import NO_BRUSH, brush, pen
from tpath_gui.picture.marks import MARKED_WIDTH, NO_MARKS, LineStyle, line_style_of
from tpath_gui.picture.painting import Artist
from tpath_gui.picture.shapes import Node, track, trimmed

# How near, in pixels, the pointer must come to a vertex for the loose end to land on it.
_CATCH = 12.0
# In the graph's coordinates.
_ROOM_FOR_NEW_VERTEX = RADIUS + 8
_PARALLEL_BEND = 24.0

_MOST_CYCLE_ARCS_SHOWN = 150


class _LooseEnd(Gesture):
    """A drag of an arc with one end on the vertex `fixed`, and the other on the pointer or the vertex `over`.

    `cycle` is the path back, if the arc would close a cycle where it is now.
    """

    def __init__(self, viewer: Viewer, origin: complex, arc: Arc, fixed_is_source: bool) -> None:
        super().__init__(viewer, origin)
        self.arc = arc
        self.fixed_is_source = fixed_is_source
        self.fixed = arc.source if fixed_is_source else arc.target
        self.over: str | None = self.fixed
        self.point = origin
        self.cycle: tuple[str, ...] | None = None

    @property
    def landed(self) -> bool:
        """Whether the loose end is on a vertex other than the fixed one."""
        return self.over is not None and self.over != self.fixed

    @property
    def ends(self) -> tuple[str, str]:
        """The source and the target. Over space, both are the fixed vertex."""
        loose = self.fixed if self.over is None else self.over
        if self.fixed_is_source:
            return self.fixed, loose
        return loose, self.fixed

    def drag(self, point: complex) -> None:
        self.point = point
        self.over = self.drawing.vertex_at(point, _CATCH / self.viewer.zoom)
        self.cycle = None
        if self.over is not None and self.landed:
            self.cycle = self._guard.cycle(self.over)

    def drop(self) -> None:
        if self.cycle is None:
            self.connect()
        else:
            source, _ = self.ends
            self.viewer.message.emit(f"{cycles.describe_cycle(self.document.instance, source, self.cycle)}.")

    def connect(self) -> None:
        """Make the edit, which is known to close no cycle."""
        raise NotImplementedError

    def loose_node(self) -> Node:
        """The shape at which the loose end stops."""
        if self.over is None:
            return Node.dot(self.point)
        return self.drawing.nodes[self.over]

    def paint(self, artist: Artist) -> None:
        style = artist.style
        artist.node(self.drawing.nodes[self.fixed], style.selection)
        if self.cycle is not None:
            self._paint_cycle(artist, self.cycle)
            self._paint_refusal(artist)
        elif self.over != self.fixed:
            usual = line_style_of(self.arc, NO_MARKS, style)
            artist.arc(
                self._curve(), LineStyle(style.selection, max(usual.width, MARKED_WIDTH), usual.dashes)
            )
            if self.landed:
                artist.node(self.loose_node(), style.selection)

    @cached_property
    def _guard(self) -> cycles.CycleGuard:
        """Made on demand, so that a mere click does not search the graph."""
        return cycles.CycleGuard(
            self.document.instance, self.fixed, fixed_is_source=self.fixed_is_source, ignoring=self.arc.key
        )

    def _curve(self) -> Spline:
        source = self.drawing.nodes[self.fixed]
        target = self.loose_node()
        if not self.fixed_is_source:
            source, target = target, source
        return trimmed(track(source.centre, target.centre, self._bend()), source, target)

    def _bend(self) -> float:
        """The bend that keeps the preview clear of vertices, and of an arc with the same ends."""
        if self.over is None:
            return 0.0
        bend = building.clear_bend(self.drawing, *self.ends)
        if bend:
            return bend
        others = (self.drawing.arcs[key] for key in self.drawing.arcs_at[self.fixed] if key != self.arc.key)
        if any(self.over in (arc.source, arc.target) for arc in others):
            return _PARALLEL_BEND
        return 0.0

    def _paint_cycle(self, artist: Artist, path_back: tuple[str, ...]) -> None:
        style = artist.style
        faulty = LineStyle(style.fault, MARKED_WIDTH, band=style.fault_band)
        for key in path_back[:_MOST_CYCLE_ARCS_SHOWN]:
            artist.band(artist.curve(key), faulty)
            artist.arc(artist.curve(key), faulty)
            artist.plate(key)
        curve = self._curve()
        artist.arc(curve, faulty._replace(dashes=(5, 4)))
        artist.node(self.loose_node(), style.fault)
        artist.node(self.drawing.nodes[self.fixed], style.fault)
        middle, _ = curve.at(0.5)
        glyphs.badge(artist.painter, style, "fault", middle, artist.mark_scale)

    def _paint_refusal(self, artist: Artist) -> None:
        """Paint a card below the loose end, but within the view. Its sizes are in pixels."""
        painter = artist.painter
        style = artist.style
        view = self.viewer.camera.view
        # Naming the cycle would cover it. That waits for the drop.
        text = "That arc would close a cycle"
        half_width = min(glyphs.advance(text, 13) / 2 + 10, view.size.real / 2 - 4)
        node = self.loose_node()
        below = view.to_widget(complex(node.centre.real, node.box.bottom)) + 28j
        x = min(max(below.real, half_width + 4), view.size.real - half_width - 4)
        y = min(below.imag, view.size.imag - 17)
        painter.save()
        painter.translate(glyphs.qpoint(view.to_graph(complex(x, y))))
        painter.scale(1 / view.zoom, 1 / view.zoom)
        glyphs.card(painter, Box.around(0, half_width, 13), 6, pen(style.fault), brush(style.fault_band))
        glyphs.write(painter, text, 0, 13, style.text, 2 * half_width - 12)
        painter.restore()


class DrawArc(_LooseEnd):
    """The drawing of a new arc. A drop on space makes the next vertex too.

    If `by_clicks`, a click on each end also draws it.
    """

    def __init__(
        self, viewer: Viewer, origin: complex, source: str, kind: building.ArcKind, by_clicks: bool
    ) -> None:
        arc = Arc(source, source, "", auxiliary=kind == "auxiliary", critical=kind == "critical")
        super().__init__(viewer, origin, arc, fixed_is_source=True)
        self._kind = kind
        self._by_clicks = by_clicks
        self._guides: list[complex] = []

    @property
    def _makes_vertex(self) -> bool:
        return self.over is None and self.drawing.vertex_at(self.point, _ROOM_FOR_NEW_VERTEX) is None

    def drag(self, point: complex) -> None:
        super().drag(point)
        if self.drawing.small:
            anchors = [node.centre for node in self.drawing.nodes.values()]
        else:
            anchors = [self.drawing.nodes[self.fixed].centre]
        self.point, self._guides = aligned(self.viewer, point, anchors)

    def loose_node(self) -> Node:
        if self._makes_vertex:
            return Node.named("", self.point)
        return super().loose_node()

    def connect(self) -> None:
        if self._makes_vertex:
            building.add_arc_to_new(self.viewer, self.fixed, self.point, kind=self._kind)
        elif self.landed:
            building.add_arc(self.viewer, *self.ends, self._kind)

    def click(self) -> bool:
        pick(self.viewer, Hit("vertex", self.fixed))
        return self._by_clicks

    def paint(self, artist: Artist) -> None:
        super().paint(artist)
        if self._makes_vertex:
            paint_guides(artist, self.point, self._guides)
            dashed = pen(artist.style.selection, 1.5, (4, 3))
            glyphs.outline(artist.painter, self.loose_node(), 0, dashed, NO_BRUSH)


class Reconnect(_LooseEnd):
    """A drag of one end of an arc, by its handle, to another vertex."""

    def __init__(self, viewer: Viewer, origin: complex, hit: Hit) -> None:
        super().__init__(viewer, origin, viewer.drawing.arcs[hit.name], fixed_is_source=hit.part == "head")

    def connect(self) -> None:
        if not self.landed or self.ends == (self.arc.source, self.arc.target):
            return
        bend = building.clear_bend(self.drawing, *self.ends)
        moved = edits.reconnect(self.document.instance, self.arc.key, *self.ends)
        self.document.edit("Reconnect Arc", edits.alter_arcs(moved, [self.arc.key], bend=bend))
