"""Gestures that draw an arc or give it another end. Both refuse a cycle while the pointer is still down."""

from solver import Arc
from tpath_gui.graph.canvas import building
from tpath_gui.graph.canvas.tools.arranging import aligned, paint_guides
from tpath_gui.graph.canvas.tools.gesture import Gesture, Hit, pick
from tpath_gui.graph.canvas.viewer import Viewer
from tpath_gui.graph.document import edits
from tpath_gui.layout.sizes import RADIUS
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box, Spline
from tpath_gui.picture.glyphs import NO_BRUSH, brush, pen
from tpath_gui.picture.marks import MARKED_WIDTH, NO_MARKS, LineStyle, look
from tpath_gui.picture.painting import Artist
from tpath_gui.picture.shapes import Node, track, trimmed

_CATCH = 12.0
_MOST_CYCLE_ARCS = 150


class _LooseEnd(Gesture):
    """An arc with one end on the vertex `fixed`, and the other on the pointer or the vertex `over`."""

    def __init__(self, viewer: Viewer, origin: complex, arc: Arc, fixed_is_source: bool) -> None:
        super().__init__(viewer, origin)
        self.arc, self.fixed_is_source = arc, fixed_is_source
        self.fixed = arc.source if fixed_is_source else arc.target
        self.over: str | None = self.fixed
        self.point = origin
        self.cycle: tuple[str, ...] | None = None
        self._guard: edits.CycleGuard | None = None

    @property
    def ends(self) -> tuple[str, str]:
        loose = self.fixed if self.over is None else self.over
        return (self.fixed, loose) if self.fixed_is_source else (loose, self.fixed)

    @property
    def refusal(self) -> str:
        return f"{edits.describe_cycle(self.document.instance, self.ends[0], self.cycle or ())}."

    def drag(self, point: complex) -> None:
        self._guard = self._guard or edits.CycleGuard(
            self.document.instance, self.fixed, fixed_is_source=self.fixed_is_source, ignoring=self.arc.key
        )
        self.point, self.over = point, self.drawing.vertex_at(point, _CATCH / self.viewer.zoom)
        self.cycle = None if self.over is None or self.over == self.fixed else self._guard.cycle(self.over)

    def loose_node(self) -> Node:
        return Node.dot(self.point) if self.over is None else self.drawing.nodes[self.over]

    def paint(self, artist: Artist) -> None:
        style, nodes = artist.style, self.drawing.nodes
        artist.node(nodes[self.fixed], style.selection)
        if self.over == self.fixed:
            return
        its = look(self.arc, NO_MARKS, style)
        its = LineStyle(style.selection, max(its.width, MARKED_WIDTH), its.dashes)
        if self.cycle is not None:
            its = LineStyle(style.fault, MARKED_WIDTH, band=style.fault_band)
            for key in self.cycle[:_MOST_CYCLE_ARCS]:
                artist.band(artist.curve(key), its)
                artist.arc(artist.curve(key), its)
                artist.plate(key)
        curve = self._curve()
        artist.arc(curve, its._replace(dashes=(5, 4)) if self.cycle else its)
        if self.over is not None:
            artist.node(nodes[self.over], its.colour)
        if self.cycle is not None:
            artist.node(nodes[self.fixed], its.colour)
            glyphs.badge(artist.painter, style, "fault", curve.at(0.5)[0], artist.boost)
            self._paint_refusal(artist)

    def _curve(self) -> Spline:
        fixed, loose = self.drawing.nodes[self.fixed], self.loose_node()
        source, target = (fixed, loose) if self.fixed_is_source else (loose, fixed)
        bend = 0.0 if self.over is None else building.clear_bend(self.drawing, *self.ends)
        if self.over is not None and any(
            key != self.arc.key
            and self.over in (self.drawing.arcs[key].source, self.drawing.arcs[key].target)
            for key in self.drawing.touching[self.fixed]
        ):
            bend = bend or 24.0
        return trimmed(track(source.centre, target.centre, bend), source, target)

    def _paint_refusal(self, artist: Artist) -> None:
        painter, style, view = artist.painter, artist.style, self.viewer.camera.view
        # Naming the cycle would cover it. That waits for the drop.
        text = "That arc would close a cycle"
        half = min(glyphs.advance(text, 13) / 2 + 10, view.size.real / 2 - 4)
        node = self.loose_node()
        below = view.to_widget(complex(node.centre.real, node.box.bottom)) + 28j
        x = min(max(below.real, half + 4), view.size.real - half - 4)
        painter.save()
        painter.translate(glyphs.qpoint(view.to_graph(complex(x, min(below.imag, view.size.imag - 17)))))
        painter.scale(1 / view.zoom, 1 / view.zoom)
        glyphs.card(painter, Box.around(0, half, 13), 6, pen(style.fault), brush(style.fault_band))
        glyphs.write(painter, text, 0, 13, style.text, 2 * half - 12)
        painter.restore()


class DrawArc(_LooseEnd):
    """Dropping on space makes the next vertex too. If `by_clicks`, a click on each end also draws it."""

    def __init__(
        self, viewer: Viewer, origin: complex, source: str, kind: building.ArcKind, by_clicks: bool
    ) -> None:
        arc = Arc(source, source, "", auxiliary=kind == "auxiliary", critical=kind == "critical")
        super().__init__(viewer, origin, arc, True)
        self._kind, self._by_clicks = kind, by_clicks
        self._guides: list[complex] = []

    @property
    def _makes_vertex(self) -> bool:
        return self.over is None and self.drawing.vertex_at(self.point, RADIUS + 8) is None

    def drag(self, point: complex) -> None:
        super().drag(point)
        nodes = self.drawing.nodes
        others = (
            [node.centre for node in nodes.values()] if self.drawing.small else [nodes[self.fixed].centre]
        )
        self.point, self._guides = aligned(self.viewer, point, others)

    def loose_node(self) -> Node:
        return Node.named("", self.point) if self._makes_vertex else super().loose_node()

    def drop(self) -> None:
        if self.cycle is not None:
            self.viewer.message.emit(self.refusal)
        elif self._makes_vertex:
            building.add_arc_to_new(self.viewer, self.fixed, self.point, kind=self._kind)
        elif self.over is not None and self.over != self.fixed:
            building.add_arc(self.viewer, self.fixed, self.over, self._kind)

    def click(self) -> bool:
        pick(self.viewer, Hit("vertex", self.fixed))
        return self._by_clicks

    def paint(self, artist: Artist) -> None:
        super().paint(artist)
        if self._makes_vertex:
            paint_guides(artist, self.point, self._guides)
            glyphs.outline(
                artist.painter, self.loose_node(), 0, pen(artist.style.selection, 1.5, (4, 3)), NO_BRUSH
            )


class Reconnect(_LooseEnd):
    def __init__(self, viewer: Viewer, origin: complex, hit: Hit) -> None:
        super().__init__(viewer, origin, viewer.drawing.arcs[hit.name], hit.part == "head")

    def drop(self) -> None:
        if self.cycle is not None:
            self.viewer.message.emit(self.refusal)
        elif (
            self.over is not None
            and self.over != self.fixed
            and self.ends != (self.arc.source, self.arc.target)
        ):
            key, bend = self.arc.key, building.clear_bend(self.drawing, *self.ends)
            moved = edits.reconnect(self.document.instance, key, *self.ends)
            self.document.edit("Reconnect Arc", edits.alter_arcs(moved, [key], bend=bend))
