"""Painting a graph and its marks on any QPainter, in the graph's own coordinates."""

from collections.abc import Collection, Iterator
from itertools import pairwise

from PySide6.QtGui import QPainter, QPolygonF

from tpath_gui.layout.sizes import GOAL_RING, LINE_HEIGHT, NAME_SIZE, WEIGHT_SIZE
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box, Spline, segment, unit
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.glyphs import NO_BRUSH, NO_PEN, brush, pen, qpoint
from tpath_gui.picture.landmarks import BADGE_SCALE, LABEL_SIZE, LANDMARKS_BELOW, Landmarks
from tpath_gui.picture.marks import DOT_WIDTH, NO_MARKS, PLAIN_WIDTH, LineStyle, Marks, line_style_of
from tpath_gui.picture.plates import PADLOCK_WIDTH, Plate
from tpath_gui.picture.shapes import Node
from tpath_gui.picture.style import Style

# The scales below which detail is too small to make out, and is left out.
WEIGHTS_FROM = 0.36
NAMES_FROM = 0.2
ARROWS_FROM = 0.2

BAND_WIDTH = 7.0
RIM_WIDTH = 1.5
STRIPE_WIDTH = 3.6
FADED = 0.4

_MOST_BANDS = 1000


def paint_graph(
    painter: QPainter, drawing: Drawing, style: Style, marks: Marks = NO_MARKS, scale: float = 1.0
) -> None:
    """Paint everything but the background.

    `scale` is how many pixels a point will take. Far below 1, fine detail is left out and marks grow.
    """
    painter.save()
    if scale >= WEIGHTS_FROM:
        drawing.place_plates()
    landmarks = None
    if scale < LANDMARKS_BELOW:
        landmarks = Landmarks(drawing, marks, scale)
    Artist(painter, drawing, style, marks, scale).paint(drawing.nodes, drawing.instance.arc, landmarks)
    painter.restore()


