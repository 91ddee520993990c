"""The deadlines in words, each with what goes wrong without it."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from solver.schedules import Deadline, Schedule, Spread, without_each, words
from tpath_gui.background.computation import Computation
from tpath_gui.controls.tables import Index, Role
from tpath_gui.picture.schedule.lanes import paint_deadline
from tpath_gui.schedule.planner import Planner
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

_MOST_EXPLAINED = 60
_MOST_WORK_AT_ONCE = 20_000
"""Deadlines times periods times hours."""


class DeadlineList(QListWidget):
    """The chosen row's deadlines, or else the schedule's own."""

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner = planner
        self.deadlines: tuple[Deadline, ...] = ()
        self._explaining = Computation[tuple[Spread, ...]](planner)
        self._explaining.changed.connect(self.refresh)
        self.setAccessibleName("Deadlines")
        self.setItemDelegate(_TwoLines(self))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setUniformItemSizes(True)
        self.setMinimumHeight(48)
        policy = self.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.setSizePolicy(policy)

    def refresh(self) -> None:
        planner, row = self._planner, self._planner.advice.row
        self.deadlines = row.deadlines if row else planner.schedule.due_dates
        base = planner.advice.base if row else _without_any(planner.schedule)
        spreads = self._explain(base, (planner.proposed or planner.now).spread)
        while self.count() > len(self.deadlines):
            self.takeItem(self.count() - 1)
        for place, deadline in enumerate(self.deadlines):
            item = self.item(place) or QListWidgetItem(self)
            lines = [" ".join(words.deadline(base, deadline).split())]
            if spreads:
                lines.append(_without(base, spreads[place], (planner.proposed or planner.now).spread))
            kept = planner.schedule.tasks[deadline.task - 1].due == deadline.period
            item.setData(Role.UserRole, "set" if kept else "new")
            item.setText("\n".join(lines))
            item.setToolTip(
                tooltip("\n".join([lines[0], words.without(base, spreads[place])] if spreads else lines))
            )

    def show_task(self, tasks: list[int]) -> None:
        """Follow the table's selection, without a signal."""
        self.blockSignals(True)
        self.setCurrentRow(next((n for n, due in enumerate(self.deadlines) if [due.task] == tasks), -1))
        self.blockSignals(False)

    def _explain(self, base: Schedule, spread: Spread) -> tuple[Spread, ...] | None:
        if not 0 < len(self.deadlines) <= _MOST_EXPLAINED:
            self._explaining.forget()
            return None
        work = partial(without_each, base, self.deadlines)
        light = (
            len(self.deadlines) * len(base.periods) * (base.hours / spread.step + len(base.periods))
            <= _MOST_WORK_AT_ONCE
        )
        return self._explaining.want((base, self.deadlines), work, quick=work if light else None, settle=True)


def _without_any(schedule: Schedule) -> Schedule:
    return replace(schedule, tasks=tuple(replace(t, due=None) if t.due else t for t in schedule.tasks))


def _without(schedule: Schedule, lacking: Spread, having: Spread) -> str:
    worst = lacking.worst
    if lacking.obstacle or (lacking.peak == having.peak and not having.obstacle):
        return "Without it: the peak is the same"
    if worst.peak is None or worst.peak_period is None:
        return f"Without it: someone gives up in {words.period(schedule, worst.gives_up or 1)}"
    lead = "Better without" if having.peak is None or worst.peak < having.peak else "Without"
    return f"{lead} it: {words.load(schedule, worst.peak, worst.peak_period)}"


class _TwoLines(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, 2 * option.fontMetrics.height() + 10)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        style, metrics = theme().colours, option.fontMetrics
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(style.tint))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        box = option.rect.adjusted(25, 4, -4, 0)
        centre = complex(box.left() - 12, box.top() + metrics.height() / 2)
        paint_deadline(painter, style, centre, index.data(Role.UserRole), 6.5)
        for text, colour in zip(index.data().splitlines(), (style.text, style.muted), strict=False):
            painter.setPen(QColor(colour))
            # The end has the period, which matters more than the middle of a long name.
            painter.drawText(box, metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, box.width()))
            box.translate(0, metrics.height() + 1)
        painter.restore()
