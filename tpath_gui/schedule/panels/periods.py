"""The panel of periods: their names and first days, other commitments, and breaks."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from solver.model.numbers import format_number
from solver.schedules import Schedule, words
from tpath_gui.controls.widgets import label
from tpath_gui.schedule import edits
from tpath_gui.schedule.cells import ScheduleCells, ScheduleColumn, SideTable
from tpath_gui.schedule.fields import panel_layout
from tpath_gui.schedule.planner import Planner

_BUSY_COLUMN = 2


class PeriodsPanel(QWidget):
    """A table with a row for each period."""

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self.table = SideTable(_PeriodCells(planner), "Periods", "28 May 2026", "Other", "Break")
        self.table.setSelectionBehavior(SideTable.SelectionBehavior.SelectRows)
        self.table.setEditTriggers(self.table.editTriggers() | SideTable.EditTrigger.SelectedClicked)
        column = panel_layout(self)
        column.addWidget(label("Other work adds to the strain. In a break, no task is worked on.", "muted"))
        column.addWidget(self.table, 1)

    def show_period(self, period: int) -> None:
        """Go to a period's row, ready for its other commitments to be typed."""
        self.table.setCurrentIndex(self.table.model().index(period - 1, _BUSY_COLUMN))
        self.table.setFocus()


class _PeriodCells(ScheduleCells):
    """The model of the panel's table."""

    def describe_columns(self) -> Sequence[ScheduleColumn]:
        busy_tip = f"Other commitments, in {self.schedule.unit}"
        return [
            ScheduleColumn("Name", "", _name, _set_name, "Name Period"),
            ScheduleColumn("From", "Set the first day in the toolbar", _first_day),
            ScheduleColumn("Other", busy_tip, _busy, _set_busy, "Set Other Commitments", numeric=True),
            ScheduleColumn("Break", "", _is_break, _set_break, "Set Break", check_boxes=True),
        ]

    def count_rows(self) -> int:
        return len(self.schedule.periods)


def _name(schedule: Schedule, period: int) -> str:
    return words.sentence(words.period(schedule, period))


def _set_name(schedule: Schedule, period: int, text: str) -> Schedule:
    return edits.with_period(schedule, period, name=text)


def _first_day(schedule: Schedule, period: int) -> str:
    days = schedule.days(period)
    return words.day(days[0]) if days else ""


def _busy(schedule: Schedule, period: int) -> str:
    return format_number(schedule.periods[period - 1].busy)


def _set_busy(schedule: Schedule, period: int, text: str) -> Schedule:
    return edits.with_period(schedule, period, busy=edits.typed_effort(text))


def _is_break(schedule: Schedule, period: int) -> bool:
    return schedule.periods[period - 1].closed


def _set_break(schedule: Schedule, period: int, closed: bool) -> Schedule:
    return edits.with_period(schedule, period, closed=closed)
