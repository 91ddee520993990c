import numpy
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication

from solver import Instance
from tpath_gui.graph.canvas.widget import Canvas
from tpath_gui.graph.document import Document

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class User:
    """Works a canvas through events alone. A place is a pixel, a vertex's name, or (x, y) in the widget."""

    def __init__(self, qtbot, instance):
        self.qtbot, self.document = qtbot, Document(instance)
        self.canvas, self.messages = Canvas(self.document), []
        self.canvas.message.connect(self.messages.append)
        self.canvas.set_motion(False)
        qtbot.addWidget(self.canvas)
        self.canvas.resize(900, 560)
        with qtbot.waitActive(self.canvas):
            self.canvas.show()
            self.canvas.activateWindow()
        self.canvas.setFocus()

    @property
    def graph(self):
        return self.document.instance

    @property
    def steps(self):
        stack = self.document.undo_stack
        return [stack.text(i) for i in range(stack.index())]

    def id(self, name):
        return next(vertex.id for vertex in self.graph.vertices if vertex.name == name)

    def pixel(self, place):
        if isinstance(place, str):
            return self.canvas.point_of(self.id(place))
        return QPoint(*place) if isinstance(place, tuple) else place

    def rim(self, name):
        node = self.canvas.drawing.nodes[self.id(name)]
        return self.canvas.to_widget(node.centre + 1j * (node.box.height / 2 + 1))

    def _send(self, kind, place, button, held, keys):
        point = QPointF(self.pixel(place))
        event = QMouseEvent(kind, point, self.canvas.mapToGlobal(point), button, held, keys)
        QApplication.sendEvent(self.canvas, event)
        QApplication.processEvents()

    def press(self, place, keys=NONE, button=LEFT):
        self._send(QEvent.Type.MouseButtonPress, place, button, button, keys)

    def move(self, place, held=LEFT):
        self._send(QEvent.Type.MouseMove, place, Qt.MouseButton.NoButton, held, NONE)

    def release(self, place, button=LEFT):
        self._send(QEvent.Type.MouseButtonRelease, place, button, Qt.MouseButton.NoButton, NONE)

    def click(self, place, keys=NONE):
        self.press(place, keys)
        self.release(place)

    def double_click(self, place):
        place = self.pixel(place)
        self.click(place)
        self._send(QEvent.Type.MouseButtonDblClick, place, LEFT, LEFT, NONE)
        self.release(place)

    def drag(self, start, end, keys=NONE, button=LEFT):
        start, end = self.pixel(start), self.pixel(end)
        self.press(start, keys, button)
        self.move((start + end) / 2, button)
        self.move(end, button)
        self.release(end, button)

    def key(self, key, keys=NONE):
        self.qtbot.keyClick(self.canvas.focusWidget(), key, keys)

    def enter(self, text):
        for letter in text:
            self.key(letter)
        self.key(Qt.Key.Key_Return)

    def picture(self):
        """The canvas once it is sharp."""
        self.canvas.grab()
        while not self.canvas.settled:
            self.canvas.grab()
        return self.canvas.grab().toImage()

    def sees(self, picture):
        """Whether the canvas looks like this, but for the rounding of antialiasing."""
        images = picture, self.picture()
        first, second = (numpy.frombuffer(image.constBits(), numpy.uint8) for image in images)
        differing = first != second
        return (abs(first[differing].astype(int) - second[differing]) > 60).sum() < 30


@pytest.fixture
def open_canvas(qtbot):
    return lambda instance=None: User(qtbot, instance or Instance())


@pytest.fixture
def user(open_canvas, paper):
    return open_canvas(paper)
