"""The Deadlines panel: choose a number of them, compare, and apply."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QPushButton, QWidget

from solver.schedules import words
from tpath_gui.controls.widgets import Segments, button, label, row, set_role
from tpath_gui.schedule.board import Board
from tpath_gui.schedule.fields import panel_layout
from tpath_gui.schedule.panels import sentences
from tpath_gui.schedule.panels.deadline_list import DeadlineList
from tpath_gui.schedule.panels.tradeoff import TradeOff
from tpath_gui.schedule.tasks import DUE
from tpath_gui.text import tooltip

_BEFORE, _AFTER = range(2)


class DeadlinesPanel(QWidget):
    """The trade-off and the state of its search, over the list of deadlines and its buttons."""

    def __init__(self, board: Board, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        planner = board.planner
        self._board = board
        self._planner = planner

        self.measure = label(role="muted")
        self.trade_off = TradeOff(planner)
        self.status = label(role="muted")
        self.stop = button("Stop", planner.advice.search.stop, "flat")
        self.longer = button("Go On", planner.advice.try_longer, "flat")
        self.longer.setToolTip(tooltip("Search for longer"))
        self.more = button("More", planner.advice.try_more, "flat")
        self.more.setToolTip(tooltip("Try larger numbers of deadlines"))
        self.replace = QCheckBox()
        self.replace.setToolTip(tooltip("If not, the due dates stay, and new deadlines are added to them."))

        self.heading = label(role="heading")
        self.comparison = label(role="muted")
        self.list = DeadlineList(planner)

        self.view = Segments(["Before", "After"])
        self.reject = _ActionButton(actions["reject"], "flat")
        self.unlock = _ActionButton(actions["unlock"], "flat")
        self.apply = _ActionButton(actions["apply"], "primary")
        self.calendar = _ActionButton(actions["export-calendar"])

        self._lay_out()
        self.replace.clicked.connect(planner.advice.set_replacing)
        self.view.chosen.connect(lambda side: planner.show_after(side == _AFTER))
        for signal in (self.list.itemSelectionChanged, self.list.itemPressed):
            signal.connect(self._select_task)
        board.selected.connect(lambda: self.list.follow_selection(board.selected_tasks))
        planner.changed.connect(self._refresh)
        self._refresh()

    def _lay_out(self) -> None:
        progress = row(self.status, self.stop, self.longer, self.more)
        progress.setStretch(0, 1)
        progress.setSpacing(0)
        self.status.setMinimumHeight(self.stop.sizeHint().height())
        column = panel_layout(self, spacing=4)
        column.addWidget(label("How many deadlines?", "title"))
        column.addWidget(self.measure)
        column.addWidget(self.trade_off)
        column.addLayout(progress)
        column.addWidget(self.replace)
        column.addSpacing(8)
        column.addWidget(self.heading)
        column.addWidget(self.comparison)
        column.addWidget(self.list, 1)
        column.addLayout(row(self.unlock, None, self.reject))
        column.addLayout(row(self.view, None, self.apply, self.calendar))

    def _refresh(self) -> None:
        self._show_search()
        self._show_deadlines()
        self._show_replacing()
        self._show_buttons()

    def _show_search(self) -> None:
        planner = self._planner
        search = planner.advice.search
        curve = search.value
        self.measure.setText(sentences.bars_caption(planner))
        self.trade_off.refresh()
        self.status.setText(sentences.search_status(planner))
        self.status.setToolTip(tooltip(words.coarseness(planner.schedule, curve) if curve else ""))
        is_proved = curve is not None and curve.proved
        self.stop.setVisible(search.running)
        self.longer.setVisible(search.asked and not search.running and not is_proved)
        self.more.setVisible(planner.advice.could_try_more)

    def _show_deadlines(self) -> None:
        self.list.refresh()
        self.list.setVisible(bool(self.list.deadlines))
        self.list.follow_selection(self._board.selected_tasks)
        self.heading.setText(sentences.list_heading(self._planner))
        comparison = sentences.list_comparison(self._planner)
        self.comparison.setText(comparison)
        self.comparison.setVisible(bool(comparison))

    def _show_replacing(self) -> None:
        replacing = self._planner.advice.replacing
        due_dates = sentences.replaceable_due_dates(self._planner.schedule)
        if due_dates > 1:
            self.replace.setText(f"In place of the {due_dates} due dates")
        else:
            self.replace.setText("In place of the due date")
        self.replace.setChecked(replacing)
        self.replace.setVisible(due_dates > 0)
        self.apply.setText("Replace Due Dates" if replacing and due_dates else "Apply")

    def _show_buttons(self) -> None:
        planner = self._planner
        is_proposing = planner.proposed is not None
        self.view.set_current(_AFTER if planner.showing_after else _BEFORE)
        for widget in (self.view, self.apply, self.reject):
            widget.setVisible(is_proposing)
        self.unlock.setVisible(any(task.locked for task in planner.schedule.tasks))
        self.calendar.setVisible(not is_proposing)
        set_role(self.calendar, "primary" if planner.just_applied else "")

    def _select_task(self) -> None:
        """Select on the board the task whose deadline the user has picked in the list."""
        for cell in self.list.selectedIndexes():
            if cell.row() < len(self.list.deadlines) and self.list.hasFocus():
                self._board.select([self.list.deadlines[cell.row()].task], DUE)


class _ActionButton(QPushButton):
    """A button that triggers an action, and is enabled and explained as that is."""

    def __init__(self, action: QAction, role: str = "") -> None:
        super().__init__(action.iconText())
        self._action = action
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        set_role(self, role)
        self.clicked.connect(action.trigger)
        action.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        self.setEnabled(self._action.isEnabled())
        self.setToolTip(self._action.toolTip())
