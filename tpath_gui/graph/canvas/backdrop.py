"""The graph as a cached picture, so that the cost of a frame does not grow with the graph.

Only the parts that an edit or a pan has made stale are painted again, a few milliseconds each frame. Such a
part is a *patch*. It is painted on an image of its own and copied in when complete, and until then an earlier
picture stands in. So every pixel of the shown picture is either current or in a patch that is still to come.

Boxes here are in device pixels, counted from the graph's origin, so that a pan leaves them as they are.
"""

from collections.abc import Callable, Generator, Iterator
from math import ceil, floor, inf
from time import perf_counter
from typing import NamedTuple

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QImage, QPainter

from tpath_gui.graph.canvas.camera import Viewport
from tpath_gui.picture.curves import Box
from tpath_gui.picture.glyphs import qrect

_MOST_PATCHES = 8
# Each patch costs a pass over the whole graph, so two become one if their area grows by at most this factor.
_MOST_GROWTH = 1.3
# The pixels around the view that are painted ahead of a pan.
_MARGIN = 180


class _Picture(NamedTuple):
    """An image of a `box`, in which one unit of the graph takes `scale` device pixels."""

    image: QImage
    box: Box
    scale: float

    def copy_to(self, target: "_Picture") -> None:
        """Draw this picture where it belongs in another, stretched if their scales differ."""
        box = _scaled(self.box, target.scale / self.scale)
        place = qrect(box).translated(-target.box.left, -target.box.top)
        with QPainter(target.image) as painter:
            painter.drawImage(place, self.image)


class _Work(NamedTuple):
    """The patch that is being painted, and the strokes that it still lacks."""

    patch: _Picture
    strokes: Generator[None, None, None]


