"""Gestures that select things and move them about."""

from dataclasses import replace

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
_MOST_OUTLINED = 1200
# How near, in pixels, a vertex must come to be drawn into line with another, or an arc to become straight.
_MAGNET = 5.0


class Pan(Gesture):
    scrolls = False

    def drag(self, point: complex) -> None:
        self.viewer.camera.pan((point - self.origin) * self.viewer.zoom)


class RubberBand(Gesture):
    """Selects the vertices it touches and the arcs between them; with no vertex, the arcs it crosses."""

    def __init__(self, viewer: Viewer, origin: complex, extend: bool) -> None:
        super().__init__(viewer, origin)
        self._kept = viewer.document.selection if extend else Selection()
        self._box: Box | None = None

    def drag(self, point: complex) -> None:
        self._box = Box.between(self.origin, point)
        if self.drawing.small:
            self.drop()

    def drop(self) -> None:
        drawing, box = self.drawing, self._box or Box.of([self.origin])
        vertices = set(drawing.vertices_in(box))
        if vertices:
            arcs = [k for k, arc in drawing.arcs.items() if arc.source in vertices and arc.target in vertices]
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


class Move(Gesture):
    """Drags the selected vertices by one of them."""

    def __init__(self, viewer: Viewer, origin: complex, hit: Hit) -> None:
        super().__init__(viewer, origin)
        if not is_selected(viewer, hit):
            pick(viewer, hit)
        drawing, self._hit, self._shift = self.drawing, hit, 0j
        self._starts = {vertex: drawing.nodes[vertex].centre for vertex in self.document.selection.vertices}
        self._arcs = {key for vertex in self._starts for key in drawing.touching[vertex]}
        self._live = drawing.small or len(self._starts) + len(self._arcs) <= _MOST_LIVE
        ends = (drawing.arcs[key] for key in drawing.touching[hit.name][:50])
        near = drawing.nodes if drawing.small else [v for arc in ends for v in (arc.source, arc.target)]
        self._fixed = [drawing.nodes[vertex].centre for vertex in near if vertex not in self._starts]
        self._guides: list[complex] = []
        self._outline: tuple[list[QLineF], list[tuple[complex, complex]]] | None = None
        self._lifted = False

    def drag(self, point: complex) -> None:
        start = self._starts[self._hit.name]
        place, self._guides = aligned(self.viewer, start + point - self.origin, self._fixed)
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
        name, by = "Move Vertex" if len(self._starts) == 1 else "Move Vertices", self._shift
        if self._live:  # At once, or the vertices would be seen back in their old place.
            self.document.edit(name, edits.move(self.document.instance, self._starts, by.real, by.imag))
        else:
            self.document.edit_by(name, edits.move, self._starts, by.real, by.imag)

    def click(self) -> bool:
        pick(self.viewer, self._hit)
        return False

    def paint(self, artist: Artist) -> None:
        place = self._starts[self._hit.name] + self._shift
        paint_guides(artist, place, self._guides)
        if not self._live and self._shift:
            self._paint_outline(artist)
            artist.node(self.drawing.nodes[self._hit.name]._replace(centre=place), artist.style.selection)

    def _paint_outline(self, artist: Artist) -> None:
        if self._outline is None:
            self._outline = [], []
            for key in sorted(self._arcs)[:: len(self._arcs) // _MOST_OUTLINED + 1]:
                arc = self.drawing.arcs[key]
                moving, other = (arc.source, arc.target)[:: 1 if arc.source in self._starts else -1]
                a, b = self._starts[moving], self.drawing.nodes[other].centre
                if other in self._starts:
                    self._outline[0].append(QLineF(qpoint(a), qpoint(b)))
                else:
                    self._outline[1].append((a, b))
        painter, (rigid, stretched) = artist.painter, self._outline
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(self._arcs) < 200)
        painter.setPen(pen(artist.style.selection, 0))
        painter.drawLines([QLineF(qpoint(a + self._shift), qpoint(b)) for a, b in stretched])
        painter.translate(qpoint(self._shift))
        painter.drawLines(rigid)
        vertices = list(self._starts)[:: len(self._starts) // 300 + 1]
        painter.setBrush(glyphs.NO_BRUSH)
        painter.drawRects([glyphs.qrect(self.drawing.nodes[vertex].box) for vertex in vertices])
        painter.restore()


class Bend(Gesture):
    """Pulls an arc sideways. Near the straight line it snaps back to it."""

    def __init__(self, viewer: Viewer, origin: complex, hit: Hit) -> None:
        super().__init__(viewer, origin)
        pick(viewer, hit)
        self._arc = self._bent = self.drawing.arcs[hit.name]
        track = self.drawing.tracks[hit.name]
        share = min(max(track.nearest(origin)[1], 0.15), 0.85)
        # The held point moves less than the middle does.
        self._sideways = unit(track.points[-1] - track.points[0]) * 4j * share * (1 - share)
        self._lifted = False

    def drag(self, point: complex) -> None:
        if not self._lifted:
            self.viewer.lift(Selection.of((), [self._arc.key]))
            self._lifted = True
        bend = self._arc.bend + ((point - self.origin) / self._sideways).real
        self._bent = replace(
            self._arc, bend=0.0 if abs(bend) * self.viewer.zoom < _MAGNET else round(bend, 1)
        )
        self.drawing.preview({}, [self._bent])

    def clean_up(self) -> None:
        if self._lifted:
            self.drawing.preview({}, [self._arc])
            self.viewer.lift(Selection())

    def drop(self) -> None:
        bent = edits.alter_arcs(self.document.instance, [self._arc.key], bend=self._bent.bend)
        self.document.edit("Bend Arc", bent)


def aligned(viewer: Viewer, point: complex, others: list[complex]) -> tuple[complex, list[complex]]:
    """The point on the grid or, without one, exactly in line with those that it nearly lines up with."""
    place, guides = viewer.snapped(point), []
    if others and not viewer.snap:
        above = min(others, key=lambda other: (abs(other.real - point.real), abs(other - point)))
        beside = min(others, key=lambda other: (abs(other.imag - point.imag), abs(other - point)))
        if abs(above.real - point.real) * viewer.zoom < _MAGNET:
            place = complex(above.real, place.imag)
            guides.append(above)
        if abs(beside.imag - point.imag) * viewer.zoom < _MAGNET:
            place = complex(place.real, beside.imag)
            guides.append(beside)
    return place, guides


def paint_guides(artist: Artist, place: complex, guides: list[complex]) -> None:
    thin = 1 / artist.scale
    for guide in guides:
        dashed = pen(artist.style.selection, 0.8 * thin, (3 * thin, 4 * thin))
        glyphs.stroke(artist.painter, Spline(line(place, guide), True), dashed)