class Artist:
    """Paints the parts of a drawing with the detail that suits a scale."""

    def __init__(self, painter: QPainter, drawing: Drawing, style: Style, marks: Marks, scale: float) -> None:
        self.painter = painter
        self.drawing = drawing
        self.style = style
        self.marks = marks
        self.scale = scale
        # The factor that gives marks a least size on the screen, so that they can be found in an overview.
        self.mark_scale = max(1.0, 0.55 / scale)
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)

    def paint(
        self, vertices: Collection[str], arcs: Collection[str], landmarks: Landmarks | None = None
    ) -> None:
        """Paint these vertices and arcs at once."""
        for _ in self.strokes(vertices, arcs, None, landmarks):
            pass

    def strokes(
        self,
        vertices: Collection[str],
        arcs: Collection[str],
        within: Box | None = None,
        landmarks: Landmarks | None = None,
    ) -> Iterator[None]:
        """Paint in slices, from the bottom up: halos, plain arcs, marked arcs, vertices, plates and badges.

        Arcs that do not pass through `within` are left out. Any `landmarks` take the place of the badges.
        """
        drawing = self.drawing
        marks = self.marks
        # From afar the bands of a large selection would only merge, and they take long to paint.
        without_bands = self.scale < ARROWS_FROM and len(marks.selection.arcs) > _MOST_BANDS
        if not without_bands:
            yield from self._halos(vertices)

        marked: dict[str, LineStyle] = {}
        shown = []
        for key in arcs:
            if within is None or self.scale < ARROWS_FROM or drawing.passes(key, within):
                shown.append(key)
                arc = drawing.arcs[key]
                if (
                    without_bands
                    and key in marks.selection.arcs
                    and not (arc.critical or key in marks.edited)
                ):
                    self.plain_arc(key, self.style.selection)
                elif key in marks.arcs or arc.critical:
                    marked[key] = line_style_of(arc, marks, self.style)
                else:
                    self.plain_arc(key)
            yield
        yield from self._marked_arcs(marked)

        for vertex in vertices:
            self.vertex(vertex)
            yield
        if self.scale >= WEIGHTS_FROM:
            for key in shown:
                self.plate(key, marked.get(key))
                yield
        if landmarks:
            yield from self._landmarks(landmarks, marked, within)
            return
        for key, line_style in marked.items():
            self.badge(key, line_style)
            yield

    def _halos(self, vertices: Collection[str]) -> Iterator[None]:
        for vertex in vertices:
            if vertex in self.marks.selection.vertices or vertex in self.marks.highlight.vertices:
                self.halo(vertex)
                yield

    def _marked_arcs(self, marked: dict[str, LineStyle]) -> Iterator[None]:
        # In a bundle, arcs with a band must not be buried under those that only have a colour.
        for key, line_style in marked.items():
            if not line_style.band:
                self.arc(self.curve(key), line_style)
                yield
        for key, line_style in marked.items():
            self.band(self.curve(key), line_style)
            yield
        for key, line_style in marked.items():
            if line_style.band:
                self.arc(self.curve(key), line_style)
            self.stripes(key)
            yield

    def _landmarks(
        self, landmarks: Landmarks, marked: dict[str, LineStyle], within: Box | None
    ) -> Iterator[None]:
        painter = self.painter
        style = self.style
        pixel = 1 / self.scale
        yield from landmarks.place()
        for key, point in landmarks.badges.items():
            if key in marked and marked[key].badge:
                glyphs.badge(painter, style, marked[key].badge, point, BADGE_SCALE * pixel)
                yield
        for vertex, (box, text) in landmarks.labels.items():
            if within is None or within.meets(box):
                painter.save()
                painter.translate(qpoint(box.centre))
                painter.scale(pixel, pixel)
                card = Box.around(0, box.width / pixel / 2, box.height / pixel / 2)
                glyphs.card(painter, card, 4, pen(style.card_edge, 0.8), brush(style.card))
                if formula := self.drawing.nodes[vertex].formula:
                    glyphs.typeset(painter, formula, 0, LABEL_SIZE, style.text)
                else:
                    glyphs.write(painter, text, 0, LABEL_SIZE, style.text, card.width - 4)
                painter.restore()
                yield

    def curve(self, key: str) -> Spline:
        """An arc's curve or, where no arrowhead is drawn, its track, which needs no trimming."""
        if self.scale >= ARROWS_FROM:
            return self.drawing.curve(key)
        return self.drawing.tracks[key]

    def plain_arc(self, key: str, colour: str = "") -> None:
        """Paint an arc without its marks. A `colour` counts only in a view too distant for arrowheads."""
        line_style = line_style_of(self.drawing.arcs[key], NO_MARKS, self.style)
        width = max(PLAIN_WIDTH, 0.4 / self.scale)
        if self.scale < ARROWS_FROM:
            glyphs.stroke(self.painter, self.drawing.tracks[key], pen(colour or line_style.colour, width))
        else:
            glyphs.arrow(
                self.painter,
                self.drawing.curve(key),
                pen(line_style.colour, width, line_style.dashes),
                line_style.width,
            )

    def band(self, curve: Spline, line_style: LineStyle) -> None:
        """Paint the band under an arc, if it has one."""
        if line_style.band:
            glyphs.stroke(
                self.painter, curve, pen(line_style.band, (line_style.width + BAND_WIDTH) * self.mark_scale)
            )

    def arc(self, curve: Spline, line_style: LineStyle) -> None:
        """Paint a marked arc's line and arrowhead, which keep a least size on the screen."""
        painter = self.painter
        boost = self.mark_scale
        line = pen(
            line_style.colour, line_style.width * boost, tuple(length * boost for length in line_style.dashes)
        )
        if line_style.dotted:
            line = glyphs.dotted_pen(line_style.colour, DOT_WIDTH * boost)
        if line_style.faded:
            painter.setOpacity(FADED)
        if self.scale < ARROWS_FROM:
            glyphs.stroke(painter, curve, line)
        else:
            glyphs.arrow(painter, curve, line, line_style.width * boost)
        if line_style.faded:
            painter.setOpacity(1)

    def stripes(self, key: str) -> None:
        """Paint the named walks that use an arc, side by side over it."""
        walks = self.marks.stripes.get(key)
        if not walks:
            return
        width = STRIPE_WIDTH * self.mark_scale
        pitch = width + self.mark_scale
        curve = self.curve(key)
        shaft = curve.part(0, max(0.5, 1 - 10 / (curve.length or 1)))
        points = shaft.polyline if shaft.straight else [shaft.at(i / 40)[0] for i in range(41)]
        normals = [unit(b - a) * 1j for a, b in pairwise(points)]
        normals.append(normals[-1])
        glyphs.stroke(self.painter, shaft, pen(self.style.background, pitch * len(walks)))
        for place, number in enumerate(walks):
            aside = (place - (len(walks) - 1) / 2) * pitch
            shifted = [qpoint(point + normal * aside) for point, normal in zip(points, normals, strict=True)]
            self.painter.setPen(glyphs.stripe_pen(self.style, number, width))
            self.painter.drawPolyline(QPolygonF(shifted))

    def halo(self, vertex: str) -> None:
        """Paint the band around a selected or highlighted vertex."""
        node = self.drawing.nodes[vertex]
        selected = vertex in self.marks.selection.vertices
        band = self.style.selection_band if selected else self.style.highlight_band
        glyphs.outline(self.painter, node, node.ring + 6 * self.mark_scale, NO_PEN, brush(band))

    def vertex(self, vertex: str, colour: str = "") -> None:
        """Paint a vertex with its entry arrow and its tag. A `colour` repaints it with that rim."""
        style = self.style
        marks = self.marks
        node = self.drawing.nodes[vertex]
        if node.start and not colour:
            entry = self.drawing.entry()
            if entry:
                glyphs.arrow(self.painter, segment(*entry), pen(style.rim, 1.8), 1.8)
        rim = ""
        if vertex in marks.selection.vertices:
            rim = style.selection
        elif vertex in marks.highlight.vertices:
            rim = style.highlight
        self.node(node, colour or rim)
        if vertex in marks.hidden and self.scale >= WEIGHTS_FROM:
            glyphs.tag(self.painter, style, marks.hidden[vertex], node.corner)

    def node(self, node: Node, rim: str = "") -> None:
        """Paint a vertex's shape and name. With a colour for it, the `rim` is heavier."""
        painter = self.painter
        style = self.style
        if node.half_height * self.scale < 1.6:  # Too small for a shape to be seen.
            side = max(node.half_height, 0.9 / self.scale)
            painter.fillRect(glyphs.qrect(Box.around(node.centre, side, side)), brush(rim or style.rim))
            return
        if rim:
            line = pen(rim, max(2.2, 1.2 / self.scale))
        else:
            line = pen(style.rim, max(RIM_WIDTH, 0.7 / self.scale))
        if node.goal:
            glyphs.outline(painter, node, GOAL_RING, line, brush(style.background))
        glyphs.outline(painter, node, 0, line, brush(style.vertex))
        if self.scale >= NAMES_FROM:
            self._name(node)

    def _name(self, node: Node) -> None:
        size = round(NAME_SIZE * node.size)
        if node.formula:
            glyphs.typeset(self.painter, node.formula, node.centre, size, self.style.text)
            return
        line_height = LINE_HEIGHT * node.size
        first = node.centre - 0.5j * line_height * (len(node.lines) - 1)
        padding = 6 if node.is_circle else 14
        room = 2 * node.half_width - padding
        for i, text in enumerate(node.lines):
            glyphs.write(self.painter, text, first + 1j * line_height * i, size, self.style.text, room)

    def plate(self, key: str, line_style: LineStyle | None = None) -> None:
        """Paint an arc's plate. Without a `line_style` the arc is unmarked, and its plate may recede."""
        painter = self.painter
        style = self.style
        marks = self.marks
        plate = self.drawing.plate(key)
        if plate is None or not plate.text or key in marks.thoughts.weighed:
            return
        size = round(WEIGHT_SIZE * self.drawing.lettering)
        if line_style is None and marks.prominent_arcs is not None and key not in marks.prominent_arcs:
            if plate.leader is None:
                glyphs.write(painter, plate.text, plate.centre, size, style.disabled, plate.box.width)
            return

        if plate.leader is not None:
            glyphs.stroke(painter, segment(plate.leader, plate.centre), pen(style.muted, 0.6))
            glyphs.disc(painter, plate.leader, 1.6, NO_PEN, brush(style.muted))
        if key in marks.selection.arcs:
            glyphs.card(painter, plate.box, 5, NO_PEN, brush(style.selection))
        elif not self._is_beside_stripes(key, plate):
            glyphs.card(painter, plate.box, 5, NO_PEN, brush(style.background, 0.92))
        colour = self._text_colour(key, line_style)
        lock_width = PADLOCK_WIDTH if plate.locked else 0.0
        room = 2 * plate.half_width - lock_width - 3
        glyphs.write(painter, plate.text, plate.centre + lock_width / 2, size, colour, room)
        if plate.locked:
            glyphs.padlock(painter, plate.centre - plate.half_width + 2 + lock_width / 2, colour)

    def _is_beside_stripes(self, key: str, plate: Plate) -> bool:
        """Whether a plate's background would bite into stripes, which are wider than the gap to it."""
        if key not in self.marks.stripes:
            return False
        distance, _ = self.drawing.curve(key).nearest(plate.centre)
        return distance >= plate.half_height

    def _text_colour(self, key: str, line_style: LineStyle | None) -> str:
        if key in self.marks.selection.arcs:
            return self.style.background
        if line_style and line_style.faded:
            return self.style.auxiliary
        if line_style and line_style.badge in ("add", "delete", "fault"):
            return line_style.colour
        if self.drawing.arcs[key].auxiliary:
            return self.style.muted
        return self.style.text

    def badge(self, key: str, line_style: LineStyle) -> None:
        """Paint an arc's badge, if it has one."""
        if not line_style.badge:
            return
        if self.scale >= WEIGHTS_FROM:
            point = self.drawing.badge(key)
        else:
            point, _ = self.curve(key).at(0.5)  # There are no plates to keep clear of.
        glyphs.badge(self.painter, self.style, line_style.badge, point, self.mark_scale)

    def ring(self, node: Node, colour: str, beyond: float, width: float, opacity: float) -> None:
        """Paint a ring at a distance `beyond` a vertex."""
        self.painter.setOpacity(opacity)
        glyphs.outline(self.painter, node, node.ring + beyond, pen(colour, width), NO_BRUSH)
        self.painter.setOpacity(1)
