"""The deadlines of the fixed order in words, each with what goes wrong without it."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from solver.schedules import Schedule, Spread, without_each, words
from solver.schedules.model import Change
from tpath_gui.background.computation import Computation
from tpath_gui.controls.tables import Index, Role
from tpath_gui.picture.schedule.marks import paint_deadline
from tpath_gui.schedule import edits
from tpath_gui.schedule.cost import is_quick
from tpath_gui.schedule.panels.sentences import without_it
from tpath_gui.schedule.planner import Planner
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

_MOST_EXPLAINED = 60
_STANDING_ROLE = Role.UserRole
"""Where an item keeps its deadline's standing, which decides the look of its diamond."""


class DeadlineList(QListWidget):
    """A list of the chosen row's `deadlines`, or else of the schedule's own."""

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner = planner
        self.deadlines: tuple[Change, ...] = ()
        self._explaining = Computation[tuple[Spread, ...]](planner)
        self._explaining.changed.connect(self.refresh)
        self.setAccessibleName("Deadlines")
        self.setItemDelegate(_DeadlineDelegate(self))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setUniformItemSizes(True)
        self.setMinimumHeight(48)

    def refresh(self) -> None:
        """Show the deadlines as they are now. Items are reused, so that the list holds still."""
        planner = self._planner
        row = planner.advice.row
        base = planner.schedule
        if planner.schedule.order == "free":
            self.deadlines = ()
        elif row:
            self.deadlines = row.deadlines
            base = planner.advice.base
        else:
            self.deadlines = planner.schedule.due_dates
            # Only the explanations need a schedule without them, and thousands are slow to remove.
            if len(self.deadlines) <= _MOST_EXPLAINED:
                base = edits.with_tasks(base, {due.task for due in self.deadlines}, due=None)
        having_all = (planner.proposed or planner.current).spread
        lacking_each = self._spreads_without_each(base)
        while self.count() > len(self.deadlines):
            self.takeItem(self.count() - 1)
        for place, deadline in enumerate(self.deadlines):
            text = " ".join(words.change(base, deadline).split())
            tip = text
            if lacking_each and not planner.pending:
                text += f"\n{without_it(base, lacking_each[place], having_all)}"
                tip += f"\n{words.without(base, lacking_each[place])}"
            is_set_already = planner.schedule.tasks[deadline.task - 1].due == deadline.period
            item = self.item(place) or QListWidgetItem(self)
            item.setData(_STANDING_ROLE, "set" if is_set_already else "new")
            item.setText(text)
            item.setToolTip(tooltip(tip))

    def follow_selection(self, tasks: list[int]) -> None:
        """Select the deadline of the one task that is selected on the board, or none, without a signal."""
        places = (place for place, deadline in enumerate(self.deadlines) if tasks == [deadline.task])
        with QSignalBlocker(self):
            self.setCurrentRow(next(places, -1))

    def _spreads_without_each(self, base: Schedule) -> tuple[Spread, ...] | None:
        """What people do with each deadline left out in turn. None if that is not known, or not yet."""
        if not 0 < len(self.deadlines) <= _MOST_EXPLAINED:
            self._explaining.forget()
            return None
        work = partial(without_each, base, self.deadlines)
        quick = work if is_quick(base, times=len(self.deadlines)) else None
        return self._explaining.want((base, self.deadlines), work, quick=quick, settle=True)


class _DeadlineDelegate(QStyledItemDelegate):
    """An item as a diamond beside two lines: the deadline, and what it is worth."""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, 2 * option.fontMetrics.height() + 10)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        style = theme().colours
        metrics = option.fontMetrics
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(style.tint))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        box = option.rect.adjusted(25, 4, -4, 0)
        centre = complex(box.left() - 12, box.top() + metrics.height() / 2)
        paint_deadline(painter, style, centre, index.data(_STANDING_ROLE), radius=6.5)
        for text, colour in zip(index.data().splitlines(), (style.text, style.muted), strict=False):
            painter.setPen(QColor(colour))
            # The end has the period, which matters more than the middle of a long name.
            painter.drawText(box, metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, box.width()))
            box.translate(0, metrics.height() + 1)
        painter.restore()
