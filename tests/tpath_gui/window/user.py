"""A user's hands. Events go to the window as the system would send them, so focus and shortcuts are real."""

from operator import attrgetter

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from solver import Instance
from tpath_gui.window import MainWindow

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class _LayoutWatcher(QObject):
    busy = True

    def eventFilter(self, watched, event):
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize, QEvent.Type.Move):
            self.busy = True
        return False


def wait_for_layout():
    """Handles events until every widget has its place. One layout's work may cause another's."""
    watcher = _LayoutWatcher()
    QApplication.instance().installEventFilter(watcher)
    while watcher.busy:
        watcher.busy = False
        QApplication.processEvents()
    QApplication.instance().removeEventFilter(watcher)


def _part(path):
    return property(attrgetter(path))


class Window(MainWindow):
    """The main window, with short names for the parts of the graph that is in front."""

    page = _part("tabs.current")
    workspace, document, canvas = (_part(f"page.{name}") for name in ("workspace", "document", "canvas"))
    docks, toolbar, transport, agent_controls, exporter = (
        _part(f"page.kind.{name}") for name in ("docks", "toolbar", "transport", "agent_controls", "exporter")
    )

    @property
    def workspaces(self):
        return [tab.workspace for tab in self.tabs.all]

    def add_tab(self, instance=None, name=""):
        return self.tabs.add(instance or Instance(), name).workspace

    def open_example(self, name):
        return self.dialogs.open_example(name).workspace

    def close_tab(self, index):
        self.files.close(self.tabs.all[index])


class User:
    def __init__(self, window):
        self.window = window

    def press(self, *keys):
        for text in keys:
            self.strike(text)
            QApplication.processEvents()

    def strike(self, text):
        combination = QKeySequence(text)[0]
        target = QApplication.focusWindow() or self.window.windowHandle()
        QTest.keyClick(target, combination.key(), combination.keyboardModifiers())

    def type(self, text):
        """Types the text and presses Return."""
        for character in text:
            QTest.keyClick(QApplication.focusWindow() or self.window.windowHandle(), character)
        self.press("Return")

    def fill(self, field, text):
        self.click(field)
        self.press("Ctrl+A", "Backspace")
        self.type(text)

    def click(self, widget, point=None, modifiers=PLAIN):
        QApplication.processEvents()
        assert widget.isVisible()
        handle, place = self._aim(widget, point or widget.rect().center())
        QTest.mouseClick(handle, LEFT, modifiers, place)
        QApplication.processEvents()

    def double_click(self, widget, point):
        handle, place = self._aim(widget, point)
        QTest.mouseDClick(handle, LEFT, PLAIN, place)
        QApplication.processEvents()

    def drag(self, widget, start, end, keys=()):
        """`keys` are pressed on the way."""
        (handle, start), (_, end) = self._aim(widget, start), self._aim(widget, end)
        QTest.mouseMove(handle, start)
        QTest.mousePress(handle, LEFT, PLAIN, start)
        for part in (1, 2, 3):
            QTest.mouseMove(handle, start + (end - start) * part / 3)
        self.press(*keys)
        QTest.mouseRelease(handle, LEFT, PLAIN, end)
        QApplication.processEvents()

    def pick(self, *names):
        """Clicks vertices and arcs, by id or key."""
        canvas, instance = self.window.canvas, self.window.document.instance
        for place, name in enumerate(names):
            point = canvas.point_of(name) if name in instance.vertex else canvas.point_on(name)
            self.click(canvas, point, Qt.KeyboardModifier.ShiftModifier if place else PLAIN)

    def tool(self, name):
        self.click(self.window.toolbar.button(name))

    def menu(self, *texts):
        """Goes down from the menu bar, or from the open context menu."""
        menu = QApplication.activePopupWidget() or self.window.menuBar()
        for text in texts:
            action = next(a for a in menu.actions() if a.text().replace("&", "").startswith(text))
            assert action.isEnabled(), action.toolTip()
            QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())
            if submenu := QMenu.menuInAction(action):
                if not submenu.isVisible():
                    QTest.keyClick(menu, Qt.Key.Key_Right)
                menu = submenu
        assert QApplication.activePopupWidget() is None
        self.window.activateWindow()
        QApplication.processEvents()

    def will_answer(self, *texts):
        """Clicks these buttons in the next questions. Returns the list that collects the questions."""
        asked, waiting = [], list(texts)
        timer = QTimer(self.window, interval=1)

        def answer():
            if box := QApplication.activeModalWidget():
                asked.append(box.text())
                wanted = waiting.pop(0)
                if not waiting:
                    timer.stop()
                QTest.mouseClick(next(b for b in box.buttons() if b.text() == wanted), LEFT)
                self.window.activateWindow()

        timer.timeout.connect(answer)
        timer.start()
        return asked

    @property
    def verdict(self):
        return self.window.page.verdict.text.text()

    @property
    def message(self):
        strip = self.window.page.message
        return strip.text.text() if strip.isVisible() else ""

    @property
    def walk(self):
        instance = self.window.document.instance
        ends = [instance.start, *(instance.arc[key].target for key in self.window.canvas.marks.walk)]
        return "-".join(instance.vertex[v].name for v in ends)

    @property
    def steps(self):
        stack = self.window.document.undo_stack
        return [stack.text(i) for i in range(stack.index())]

    def _aim(self, widget, point: QPoint):
        top = widget.window()
        return top.windowHandle(), widget.mapTo(top, point)
