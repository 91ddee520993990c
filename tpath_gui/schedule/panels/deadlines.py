"""The panel of deadlines, or in free order of changes: choose a number of them, compare, and apply."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QPushButton, QWidget

from solver.schedules import words
from tpath_gui.controls.widgets import Segments, button, label, row, set_role
from tpath_gui.schedule.board import Board
from tpath_gui.schedule.fields import panel_layout
from tpath_gui.schedule.panels import sentences
from tpath_gui.schedule.panels.change_list import ChangeList
from tpath_gui.schedule.panels.deadline_list import DeadlineList
from tpath_gui.schedule.panels.limit import LimitControls
from tpath_gui.schedule.panels.tradeoff import TradeOff
from tpath_gui.schedule.tasks import DUE
from tpath_gui.text import counted, tooltip

_BEFORE, _AFTER = range(2)


class DeadlinesPanel(QWidget):
    """The trade-off and the state of its search, over the list of what is proposed and its buttons."""

    def __init__(self, board: Board, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        planner = board.planner
        self._board = board
        self._planner = planner

        self.title = label(role="title")
        self.measure = label(role="muted")
        self.trade_off = TradeOff(planner)
        self.status = label(role="muted")
        self.stop = button("Stop", planner.advice.stop, "flat")
        self.longer = button("Go On", planner.advice.try_longer, "flat")
        self.longer.setToolTip(tooltip("Search for longer"))
        self.more = button("More", planner.advice.try_more, "flat")
        self.more.setToolTip(tooltip("Try larger numbers"))
        self.replace = QCheckBox()
        self.replace.setToolTip(tooltip("If not, the due dates stay, and new deadlines are added to them."))

        self.limit = LimitControls(planner)

        self.heading = label(role="heading")
        self.comparison = label(role="muted")
        self.list = DeadlineList(planner)
        self.change_list = ChangeList(planner, previous=self.limit.seek)

        self.view = Segments(["Before", "After"])
        self.reject = _ActionButton(actions["reject"], "flat")
        self.unlock = _ActionButton(actions["unlock"], "flat")
        self.reject.setText("Reject Deadline")
        self.apply = _ActionButton(actions["apply"], "primary")
        self.restore = _ActionButton(actions["restore"], "flat")
        self.page = _ActionButton(actions["export"], "flat")
        self.page.setText("Export Before and After…")
        self.calendar = _ActionButton(actions["export-calendar"])

        self._lay_out()
        self.replace.clicked.connect(planner.advice.set_replacing)
        self.view.chosen.connect(lambda side: planner.show_after(side == _AFTER))
        for signal in (self.list.itemSelectionChanged, self.list.itemPressed):
            signal.connect(self._select_task)
        self.change_list.picked.connect(lambda task: board.select([task], DUE))
        board.selected.connect(self._follow_selection)
        planner.changed.connect(self._refresh)
        self._refresh()

    def _lay_out(self) -> None:
        progress = row(self.status, self.stop, self.longer, self.more)
        progress.setStretch(0, 1)
        progress.setSpacing(0)
        # Two lines, so that the buttons below hold still while the search goes on.
        self.status.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 2)
        column = panel_layout(self, spacing=4)
        column.addWidget(self.title)
        column.addWidget(self.measure)
        column.addWidget(self.trade_off)
        column.addLayout(progress)
        column.addWidget(self.replace)
        column.addWidget(self.limit)
        column.addSpacing(2)
        column.addWidget(self.heading)
        column.addWidget(self.comparison)
        column.addWidget(self.list, 1)
        column.addWidget(self.change_list, 1)
        column.addLayout(row(self.unlock, self.restore, None, self.reject, self.page))
        column.addLayout(row(self.view, None, self.apply, self.calendar))

    def _refresh(self) -> None:
        self._show_search()
        self.limit.refresh()
        self._show_deadlines()
        self._show_replacing()
        self._show_buttons()

    def _show_search(self) -> None:
        planner = self._planner
        search = planner.advice.search
        curve = search.value
        self.title.setText(sentences.title(planner))
        self.measure.setText(sentences.bars_caption(planner))
        self.trade_off.refresh()
        self.status.setText(sentences.search_status(planner))
        self.status.setToolTip(tooltip(words.coarseness(planner.schedule, curve) if curve else ""))
        self.stop.setVisible(planner.advice.running)
        self.longer.setVisible(planner.advice.could_try_longer)
        self.more.setVisible(planner.advice.could_try_more)

    def _show_deadlines(self) -> None:
        self.list.refresh()
        self.list.setVisible(bool(self.list.deadlines))
        self.change_list.refresh()
        self.change_list.setVisible(not self.list.deadlines)  # Even empty, it takes the spare height.
        self._follow_selection()
        self.heading.setText(sentences.list_heading(self._planner))
        comparison = sentences.list_comparison(self._planner)
        self.comparison.setText(comparison)
        self.comparison.setVisible(bool(comparison))

    def _follow_selection(self) -> None:
        self.list.follow_selection(self._board.selected_tasks)
        self.change_list.follow_selection(self._board.selected_tasks)

    def _show_replacing(self) -> None:
        replacing = self._planner.advice.replacing
        due_dates = sentences.replaceable_due_dates(self._planner.schedule)
        if due_dates > 1:
            self.replace.setText(f"In place of the {due_dates} due dates")
        else:
            self.replace.setText("In place of the due date")
        self.replace.setChecked(replacing)
        self.replace.setVisible(due_dates > 0 and self._planner.schedule.order == "fixed")
        if self._planner.schedule.order == "free":
            self.apply.setText(f"Apply {counted(len(self._planner.changes), 'Change')}")
        else:
            self.apply.setText("Replace Due Dates" if replacing and due_dates else "Apply")

    def _show_buttons(self) -> None:
        planner = self._planner
        is_proposing = planner.proposed is not None
        self.view.set_current(_AFTER if planner.showing_after else _BEFORE)
        is_fixed = planner.schedule.order == "fixed"
        self.view.setVisible(len(planner.scenes) > 1)
        self.apply.setVisible(is_proposing)
        self.reject.setVisible(is_proposing and is_fixed)
        self.unlock.setVisible(is_fixed and any(task.locked for task in planner.schedule.tasks))
        self.restore.setVisible(planner.first is not None)
        self.page.setVisible(planner.first is not None)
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
