"""Which part of the graph a widget shows."""

from typing import NamedTuple

from PySide6.QtCore import QEasingCurve, QObject, QVariantAnimation, Signal

from tpath_gui.picture.curves import Box

LEAST_ZOOM = 1e-5
MOST_ZOOM = 6.0

_GLIDE_MS = 350
# In pixels.
_LEAST_PAN = 0.5
_AGENT_MARGIN = 12


class Viewport(NamedTuple):
    """A view of the graph: the point in the middle of the widget, the zoom, and the widget's size."""

    centre: complex
    zoom: float
    size: complex
    """The width + height·j, in pixels."""

    @property
    def box(self) -> Box:
        """The part of the graph that is in view."""
        return Box.around(self.centre, self.size.real / self.zoom / 2, self.size.imag / self.zoom / 2)

    def to_widget(self, point: complex) -> complex:
        """The pixel at which a point of the graph appears."""
        return (point - self.centre) * self.zoom + self.size / 2

    def to_graph(self, pixel: complex) -> complex:
        """The point of the graph that appears at a pixel."""
        return (pixel - self.size / 2) / self.zoom + self.centre

    def zoom_to_fit(self, box: Box, margin: float) -> float:
        """The greatest zoom at which a box fits, with a margin in pixels that takes at most half the view."""
        width = max(self.size.real - 2 * margin, self.size.real / 2, 1)
        height = max(self.size.imag - 2 * margin, self.size.imag / 2, 1)
        zoom = min(width / max(box.width, 1), height / max(box.height, 1))
        return max(LEAST_ZOOM, zoom)


class Camera(QObject):
    """The present `view`, and the `goal` that it is moving to.

    It gets there at once or, when asked to glide and `motion` is on, over a moment.
    """

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.view = self._glide_start = self.goal = Viewport(0, 1.0, 800 + 500j)
        self.motion = True
        self._glide = QVariantAnimation(self)
        self._glide.setStartValue(0.0)
        self._glide.setEndValue(1.0)
        self._glide.setDuration(_GLIDE_MS)
        self._glide.setEasingCurve(QEasingCurve.Type.OutCubic)
        self._glide.valueChanged.connect(self._advance)

    def resize(self, size: complex) -> None:
        """Take a new size. The top left corner stays, so nothing moves under the pointer as a bar appears."""
        growth = size - self.goal.size
        self.look(self.goal.centre + growth / 2 / self.goal.zoom, self.goal.zoom, size=size)

    def look(self, centre: complex, zoom: float, glide: bool = False, size: complex | None = None) -> None:
        """Move the view to this centre and zoom."""
        self._glide.stop()
        self.goal = Viewport(centre, _allowed(zoom), size or self.view.size)
        self._glide_start = self.view
        if glide and self.motion:
            self._glide.start()
        else:
            self._advance(1.0)

    def pan(self, pixels: complex) -> None:
        """Move the picture by this much."""
        self.look(self.view.centre - pixels / self.view.zoom, self.view.zoom)

    def zoom_at(self, pixel: complex, zoom: float) -> None:
        """Zoom, keeping what is under this pixel in place."""
        zoom = _allowed(zoom)
        from_middle = pixel - self.view.size / 2
        self.look(self.view.to_graph(pixel) - from_middle / zoom, zoom)

    def include(self, box: Box, margin: float, glide: bool = False) -> None:
        """Pan as little as it takes to have the box in view, with a margin in pixels."""
        seen = self.goal.box
        wanted = box.grown(margin / self.goal.zoom)
        across = _shift_to_include(seen.left, seen.right, wanted.left, wanted.right)
        down = _shift_to_include(seen.top, seen.bottom, wanted.top, wanted.bottom)
        shift = complex(across, down)
        if abs(shift) * self.goal.zoom >= _LEAST_PAN:
            self.look(self.goal.centre + shift, self.goal.zoom, glide)

    def follow(self, box: Box, progress: float | None, free: bool) -> None:
        """Keep the agent's box in view. A `free` view may move further than that takes, to centre it.

        `progress` says how far along an arc the agent is, and is None while it stands at a vertex.
        """
        view = self.goal
        if view.box.contains(box):
            if progress is not None and free:
                full_margin = min(view.size.real, view.size.imag) / 5
                self.include(box, full_margin * progress)
            return
        near = view.box.grown(view.box.width).meets(box)
        if progress is not None:
            self.include(box, _AGENT_MARGIN)
        elif free:
            self.look(box.centre, view.zoom, glide=near)
        else:
            self.include(box, _AGENT_MARGIN, glide=near)

    def _advance(self, share: float) -> None:
        """Put the view this share of the way to the goal."""
        if share >= 1:
            self.view = self.goal
        else:
            self.view = _blend(self._glide_start, self.goal, share)
        self.changed.emit()


def _allowed(zoom: float) -> float:
    return min(max(zoom, LEAST_ZOOM), MOST_ZOOM)


def _blend(start: Viewport, goal: Viewport, share: float) -> Viewport:
    zoom = goal.zoom
    if start.zoom != goal.zoom:
        # Blending the width in view, not the zoom, keeps the goal from swinging out of sight.
        width = 1 / start.zoom + (1 / goal.zoom - 1 / start.zoom) * share
        zoom = 1 / width
    return Viewport(start.centre + (goal.centre - start.centre) * share, zoom, goal.size)


def _shift_to_include(low: float, high: float, wanted_low: float, wanted_high: float) -> float:
    """The least shift by which an interval covers the wanted one or, if it is too short, is centred on it."""
    if wanted_high - wanted_low > high - low:
        return (wanted_low + wanted_high - low - high) / 2
    return min(wanted_low - low, 0) + max(wanted_high - high, 0)
