"""The page of an exported playback: a heading, the graph, any legend, and a caption.

The graph is painted in the page's *field*. If all of it would be too small to read there, the page *follows*
the agent: it shows only the part around it, with a map in a corner.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from solver import Instance
from tpath_gui.export.enlarging import enlarge_for_slide
from tpath_gui.export.locator import Locator
from tpath_gui.layout.sizes import short_number, shortened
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

# The field of a page that is cropped to its graph.
_NARROWEST_FIELD = 620.0
_TALLEST_FIELD = 560.0
_TALLEST_FOLLOWING_FIELD = 420.0
_TONES = {"plain": LIGHT.walk, "good": LIGHT.addition, "warning": LIGHT.walks[1], "bad": LIGHT.fault}
_WRAPPED = Qt.TextFlag.TextWordWrap.value


class _Proportions(NamedTuple):
    """A kind of page's sizes. A graph that fits only below `readable_zoom` is followed at `close_zoom`."""

    margin: float
    text_size: int
    most_zoom: float
    readable_zoom: float
    close_zoom: float


_CROPPED_PAGE = _Proportions(margin=14.0, text_size=15, most_zoom=1.0, readable_zoom=0.55, close_zoom=0.85)
_SLIDE_PAGE = _Proportions(margin=28.0, text_size=19, most_zoom=1.7, readable_zoom=0.7, close_zoom=1.15)
_FOCUS_SLIDE_PAGE = _SLIDE_PAGE._replace(readable_zoom=1.1, close_zoom=1.3)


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
    """The layout that all pages of a playback share: a 16:9 slide if `widescreen`, and else cropped.

    `stills` are the frames that it must hold. `legend` has the marks to explain, and `instance` the title and
    the agent. `overview` is the view of the whole graph.
    """

    def __init__(
        self,
        drawing: Drawing,
        stills: Sequence[PlaybackFrame],
        legend: Marks | None,
        instance: Instance,
        widescreen: bool,
    ) -> None:
        self._drawing = drawing
        self._instance = instance
        self._legend = None
        if legend:
            self._legend = Legend(drawing.instance, LIGHT, legend, playback=True)
        page = _CROPPED_PAGE
        if widescreen:
            page = _FOCUS_SLIDE_PAGE if drawing.fixed else _SLIDE_PAGE
        self._margin = page.margin
        self._text_size = page.text_size
        self._close_zoom = page.close_zoom

        # The largest field, and the zoom at which the graph alone fits it.
        top = page.margin + page.text_size + 8
        width = SLIDE[0] - 2 * page.margin
        height = _TALLEST_FIELD
        if widescreen:
            height = SLIDE[1] - top - self._foot_height(width)
        bounds = drawing.bounds()
        zoom = min(width / bounds.width, height / bounds.height, page.most_zoom)
        detail = min(zoom, 1.0)
        self._following = zoom < page.readable_zoom
        if widescreen and not drawing.fixed:
            # The sums will take about a tenth of the room.
            usual_zoom = page.close_zoom if self._following else 0.9 * zoom
            enlarge_for_slide(drawing, usual_zoom)

        whole = self._overview_box(stills, detail)
        zoom = min(zoom, width / whole.width, height / whole.height)
        if not widescreen:
            if self._following:
                height = _TALLEST_FOLLOWING_FIELD
            else:
                width = max(whole.width * zoom, _NARROWEST_FIELD)
                height = whole.height * zoom
            zoom = min(zoom, height / whole.height)
        self._field = Box(page.margin, top, page.margin + width, top + height)
        self.size = width + 2 * page.margin, top + height + self._foot_height(width)
        self.overview = FieldOfView(Box.around(whole.centre, width / zoom / 2, height / zoom / 2), detail)

    def view_of(self, frames: Sequence[PlaybackFrame], current: FieldOfView | None) -> FieldOfView:
        """Where to look during a decision. The `current` view is kept for as long as it will do."""
        if not self._following:
            return self.overview
        boxes = [
            frame_box(self._drawing, frame, self._close_zoom) for frame in frames if frame.phase != "move"
        ]
        wanted = (Box.union(boxes) or boxes[0]).grown(16)
        if current and current.box.contains(wanted.grown(30)):
            return current
        field = self._field
        zoom = min(self._close_zoom, field.width / wanted.width, field.height / wanted.height)
        half_width = field.width / zoom / 2
        half_height = field.height / zoom / 2
        whole = self._drawing.extent().grown(16)
        x = _aim(wanted.left, wanted.right, whole.left, whole.right, half_width)
        y = _aim(wanted.top, wanted.bottom, whole.top, whole.bottom, half_height)
        return FieldOfView(Box.around(complex(x, y), half_width, half_height), self._close_zoom)

    def paint(self, painter: QPainter, shot: Shot) -> None:
        painter.save()
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        self._paint_heading(painter, shot.label)
        self._paint_graph(painter, shot)
        top = self._field.bottom + 10
        if self._legend:
            zoom, size = _legend_fit(self._legend, self._field.width)
            painter.save()
            painter.translate((self.size[0] - size.width()) / 2, top)
            painter.scale(zoom, zoom)
            self._legend.paint(painter, QPointF(), self._field.width / zoom + 1)
            painter.restore()
            top += size.height() + 10
        self._paint_caption(painter, shot.caption, Box(self._margin, top, self._field.right, self._bottom))
        painter.restore()

    @cached_property
    def _locator(self) -> Locator:
        return Locator(self._drawing)

    @property
    def _bottom(self) -> float:
        return self.size[1] - self._margin * 0.7

    def _overview_box(self, stills: Sequence[PlaybackFrame], detail: float) -> Box:
        """The box around the graph, and around the agent in each frame that is shown from afar."""
        bounds = self._drawing.bounds()
        shown = stills[-1:] if self._following else stills
        boxes = [frame_box(self._drawing, frame, detail) for frame in shown]
        return (Box.union((bounds, *boxes)) or bounds).grown(4)

    def _foot_height(self, width: float) -> float:
        """The height of all that is under the field."""
        legend_height = 0.0
        if self._legend:
            _, size = _legend_fit(self._legend, width)
            legend_height = size.height() + 10
        return 10 + legend_height + 3.7 * self._text_size + self._margin * 0.7

    def _paint_heading(self, painter: QPainter, label: str) -> None:
        """Paint the title and the agent on the left, and the label on the right."""
        size = self._text_size - 3
        settings = self._instance.agent_settings
        agent = settings.name_beta()
        if settings.reward is not None:
            agent += f", r = {short_number(settings.reward)}"
        # The title leaves room for the longest label, so that it is the same on every page.
        room = self._field.width - glyphs.advance(f"{agent}After · Decision 000 of 000", size) - 28
        title = shortened(self._instance.title, 200)
        title = QFontMetricsF(glyphs.font(size, True)).elidedText(title, Qt.TextElideMode.ElideRight, room)
        agent_left = self._field.left
        if title:
            agent_left += glyphs.advance(title, size, True) + 14
        baseline = self._margin + size * 0.8

        painter.setFont(glyphs.font(size, True))
        painter.setPen(glyphs.pen(LIGHT.text))
        painter.drawText(QPointF(self._field.left, baseline), title)
        painter.setFont(glyphs.font(size))
        painter.setPen(glyphs.pen(LIGHT.muted))
        painter.drawText(QPointF(agent_left, baseline), agent)
        painter.drawText(QPointF(self._field.right - glyphs.advance(label, size), baseline), label)

    def _paint_graph(self, painter: QPainter, shot: Shot) -> None:
        drawing = self._drawing
        field = self._field
        box, detail = shot.view
        cropped = shot.view != self.overview
        painter.save()
        if cropped:
            glyphs.card(painter, field, 0, glyphs.pen(LIGHT.card_edge, 0.8), glyphs.NO_BRUSH)
            painter.setClipRect(glyphs.qrect(field))
        painter.translate(field.left, field.top)
        painter.scale(field.width / box.width, field.width / box.width)
        painter.translate(-box.left, -box.top)
        marks = shot.marks
        if shot.frame:
            marks = frame_marks(marks, shot.frame)
        artist = Artist(painter, drawing, LIGHT, marks, detail)
        near = box.grown(drawing.reach + 40)
        arcs = [key for key in drawing.arcs_near(near, drawing.instance.arc) if drawing.passes(key, near)]
        landmarks = None
        if detail < LANDMARKS_BELOW:
            landmarks = Landmarks(drawing, marks, detail)
        artist.paint(drawing.vertices_in(near), arcs, landmarks)
        if shot.frame:
            paint_agent(artist, shot.frame)
        painter.restore()
        if cropped and shot.frame and not drawing.fixed:
            # The vertex and not the gliding agent, so that the map stays in its corner during a decision.
            at = (drawing.nodes[shot.frame.vertex].centre - box.centre) * field.width / box.width
            self._locator.paint(painter, field, box, shot.frame, field.centre + at)

    def _paint_caption(self, painter: QPainter, caption: Caption, box: Box) -> None:
        """Paint a caption beside a bar in the colour of its tone. Its letters shrink until it fits."""
        area = QRectF(box.left + 12, box.top, box.width - 12, box.height)
        # No line may break at the arrow in an arc's name.
        text, detail = (part.replace(" → ", "\xa0→\xa0") for part in (caption.text, caption.detail))
        for size in range(self._text_size, 6, -1):
            detail_size = round(size * 0.82)
            detail_top = _wrapped_height(text, size, area) + 4
            height = detail_top + _wrapped_height(detail, detail_size, area)
            if height <= box.height:
                break
        bar = Box(box.left, box.top, box.left + 3.5, box.top + height)
        glyphs.card(painter, bar, 1.75, glyphs.NO_PEN, glyphs.brush(_TONES[caption.tone]))
        painter.setFont(glyphs.font(size))
        painter.setPen(glyphs.pen(LIGHT.text))
        painter.drawText(area, _WRAPPED, text)
        painter.setFont(glyphs.font(detail_size))
        painter.setPen(glyphs.pen(LIGHT.muted))
        painter.drawText(area.translated(0, detail_top), _WRAPPED, detail)


def _wrapped_height(text: str, size: int, area: QRectF) -> float:
    if not text:
        return 0
    return QFontMetricsF(glyphs.font(size)).boundingRect(area, _WRAPPED, text).height()


def _legend_fit(legend: Legend, width: float) -> tuple[float, QSizeF]:
    """The legend's zoom and size. It shrinks a little before it takes a second row from the graph."""
    zoom = max(0.66, min(1.0, width / legend.size(1e6).width()))
    return zoom, legend.size(width / zoom + 1) * zoom


def _aim(low: float, high: float, least: float, most: float, half: float) -> float:
    """The middle of a window that holds low..high, and shows as little as it can beyond least..most."""
    if most - least < 2 * half:
        middle = (least + most) / 2
    else:
        middle = min(max((low + high) / 2, least + half), most - half)
    return min(max(middle, high - half), low + half)
