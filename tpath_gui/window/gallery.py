"""The examples, as cards."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QDialog, QGridLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from solver import Instance, simulate
from solver.schedules import Schedule
from tpath_gui.controls.widgets import label, set_role
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.marks import Marks
from tpath_gui.picture.painting import paint_graph
from tpath_gui.picture.schedule.thumbnail import paint_thumbnail
from tpath_gui.theme import theme
from tpath_gui.window.examples import EXAMPLES, load_example

_COLUMNS = 3


class Gallery(QDialog):
    """A grid of cards, one for each example. A click opens the example."""

    def __init__(self, parent: QWidget, open_example: Callable[[str], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Examples")
        self.resize(1080, 660)
        self._open_example = open_example
        self.cards = {name: _Card(load_example(name), summary) for name, summary in EXAMPLES.items()}
        grid = QGridLayout(self)
        grid.setContentsMargins(16, 16, 16, 16)
        grid.setSpacing(12)
        for place, (name, card) in enumerate(self.cards.items()):
            grid.addWidget(card, *divmod(place, _COLUMNS))
            card.clicked.connect(partial(self._choose, name))

    def _choose(self, name: str, *_: object) -> None:
        self.accept()
        self._open_example(name)


class _Card(QPushButton):
    """A button with an example's picture, title and summary."""

    def __init__(self, content: Instance | Schedule, summary: str) -> None:
        super().__init__()
        set_role(self, "card")
        self.setAccessibleName(content.title)
        self.setAccessibleDescription(summary)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        words = label(summary, "muted")
        words.setAlignment(Qt.AlignmentFlag.AlignTop)
        words.setFixedHeight(2 * words.fontMetrics().lineSpacing() + 2)
        column = QVBoxLayout(self)
        column.setContentsMargins(14, 12, 14, 10)
        picture = _GraphThumbnail(content) if isinstance(content, Instance) else _ScheduleThumbnail(content)
        column.addWidget(picture, 1)
        column.addWidget(label(content.title, "heading"))
        column.addWidget(words)

    def sizeHint(self) -> QSize:
        return QSize(340, 200)

    def minimumSizeHint(self) -> QSize:
        return QSize(240, 180)


class _ScheduleThumbnail(QWidget):
    """A small picture of a schedule's timeline."""

    def __init__(self, schedule: Schedule) -> None:
        super().__init__()
        self._schedule = schedule

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_thumbnail(painter, self._schedule, theme().colours, QRectF(self.rect()))


class _GraphThumbnail(QWidget):
    """A small picture of a graph, with the agent's walk."""

    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self._drawing = Drawing(instance)
        self._marks = Marks(walk=simulate(instance).path)

    def paintEvent(self, event: QPaintEvent) -> None:
        box = self._drawing.bounds().grown(8)
        area = QRectF(self.rect())
        scale = min(area.width() / box.width, area.height() / box.height)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(area.center())
            painter.scale(scale, scale)
            painter.translate(-box.centre.real, -box.centre.imag)
            paint_graph(painter, self._drawing, theme().colours, self._marks)
