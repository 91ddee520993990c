"""Gestures that select things and move them about."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QLineF
from PySide6.QtGui import QPainter

from tpath_gui.graph.canvas.tools.gesture import Gesture, Hit, is_selected, pick
from tpath_gui.graph.canvas.viewer import Viewer
from tpath_gui.graph.document import Selection, edits
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box, Spline, line, unit
from tpath_gui.picture.glyphs import brush, pen, qpoint
from tpath_gui.picture.painting import Artist

# A move of more than this many things shows their outline, and the graph follows on release.
_MOST_LIVE = 40
_MOST_OUTLINED_ARCS = 1200
_MOST_OUTLINED_VERTICES = 300
_LEAST_ARCS_UNSMOOTHED = 200
# In a large drawing, a vertex lines up only with its neighbours along this many arcs.
_MOST_NEIGHBOURS = 50
# How near, in pixels, a vertex must come to be drawn into line with another, or an arc to become straight.
_MAGNET = 5.0
# An arc that is held nearer to an end than this share of its length bends as if it were held there.
_LEAST_SHARE_HELD = 0.15


class Pan(Gesture):
    """A drag of the whole picture."""

    scrolls = False

    def drag(self, point: complex) -> None:
        self.viewer.camera.pan((point - self.origin) * self.viewer.zoom)


class RubberBand(Gesture):
    """A box that selects the vertices it touches and the arcs between them, or else the arcs it crosses."""

    def __init__(self, viewer: Viewer, origin: complex, extend: bool) -> None:
        super().__init__(viewer, origin)
        self._kept = viewer.document.selection if extend else Selection()
        self._box: Box | None = None

    def drag(self, point: complex) -> None:
        self._box = Box.between(self.origin, point)
        if self.drawing.small:
            self.drop()

    def drop(self) -> None:
        drawing = self.drawing
        box = self._box or Box.of([self.origin])
        vertices = set(drawing.vertices_in(box))
        if vertices:
            arcs = [
                key for key, arc in drawing.arcs.items() if arc.source in vertices and arc.target in vertices
            ]
        else:
            arcs = [key for key in drawing.arcs_near(box) if drawing.passes(key, box)]
        self.document.select(self._kept.vertices | vertices, self._kept.arcs.union(arcs))

    def click(self) -> bool:
        self.document.select(self._kept.vertices, self._kept.arcs)
        return False

    def paint(self, artist: Artist) -> None:
        if self._box is not None:
            colour = artist.style.selection
            glyphs.card(artist.painter, self._box, 0, pen(colour, 1 / artist.scale), brush(colour, 0.08))


class _Outline(NamedTuple):
    """The arcs of a large move as straight lines, where they were before it."""

    rigid: list[QLineF]
    """Those that move with both ends."""
    stretched: list[tuple[complex, complex]]
    """The moving end and the fixed end of the others."""


class Move(Gesture):
    """A drag of the selected vertices, by one of them. A small one is shown live, a large one in outline."""

    def __init__(self, viewer: Viewer, origin: complex, hit: Hit) -> None:
        super().__init__(viewer, origin)
        if not is_selected(viewer, hit):
            pick(viewer, hit)
        drawing = self.drawing
        self._hit = hit
        self._shift = 0j
        self._starts = {vertex: drawing.nodes[vertex].centre for vertex in self.document.selection.vertices}
        self._arcs = {key for vertex in self._starts for key in drawing.arcs_at[vertex]}
        self._live = drawing.small or len(self._starts) + len(self._arcs) <= _MOST_LIVE
        self._anchors = self._find_anchors()
        self._guides: list[complex] = []
        self._outline: _Outline | None = None
        self._lifted = False

    def drag(self, point: complex) -> None:
        start = self._starts[self._hit.name]
        place, self._guides = aligned(self.viewer, start + point - self.origin, self._anchors)
        self._shift = place - start
        if self._live:
            if not self._lifted:
                self.viewer.lift(Selection.of(self._starts, self._arcs))
                self._lifted = True
            self.drawing.preview({vertex: centre + self._shift for vertex, centre in self._starts.items()})

    def clean_up(self) -> None:
        if self._lifted:
            self.drawing.preview(self._starts)
            self.viewer.lift(Selection())

    def drop(self) -> None:
        name = "Move Vertex" if len(self._starts) == 1 else "Move Vertices"
        shift = self._shift
        if self._live:  # At once, or the vertices would be seen back in their old place.
            self.document.edit(name, edits.move(self.document.instance, self._starts, shift.real, shift.imag))
        else:
            self.document.edit_by(name, edits.move, self._starts, shift.real, shift.imag)

    def click(self) -> bool:
        pick(self.viewer, self._hit)
        return False

    def paint(self, artist: Artist) -> None:
        place = self._starts[self._hit.name] + self._shift
        paint_guides(artist, place, self._guides)
        if not self._live and self._shift:
            self._paint_outline(artist)
            held = self.drawing.nodes[self._hit.name]._replace(centre=place)
            artist.node(held, artist.style.selection)

    def _find_anchors(self) -> list[complex]:
        """The centres of the unmoved vertices with which the held one may line up."""
        drawing = self.drawing
        if drawing.small:
            candidates = list(drawing.nodes)
        else:
            arcs = [drawing.arcs[key] for key in drawing.arcs_at[self._hit.name][:_MOST_NEIGHBOURS]]
            candidates = [end for arc in arcs for end in (arc.source, arc.target)]
        return [drawing.nodes[vertex].centre for vertex in candidates if vertex not in self._starts]

    def _make_outline(self) -> _Outline:
        outline = _Outline([], [])
        for key in _sample(sorted(self._arcs), _MOST_OUTLINED_ARCS):
            arc = self.drawing.arcs[key]
            source = self.drawing.nodes[arc.source].centre
            target = self.drawing.nodes[arc.target].centre
            if arc.source not in self._starts:
                outline.stretched.append((target, source))
            elif arc.target not in self._starts:
                outline.stretched.append((source, target))
            else:
                outline.rigid.append(QLineF(qpoint(source), qpoint(target)))
        return outline

    def _paint_outline(self, artist: Artist) -> None:
        if self._outline is None:
            self._outline = self._make_outline()
        rigid, stretched = self._outline
        painter = artist.painter
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(self._arcs) < _LEAST_ARCS_UNSMOOTHED)
        painter.setPen(pen(artist.style.selection, 0))
        painter.drawLines(
            [QLineF(qpoint(moving + self._shift), qpoint(fixed)) for moving, fixed in stretched]
        )
        painter.translate(qpoint(self._shift))
        painter.drawLines(rigid)
        vertices = _sample(list(self._starts), _MOST_OUTLINED_VERTICES)
        painter.setBrush(glyphs.NO_BRUSH)
        painter.drawRects([glyphs.qrect(self.drawing.nodes[vertex].box) for vertex in vertices])
        painter.restore()


class Bend(Gesture):
    """A sideways pull on an arc. Near the straight line it snaps back to it."""

    def __init__(self, viewer: Viewer, origin: complex, hit: Hit) -> None:
        super().__init__(viewer, origin)
        pick(viewer, hit)
        self._arc = self._bent = self.drawing.arcs[hit.name]
        track = self.drawing.tracks[hit.name]
        _, share = track.nearest(origin)
        share = min(max(share, _LEAST_SHARE_HELD), 1 - _LEAST_SHARE_HELD)
        sideways = unit(track.points[-1] - track.points[0]) * 1j
        # A bend is a parabola, so the held point moves less than the middle does.
        self._shift_per_bend = sideways * 4 * share * (1 - share)
        self._lifted = False

    def drag(self, point: complex) -> None:
        if not self._lifted:
            self.viewer.lift(Selection.of(arcs=[self._arc.key]))
            self._lifted = True
        bend = self._arc.bend + ((point - self.origin) / self._shift_per_bend).real
        if abs(bend) * self.viewer.zoom < _MAGNET:
            bend = 0.0
        self._bent = replace(self._arc, bend=round(bend, 1))
        self.drawing.preview({}, [self._bent])

    def clean_up(self) -> None:
        if self._lifted:
            self.drawing.preview({}, [self._arc])
            self.viewer.lift(Selection())

    def drop(self) -> None:
        bent = edits.alter_arcs(self.document.instance, [self._arc.key], bend=self._bent.bend)
        self.document.edit("Bend Arc", bent)


def aligned(viewer: Viewer, point: complex, anchors: list[complex]) -> tuple[complex, list[complex]]:
    """The point on the grid or, without one, exactly in line with the anchors that it nearly lines up with.

    Those anchors are returned too, for `paint_guides`.
    """
    place = viewer.snapped(point)
    if viewer.snap or not anchors:
        return place, []
    guides = []
    in_column = min(anchors, key=lambda anchor: (abs(anchor.real - point.real), abs(anchor - point)))
    if abs(in_column.real - point.real) * viewer.zoom < _MAGNET:
        place = complex(in_column.real, place.imag)
        guides.append(in_column)
    in_row = min(anchors, key=lambda anchor: (abs(anchor.imag - point.imag), abs(anchor - point)))
    if abs(in_row.imag - point.imag) * viewer.zoom < _MAGNET:
        place = complex(place.real, in_row.imag)
        guides.append(in_row)
    return place, guides


def paint_guides(artist: Artist, place: complex, guides: list[complex]) -> None:
    """Paint a dashed line from a place to each point that it is in line with."""
    one_pixel = 1 / artist.scale
    for guide in guides:
        dashed = pen(artist.style.selection, 0.8 * one_pixel, (3 * one_pixel, 4 * one_pixel))
        glyphs.stroke(artist.painter, Spline(line(place, guide), True), dashed)


def _sample(names: Sequence[str], most: int) -> Sequence[str]:
    """At most so many of the names, evenly spread."""
    return names[:: len(names) // most + 1]
