"""Painting a graph and its marks on any QPainter, in the graph's own coordinates."""

from collections.abc import Collection, Iterator
from itertools import pairwise

from PySide6.QtGui import QPainter, QPolygonF

from tpath_gui.layout.sizes import GOAL_RING, LINE_HEIGHT, NAME_SIZE, WEIGHT_SIZE
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box, Spline, line, unit
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.glyphs import NO_BRUSH, NO_PEN, brush, pen, qpoint
from tpath_gui.picture.landmarks import BADGE_SCALE, LABEL_SIZE, LANDMARKS_BELOW, Landmarks
from tpath_gui.picture.marks import DOT_WIDTH, NO_MARKS, PLAIN_WIDTH, LineStyle, Marks, look
from tpath_gui.picture.plates import PADLOCK_WIDTH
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
    landmarks = Landmarks(drawing, marks, scale) if scale < LANDMARKS_BELOW else None
    Artist(painter, drawing, style, marks, scale).paint(drawing.nodes, drawing.instance.arc, landmarks)
    painter.restore()


class Artist:
    """Paints the parts of a drawing with the detail that suits a scale."""

    def __init__(self, painter: QPainter, drawing: Drawing, style: Style, marks: Marks, scale: float) -> None:
        self.painter, self.drawing, self.style, self.marks, self.scale = painter, drawing, style, marks, scale
        # Marks keep a least size on the screen, so that they can be found in an overview.
        self.boost = max(1.0, 0.55 / scale)
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)

    def paint(
        self, vertices: Collection[str], arcs: Collection[str], landmarks: Landmarks | None = None
    ) -> None:
        for _ in self.strokes(vertices, arcs, None, landmarks):
            pass

    def strokes(
        self,
        vertices: Collection[str],
        arcs: Collection[str],
        within: Box | None = None,
        landmarks: Landmarks | None = None,
    ) -> Iterator[None]:
        """Paint from the bottom up, yielding often so that the work can be spread over frames."""
        drawing, marks, style = self.drawing, self.marks, self.style
        # From afar the bands of a large selection would only merge, and they take long to paint.
        crowd = self.scale < ARROWS_FROM and len(marks.selection.arcs) > _MOST_BANDS
        for vertex in () if crowd else vertices:
            if vertex in marks.selection.vertices or vertex in marks.highlight.vertices:
                self.halo(vertex)
                yield
        marked: dict[str, LineStyle] = {}
        shown = []
        for key in arcs:
            if within is None or self.scale < ARROWS_FROM or drawing.passes(key, within):
                shown.append(key)
                if (
                    crowd
                    and key in marks.selection.arcs
                    and not (drawing.arcs[key].critical or key in marks.edited)
                ):
                    self.plain_arc(key, style.selection)
                elif key in marks.arcs or drawing.arcs[key].critical:
                    marked[key] = look(drawing.arcs[key], marks, style)
                else:
                    self.plain_arc(key)
            yield
        # In a bundle, arcs with a band must not be buried under those that only have a colour.
        for key, its in marked.items():
            if not its.band:
                self.arc(self.curve(key), its)
                yield
        for key, its in marked.items():
            self.band(self.curve(key), its)
            yield
        for key, its in marked.items():
            if its.band:
                self.arc(self.curve(key), its)
            self.stripes(key)
            yield
        for vertex in vertices:
            self.vertex(vertex)
            yield
        for key in shown if self.scale >= WEIGHTS_FROM else ():
            self.plate(key, marked.get(key))
            yield
        if landmarks:
            yield from self._landmarks(landmarks, marked, within)
            return
        for key, its in marked.items():
            self.badge(key, its)
            yield

    def _landmarks(
        self, landmarks: Landmarks, marked: dict[str, LineStyle], within: Box | None
    ) -> Iterator[None]:
        painter, style, thin = self.painter, self.style, 1 / self.scale
        yield from landmarks.place()
        for key, point in landmarks.badges.items():
            if key in marked and marked[key].badge:
                glyphs.badge(painter, style, marked[key].badge, point, BADGE_SCALE * thin)
                yield
        for vertex, (box, text) in landmarks.labels.items():
            if within is None or within.meets(box):
                painter.save()
                painter.translate(qpoint(box.centre))
                painter.scale(thin, thin)
                card = Box.around(0, box.width / thin / 2, box.height / thin / 2)
                glyphs.card(painter, card, 4, pen(style.card_edge, 0.8), brush(style.card))
                if formula := self.drawing.nodes[vertex].formula:
                    glyphs.typeset(painter, formula, 0, LABEL_SIZE, style.text)
                else:
                    glyphs.write(painter, text, 0, LABEL_SIZE, style.text, card.width - 4)
                painter.restore()
                yield

    def curve(self, key: str) -> Spline:
        return self.drawing.curve(key) if self.scale >= ARROWS_FROM else self.drawing.tracks[key]

    def plain_arc(self, key: str, colour: str = "") -> None:
        its = look(self.drawing.arcs[key], NO_MARKS, self.style)
        width = max(PLAIN_WIDTH, 0.4 / self.scale)
        if self.scale < ARROWS_FROM:
            glyphs.stroke(self.painter, self.drawing.tracks[key], pen(colour or its.colour, width))
        else:
            glyphs.arrow(self.painter, self.drawing.curve(key), pen(its.colour, width, its.dashes), its.width)

    def band(self, curve: Spline, its: LineStyle) -> None:
        if its.band:
            glyphs.stroke(self.painter, curve, pen(its.band, (its.width + BAND_WIDTH) * self.boost))

    def arc(self, curve: Spline, its: LineStyle) -> None:
        painter, boost = self.painter, self.boost
        line = pen(its.colour, its.width * boost, tuple(length * boost for length in its.dashes))
        if its.dotted:
            line = glyphs.dotted_pen(its.colour, DOT_WIDTH * boost)
        if its.faded:
            painter.setOpacity(FADED)
        if self.scale < ARROWS_FROM:
            glyphs.stroke(painter, curve, line)
        else:
            glyphs.arrow(painter, curve, line, its.width * boost)
        if its.faded:
            painter.setOpacity(1)

    def stripes(self, key: str) -> None:
        """The named walks that use an arc, side by side over it."""
        if not (users := self.marks.stripes.get(key)):
            return
        curve, width = self.curve(key), STRIPE_WIDTH * self.boost
        curve = curve.part(0, max(0.5, 1 - 10 / (curve.length or 1)))
        points = curve.polyline if curve.straight else [curve.at(i / 40)[0] for i in range(41)]
        normals = [unit(b - a) * 1j for a, b in pairwise(points)]
        glyphs.stroke(self.painter, curve, pen(self.style.background, (width + self.boost) * len(users)))
        for place, number in enumerate(users):
            aside = (place - (len(users) - 1) / 2) * (width + self.boost)
            self.painter.setPen(glyphs.stripe_pen(self.style, number, width))
            shifted = zip(points, [*normals, normals[-1]], strict=True)
            self.painter.drawPolyline(QPolygonF([qpoint(p + normal * aside) for p, normal in shifted]))

    def halo(self, vertex: str) -> None:
        style, node = self.style, self.drawing.nodes[vertex]
        band = style.selection_band if vertex in self.marks.selection.vertices else style.highlight_band
        glyphs.outline(self.painter, node, GOAL_RING * node.goal + 6 * self.boost, NO_PEN, brush(band))

    def vertex(self, vertex: str, colour: str = "") -> None:
        style, marks, node = self.style, self.marks, self.drawing.nodes[vertex]
        rim = style.highlight if vertex in marks.highlight.vertices else ""
        rim = style.selection if vertex in marks.selection.vertices else rim
        if node.start and not colour and (entry := self.drawing.entry()):
            glyphs.arrow(self.painter, Spline(line(*entry), True), pen(style.rim, 1.8), 1.8)
        self.node(node, colour or rim)
        if vertex in marks.hidden and self.scale >= WEIGHTS_FROM:
            glyphs.tag(self.painter, style, marks.hidden[vertex], node.corner)

    def node(self, node: Node, rim: str = "") -> None:
        painter, style = self.painter, self.style
        if node.half_height * self.scale < 1.6:
            side = max(node.half_height, 0.9 / self.scale)
            painter.fillRect(glyphs.qrect(Box.around(node.centre, side, side)), brush(rim or style.rim))
            return
        line = pen(rim or style.rim, max(2.2 if rim else RIM_WIDTH, (1.2 if rim else 0.7) / self.scale))
        if node.goal:
            glyphs.outline(painter, node, GOAL_RING, line, brush(style.background))
        glyphs.outline(painter, node, 0, line, brush(style.vertex))
        size, line_height = round(NAME_SIZE * node.size), LINE_HEIGHT * node.size
        if self.scale >= NAMES_FROM and node.formula:
            glyphs.typeset(painter, node.formula, node.centre, size, style.text)
        elif self.scale >= NAMES_FROM:
            first = node.centre - 0.5j * line_height * (len(node.lines) - 1)
            for i, text in enumerate(node.lines):
                room = 2 * node.half_width - (6 if node.half_width == node.radius else 14)
                glyphs.write(painter, text, first + 1j * line_height * i, size, style.text, room)

    def plate(self, key: str, its: LineStyle | None = None) -> None:
        """Without a look, it is that of an unmarked arc, and may recede."""
        painter, style = self.painter, self.style
        if (plate := self.drawing.plate(key)) is None or not plate.text or key in self.marks.thoughts.weighed:
            return
        size = round(WEIGHT_SIZE * self.drawing.lettering)
        if its is None and self.marks.loud is not None and key not in self.marks.loud:
            if plate.leader is None:
                glyphs.write(painter, plate.text, plate.centre, size, style.disabled, plate.box.width)
            return
        colour, fill = style.text, brush(style.background, 0.92)
        if key in self.marks.selection.arcs:
            colour, fill = style.background, brush(style.selection)
        elif its and its.faded:
            colour = style.auxiliary
        elif its and its.badge in ("add", "delete", "fault"):
            colour = its.colour
        elif self.drawing.arcs[key].auxiliary:
            colour = style.muted
        if plate.leader is not None:
            glyphs.stroke(painter, Spline(line(plate.leader, plate.centre), True), pen(style.muted, 0.6))
            glyphs.disc(painter, plate.leader, 1.6, NO_PEN, brush(style.muted))
        # Stripes are wider than the gap to a plate beside them, which must not bite into them.
        striped = key in self.marks.stripes and key not in self.marks.selection.arcs
        if not striped or self.drawing.curve(key).nearest(plate.centre)[0] < plate.half_height:
            glyphs.card(painter, plate.box, 5, NO_PEN, fill)
        lock = PADLOCK_WIDTH * plate.locked
        room = 2 * plate.half_width - lock - 3
        glyphs.write(painter, plate.text, plate.centre + lock / 2, size, colour, room)
        if plate.locked:
            glyphs.padlock(painter, plate.centre - plate.half_width + 2 + lock / 2, colour)

    def badge(self, key: str, its: LineStyle) -> None:
        if its.badge:
            at = self.drawing.badge(key) if self.scale >= WEIGHTS_FROM else self.curve(key).at(0.5)[0]
            glyphs.badge(self.painter, self.style, its.badge, at, self.boost)

    def ring(self, node: Node, colour: str, beyond: float, width: float, opacity: float) -> None:
        self.painter.setOpacity(opacity)
        glyphs.outline(self.painter, node, GOAL_RING * node.goal + beyond, pen(colour, width), NO_BRUSH)
        self.painter.setOpacity(1)
