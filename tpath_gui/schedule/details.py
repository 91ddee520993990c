"""The panels for what the task table has no room for: one task's rules, the periods, and the settings."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QFormLayout, QTextBrowser, QVBoxLayout, QWidget

from solver import InputError
from solver.model.numbers import Number, format_number, parse_typed
from solver.schedules import Schedule, words
from solver.schedules.model import whole_number
from solver.schedules.task_lists import period_of
from tpath_gui.controls.widgets import ElidedLabel, Field, label
from tpath_gui.schedule import edits
from tpath_gui.schedule.board import Board
from tpath_gui.schedule.cells import Cells, SideTable, TableColumn
from tpath_gui.schedule.planner import Planner
from tpath_gui.text import menu_text, tooltip

FieldEdit = Callable[[Schedule, str], Schedule]


def field(planner: Planner, name: str, change: FieldEdit, placeholder: str = "", tip: str = "") -> Field:
    """A field whose text makes an undo step, or is refused beside it."""
    made = Field(name, placeholder)
    made.setToolTip(tooltip(tip))

    def enter(text: str) -> None:
        try:
            planner.document.edit(f"Set {name.title()}", change(planner.schedule, text.strip()))
        except InputError as error:
            made.refuse(str(error))

    made.entered.connect(enter)
    return made


def _column(owner: QWidget) -> QVBoxLayout:
    column = QVBoxLayout(owner)
    column.setContentsMargins(12, 10, 12, 10)
    column.setSpacing(8)
    return column


class TaskPanel(QWidget):
    """Its rules go to every selected task. Prerequisites are set for one at a time."""

    def __init__(self, board: Board) -> None:
        super().__init__()
        self._board, self._planner = board, board.planner
        self.title = ElidedLabel(role="title")
        self.opens = field(self._planner, "Opening", self._open, "at the start", "A number or a date")
        self.whole, self.locked = QCheckBox(), QCheckBox("Is locked: it gets no new deadline")
        self.whole.setToolTip(tooltip("As an exam or a term's course is"))
        self.locked.setToolTip(tooltip("Any due date that it has stays as it is"))
        self.whole.clicked.connect(lambda on: self._set("Set Whole", whole=on))
        self.locked.clicked.connect(lambda on: self._set("Set Locked", locked=on))
        self._needs = _Prerequisites(self._planner)
        self.prerequisites, self._hint = (
            SideTable(self._needs, "Prerequisites", "Needs", "Waits"),
            label(role="muted"),
        )
        form = QFormLayout()
        form.addRow("Can be begun in", self.opens)
        column = _column(self)
        column.addWidget(self.title)
        column.addLayout(form)
        for widget in (self.whole, self.locked, self._hint):
            column.addWidget(widget)
        column.addWidget(self.prerequisites, 1)
        board.selected.connect(self._refresh)
        self._planner.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        schedule = self._planner.schedule
        numbers = [number for number in self._board.tasks if number <= len(schedule.tasks)]
        tasks, period = [schedule.tasks[number - 1] for number in numbers], schedule.period_name
        one = numbers[0] if len(numbers) == 1 else 0
        self.title.setText(
            schedule.task_name(one) if one else f"{len(tasks)} tasks" if tasks else "Select a task"
        )
        opens = {task.opens for task in tasks}
        self.opens.show_value(f"{period} {max(opens)}" if len(opens) == 1 and opens != {1} else "")
        self.opens.setPlaceholderText("several" if len(opens) > 1 else f"{period} 1")
        self.whole.setText(menu_text(f"Is done within one {period}"))
        self.whole.setChecked(bool(tasks) and all(task.whole for task in tasks))
        self.locked.setChecked(bool(tasks) and all(task.locked for task in tasks))
        for widget in (self.opens, self.whole, self.locked):
            widget.setEnabled(bool(tasks))
        self._hint.setText(
            "It stays below the tasks that it needs. "
            f"If it waits for one, as for feedback, it begins in a later {period}."
        )
        if one != self._needs.task:
            self._needs.task = one
            self._needs.refresh()

    def _open(self, schedule: Schedule, text: str) -> Schedule:
        return edits.with_tasks(schedule, self._board.tasks, opens=period_of(text, schedule) or 1)

    def _set(self, name: str, **changes: Any) -> None:
        self._planner.edit(name, lambda schedule: edits.with_tasks(schedule, self._board.tasks, **changes))


class _Prerequisites(Cells):
    """The tasks above one task, the nearest first."""

    task = 0

    def describe(self) -> Sequence[TableColumn]:
        return [
            TableColumn("Earlier task", "", lambda s, row: s.task_name(self.task - row)),
            TableColumn(
                "Needs",
                "This task stays below it",
                partial(self._has, "prerequisites"),
                self._need,
                "Set Prerequisite",
            ),
            TableColumn(
                "Waits",
                "This task begins in a later period",
                partial(self._has, "waits_for"),
                self._wait,
                "Set Wait",
            ),
        ]

    def count(self) -> int:
        return self.task - 1 if 0 < self.task <= len(self.schedule.tasks) else 0

    def _has(self, kind: str, schedule: Schedule, row: int) -> bool:
        return self.task - row in getattr(schedule.tasks[self.task - 1], kind)

    def _need(self, schedule: Schedule, row: int, on: bool) -> Schedule:
        return edits.with_link(schedule, self.task, self.task - row, "after" if on else None)

    def _wait(self, schedule: Schedule, row: int, on: bool) -> Schedule:
        return edits.with_link(schedule, self.task, self.task - row, "waits_for" if on else "after")


class PeriodsPanel(QWidget):
    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self.table = SideTable(_Periods(planner), "Periods", "28 May 2026", "Other", "Break")
        self.table.setSelectionBehavior(SideTable.SelectionBehavior.SelectRows)
        self.table.setEditTriggers(self.table.editTriggers() | SideTable.EditTrigger.SelectedClicked)
        column = _column(self)
        column.addWidget(label("Other work adds to the strain. In a break, no task is worked on.", "muted"))
        column.addWidget(self.table, 1)

    def show_period(self, period: int) -> None:
        """Ready for its other commitments to be typed."""
        self.table.setCurrentIndex(self.table.model().index(period - 1, 2))
        self.table.setFocus()


class _Periods(Cells):
    def describe(self) -> Sequence[TableColumn]:
        unit = self.schedule.unit
        return [
            TableColumn(
                "Name", "", lambda s, p: words.sentence(words.period(s, p)), _name_period, "Name Period"
            ),
            TableColumn("From", "Set the first day in the toolbar", _first_day),
            TableColumn(
                "Other", f"Other commitments, in {unit}", _show_busy, _busy, "Set Other Commitments", True
            ),
            TableColumn("Break", "", lambda s, p: s.periods[p - 1].closed, _close, "Set Break"),
        ]

    def count(self) -> int:
        return len(self.schedule.periods)


def _name_period(schedule: Schedule, period: int, text: str) -> Schedule:
    return edits.with_period(schedule, period, name=text)


def _first_day(schedule: Schedule, period: int) -> str:
    days = schedule.days(period)
    return words.day(days[0]) if days else ""


def _show_busy(schedule: Schedule, period: int) -> str:
    return format_number(schedule.periods[period - 1].busy)


def _busy(schedule: Schedule, period: int, text: str) -> Schedule:
    return edits.with_period(schedule, period, busy=edits.typed_effort(text))


def _close(schedule: Schedule, period: int, closed: bool) -> Schedule:
    return edits.with_period(schedule, period, closed=closed)


def _number(text: str) -> Number | None:
    return None if text.lower() in ("", "none") else parse_typed(text)


def _word(text: str) -> str:
    if not text:
        raise InputError("type a word, such as week or hours")
    return text


# A caption, the schedule's field, how its text is read, the placeholder and the tip.
_SETTINGS: Sequence[tuple[str, str, Callable[[str], object], str, str]] = (
    ("Title", "title", str, "", "It heads the exported page, and names the calendar."),
    ("Work is in", "unit", _word, "", "Such as hours, days or credits"),
    ("Smallest step", "step", _number, "automatic", "The least work that anyone does at a time"),
    ("A period is a", "period_name", _word, "", "Such as week, sprint or term"),
    ("Days in a period", "period_days", lambda text: whole_number(parse_typed(text), "the days"), "", ""),
    (
        "Reward",
        "reward",
        _number,
        "none: nobody gives up",
        "What finishing is worth. A period of 5 hours costs 25.",
    ),
)


class SettingsPanel(QWidget):
    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner = planner
        self.fields: dict[str, Field] = {}
        form = QFormLayout()
        for caption, name, read, placeholder, tip in _SETTINGS:
            self.fields[name] = field(
                planner, name.replace("_", " "), partial(_setting, name, read), placeholder, tip
            )
            form.addRow(caption, self.fields[name])
        self.notes = QTextBrowser()
        self.notes.setAccessibleName("Notes")
        self.notes.setStyleSheet("background: transparent")
        column = _column(self)
        column.addLayout(form)
        column.addWidget(self.notes, 1)
        planner.document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        schedule = self._planner.schedule
        for name, each in self.fields.items():
            value = getattr(schedule, name)
            each.show_value(
                "" if value is None else value if isinstance(value, str) else format_number(value)
            )
        self.notes.setPlainText(schedule.notes)


def _setting(name: str, read: Callable[[str], Any], schedule: Schedule, text: str) -> Schedule:
    return replace(schedule, **{name: read(text)})
