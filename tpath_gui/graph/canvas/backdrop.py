"""The graph as a cached picture, so that the cost of a frame does not grow with the graph.

Only the parts that an edit or a pan has made stale are painted again, a few milliseconds each frame. Until
they are done, an earlier picture stands in.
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
_MARGIN = 180


class _Picture(NamedTuple):
    """`box` is in device pixels from the graph's origin, of which a point takes `scale`."""

    image: QImage
    box: Box
    scale: float

    def copy_to(self, target: "_Picture") -> None:
        factor, (left, top, _, _) = target.scale / self.scale, target.box
        a, b, c, d = (side * factor for side in self.box)
        with QPainter(target.image) as painter:
            painter.drawImage(qrect(Box(a - left, b - top, c - left, d - top)), self.image)


class Backdrop:
    """`strokes(painter, box)` paints that part of the graph, and yields wherever it may be interrupted."""

    def __init__(self, strokes: Callable[[QPainter, Box], Iterator[None]]) -> None:
        self._strokes = strokes
        self._background = QColor()
        self._shown: _Picture | None = None
        self._sharp: _Picture | None = None
        self._widest: _Picture | None = None
        self._seen = Box(0, 0, 0, 0)
        self._stale: list[Box] = []
        self._work: tuple[_Picture, Generator[None, None, None]] | None = None

    @property
    def settled(self) -> bool:
        """Whether all that is in view is up to date."""
        waiting = [*self._stale, self._work[0].box] if self._work else self._stale
        return self._shown is not None and not any(map(self._seen.meets, waiting))

    @property
    def busy(self) -> bool:
        return bool(self._stale or self._work)

    def clear(self, background: str) -> None:
        """Forget every picture."""
        self.interrupt()
        self._background = QColor(background)
        self._shown = self._sharp = self._widest = None

    def invalidate(self, box: Box | None = None) -> None:
        """Have this part of the graph, or all of it, painted again."""
        if (shown := self._shown) is None:
            return
        if box is None:
            self.interrupt()
            self._stale, self._widest = [shown.box], None
        else:
            a, b, c, d = (side * shown.scale for side in box)
            self._add_stale(Box(floor(a) - 1, floor(b) - 1, ceil(c) + 1, ceil(d) + 1), shown.box)

    def interrupt(self) -> None:
        """Start the work under way afresh, as when the geometry that it reads has changed."""
        if self._work is not None:
            (patch, strokes), self._work = self._work, None
            strokes.close()
            self._stale.append(patch.box)

    def paint(self, painter: QPainter, view: Viewport, ratio: float, seconds: float) -> complex:
        """Work for about this long, and draw the result. Returns where the graph's origin was put."""
        deadline = perf_counter() + seconds
        corner, scale = -view.to_widget(0) * ratio, view.zoom * ratio
        left, top = round(corner.real), round(corner.imag)
        self._seen = Box(left, top, left + ceil(view.size.real * ratio), top + ceil(view.size.imag * ratio))
        before = self._shown
        zoomed = before is None or before.scale != scale
        # A margin is painted ahead of a pan, unless there is time to paint whatever comes into view.
        margin = 0 if zoomed or seconds == inf else round(_MARGIN * ratio)
        if before is not None and not zoomed and before.box.contains(self._seen.grown(margin // 2)):
            shown = before
        else:
            shown = self._shown = self._moved(self._seen.grown(margin), scale)
        self._refine(shown, deadline)
        if self.settled:
            self._sharp = shown
            if self._widest is None or scale <= self._widest.scale:
                self._widest = shown
        elif zoomed:
            for picture in (self._widest, self._sharp) if self._widest is not self._sharp else (self._sharp,):
                if picture is not None:
                    picture.copy_to(shown)
        painter.save()
        painter.scale(1 / ratio, 1 / ratio)
        painter.drawImage(QPointF(shown.box.left - left, shown.box.top - top), shown.image)
        painter.restore()
        return -complex(left, top) / ratio

    def _blank(self, box: Box, scale: float) -> _Picture:
        image = QImage(int(box.width), int(box.height), QImage.Format.Format_RGB32)
        image.fill(self._background)
        return _Picture(image, box, scale)

    def _moved(self, box: Box, scale: float) -> _Picture:
        old = self._shown
        new = self._blank(box, scale)
        if old is None or old.scale != scale:
            self.interrupt()
            self._stale = [box]
            return new
        old.copy_to(new)
        left, top, right, bottom = box
        exposed = [
            Box(left, top, old.box.left, bottom),
            Box(old.box.right, top, right, bottom),
            Box(left, top, right, old.box.top),
            Box(left, old.box.bottom, right, bottom),
        ]
        waiting, self._stale = self._stale, []
        for patch in (*waiting, *exposed):
            self._add_stale(patch, box)
        return new

    def _add_stale(self, patch: Box, within: Box) -> None:
        patch = Box(*map(max, patch[:2], within[:2]), *map(min, patch[2:], within[2:]))
        if patch.width <= 0 or patch.height <= 0:
            return
        # Two patches become one when that adds little, because each costs a pass over the whole graph.
        for other in self._stale[:]:
            both = Box.union((patch, other)) or patch
            alike = patch.meets(self._seen) == other.meets(self._seen)
            cheap = alike and _area(both) <= 1.3 * (_area(patch) + _area(other))
            if cheap or len(self._stale) >= _MOST_PATCHES:
                self._stale.remove(other)
                patch = both
        self._stale.append(patch)

    def _refine(self, shown: _Picture, deadline: float) -> None:
        if self._work and not self._work[0].box.meets(self._seen) and not self.settled:
            self.interrupt()
        while self.busy:
            if self._work is None:
                self._stale.sort(key=lambda patch: not patch.meets(self._seen))
                patch = self._blank(self._stale.pop(0), shown.scale)
                self._work = patch, self._painting(patch)
            patch, strokes = self._work
            for _ in strokes:
                if perf_counter() > deadline:
                    return
            self._work = None
            patch.copy_to(shown)

    def _painting(self, patch: _Picture) -> Generator[None, None, None]:
        with QPainter(patch.image) as painter:
            painter.translate(-patch.box.left, -patch.box.top)
            painter.scale(patch.scale, patch.scale)
            yield from self._strokes(painter, Box(*(side / patch.scale for side in patch.box)))


def _area(box: Box) -> float:
    return box.width * box.height
