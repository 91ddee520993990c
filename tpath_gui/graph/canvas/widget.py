"""The canvas: a viewer that answers to the pointer, the trackpad and the keyboard."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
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
from tpath_gui.graph.canvas import building, describing, inspecting
from tpath_gui.graph.canvas.aids import paint_tip
from tpath_gui.graph.canvas.editor import Editor
from tpath_gui.graph.canvas.keys import Keyboard
from tpath_gui.graph.canvas.pointer import Pointer, as_complex, follow_trackpad, scroll
from tpath_gui.graph.canvas.tools import TOOLS
from tpath_gui.graph.canvas.tools.gesture import Hit, is_selected, pick
from tpath_gui.graph.canvas.viewer import Viewer
from tpath_gui.graph.document import Document, GraphChange
from tpath_gui.picture.painting import Artist
from tpath_gui.text import tooltip


class Canvas(Viewer):
    """The widget in which a graph is drawn and edited. `tool` is the name of the chosen tool."""

    tool_changed = Signal(str)
    menu_requested = Signal(QPoint)
    """The place on the screen for a context menu. What lies there has been selected."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.tool = "select"
        self.editor = Editor(self)
        self._keyboard = Keyboard(self, self.editor)
        self._pointer = Pointer(self)
        # Where the context menu was opened, until the user does something else.
        self._menu_point: complex | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Graph canvas")
        document.selection_changed.connect(self._announce_selection)
        self.focus.changed.connect(self._follow_focus)

    def set_tool(self, name: str) -> None:
        """Choose one of the `TOOLS`. Any but Select leaves Focus."""
        if name not in TOOLS:
            raise ValueError(f"no tool is called {name!r}")
        if name == self.tool:
            return
        self.cancel_gesture()
        if name != "select":
            self.focus.set_wanted(False)
        self.tool = name
        self._pointer.tool = TOOLS[name]
        self._pointer.set_hover(Hit())
        self.tool_changed.emit(name)

    def pointer_position(self) -> tuple[float, float]:
        """Where the context menu was opened, or the pointer is, or else the middle of the view.

        It is a point of the whole graph, so asking for it leaves Focus, whose places are not the document's.
        """
        if self.focus.wanted:
            self.focus.set_wanted(False)
            self._menu_point = None
        if self._menu_point is not None:
            point = self._menu_point
        elif self._pointer.pixel is not None:
            point = self.camera.view.to_graph(self._pointer.pixel)
        else:
            point = self.camera.view.centre
        point = self.snapped(point)
        return point.real, point.imag

    def add_vertex(self) -> None:
        """Ask for a name, and add the vertex beside the selection or where the context menu was opened."""
        point = self._menu_point
        self._menu_point = None
        if self.focus.shown or self.document.selection:
            point = None
        self.focus.set_wanted(False)
        self._keyboard.add_vertex(point)

    def add_arc(self) -> None:
        """Ask where an arc from the selection leads, and add it."""
        self.focus.set_wanted(False)
        self._keyboard.add_arc()

    def edit_selection(self) -> None:
        """Ask for the name of the selected vertex, or the weight of the selected arcs."""
        inspecting.show_selection(self)
        self._keyboard.edit_selection()

    def cancel_gesture(self) -> None:
        """End what the pointer is doing, without an edit."""
        self._pointer.cancel_gesture()

    def paint_interaction(self, artist: Artist) -> None:
        self._pointer.paint(artist)
        dragging = self._pointer.gesture is not None and self._pointer.dragged
        if not (dragging or self.focus.shown or self.editor.in_use or self.player.active):
            paint_tip(artist, self.document.selection)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            if self._claims_key(event):
                event.accept()
                return True
        elif isinstance(event, QNativeGestureEvent):
            follow_trackpad(self, event)
            return True
        elif isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            text = self._describe(self._pointer.hit(as_complex(event.pos())))
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.editor.commit()
        self._menu_point = None
        self._pointer.press(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._menu_point = None
        self._pointer.move(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pointer.release(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        pixel = as_complex(event.position())
        hit = self._pointer.hit(pixel)
        plain_left = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        if not plain_left or (hit.on_arc and self.tool != "select"):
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
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            self.menu_requested.emit(self.mapToGlobal(self.to_widget(self.point_of_interest())))
            return
        pixel = as_complex(event.pos())
        hit = self._pointer.hit(pixel)
        if not is_selected(self, hit):
            inspecting.select(self, hit)
        self._menu_point = self.camera.view.to_graph(pixel)
        self.menu_requested.emit(event.globalPos())

    def wheelEvent(self, event: QWheelEvent) -> None:
        scroll(self, event)
        event.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._menu_point = None
        if event.key() == Qt.Key.Key_Escape or self._undoes_gesture(event):
            if escape := self._escape_action():
                escape()
            else:
                event.ignore()
            return
        action = self._keyboard.action(event)
        if action is None:
            super().keyPressEvent(event)
            return
        self.cancel_gesture()
        if self.focus.shown and inspecting.key_in_focus(self, event):
            return
        action()

    def leaveEvent(self, event: QEvent) -> None:
        self._pointer.leave()

    def hideEvent(self, event: QHideEvent) -> None:
        self.cancel_gesture()
        super().hideEvent(event)

    def _follow_document(self, change: GraphChange) -> None:
        self._pointer.follow_edit()
        super()._follow_document(change)

    def _follow_focus(self) -> None:
        self.cancel_gesture()
        self.editor.cancel()
        self._pointer.forget_hover()
        if self.focus.wanted:
            self.set_tool("select")

    def _describe(self, hit: Hit) -> str:
        """The text of the tooltip for what the pointer is on."""
        if hit.part == "space" or self._pointer.gesture is not None:
            return ""
        instance = self.document.instance
        if self.focus.shown:
            return describing.describe_focused(instance, self.focus.shown, hit.name, hit.on_vertex)
        if hit.on_vertex:
            return describing.describe_vertex(instance, hit.name)
        return describing.describe_arc(instance, hit.name)

    def _claims_key(self, event: QKeyEvent) -> bool:
        """Whether the canvas has a use for a key, which then comes before the window's shortcuts."""
        if event.key() == Qt.Key.Key_Escape:
            return self._escape_action() is not None
        return self._keyboard.action(event) is not None or self._undoes_gesture(event)

    def _undoes_gesture(self, event: QKeyEvent) -> bool:
        """Whether the key is Undo or Redo during a gesture, where it ends only that."""
        return self._pointer.gesture is not None and is_undo_or_redo(event)

    def _escape_action(self) -> Callable[[], None] | None:
        """What Escape would do now: end the innermost thing that is going on."""
        if self._pointer.gesture is not None:
            return self.cancel_gesture
        if self.player.active:
            return self.player.stop
        if self.tool != "select":
            return partial(self.set_tool, "select")
        if self.document.selection:
            return self.document.select
        if self.focus.wanted:
            return partial(self.focus.set_wanted, False)
        return None

    def _announce_selection(self) -> None:
        """Tell a screen reader what is selected."""
        text = describing.describe_selection(self.document.instance, self.document.selection)
        self.setAccessibleDescription(text)
