"""The mouse and the trackpad on the canvas: what is under the pointer, and the gesture that is under way."""

from PySide6.QtCore import QObject, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QNativeGestureEvent, QWheelEvent

from tpath_gui.graph.canvas import inspecting
from tpath_gui.graph.canvas.tools import TOOLS
from tpath_gui.graph.canvas.tools.arranging import Pan
from tpath_gui.graph.canvas.tools.gesture import Gesture, Hit, handles, hit_at, is_selected
from tpath_gui.graph.canvas.viewer import Viewer
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.picture.glyphs import brush, pen
from tpath_gui.picture.marks import line_style_of
from tpath_gui.picture.painting import Artist

# In pixels.
_DRAG_DISTANCE = 4.0
_SCROLLING_EDGE = 4
_MOST_SCROLL_PER_TICK = 24

_SCROLL_TICK_MS = 16
_WHEEL_NOTCH = 120
_ZOOM_PER_NOTCH = 1.2
_EXTENDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class Pointer(QObject):
    """The state of the pointer. It turns presses, moves and releases into the gestures of its `tool`.

    `pixel` is where it is, or None outside the widget. `dragged` says that the `gesture` is past a click.
    """

    def __init__(self, viewer: Viewer) -> None:
        super().__init__(viewer)
        self._viewer = viewer
        self.tool = TOOLS["select"]
        self.pixel: complex | None = None
        self.gesture: Gesture | None = None
        self.dragged = False
        self._button = Qt.MouseButton.NoButton
        self._pressed_at = 0j
        self._hover = Hit()
        self._in_lens: list[str] = []
        self._scroller = QTimer(self, interval=_SCROLL_TICK_MS)
        self._scroller.timeout.connect(self._scroll_towards_pointer)

    def hit(self, pixel: complex) -> Hit:
        """What lies at a pixel."""
        return hit_at(self._viewer, self._viewer.camera.view.to_graph(pixel), self._has_handles)

    def press(self, event: QMouseEvent) -> None:
        """Begin a gesture, unless one is under way. The right button cancels that."""
        self.pixel = pixel = as_complex(event.position())
        if self.gesture is None:
            self._button = event.button()
            self._pressed_at = pixel
            self.dragged = False
            self.gesture = self._gesture_for(event, pixel)
            self._viewer.update()
        elif event.button() == Qt.MouseButton.RightButton:
            self.cancel_gesture()
        elif event.button() == self._button:
            self._drag(pixel)  # The second click of an arc that is drawn by clicks.

    def move(self, event: QMouseEvent) -> None:
        """Drag the gesture along or, without one, show what is under the pointer."""
        self.pixel = pixel = as_complex(event.position())
        if self.gesture is None:
            if self._viewer.behind:
                self.set_hover(Hit())  # Looking would finish the drawing at once, and hold up the window.
            else:
                self.set_hover(self.hit(pixel))
        elif self._is_drag(pixel):
            self._drag(pixel)
            if self.gesture.scrolls and not self._scroller.isActive():
                self._scroller.start()

    def release(self, event: QMouseEvent) -> None:
        """End the gesture, as a drop or as a click."""
        gesture = self.gesture
        if gesture is None or event.button() != self._button:
            return
        pixel = as_complex(event.position())
        if self._is_drag(pixel):
            self._drag(pixel)
        self._end_gesture()
        if self.dragged:
            gesture.drop()
        else:
            goes_on = gesture.click()
            if goes_on:
                self.gesture = gesture
        self.set_hover(self.hit(pixel))

    def leave(self) -> None:
        """Follow the pointer out of the widget. A gesture keeps hold of it."""
        if self.gesture is None:
            self.pixel = None
            self.set_hover(Hit())

    def cancel_gesture(self) -> None:
        """End the gesture without an edit."""
        gesture = self.gesture
        self._end_gesture()
        if gesture is not None:
            gesture.cancel()

    def follow_edit(self) -> None:
        """End the gesture after an edit, unless the edit was its own."""
        if self.gesture is None or not self.gesture.editing:
            self._end_gesture()
        self.forget_hover()

    def set_hover(self, hit: Hit) -> None:
        """Show, by the cursor and in the picture, that the pointer is on this."""
        self._viewer.setCursor(self._cursor(hit))
        in_lens = inspecting.under_lens(self._viewer, self.pixel, hit)
        if hit != self._hover or in_lens != self._in_lens:
            self._hover = hit
            self._in_lens = in_lens
            self._viewer.update()

    def forget_hover(self) -> None:
        """Forget what the pointer was on, which may no longer be drawn."""
        self._hover = Hit()
        self._in_lens = []

    def paint(self, artist: Artist) -> None:
        """Paint the gesture, or what the pointer is on, and the handles of a selected arc."""
        if self.gesture is None:
            self._paint_hover(artist)
        else:
            self.gesture.paint(artist)
            if self.dragged:
                return
        for key in self._in_lens:
            artist.plate(key, line_style_of(artist.drawing.arcs[key], artist.marks, artist.style))
        if self._has_handles:
            self._paint_handles(artist)

    @property
    def _has_handles(self) -> bool:
        return self.tool.has_handles and not self._viewer.focus.shown

    def _end_gesture(self) -> None:
        gesture = self.gesture
        self.gesture = None
        self._scroller.stop()
        if gesture is not None:
            gesture.clean_up()
            self._viewer.update()

    def _gesture_for(self, event: QMouseEvent, pixel: complex) -> Gesture | None:
        viewer = self._viewer
        point = viewer.camera.view.to_graph(pixel)
        left = event.button() == Qt.MouseButton.LeftButton
        with_alt = event.modifiers() & Qt.KeyboardModifier.AltModifier
        if event.button() == Qt.MouseButton.MiddleButton or (left and with_alt):
            viewer.setCursor(Qt.CursorShape.ClosedHandCursor)
            return Pan(viewer, point)
        if not left:
            return None
        if viewer.focus.shown:
            return inspecting.FocusPan(viewer, point, self.hit(pixel))
        return self.tool.press(viewer, point, self.hit(pixel), extend=bool(event.modifiers() & _EXTENDING))

    def _is_drag(self, pixel: complex) -> bool:
        return self.dragged or abs(pixel - self._pressed_at) >= _DRAG_DISTANCE

    def _drag(self, pixel: complex) -> None:
        if self.gesture is not None:
            self.dragged = True
            self._viewer.fitted = False
            self.gesture.drag(self._viewer.camera.view.to_graph(pixel))
            self._viewer.update()

    def _scroll_towards_pointer(self) -> None:
        """Pan after a pointer that has been dragged past the edge: the further out, the faster."""
        inside = Box(0, 0, self._viewer.width(), self._viewer.height()).grown(-_SCROLLING_EDGE)
        if self.pixel is None or inside.holds(self.pixel):
            return
        beyond = self.pixel - inside.nearest(self.pixel)
        speed = min(2 + abs(beyond) / 3, _MOST_SCROLL_PER_TICK)
        self._viewer.camera.pan(-beyond / abs(beyond) * speed)
        self._drag(self.pixel)

    def _cursor(self, hit: Hit) -> Qt.CursorShape:
        if not self._viewer.focus.shown:
            return self.tool.cursor(hit)
        if hit.part == "space":
            return Qt.CursorShape.ArrowCursor
        return Qt.CursorShape.PointingHandCursor

    def _paint_hover(self, artist: Artist) -> None:
        hover = self._hover
        colour = artist.style.selection
        if hover.on_vertex:
            one_pixel = 1 / artist.scale
            would_draw_arc = self.tool.cursor(hover) == Qt.CursorShape.CrossCursor
            opacity = 0.55 if would_draw_arc else 0.18
            artist.ring(self._viewer.drawing.nodes[hover.name], colour, 3 * one_pixel, 4 * one_pixel, opacity)
        elif hover.on_arc and not is_selected(self._viewer, hover):
            artist.painter.setOpacity(0.22)
            glyphs.stroke(artist.painter, artist.curve(hover.name), pen(colour, 7 * artist.mark_scale))
            artist.painter.setOpacity(1)

    def _paint_handles(self, artist: Artist) -> None:
        style = artist.style
        one_pixel = 1 / artist.scale
        for hit, point in handles(self._viewer).items():
            fill = style.selection if hit == self._hover else style.background
            rim = pen(style.selection, 1.6 * one_pixel)
            glyphs.disc(artist.painter, point, 3.5 * one_pixel, rim, brush(fill))


