"""The canvas: a viewer that answers to the pointer, the trackpad and the keyboard."""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QHideEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from tpath_gui.controls.widgets import is_undo_or_redo
from tpath_gui.graph.canvas import building, looking
from tpath_gui.graph.canvas.describing import (
    describe_arc,
    describe_focused,
    describe_selection,
    describe_vertex,
)
from tpath_gui.graph.canvas.editor import Editor
from tpath_gui.graph.canvas.hint import paint_tip
from tpath_gui.graph.canvas.keys import Keyboard
from tpath_gui.graph.canvas.tools import TOOLS
from tpath_gui.graph.canvas.tools.arranging import Pan
from tpath_gui.graph.canvas.tools.gesture import Gesture, Hit, handles, hit_at, is_selected, pick
from tpath_gui.graph.canvas.viewer import Viewer
from tpath_gui.graph.document import Document, GraphChange
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.picture.glyphs import brush, pen
from tpath_gui.picture.marks import look
from tpath_gui.picture.painting import Artist
from tpath_gui.text import tooltip

_DRAG_DISTANCE = 4.0
_WHEEL_NOTCH = 120
_ZOOM_PER_NOTCH = 1.2
_EXTENDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class Canvas(Viewer):
    """`menu_requested` gives a place on the screen, after selecting what lies there."""

    tool_changed = Signal(str)
    menu_requested = Signal(QPoint)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.tool = "select"
        self.editor = Editor(self)
        self._keyboard = Keyboard(self, self.editor)
        self._gesture: Gesture | None = None
        self._button = Qt.MouseButton.NoButton
        self._pressed_at = 0j
        self._dragged = False
        self._pixel: complex | None = None
        self._menu_place: complex | None = None
        self._hover = Hit()
        self._in_lens: list[str] = []
        self._scroller = QTimer(self, interval=16)
        self._scroller.timeout.connect(self._scroll_after_pointer)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Graph canvas")
        document.selection_changed.connect(self._announce)
        self.focus.changed.connect(self._follow_focus)

    def set_tool(self, name: str) -> None:
        if name not in TOOLS:
            raise ValueError(f"no tool is called {name!r}")
        if name != self.tool:
            self.cancel_gesture()
            if name != "select":
                self.focus.set_wanted(False)
            self.tool = name
            self._set_hover(Hit())
            self.tool_changed.emit(name)

    def pointer_position(self) -> tuple[float, float]:
        """Where the context menu was opened, or the pointer is, or else the middle of the view."""
        if self.focus.wanted:
            self.focus.set_wanted(False)  # Its places are not the document's.
            self._menu_place = None
        view = self.camera.view
        point = view.centre if self._pixel is None else view.to_graph(self._pixel)
        point = self.snapped(point if self._menu_place is None else self._menu_place)
        return point.real, point.imag

    def add_vertex(self) -> None:
        place, self._menu_place = None if self.focus.shown else self._menu_place, None
        self.focus.set_wanted(False)
        self._keyboard.add_vertex(place if not self.document.selection else None)

    def add_arc(self) -> None:
        self.focus.set_wanted(False)
        self._keyboard.add_arc()

    def edit_selection(self) -> None:
        looking.show_selection(self)
        self._keyboard.edit_selection()

    def cancel_gesture(self) -> None:
        gesture, self._gesture = self._gesture, None
        self._scroller.stop()
        if gesture is not None:
            gesture.clean_up()
            self.update()

    def paint_interaction(self, artist: Artist) -> None:
        style, thin, hover = artist.style, 1 / artist.scale, self._hover
        if self._gesture is not None:
            self._gesture.paint(artist)
            if self._dragged:
                return
        elif hover.on_vertex:
            opacity = 0.55 if TOOLS[self.tool].cursor(hover) == Qt.CursorShape.CrossCursor else 0.18
            artist.ring(self.drawing.nodes[hover.name], style.selection, 3 * thin, 4 * thin, opacity)
        elif hover.on_arc and not is_selected(self, hover):
            artist.painter.setOpacity(0.22)
            glyphs.stroke(artist.painter, artist.curve(hover.name), pen(style.selection, 7 * artist.boost))
            artist.painter.setOpacity(1)
        for key in self._in_lens:
            artist.plate(key, look(artist.drawing.arcs[key], artist.marks, style))
        if self.focus.shown:
            return
        for hit, point in handles(self).items() if TOOLS[self.tool].has_handles else ():
            fill = brush(style.selection if hit == hover else style.background)
            glyphs.disc(artist.painter, point, 3.5 * thin, pen(style.selection, 1.6 * thin), fill)
        if not self.editor.in_use and not self.player.active:
            paint_tip(artist, self.document.selection)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            mine = self._can_escape() if event.key() == Qt.Key.Key_Escape else self._keyboard.action(event)
            if mine or self._takes_back(event):
                event.accept()
                return True
        elif isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self.camera.zoom_at(_complex(event.position()), self.zoom * (1 + event.value()))
                self.fitted = False
            elif event.gestureType() == Qt.NativeGestureType.PanNativeGesture:
                self.camera.pan(_complex(event.delta()))
                self.fitted = False
            elif event.gestureType() == Qt.NativeGestureType.SmartZoomNativeGesture:
                self.fit()
            return True
        elif isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            hit = self._hit(_complex(event.pos()))
            text = "" if hit.part == "space" or self._gesture else self._describe(hit)
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.editor.commit()
        pixel, button = _complex(event.position()), event.button()
        self._pixel, self._menu_place = pixel, None
        if self._gesture is not None:
            if button == Qt.MouseButton.RightButton:
                self.cancel_gesture()
            elif button == self._button:
                self._drag(pixel)  # The second click of an arc that is drawn by clicks.
            return
        point, left = self.camera.view.to_graph(pixel), button == Qt.MouseButton.LeftButton
        self._button, self._pressed_at, self._dragged = button, pixel, False
        if button == Qt.MouseButton.MiddleButton or (
            left and event.modifiers() & Qt.KeyboardModifier.AltModifier
        ):
            self._gesture = Pan(self, point)
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
        elif left and self.focus.shown:
            self._gesture = looking.FocusPan(self, point, self._hit(pixel))
        elif left:
            self._gesture = TOOLS[self.tool].press(
                self, point, self._hit(pixel), bool(event.modifiers() & _EXTENDING)
            )
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pixel = pixel = _complex(event.position())
        self._menu_place = None
        if self._gesture is None:
            self._set_hover(Hit() if self.behind else self._hit(pixel))
        elif self._dragged or abs(pixel - self._pressed_at) >= _DRAG_DISTANCE:
            self._drag(pixel)
            if self._gesture.scrolls and not self._scroller.isActive():
                self._scroller.start()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, pixel = self._gesture, _complex(event.position())
        if gesture is None or event.button() != self._button:
            return
        if self._dragged or abs(pixel - self._pressed_at) >= _DRAG_DISTANCE:
            self._drag(pixel)
        self.cancel_gesture()
        if self._dragged:
            gesture.drop()
        elif gesture.click():
            self._gesture = gesture
        self._set_hover(self._hit(pixel))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        pixel = _complex(event.position())
        hit = self._hit(pixel)
        if (
            event.button() != Qt.MouseButton.LeftButton
            or event.modifiers()
            or (hit.on_arc and self.tool != "select")
        ):
            self.mousePressEvent(event)
            return
        self.cancel_gesture()
        if self.focus.shown:
            # The first click may have changed the picture, so only what it selected is edited.
            if is_selected(self, hit):
                self.edit_selection()
        elif hit.part == "space":
            building.add_vertex(self, self.snapped(self.camera.view.to_graph(pixel)))
        else:
            pick(self, hit)
            self.edit_selection()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.cancel_gesture()
        place = event.globalPos()
        if event.reason() != QContextMenuEvent.Reason.Keyboard:
            hit = self._hit(_complex(event.pos()))
            if not is_selected(self, hit):
                looking.select(self, hit)
            self._menu_place = self.camera.view.to_graph(_complex(event.pos()))
        else:
            place = self.mapToGlobal(self.to_widget(self.focus_point()))
        self.menu_requested.emit(place)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn, pixels, held = _complex(event.angleDelta()), _complex(event.pixelDelta()), event.modifiers()
        # Not every system says that it is a trackpad, but only a wheel turns by whole notches, and one way.
        wheel = (
            event.phase() == Qt.ScrollPhase.NoScrollPhase and not turn.real and turn.imag % _WHEEL_NOTCH == 0
        )
        if held & Qt.KeyboardModifier.ControlModifier or (wheel and not held):
            self.camera.zoom_at(
                _complex(event.position()), self.zoom * _ZOOM_PER_NOTCH ** (turn.imag / _WHEEL_NOTCH)
            )
        else:
            shift = pixels or turn / 2
            self.camera.pan(shift.imag if wheel and held & Qt.KeyboardModifier.ShiftModifier else shift)
        self.fitted = False
        event.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._menu_place = None
        if event.key() == Qt.Key.Key_Escape or self._takes_back(event):
            self._escape()
        elif action := self._keyboard.action(event):
            self.cancel_gesture()
            if not (self.focus.shown and looking.key_in_focus(self, event)):
                action()
        else:
            super().keyPressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        if self._gesture is None:
            self._pixel = None
            self._set_hover(Hit())

    def hideEvent(self, event: QHideEvent) -> None:
        self.cancel_gesture()
        super().hideEvent(event)

    def _follow_document(self, change: GraphChange) -> None:
        self.cancel_gesture()
        self._hover, self._in_lens = Hit(), []
        super()._follow_document(change)

    def _follow_focus(self) -> None:
        self.cancel_gesture()
        self.editor.cancel()
        self._hover, self._in_lens = Hit(), []
        if self.focus.wanted:
            self.set_tool("select")

    def _describe(self, hit: Hit) -> str:
        instance = self.document.instance
        if self.focus.shown:
            return describe_focused(instance, self.focus.shown, hit.name, hit.on_vertex)
        return (describe_vertex if hit.on_vertex else describe_arc)(instance, hit.name)

    def _hit(self, pixel: complex) -> Hit:
        return hit_at(
            self, self.camera.view.to_graph(pixel), TOOLS[self.tool].has_handles and not self.focus.shown
        )

    def _set_hover(self, hit: Hit) -> None:
        pointing = Qt.CursorShape.ArrowCursor if hit.part == "space" else Qt.CursorShape.PointingHandCursor
        self.setCursor(pointing if self.focus.shown else TOOLS[self.tool].cursor(hit))
        if (self._hover, self._in_lens) != (hit, in_lens := looking.under_lens(self, self._pixel, hit)):
            self._hover, self._in_lens = hit, in_lens
            self.update()

    def _drag(self, pixel: complex) -> None:
        if self._gesture is not None:
            self._dragged, self.fitted = True, False
            self._gesture.drag(self.camera.view.to_graph(pixel))
            self.update()

    def _scroll_after_pointer(self) -> None:
        pixel, inner = self._pixel, Box(0, 0, self.width(), self.height()).grown(-4)
        if pixel is not None and not inner.holds(pixel):
            beyond = pixel - inner.nearest(pixel)
            self.camera.pan(-beyond / abs(beyond) * min(2 + abs(beyond) / 3, 24))
            self._drag(pixel)

    def _takes_back(self, event: QKeyEvent) -> bool:
        """During a gesture, Undo and Redo end only that."""
        return self._gesture is not None and is_undo_or_redo(event)

    def _can_escape(self) -> bool:
        return bool(
            self._gesture
            or self.player.active
            or self.tool != "select"
            or self.document.selection
            or self.focus.wanted
        )

    def _escape(self) -> None:
        if self._gesture is not None:
            self.cancel_gesture()
        elif self.player.active:
            self.player.stop()
        elif self.tool != "select":
            self.set_tool("select")
        elif self.document.selection:
            self.document.select()
        else:
            self.focus.set_wanted(False)

    def _announce(self) -> None:
        self.setAccessibleDescription(describe_selection(self.document.instance, self.document.selection))


def _complex(point: QPoint | QPointF) -> complex:
    return complex(point.x(), point.y())