class Backdrop:
    """The cached picture.

    `strokes(painter, box)` paints a part of the graph, given in the graph's coordinates, and yields wherever
    it may be interrupted.
    """

    def __init__(self, strokes: Callable[[QPainter, Box], Iterator[None]]) -> None:
        self._strokes = strokes
        self._background = QColor()
        self._shown: _Picture | None = None
        # Two complete pictures stand in after a zoom: the latest, and the one that shows most of the graph.
        self._latest: _Picture | None = None
        self._widest: _Picture | None = None
        self._in_view = Box(0, 0, 0, 0)
        self._stale: list[Box] = []
        self._work: _Work | None = None

    @property
    def settled(self) -> bool:
        """Whether all that is in view is up to date."""
        if self._shown is None:
            return False
        if self._work is not None and self._in_view.meets(self._work.patch.box):
            return False
        return not any(map(self._in_view.meets, self._stale))

    @property
    def blank(self) -> bool:
        """Whether no picture has been completed since the last `clear`."""
        return self._latest is None

    @property
    def busy(self) -> bool:
        """Whether any patch is still to be painted, if only in the margin."""
        return bool(self._stale or self._work)

    def clear(self, background: str) -> None:
        """Forget every picture, and begin the next on this colour."""
        self.interrupt()
        self._background = QColor(background)
        self._shown = self._latest = self._widest = None

    def invalidate(self, box: Box | None = None) -> None:
        """Have this part of the graph, in its own coordinates, or all of it, painted again."""
        shown = self._shown
        if shown is None:
            return
        if box is None:
            self.interrupt()
            self._stale = [shown.box]
            self._widest = None
        else:
            left, top, right, bottom = _scaled(box, shown.scale)
            whole_pixels = Box(floor(left), floor(top), ceil(right), ceil(bottom))
            self._add_stale(whole_pixels.grown(1), shown.box)

    def interrupt(self) -> None:
        """Start the work under way afresh, as when the geometry that it reads has changed."""
        work = self._work
        if work is not None:
            self._work = None
            work.strokes.close()
            self._stale.append(work.patch.box)

    def paint(self, painter: QPainter, view: Viewport, ratio: float, seconds: float) -> complex:
        """Work for about this long, and draw the result. Returns the pixel where the graph's origin was put.

        `ratio` is the number of device pixels to one of the widget's.
        """
        deadline = perf_counter() + seconds
        scale = view.zoom * ratio
        corner = -view.to_widget(0) * ratio
        left = round(corner.real)
        top = round(corner.imag)
        size = view.size * ratio
        self._in_view = Box(left, top, left + ceil(size.real), top + ceil(size.imag))
        zoomed = self._shown is None or self._shown.scale != scale
        margin = round(_MARGIN * ratio)
        # A zoom has enough to paint without it, and with no time limit a pan needs no head start.
        if zoomed or seconds == inf:
            margin = 0
        shown = self._cover_view(scale, margin)
        self._paint_patches(shown, deadline)
        if self.settled:
            self._keep_as_stand_in(shown)
        elif zoomed:
            self._fill_with_stand_ins(shown)
        painter.save()
        painter.scale(1 / ratio, 1 / ratio)
        painter.drawImage(QPointF(shown.box.left - left, shown.box.top - top), shown.image)
        painter.restore()
        return -complex(left, top) / ratio

    def _cover_view(self, scale: float, margin: int) -> _Picture:
        """The picture to show: the old one while half its margin is left, and otherwise a new one."""
        old = self._shown
        if old is not None and old.scale == scale and old.box.contains(self._in_view.grown(margin // 2)):
            return old
        new = self._blank(self._in_view.grown(margin), scale)
        if old is None or old.scale != scale:
            self.interrupt()
            self._stale = [new.box]
        else:
            old.copy_to(new)
            patches = [*self._stale, *_strips_outside(old.box, new.box)]
            self._stale = []
            for patch in patches:
                self._add_stale(patch, new.box)
        self._shown = new
        return new

    def _keep_as_stand_in(self, complete: _Picture) -> None:
        self._latest = complete
        if self._widest is None or complete.scale <= self._widest.scale:
            self._widest = complete

    def _fill_with_stand_ins(self, target: _Picture) -> None:
        if self._widest is not None and self._widest is not self._latest:
            self._widest.copy_to(target)
        if self._latest is not None:
            self._latest.copy_to(target)

    def _blank(self, box: Box, scale: float) -> _Picture:
        image = QImage(int(box.width), int(box.height), QImage.Format.Format_RGB32)
        image.fill(self._background)
        return _Picture(image, box, scale)

    def _add_stale(self, patch: Box, within: Box) -> None:
        """Add a patch, cut to a box, and join it with those that are best painted with it."""
        patch = _intersection(patch, within)
        if patch.width <= 0 or patch.height <= 0:
            return
        for other in list(self._stale):
            both = Box.union((patch, other))
            assert both is not None
            equally_urgent = patch.meets(self._in_view) == other.meets(self._in_view)
            adds_little = _area(both) <= _MOST_GROWTH * (_area(patch) + _area(other))
            if (equally_urgent and adds_little) or len(self._stale) >= _MOST_PATCHES:
                self._stale.remove(other)
                patch = both
        self._stale.append(patch)

    def _paint_patches(self, shown: _Picture, deadline: float) -> None:
        """Paint patches into the shown picture until the deadline, those in view first."""
        if self._work and not self._work.patch.box.meets(self._in_view) and not self.settled:
            self.interrupt()
        while self.busy:
            if self._work is None:
                self._stale.sort(key=lambda box: not box.meets(self._in_view))
                patch = self._blank(self._stale.pop(0), shown.scale)
                self._work = _Work(patch, self._strokes_of(patch))
            patch, strokes = self._work
            for _ in strokes:
                if perf_counter() > deadline:
                    return
            self._work = None
            patch.copy_to(shown)

    def _strokes_of(self, patch: _Picture) -> Generator[None, None, None]:
        with QPainter(patch.image) as painter:
            painter.translate(-patch.box.left, -patch.box.top)
            painter.scale(patch.scale, patch.scale)
            yield from self._strokes(painter, Box(*(side / patch.scale for side in patch.box)))


def _scaled(box: Box, factor: float) -> Box:
    return Box(*(side * factor for side in box))


def _area(box: Box) -> float:
    return box.width * box.height


def _intersection(one: Box, other: Box) -> Box:
    """The common part of two boxes. Its width or height is not positive if they have none."""
    return Box(
        max(one.left, other.left),
        max(one.top, other.top),
        min(one.right, other.right),
        min(one.bottom, other.bottom),
    )


def _strips_outside(old: Box, new: Box) -> list[Box]:
    """Four boxes, some of them empty, that cover all of the new box that lies outside the old."""
    return [
        new._replace(right=old.left),
        new._replace(left=old.right),
        new._replace(bottom=old.top),
        new._replace(top=old.bottom),
    ]
