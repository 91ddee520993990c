"""The Deadlines panel: choose a number of them, compare, and apply."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QPushButton, QVBoxLayout, QWidget

from solver.schedules import Row, words
from tpath_gui.controls.widgets import Segments, button, label, row, set_role
from tpath_gui.schedule.board import Board
from tpath_gui.schedule.deadline_list import DeadlineList
from tpath_gui.schedule.tasks import DUE
from tpath_gui.schedule.tradeoff import TradeOff, headline
from tpath_gui.text import sentence, tooltip

_CHOOSE = "Click a number above to see its deadlines."


class DeadlinesPanel(QWidget):
    def __init__(self, board: Board, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._board, self._planner = board, board.planner
        planner, advice = board.planner, board.planner.advice
        self.measure, self.status = label(role="muted"), label(role="muted")
        self.trade_off, self.list = TradeOff(planner), DeadlineList(planner)
        self.stop = button("Stop", advice.search.stop, "flat")
        self.longer = button("Go On", advice.try_longer, "flat")
        self.longer.setToolTip(tooltip("Search for longer"))
        self.more = button("More", advice.try_more, "flat")
        self.more.setToolTip(tooltip("Try larger numbers of deadlines"))
        self.replace = QCheckBox()
        self.replace.setToolTip(tooltip("If not, the due dates stay, and new deadlines are added to them."))
        self.heading, self.comparison = label(role="heading"), label(role="muted")
        self.view = Segments(["Before", "After"])
        self.reject = _Button(actions["reject"], "flat")
        self.unlock = _Button(actions["unlock"], "flat")
        self.apply, self.calendar = _Button(actions["apply"], "primary"), _Button(actions["export-calendar"])
        progress = row(self.status, self.stop, self.longer, self.more)
        progress.setStretch(0, 1)
        progress.setSpacing(0)
        self.status.setMinimumHeight(self.stop.sizeHint().height())
        column = QVBoxLayout(self)
        column.setContentsMargins(12, 10, 12, 10)
        column.setSpacing(4)
        for widget in (label("How many deadlines?", "title"), self.measure, self.trade_off):
            column.addWidget(widget)
        column.addLayout(progress)
        column.addWidget(self.replace)
        column.addSpacing(8)
        column.addWidget(self.heading)
        column.addWidget(self.comparison)
        column.addWidget(self.list, 1)
        column.addLayout(row(self.unlock, None, self.reject))
        column.addLayout(row(self.view, None, self.apply, self.calendar))
        self.replace.clicked.connect(advice.set_replacing)
        self.view.chosen.connect(lambda side: planner.show_after(bool(side)))
        for signal in (self.list.itemSelectionChanged, self.list.itemPressed):
            signal.connect(self._select_task)
        board.selected.connect(lambda: self.list.show_task(board.tasks))
        planner.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        planner, advice, schedule = self._planner, self._planner.advice, self._planner.schedule
        search, proposing = advice.search, planner.proposed is not None
        now = " Dashed: now." * bool(planner.now.spread.peak and advice.rows)
        self.measure.setText(
            f"{schedule.unit or 'work'} in the heaviest {schedule.period_name}.".capitalize() + now
        )
        self.trade_off.refresh()
        self.list.refresh()
        self.list.setVisible(bool(self.list.deadlines))
        self.list.show_task(self._board.tasks)
        self.status.setText(self._status())
        self.status.setToolTip(tooltip(words.coarseness(schedule, search.value) if search.value else ""))
        unfinished = search.asked and not search.running and not (search.value and search.value.proved)
        self.stop.setVisible(search.running)
        self.longer.setVisible(unfinished)
        self.more.setVisible(advice.could_try_more)
        movable = sum(bool(task.due) and not task.locked for task in schedule.tasks)
        self.replace.setText(
            f"In place of the {movable} due dates" if movable > 1 else "In place of the due date"
        )
        self.replace.setChecked(advice.replacing)
        self.replace.setVisible(bool(movable))
        if advice.row is not None:
            heading, comparison = headline(advice.base, advice.row), self._proposal(advice.row)
        else:
            heading, comparison = (
                f"Now: {words.counted(len(schedule.due_dates), 'deadline')}",
                self._prospect(movable),
            )
            if peak := planner.now.spread.peak:
                heading += f", at most {words.effort(schedule, peak)}"
        self.heading.setText(heading if schedule.tasks else "")
        self.comparison.setText(comparison)
        self.comparison.setVisible(bool(comparison))
        self.view.set_current(int(planner.after))
        self.apply.setText("Replace Due Dates" if advice.replacing and movable else "Apply")
        for widget in (self.view, self.apply, self.reject):
            widget.setVisible(proposing)
        self.unlock.setVisible(any(task.locked for task in schedule.tasks))
        self.calendar.setVisible(not proposing)
        set_role(self.calendar, "primary" if planner.just_applied else "")

    def _status(self) -> str:
        search, rows = self._planner.advice.search, self._planner.advice.rows
        if search.error:
            return sentence(f"the search failed: {search.error}")
        if not search.asked:
            return "The choices appear here once there are tasks."
        if not rows:
            return (
                "Searching…" if search.running else "Stopped." if search.stopped else "No deadlines can help."
            )
        if all(each.proved for each in rows):
            return "All are proved best."
        if search.value and search.value.coarse:
            step = words.effort(self._planner.schedule, search.value.search_step)
            return f"Sought in steps of {step}, so not proved best."
        return "Pale bars may yet improve…" if search.running else "Pale bars are not proved best."

    def _proposal(self, chosen: Row) -> str:
        """How the chosen deadlines compare with things as they stand."""
        planner = self._planner
        now, kept = planner.now.spread, len(planner.advice.base.due_dates)
        said = []
        if len(chosen.deadlines) < chosen.count:
            said.append(f"Up to {chosen.count} {'do' if chosen.proved else 'have so far done'} no better.")
        if planner.proposed is None:
            said.append("That is how things stand.")
        elif now.peak is None:
            said.append(f"As things stand, {'nobody could keep it' if now.obstacle else 'someone gives up'}.")
        else:
            said.append(f"As things stand, it is {words.figure(now.peak)}.")
        if kept:
            said.append(f"{kept} due dates stay too." if kept > 1 else "One due date stays too.")
        return " ".join(said)

    def _prospect(self, movable: int) -> str:
        """What there is to gain, before a number is chosen."""
        planner, advice = self._planner, self._planner.advice
        now, curve = planner.now.spread, advice.search.value
        if now.obstacle:
            return now.obstacle.message
        if curve is None or not advice.rows or planner.just_applied:
            return ""
        if advice.replacing and movable:
            return f"{words.comparison(planner.schedule, now.peak, curve)} {_CHOOSE}"
        if curve.best.count == 0 and curve.proved:
            return "No new deadline would help." if curve.exhausted else "None of these numbers helps."
        return _CHOOSE

    def _select_task(self) -> None:
        for cell in self.list.selectedIndexes():
            if cell.row() < len(self.list.deadlines) and self.list.hasFocus():
                self._board.select([self.list.deadlines[cell.row()].task], DUE)


class _Button(QPushButton):
    """One that follows its action."""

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
