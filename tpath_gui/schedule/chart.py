"""The hours of each period, under the timeline, with the legend of both beside them."""

from PySide6.QtCore import QEvent, QRectF, QSize
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from solver.schedules import words
from tpath_gui.picture import glyphs
from tpath_gui.picture.schedule.columns import elided, paint_ground
from tpath_gui.picture.schedule.hours import HoursChart
from tpath_gui.picture.schedule.legend import paint_legend
from tpath_gui.picture.schedule.scene import ScheduleScene
from tpath_gui.schedule.board import Board
from tpath_gui.text import tooltip
from tpath_gui.theme import theme


class Chart(QWidget):
    def __init__(self, board: Board) -> None:
        super().__init__()
        self._board, self._planner = board, board.planner
        self.setAccessibleName("Work in each period")
        for signal in (self._planner.moved, board.resized, theme().changed):
            signal.connect(self.update)

    def sizeHint(self) -> QSize:
        return QSize(0, 11 * self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        planner, style, size = self._planner, theme().colours, self._board.text_size
        frame, box = planner.frame, self._board.lanes(1, self.height() - 11)
        room = box.left() - 42
        # One scale serves before and after, so that the eye can compare them.
        tallest = max(scene.tallest for scene in (planner.now, planner.proposed) if scene)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(style.background))
            painter.fillRect(0, 0, self.width(), 1, QColor(style.border))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_ground(painter, frame, style, box)
            title = f"{frame.schedule.unit or 'work'} each {frame.schedule.period_name}".capitalize()
            if frame.scene.spread.coarse:
                title += f", in steps of {words.figure(frame.scene.spread.step)}"
            glyphs.write(
                painter, elided(title, size, room, True), 10 + 18j, size, style.text, bold=True, align=-1
            )
            if frame.scene.person.ideal and frame.schedule.hours:
                HoursChart(frame, style, box.adjusted(0, 6, 0, 0), tallest, size - 1).paint(painter)
                person = f"Done with β = {words.figure(frame.scene.person.beta)}"
                paint_legend(painter, frame, style, QRectF(8, 30, room, 0), size - 1, person)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.position().x() >= self._board.columns.left:
            self._board.period_asked.emit(self._board.columns.at(event.position().x()))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.x() >= self._board.columns.left:
            text = _about(self._planner.frame.scene, self._board.columns.at(event.x()))
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().event(event)


def _about(scene: ScheduleScene, period: int) -> str:
    schedule, person, spread, place = scene.schedule, scene.person, scene.spread, period - 1
    lines = [words.sentence(words.period(schedule, period))]
    if days := schedule.days(period):
        lines[0] += ", " + " to ".join(dict.fromkeys(map(words.day, days)))
    if schedule.periods[place].closed:
        lines.append("A break")
    elif place < len(person.work):
        lines.append(f"Planned: {words.effort(schedule, person.ideal[place])}")
        lines.append(
            f"Done with β = {words.figure(person.beta)}: {words.effort(schedule, person.work[place])}"
        )
    if place < len(spread.most) and spread.least[place] < spread.most[place]:
        lines.append(
            f"Anyone: {words.figure(spread.least[place])} to {words.effort(schedule, spread.most[place])}"
        )
    if busy := schedule.periods[place].busy:
        lines.append(f"Other commitments: {words.effort(schedule, busy)}")
    return "\n".join([*lines, "Click to make it a break, or to add other commitments."])