def scroll(viewer: Viewer, event: QWheelEvent) -> None:
    """Zoom for a wheel or with Ctrl, and otherwise pan."""
    turn = as_complex(event.angleDelta())
    held = event.modifiers()
    # Not every system says that it is a trackpad, but only a wheel turns by whole notches, and one way.
    by_notches = turn.real == 0 and turn.imag % _WHEEL_NOTCH == 0
    is_wheel = by_notches and event.phase() == Qt.ScrollPhase.NoScrollPhase
    if held & Qt.KeyboardModifier.ControlModifier or (is_wheel and not held):
        factor = _ZOOM_PER_NOTCH ** (turn.imag / _WHEEL_NOTCH)
        viewer.camera.zoom_at(as_complex(event.position()), viewer.zoom * factor)
    else:
        shift = as_complex(event.pixelDelta())
        if shift == 0:
            shift = turn / 2
        if is_wheel and held & Qt.KeyboardModifier.ShiftModifier:
            shift = complex(shift.imag, 0)  # Sideways.
        viewer.camera.pan(shift)
    viewer.fitted = False


def follow_trackpad(viewer: Viewer, event: QNativeGestureEvent) -> None:
    """Zoom, pan or fit, for a gesture that the system has recognised."""
    if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
        viewer.camera.zoom_at(as_complex(event.position()), viewer.zoom * (1 + event.value()))
        viewer.fitted = False
    elif event.gestureType() == Qt.NativeGestureType.PanNativeGesture:
        viewer.camera.pan(as_complex(event.delta()))
        viewer.fitted = False
    elif event.gestureType() == Qt.NativeGestureType.SmartZoomNativeGesture:
        viewer.fit()


def as_complex(point: QPoint | QPointF) -> complex:
    """A Qt point as x + y·j."""
    return complex(point.x(), point.y())
