"""The trade-off: a bar for each number of deadlines or changes, as tall as the peak that it leaves."""

from functools import partial
from math import ceil

from PySide6.QtCore import QLineF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QGridLayout, QSizePolicy, QWidget

from solver.model.numbers import Number
from solver.schedules import Row, words
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box
from tpath_gui.schedule.panels.sentences import given_accepted, row_headline
from tpath_gui.schedule.planner import Planner
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

_TILES_ACROSS = 9
_CORNER_RADIUS = 5


class TradeOff(QWidget):
    """A grid of `tiles`, one for each row of the advice. A tile's place is its row's count."""

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner = planner
        self.tiles: list[Tile] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(0)
        self.setMinimumHeight(self._tile_height(1))

    def refresh(self) -> None:
        advice = self._planner.advice
        rows = advice.rows
        while len(self.tiles) < len(rows):
            self._add_tile()
        for count, tile in enumerate(self.tiles):
            tile.setVisible(count < len(rows))
        for count, row in enumerate(rows):
            headline = row_headline(self._planner, row)
            proof = "The best found; not proved best."
            if row.proved:
                proof = f"No choice of them does better{given_accepted(self._planner)}."
            tile = self.tiles[count]
            tile.setAccessibleName(headline)
            tile.setToolTip(tooltip(f"{headline}\n{proof}"))
            tile.setChecked(count == advice.count)
            tile.setFixedHeight(self._tile_height(len(rows)))
            tile.update()

    def _add_tile(self) -> None:
        count = len(self.tiles)
        tile = Tile(self._planner, count)
        tile.clicked.connect(partial(self._choose, count))
        self.tiles.append(tile)
        self._grid.addWidget(tile, count // _TILES_ACROSS, count % _TILES_ACROSS)

    def _tile_height(self, tiles: int) -> int:
        """Tiles get lower as they fill more lines of the grid."""
        line = self.fontMetrics().height()
        if tiles <= _TILES_ACROSS:
            return 6 * line
        return 4 * line

    def _choose(self, count: int) -> None:
        """Propose this number of deadlines. A second click takes the choice back."""
        is_chosen = count == self._planner.advice.count
        self._planner.choose(None if is_chosen else count)


class Tile(QAbstractButton):
    """The button for one number of deadlines. From the top: its peak as a figure, as a bar, and the number.

    The bar is pale until it is proved, and grey if it gains nothing. Dashes mark the peak as things stand.
    The number includes the changes that were accepted.
    """

    def __init__(self, planner: Planner, count: int) -> None:
        super().__init__()
        self._planner = planner
        self._count = count
        self.setCheckable(True)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(20, self.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        rows = self._planner.advice.rows
        if self._count >= len(rows):
            return
        row = rows[self._count]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_background(painter)
            self._paint_current_peak(painter)
            self._paint_bar(painter, row)
            self._paint_figure(painter, row)
            self._paint_number(painter, row)

    @property
    def _text_size(self) -> int:
        return self.fontInfo().pixelSize()

    def _number_box(self) -> Box:
        return Box(2, self.height() - 1.9 * self._text_size - 1, self.width() - 2, self.height() - 1)

    def _y(self, hours: Number) -> float:
        """The height at which a bar of so many hours ends, on the scale that all tiles share."""
        peaks = [self._planner.current.spread.peak, *(row.peak for row in self._planner.advice.rows)]
        tallest = max((peak for peak in peaks if peak), default=1)
        bottom = self._number_box().top - 4
        top = 1.7 * self._text_size
        return bottom - float(hours) * ((bottom - top) / tallest)

    def _paint_background(self, painter: QPainter) -> None:
        style = theme().colours
        if self.isChecked() or self.underMouse():
            shade = glyphs.brush(style.tint if self.isChecked() else style.hover)
            glyphs.card(painter, Box(0, 0, self.width(), self.height()), _CORNER_RADIUS, glyphs.NO_PEN, shade)

    def _paint_current_peak(self, painter: QPainter) -> None:
        peak = self._planner.current.spread.peak
        if peak:
            y = self._y(peak)
            painter.setPen(glyphs.pen(theme().colours.deletion, 1.0, (3.0, 2.0)))
            painter.drawLine(QLineF(0, y, self.width(), y))

    def _paint_bar(self, painter: QPainter, row: Row) -> None:
        if row.peak is None:
            return
        style = theme().colours
        gains = self._count == 0 or row.peak != self._planner.advice.rows[self._count - 1].peak
        colour = style.walk if gains or self.isChecked() else style.disabled
        painter.setPen(glyphs.pen(colour, 1.2))
        painter.setBrush(glyphs.brush(colour, 1.0 if row.proved else 0.25))
        width = min(self.width() - 14, 28)
        top = self._y(row.peak)
        painter.drawRect(QRectF((self.width() - width) / 2, top, width, self._y(0) - top))

    def _paint_figure(self, painter: QPainter, row: Row) -> None:
        style = theme().colours
        size = self._text_size
        if row.peak is None:
            text = "×"
            colour = style.fault
        else:
            text = words.figure(row.peak)
            colour = style.text
            if glyphs.advance(text, size) > self.width() and row.peak > 10:
                text = str(ceil(row.peak))
        centre = complex(self.width() / 2, 0.85 * size)
        glyphs.write(painter, text, centre, size - 1, colour, self.width() - 2, bold=self.isChecked())

    def _paint_number(self, painter: QPainter, row: Row) -> None:
        style = theme().colours
        if self.isChecked():
            fill = style.accent
            outline = style.accent
            ink = style.on_accent
        else:
            fill = style.raised
            outline = style.border
            ink = style.text
        if self.hasFocus():
            outline = style.text
        box = self._number_box()
        glyphs.card(painter, box, _CORNER_RADIUS, glyphs.pen(outline), glyphs.brush(fill))
        glyphs.write(
            painter, str(row.count + len(self._planner.advice.accepted)), box.centre, self._text_size, ink
        )
