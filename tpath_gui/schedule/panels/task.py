"""The Task panel: all that a task has beside its name and hours, as far as the schedule's order uses it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QFormLayout, QStackedWidget, QWidget

from solver import InputError
from solver.schedules import Schedule, Task
from tpath_gui.controls.widgets import ElidedLabel, Field, Segments, label, row
from tpath_gui.schedule import edits
from tpath_gui.schedule.board import Board
from tpath_gui.schedule.cells import SideTable
from tpath_gui.schedule.fields import enable, panel_layout
from tpath_gui.schedule.panels.task_fields import TASK_FIELDS, TaskText
from tpath_gui.schedule.panels.task_tables import WAITS_COLUMN, MilestoneCells, PrerequisiteCells
from tpath_gui.text import menu_text

_NO_SELECTION = "Select a task first."
_FLAG_TIPS = {
    "locked": "Its due date stays as it is, and nothing is proposed for it",
    "splits": "A quarter, a half or three quarters of it may be asked for earlier",
    "whole": "As an exam or a term's course is",
    "estimated": "They are shared out from a module's hours, under Settings. Typing hours turns this off.",
}
_LIMITS = ("earliest_due", "latest_due")
_ESTIMATES_FOLLOW = ("group", "share", "estimated")


class TaskPanel(QWidget):
    """The selected tasks. A change goes to them all, but the two tables are for one task at a time.

    `fields` and `flags` have the controls by the name of the task's own field.
    """

    def __init__(self, board: Board) -> None:
        super().__init__()
        self._board = board
        self._planner = board.planner
        self.title = ElidedLabel(role="title")
        self.fields = {name: self._make_field(name) for name in TASK_FIELDS}
        self.flags = {name: self._make_flag(name) for name in _FLAG_TIPS}
        self._prerequisite_cells = PrerequisiteCells(self._planner)
        self._prerequisite_cells.task_moved.connect(lambda task: board.select([task]))
        self.prerequisites = SideTable(self._prerequisite_cells, "Prerequisites", "Needs", "Waits")
        self._milestone_cells = MilestoneCells(self._planner)
        self.milestones = SideTable(self._milestone_cells, "Milestones", "Credits")
        self.table_choice = Segments(["Milestones", "Prerequisites"])
        self.table_choice.chosen.connect(self._refresh)
        self._tables = QStackedWidget()
        self._form = QFormLayout()
        self._lay_out()
        board.selected.connect(self._refresh)
        self._planner.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        super().showEvent(event)

    def _make_field(self, name: str) -> Field:
        field = Field(TASK_FIELDS[name].name)
        field.entered.connect(partial(self._enter, name))
        return field

    def _make_flag(self, name: str) -> QCheckBox:
        box = QCheckBox()
        box.clicked.connect(lambda: self._tick(name, box.isChecked()))
        return box

    def _lay_out(self) -> None:
        fields = self.fields
        fields["share"].setFixedWidth(self.fontMetrics().horizontalAdvance("several") + 20)
        fields["due_time"].setFixedWidth(self.fontMetrics().horizontalAdvance("any time") + 20)
        self._limits_row = row(fields["earliest_due"], label("to", wrap=False), fields["latest_due"])
        self._form.setVerticalSpacing(4)
        self._form.addRow("Module", fields["group"])
        self._form.addRow("Kind", row(fields["kind"], fields["share"], label("of mark", wrap=False)))
        self._form.addRow("Opens", fields["opens"])
        self._form.addRow("Due", row(fields["due"], label("at", wrap=False), fields["due_time"]))
        self._form.addRow("May move", self._limits_row)
        self._tables.addWidget(self.milestones)
        self._tables.addWidget(self.prerequisites)
        column = panel_layout(self, spacing=6)
        column.addWidget(self.title)
        column.addLayout(self._form)
        for widget in (*self.flags.values(), self.table_choice):
            column.addWidget(widget)
        column.addWidget(self._tables, 1)

    def _selected(self) -> list[int]:
        return [number for number in self._board.selected_tasks if number <= len(self._planner.shown.tasks)]

    def _refresh(self) -> None:
        """Show the selection. Thousands of tasks take a moment, so a hidden panel waits until it is shown."""
        if not self.isVisible():
            return
        schedule = self._planner.shown
        numbers = self._selected()
        self.title.setText(_title(schedule, numbers))
        tasks = [schedule.tasks[number - 1] for number in numbers]
        self._show_fields(schedule, numbers, tasks)
        self._show_flags(schedule, tasks)
        self._show_tables(schedule, numbers[0] if len(numbers) == 1 else 0)

    def _show_fields(self, schedule: Schedule, numbers: list[int], tasks: list[Task]) -> None:
        def shared(text_of: TaskText) -> str | None:
            """The text that all the tasks have, or None if they differ."""
            texts = (text_of(schedule, number) for number in numbers)
            first = next(texts, "")
            return first if all(text == first for text in texts) else None

        for name, described in TASK_FIELDS.items():
            field = self.fields[name]
            value = shared(described.read)
            field.show_value(value or "")
            if value is None:
                field.setPlaceholderText("several")
            else:
                field.setPlaceholderText(shared(described.default) or "")
            enable(field, described.tip, _why_not(name, tasks))
        self._form.setRowVisible(self._limits_row, schedule.order == "free")

    def _show_flags(self, schedule: Schedule, tasks: list[Task]) -> None:
        is_free = schedule.order == "free"
        captions = {
            "locked": "Is locked: its date stays" if is_free else "Is locked: it gets no new deadline",
            "splits": "May be split by milestones",
            "whole": f"Is done within one {schedule.period_name}",
            "estimated": f"Its {schedule.unit} are estimated",
        }
        for name, box in self.flags.items():
            box.setText(menu_text(captions[name]))
            box.setChecked(bool(tasks) and all(getattr(task, name) for task in tasks))
            enable(box, _FLAG_TIPS[name], _why_not(name, tasks))
        self.flags["splits"].setVisible(is_free)
        self.flags["whole"].setVisible(not is_free)
        self.flags["estimated"].setVisible(schedule.group_hours is not None)

    def _show_tables(self, schedule: Schedule, number: int) -> None:
        is_free = schedule.order == "free"
        self._prerequisite_cells.show_task(number)
        self._milestone_cells.show_task(number if is_free else 0)
        self.prerequisites.setColumnHidden(WAITS_COLUMN, is_free)
        self.table_choice.setVisible(is_free)
        if is_free:
            self._tables.setCurrentIndex(self.table_choice.current)
        else:
            self._tables.setCurrentWidget(self.prerequisites)
        task = schedule.tasks[number - 1] if number else Task()
        self.table_choice.buttons[0].setText(_with_count("Milestones", len(task.milestones)))
        self.table_choice.buttons[1].setText(_with_count("Prerequisites", len(task.prerequisites)))
        enable(self._tables, "", "" if number else "Select one task first.")

    def _enter(self, name: str, text: str) -> None:
        """Make a field's text an undo step, or refuse it beside the field."""
        described = TASK_FIELDS[name]
        schedule = self._planner.schedule
        try:
            changes = {task: described.parse(text.strip(), schedule, task) for task in self._selected()}
            for task, fields in changes.items():
                _check_limits(replace(schedule.tasks[task - 1], **fields))
        except InputError as error:
            self.fields[name].refuse(str(error))
            return
        self._change(name, f"Set {described.name.title()}", changes)

    def _tick(self, name: str, ticked: bool) -> None:
        self._change(name, f"Set {name.title()}", {task: {name: ticked} for task in self._selected()})

    def _change(self, name: str, step: str, changes: Mapping[int, edits.FieldValues]) -> None:
        """Make an undo step of the changes that come from the control of this name."""

        def change(schedule: Schedule) -> Schedule:
            changed = edits.with_each_task(schedule, changes)
            if name in _ESTIMATES_FOLLOW:
                return edits.with_fresh_estimates(changed)
            return changed

        if name == "due":
            self._planner.edit_deadlines(step, change)
        else:
            self._planner.edit(step, change)


def _title(schedule: Schedule, selected: list[int]) -> str:
    if not selected:
        return "Select a task"
    if len(selected) == 1:
        return schedule.task_name(selected[0])
    return f"{len(selected)} tasks"


def _with_count(title: str, count: int) -> str:
    return f"{title} ({count})" if count else title


def _why_not(name: str, tasks: list[Task]) -> str:
    """Why this field cannot be set for these tasks. Empty if it can."""
    if not tasks:
        return _NO_SELECTION
    if name in (*_LIMITS, "splits") and all(task.locked for task in tasks):
        return "A locked task is not changed. Unlock it first."
    if name == "due_time" and not any(task.due for task in tasks):
        return "Give it a due date first."
    return ""


def _check_limits(task: Task) -> None:
    if task.earliest_due and task.latest_due and task.earliest_due > task.latest_due:
        raise InputError("the earliest date would be after the latest")
