"""Which part of the graph a widget shows."""

from typing import NamedTuple

from PySide6.QtCore import QEasingCurve, QObject, QVariantAnimation, Signal

from tpath_gui.picture.curves import Box

LEAST_ZOOM = 1e-5
MOST_ZOOM = 6.0


class Viewport(NamedTuple):
    """`centre` is the point of the graph in the middle of `size`, the widget's width + height·j."""

    centre: complex
    zoom: float
    size: complex

    @property
    def box(self) -> Box:
        return Box.around(self.centre, self.size.real / self.zoom / 2, self.size.imag / self.zoom / 2)

    def to_widget(self, point: complex) -> complex:
        return (point - self.centre) * self.zoom + self.size / 2

    def to_graph(self, pixel: complex) -> complex:
        return (pixel - self.size / 2) / self.zoom + self.centre

    def zoom_to_fit(self, box: Box, margin: float) -> float:
        across, down = (max(side - 2 * margin, side / 2, 1) for side in (self.size.real, self.size.imag))
        return max(LEAST_ZOOM, min(across / max(box.width, 1), down / max(box.height, 1)))


class Camera(QObject):
    """Moves the view at once or, when asked to glide and `motion` is on, over a moment."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.view = self._origin = self.goal = Viewport(0, 1.0, 800 + 500j)
        self.motion = True
        self._glide = QVariantAnimation(self)
        self._glide.setStartValue(0.0)
        self._glide.setEndValue(1.0)
        self._glide.setDuration(350)
        self._glide.setEasingCurve(QEasingCurve.Type.OutCubic)
        self._glide.valueChanged.connect(self._advance)

    def resize(self, size: complex) -> None:
        """The top left corner stays put, so that nothing moves under the pointer when a bar appears."""
        self.look(self.goal.centre + (size - self.goal.size) / 2 / self.goal.zoom, self.goal.zoom, size=size)

    def look(self, centre: complex, zoom: float, glide: bool = False, size: complex | None = None) -> None:
        self._glide.stop()
        self.goal = Viewport(centre, min(max(zoom, LEAST_ZOOM), MOST_ZOOM), size or self.view.size)
        self._origin = self.view
        if glide and self.motion:
            self._glide.start()
        else:
            self._advance(1.0)

    def pan(self, pixels: complex) -> None:
        """Move the picture by this much."""
        self.look(self.view.centre - pixels / self.view.zoom, self.view.zoom)

    def zoom_at(self, pixel: complex, zoom: float) -> None:
        """Zoom, keeping what is under this pixel in place."""
        zoom = min(max(zoom, LEAST_ZOOM), MOST_ZOOM)
        self.look(self.view.to_graph(pixel) - (pixel - self.view.size / 2) / zoom, zoom)

    def include(self, box: Box, margin: float, glide: bool = False) -> None:
        """Pan as little as it takes to have the box in view, with a margin in pixels."""
        seen, wanted = self.goal.box, box.grown(margin / self.goal.zoom)
        across = _shift(seen.left, seen.right, wanted.left, wanted.right)
        shift = complex(across, _shift(seen.top, seen.bottom, wanted.top, wanted.bottom))
        if abs(shift) * self.goal.zoom >= 0.5:
            self.look(self.goal.centre + shift, self.goal.zoom, glide)

    def follow(self, box: Box, progress: float | None, free: bool) -> None:
        """Keep the agent's box in view. `progress` is along an arc; a `free` view may centre on it."""
        view = self.goal
        if not view.box.contains(box):
            near = view.box.grown(view.box.width).meets(box)
            if progress is None and free:
                self.look(box.centre, view.zoom, glide=near)
            else:
                self.include(box, 12, glide=near and progress is None)
        elif progress is not None and free:
            self.include(box, min(view.size.real, view.size.imag) / 5 * progress)

    def _advance(self, share: float) -> None:
        start, goal = self._origin, self.goal
        if share >= 1:
            self.view = goal
        else:
            # Blending the width in view, not the zoom, keeps the goal from swinging out of sight.
            width = 1 / start.zoom + (1 / goal.zoom - 1 / start.zoom) * share
            zoom = goal.zoom if start.zoom == goal.zoom else 1 / width
            self.view = Viewport(start.centre + (goal.centre - start.centre) * share, zoom, goal.size)
        self.changed.emit()


def _shift(low: float, high: float, wanted_low: float, wanted_high: float) -> float:
    if wanted_high - wanted_low > high - low:
        return (wanted_low + wanted_high - low - high) / 2
    return min(wanted_low - low, 0) + max(wanted_high - high, 0)
