"""The panel of periods: their names, other commitments, reading weeks and vacations."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from solver.model.numbers import format_number
from solver.schedules import Schedule, words
from tpath_gui.controls.tables import Index
from tpath_gui.controls.widgets import ElidedLabel, button, label, row
from tpath_gui.notices import Notice
from tpath_gui.schedule import edits
from tpath_gui.schedule.cells import ScheduleCells, ScheduleColumn, SideTable
from tpath_gui.schedule.fields import enable, panel_layout, schedule_field
from tpath_gui.schedule.phrases import period_names, task_names
from tpath_gui.schedule.planner import Planner
from tpath_gui.text import menu_text

_BUSY_COLUMN = 2
_FLAG_STEPS = {"no_deadlines": "Set No Deadlines", "closed": "Set Closed"}
_FLAG_TIPS = {
    "no_deadlines": "People work, but nothing new falls due",
    "closed": "No task is worked on, and nothing new falls due",
}


class PeriodsPanel(QWidget):
    """A table with a row for each period, under controls that change all the selected ones.

    `flags` has the check boxes by the name of the period's own field.
    """

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner = planner
        self.table = SideTable(_PeriodCells(planner), "Periods", "28 May", "Other", "No deadlines")
        self.table.setSelectionBehavior(SideTable.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(SideTable.SelectionMode.ExtendedSelection)
        self.title = ElidedLabel(role="title")
        self.select_all = button("Select All", self.table.selectAll, "flat")
        self.busy = schedule_field(planner, "Other commitments", self._with_busy)
        self._unit = ElidedLabel()
        self.flags = {name: QCheckBox() for name in _FLAG_TIPS}
        for name, box in self.flags.items():
            box.clicked.connect(partial(self._tick, name))
        self._lay_out()
        self.table.selectionModel().selectionChanged.connect(self._refresh)
        planner.document.changed.connect(self._refresh)
        self._refresh()

    @property
    def selected(self) -> list[int]:
        """The selected periods."""
        rows = {index.row() + 1 for index in self.table.selectionModel().selectedRows()}
        return sorted(period for period in rows if period <= len(self._planner.schedule.periods))

    def show_period(self, period: int) -> None:
        """Go to a period's row, ready for its other commitments to be typed."""
        self.table.setCurrentIndex(self.table.model().index(period - 1, _BUSY_COLUMN))
        self.table.setFocus()

    def _lay_out(self) -> None:
        self.busy.setFixedWidth(self.fontMetrics().horizontalAdvance("several") + 20)
        column = panel_layout(self, spacing=6)
        column.addLayout(row(self.title, None, self.select_all))
        column.addLayout(row(label("Other commitments", wrap=False), self.busy, self._unit, None))
        for box in self.flags.values():
            column.addWidget(box)
        column.addWidget(self.table, 1)

    def _refresh(self) -> None:
        schedule = self._planner.schedule
        name = schedule.period_name
        numbers = self.selected
        periods = [schedule.periods[number - 1] for number in numbers]
        why_not = "" if periods else f"Select a {name} first. Drag, or hold Shift or Ctrl, for several."
        self.title.setText(_title(schedule, numbers))
        amounts = {period.busy for period in periods}
        self.busy.show_value(format_number(periods[0].busy) if len(amounts) == 1 else "")
        self.busy.setPlaceholderText("several" if len(amounts) > 1 else "")
        enable(self.busy, f"Classes and other work in each {name}. They add to the strain.", why_not)
        self._unit.setText(schedule.unit)
        captions = {"no_deadlines": "No deadlines, as in a reading week", "closed": "Closed: no work at all"}
        for flag, box in self.flags.items():
            box.setText(menu_text(captions[flag]))
            box.setChecked(bool(periods) and all(getattr(period, flag) for period in periods))
            enable(box, _FLAG_TIPS[flag], why_not)

    def _with_busy(self, schedule: Schedule, text: str) -> Schedule:
        return self._with_selected(schedule, {"busy": edits.typed_effort(text)})

    def _with_selected(self, schedule: Schedule, fields: edits.FieldValues) -> Schedule:
        return edits.with_each_period(schedule, dict.fromkeys(self.selected, fields))

    def _tick(self, flag: str, *_: object) -> None:
        ticked = self.flags[flag].isChecked()
        self._planner.edit(_FLAG_STEPS[flag], partial(self._with_selected, fields={flag: ticked}))
        if ticked:
            self._mention_due_dates()

    def _mention_due_dates(self) -> None:
        """Marking a period keeps new dates out of it, but moves none that is there."""
        schedule = self._planner.schedule
        selected = set(self.selected)
        inside = [due for due in schedule.due_dates if due.period in selected]
        if inside:
            periods = period_names(schedule, sorted({due.period for due in inside}))
            tasks = task_names(schedule, [due.task for due in inside])
            self._planner.noticed.emit(Notice(f"What is already due in {periods} stays there: {tasks}."))


def _title(schedule: Schedule, selected: list[int]) -> str:
    if not selected:
        return f"Select some {schedule.period_name}s"
    if len(selected) == 1:
        return _name(schedule, selected[0])
    return words.counted(len(selected), schedule.period_name)


class _PeriodCells(ScheduleCells):
    """The model of the panel's table."""

    def describe_columns(self) -> Sequence[ScheduleColumn]:
        busy_tip = f"Other commitments, in {self.schedule.unit}"
        return [
            ScheduleColumn("Name", "", _name, _set_name, "Name Period"),
            ScheduleColumn("From", "Set the first day in the toolbar", _first_day, muted=True),
            ScheduleColumn("Other", busy_tip, _busy, _set_busy, "Set Other Commitments", numeric=True),
            ScheduleColumn("Marked", "Select rows, and tick a box above", _mark),
        ]

    def count_rows(self) -> int:
        return len(self.schedule.periods)

    def fill_down(self, first: Index, entries: Sequence[str | bool]) -> bool:
        """Fill the column in the periods alone, since each write would otherwise check every task again."""
        column = self.columns[first.column()]

        def change(schedule: Schedule) -> Schedule:
            assert column.write is not None
            calendar = replace(schedule, tasks=())
            for period, entry in enumerate(entries, first.row() + 1):
                calendar = column.write(calendar, period, entry)
            return replace(schedule, periods=calendar.periods)

        return self.planner.edit(column.step, change)


def _name(schedule: Schedule, period: int) -> str:
    return words.sentence(words.period(schedule, period))


def _set_name(schedule: Schedule, period: int, text: str) -> Schedule:
    return edits.with_period(schedule, period, name=text)


def _first_day(schedule: Schedule, period: int) -> str:
    days = schedule.days(period)
    if days is None:
        return ""
    day_and_month, _, _ = words.day(days[0]).rpartition(" ")
    return day_and_month


def _busy(schedule: Schedule, period: int) -> str:
    return format_number(schedule.periods[period - 1].busy)


def _set_busy(schedule: Schedule, period: int, text: str) -> Schedule:
    return edits.with_period(schedule, period, busy=edits.typed_effort(text))


def _mark(schedule: Schedule, period: int) -> str:
    own = schedule.periods[period - 1]
    if own.closed:
        return "Closed"
    return "No deadlines" if own.no_deadlines else ""
