"""The page of an exported playback: a heading, the graph or its part around the agent, and a caption."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from solver import Instance
from solver.model.numbers import format_ratio
from tpath_gui.export.locator import Locator
from tpath_gui.layout.sizes import NAME_SIZE, WEIGHT_SIZE, short_number, shortened
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.landmarks import LANDMARKS_BELOW, Landmarks
from tpath_gui.picture.legend import Legend
from tpath_gui.picture.marks import Marks
from tpath_gui.picture.painting import Artist
from tpath_gui.picture.playback.captions import Caption
from tpath_gui.picture.playback.painting import frame_box, frame_marks, paint_agent
from tpath_gui.picture.playback.timeline import PlaybackFrame
from tpath_gui.picture.style import LIGHT

SLIDE = 960.0, 540.0

_NARROWEST = 620.0
_TALLEST_FIELD = 560.0
_MOST_ZOOM = 1.7
# A graph that fits only below the first zoom is followed, at the second.
_ZOOMS, _SLIDE_ZOOMS, _FOCUS_ZOOMS = (0.55, 0.85), (0.7, 1.15), (1.1, 1.3)
# On a slide, in points: the size that text should have, and the least that an arc should keep of its length.
_PROJECTED = 17.0
_SHORTEST_ARC = 30.0
_MOST_CHECKED = 300
_TONES = {"plain": LIGHT.walk, "good": LIGHT.addition, "warning": LIGHT.walks[1], "bad": LIGHT.fault}
_WRAPPED = Qt.TextFlag.TextWordWrap.value


class FieldOfView(NamedTuple):
    """The part of the graph that fills the field, and the scale that its marks and sums are sized for."""

    box: Box
    detail: float


class Shot(NamedTuple):
    """A page. Without a `frame` the agent is not shown."""

    screen: "Screen"
    view: FieldOfView
    marks: Marks
    frame: PlaybackFrame | None
    caption: Caption
    label: str

    @property
    def size(self) -> tuple[float, float]:
        return self.screen.size

    def paint(self, painter: QPainter, scale: float) -> None:
        self.screen.paint(painter, self)


class Screen:
    """A 16:9 slide if `widescreen`, and otherwise cropped to the graph.

    `legend` has the marks to explain, and `instance` the title and the agent.
    """

    def __init__(
        self,
        drawing: Drawing,
        stills: Sequence[PlaybackFrame],
        legend: Marks | None,
        instance: Instance,
        widescreen: bool,
    ) -> None:
        self._drawing, self._instance = drawing, instance
        self._legend = legend and Legend(drawing.instance, LIGHT, legend, playback=True)
        self._margin, self._letters = (28.0, 19) if widescreen else (14.0, 15)
        bounds, margin = drawing.bounds(), self._margin
        width = SLIDE[0] - 2 * margin
        top = margin + self._letters + 8
        room = SLIDE[1] - top - self._foot(width) if widescreen else _TALLEST_FIELD
        zoom = min(width / bounds.width, room / bounds.height, _MOST_ZOOM if widescreen else 1.0)
        readable, self._close = (_FOCUS_ZOOMS if drawing.fixed else _SLIDE_ZOOMS) if widescreen else _ZOOMS
        self._following, detail = zoom < readable, min(zoom, 1.0)
        if widescreen and not drawing.fixed:
            # The sums will take about a tenth of the room.
            _enlarge(drawing, self._close if self._following else 0.9 * zoom)
            bounds = drawing.bounds()
        shown = stills[-1:] if self._following else stills
        whole = (
            Box.union((bounds, *(frame_box(drawing, frame, detail) for frame in shown))) or bounds
        ).grown(4)
        zoom = min(zoom, width / whole.width, room / whole.height)
        if not widescreen:
            width = width if self._following else max(whole.width * zoom, _NARROWEST)
            room = min(room, 420.0) if self._following else whole.height * zoom
            zoom = min(zoom, room / whole.height)
        self._field = Box(margin, top, margin + width, top + room)
        self.size = width + 2 * margin, top + room + self._foot(width)
        self.overview = FieldOfView(Box.around(whole.centre, width / zoom / 2, room / zoom / 2), detail)

    def view_of(self, frames: Sequence[PlaybackFrame], current: FieldOfView | None) -> FieldOfView:
        """Where to look during a decision. The `current` view is kept for as long as it will do."""
        if not self._following:
            return self.overview
        boxes = [frame_box(self._drawing, frame, self._close) for frame in frames if frame.phase != "move"]
        wanted, field = (Box.union(boxes) or boxes[0]).grown(16), self._field
        if current and current.box.contains(wanted.grown(30)):
            return current
        zoom = min(self._close, field.width / wanted.width, field.height / wanted.height)
        half_width, half_height = field.width / zoom / 2, field.height / zoom / 2
        whole = self._drawing.extent()
        x = _aim(wanted.left, wanted.right, whole.left - 16, whole.right + 16, half_width)
        y = _aim(wanted.top, wanted.bottom, whole.top - 16, whole.bottom + 16, half_height)
        return FieldOfView(Box.around(complex(x, y), half_width, half_height), self._close)

    def paint(self, painter: QPainter, shot: Shot) -> None:
        painter.save()
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        self._heading(painter, shot.label)
        self._graph(painter, shot)
        top = self._field.bottom + 10
        if self._legend:
            zoom, size = _legend_fit(self._legend, self._field.width)
            painter.save()
            painter.translate((self.size[0] - size.width()) / 2, top)
            painter.scale(zoom, zoom)
            self._legend.paint(painter, QPointF(), self._field.width / zoom + 1)
            painter.restore()
            top += size.height() + 10
        self._caption(painter, shot.caption, Box(self._margin, top, self._field.right, self._bottom))
        painter.restore()

    @cached_property
    def _locator(self) -> Locator:
        return Locator(self._drawing)

    @property
    def _bottom(self) -> float:
        return self.size[1] - self._margin * 0.7

    def _foot(self, width: float) -> float:
        """The height of all that is under the field."""
        legend = _legend_fit(self._legend, width)[1].height() + 10 if self._legend else 0.0
        return 10 + legend + 3.7 * self._letters + self._margin * 0.7

    def _heading(self, painter: QPainter, label: str) -> None:
        instance, size = self._instance, self._letters - 3
        agent = f"β = {instance.beta if instance.beta.denominator <= 4 else short_number(instance.beta)}"
        if instance.beta_range:
            agent += " (one of {} to {})".format(*map(format_ratio, instance.beta_range))
        agent += "" if instance.reward is None else f", r = {short_number(instance.reward)}"
        left, right, baseline = self._field.left, self._field.right, self._margin + size * 0.8
        room = self._field.width - glyphs.advance(f"{agent}After · Decision 000 of 000", size) - 28
        title = shortened(instance.title, 200)
        title = QFontMetricsF(glyphs.font(size, True)).elidedText(title, Qt.TextElideMode.ElideRight, room)
        for text, x, bold in (
            (title, left, True),
            (agent, left + (glyphs.advance(title, size, True) + 14 if title else 0), False),
            (label, right - glyphs.advance(label, size), False),
        ):
            painter.setFont(glyphs.font(size, bold))
            painter.setPen(glyphs.pen(LIGHT.text if bold else LIGHT.muted))
            painter.drawText(QPointF(x, baseline), text)

    def _graph(self, painter: QPainter, shot: Shot) -> None:
        drawing, field, (box, detail) = self._drawing, self._field, shot.view
        cropped = shot.view != self.overview
        painter.save()
        if cropped:
            glyphs.card(painter, field, 0, glyphs.pen(LIGHT.card_edge, 0.8), glyphs.NO_BRUSH)
            painter.setClipRect(glyphs.qrect(field))
        painter.translate(field.left, field.top)
        painter.scale(field.width / box.width, field.width / box.width)
        painter.translate(-box.left, -box.top)
        marks = frame_marks(shot.marks, shot.frame) if shot.frame else shot.marks
        artist, near = Artist(painter, drawing, LIGHT, marks, detail), box.grown(drawing.reach + 40)
        arcs = [key for key in drawing.arcs_near(near, drawing.instance.arc) if drawing.passes(key, near)]
        landmarks = Landmarks(drawing, marks, detail) if detail < LANDMARKS_BELOW else None
        artist.paint(drawing.vertices_in(near), arcs, landmarks)
        if shot.frame:
            paint_agent(artist, shot.frame)
        painter.restore()
        if cropped and shot.frame and not drawing.fixed:
            # The vertex and not the gliding agent, so that the map stays in its corner during a decision.
            at = (drawing.nodes[shot.frame.vertex].centre - box.centre) * field.width / box.width
            self._locator.paint(painter, field, box, shot.frame, field.centre + at)

    def _caption(self, painter: QPainter, caption: Caption, box: Box) -> None:
        """The letters shrink until both parts fit."""
        area = QRectF(box.left + 12, box.top, box.width - 12, box.height)
        first, second = (text.replace(" → ", "\xa0→\xa0") for text in (caption.text, caption.detail))
        for size in range(self._letters, 6, -1):
            parts = (first, size, LIGHT.text), (second, round(size * 0.82), LIGHT.muted)
            heights = [
                QFontMetricsF(glyphs.font(letters)).boundingRect(area, _WRAPPED, text).height() if text else 0
                for text, letters, _ in parts
            ]
            if sum(heights) + 4 <= box.height:
                break
        bar = Box(box.left, box.top, box.left + 3.5, box.top + sum(heights) + 4)
        glyphs.card(painter, bar, 1.75, glyphs.NO_PEN, glyphs.brush(_TONES[caption.tone]))
        for (text, letters, colour), drop in zip(parts, (0, heights[0] + 4), strict=True):
            painter.setFont(glyphs.font(letters))
            painter.setPen(glyphs.pen(colour))
            painter.drawText(area.translated(0, drop), _WRAPPED, text)


def _enlarge(drawing: Drawing, zoom: float) -> None:
    """Bring the text as near to the size for projecting as the room between the vertices allows."""
    names, weights = (max(0.0, _PROJECTED / size / zoom - 1) for size in (NAME_SIZE, WEIGHT_SIZE))
    if len(drawing.arcs) > _MOST_CHECKED:
        drawing.enlarge(1, 1 + weights)
        return
    # What is cramped already need not hold back the rest.
    roomy = [key for key in drawing.arcs if drawing.curve(key).length > _SHORTEST_ARC and drawing.plate(key)]
    crowded = _crowded(drawing)
    for for_names, for_weights in ((1, 1), (0.7, 1), (0.4, 1), (0.2, 1), (0, 1), (0, 0.6), (0, 0.3), (0, 0)):
        drawing.enlarge(1 + names * for_names, 1 + weights * for_weights)
        if _crowded(drawing) <= crowded and all(drawing.curve(key).length > _SHORTEST_ARC for key in roomy):
            drawing.place_plates()
            if all(map(drawing.plate, roomy)):
                return


def _crowded(drawing: Drawing) -> int:
    """How many vertices nearly touch another."""
    near = (drawing.room.occupants(node.box.grown(8)) for node in drawing.nodes.values())
    return sum(sum(kind == "vertex" for kind, _ in owners) > 1 for owners in near)


def _legend_fit(legend: Legend, width: float) -> tuple[float, QSizeF]:
    """The legend's zoom and size. It shrinks a little before it takes a second row from the graph."""
    zoom = max(0.66, min(1.0, width / legend.size(1e6).width()))
    return zoom, legend.size(width / zoom + 1) * zoom


def _aim(low: float, high: float, least: float, most: float, half: float) -> float:
    """The middle of a window that holds low..high, and shows as little as it can beyond least..most."""
    middle = (low + high) / 2
    middle = (least + most) / 2 if most - least < 2 * half else min(max(middle, least + half), most - half)
    return min(max(middle, high - half), low + half)
