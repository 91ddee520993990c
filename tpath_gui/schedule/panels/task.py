"""The Task panel: the rules of a task that the table has no room for."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from solver.schedules import Schedule, Task
from solver.schedules.task_lists import period_of
from tpath_gui.controls.widgets import ElidedLabel, label
from tpath_gui.schedule import edits
from tpath_gui.schedule.board import Board
from tpath_gui.schedule.cells import ScheduleCells, ScheduleColumn, SideTable
from tpath_gui.schedule.fields import panel_layout, schedule_field
from tpath_gui.text import menu_text, tooltip


class TaskPanel(QWidget):
    """The rules of the selected tasks. A change goes to them all, but prerequisites are for one at a time."""

    def __init__(self, board: Board) -> None:
        super().__init__()
        self._board = board
        self._planner = board.planner
        self.title = ElidedLabel(role="title")
        self.opens = schedule_field(
            self._planner, "Opening", self._with_opening, "at the start", "A number or a date"
        )
        self.whole = QCheckBox()
        self.whole.setToolTip(tooltip("As an exam or a term's course is"))
        self.whole.clicked.connect(lambda ticked: self._change_selected("Set Whole", whole=ticked))
        self.locked = QCheckBox("Is locked: it gets no new deadline")
        self.locked.setToolTip(tooltip("Any due date that it has stays as it is"))
        self.locked.clicked.connect(lambda ticked: self._change_selected("Set Locked", locked=ticked))
        self._hint = label(role="muted")
        self._prerequisite_cells = _PrerequisiteCells(self._planner)
        self.prerequisites = SideTable(self._prerequisite_cells, "Prerequisites", "Needs", "Waits")
        self._lay_out()
        board.selected.connect(self._refresh)
        self._planner.changed.connect(self._refresh)
        self._refresh()

    def _lay_out(self) -> None:
        form = QFormLayout()
        form.addRow("Can be begun in", self.opens)
        column = panel_layout(self)
        column.addWidget(self.title)
        column.addLayout(form)
        for widget in (self.whole, self.locked, self._hint):
            column.addWidget(widget)
        column.addWidget(self.prerequisites, 1)

    def _refresh(self) -> None:
        schedule = self._planner.schedule
        numbers = [number for number in self._board.selected_tasks if number <= len(schedule.tasks)]
        self.title.setText(_title(schedule, numbers))
        self._show_rules([schedule.tasks[number - 1] for number in numbers], schedule.period_name)
        self._hint.setText(
            "It stays below the tasks that it needs. "
            f"If it waits for one, as for feedback, it begins in a later {schedule.period_name}."
        )
        self._prerequisite_cells.show_task(numbers[0] if len(numbers) == 1 else 0)

    def _show_rules(self, tasks: list[Task], period_name: str) -> None:
        openings = {task.opens for task in tasks}
        open_late_together = len(openings) == 1 and openings != {1}
        self.opens.show_value(f"{period_name} {tasks[0].opens}" if open_late_together else "")
        self.opens.setPlaceholderText("several" if len(openings) > 1 else f"{period_name} 1")
        self.whole.setText(menu_text(f"Is done within one {period_name}"))
        self.whole.setChecked(bool(tasks) and all(task.whole for task in tasks))
        self.locked.setChecked(bool(tasks) and all(task.locked for task in tasks))
        for widget in (self.opens, self.whole, self.locked):
            widget.setEnabled(bool(tasks))

    def _with_opening(self, schedule: Schedule, text: str) -> Schedule:
        return edits.with_tasks(schedule, self._board.selected_tasks, opens=period_of(text, schedule) or 1)

    def _change_selected(self, step: str, **changes: Any) -> None:
        tasks = self._board.selected_tasks
        self._planner.edit(step, lambda schedule: edits.with_tasks(schedule, tasks, **changes))


def _title(schedule: Schedule, selected: list[int]) -> str:
    if not selected:
        return "Select a task"
    if len(selected) == 1:
        return schedule.task_name(selected[0])
    return f"{len(selected)} tasks"


class _PrerequisiteCells(ScheduleCells):
    """The tasks above one task, the nearest first. Row n has the task that is n places above it."""

    _task = 0

    def show_task(self, task: int) -> None:
        """List what is above this task, or with 0 nothing."""
        if task != self._task:
            self._task = task
            self.refresh()

    def describe_columns(self) -> Sequence[ScheduleColumn]:
        needs_tip = "This task stays below it"
        waits_tip = "This task begins in a later period"
        return [
            ScheduleColumn("Earlier task", "", self._name),
            ScheduleColumn(
                "Needs", needs_tip, self._needs, self._set_needs, "Set Prerequisite", check_boxes=True
            ),
            ScheduleColumn("Waits", waits_tip, self._waits, self._set_waits, "Set Wait", check_boxes=True),
        ]

    def count_rows(self) -> int:
        if not 1 <= self._task <= len(self.schedule.tasks):
            return 0
        return self._task - 1

    def _name(self, schedule: Schedule, row: int) -> str:
        return schedule.task_name(self._task - row)

    def _needs(self, schedule: Schedule, row: int) -> bool:
        return self._task - row in schedule.tasks[self._task - 1].prerequisites

    def _set_needs(self, schedule: Schedule, row: int, needs: bool) -> Schedule:
        return edits.with_prerequisite(schedule, self._task, self._task - row, "after" if needs else None)

    def _waits(self, schedule: Schedule, row: int) -> bool:
        return self._task - row in schedule.tasks[self._task - 1].waits_for

    def _set_waits(self, schedule: Schedule, row: int, waits: bool) -> Schedule:
        return edits.with_prerequisite(
            schedule, self._task, self._task - row, "waits_for" if waits else "after"
        )
