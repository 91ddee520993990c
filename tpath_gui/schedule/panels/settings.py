"""The Settings panel: the fields of the schedule as a whole, and its notes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtWidgets import QFormLayout, QTextBrowser, QWidget

from solver import InputError
from solver.model.numbers import Number, format_number, parse_typed
from solver.schedules import Schedule
from solver.schedules.assessed_hours import how_estimated
from solver.schedules.model import Order, whole_number
from tpath_gui.controls.widgets import ElidedLabel, Field, label, row
from tpath_gui.schedule.fields import panel_layout, schedule_field
from tpath_gui.schedule.module_hours import with_module_hours
from tpath_gui.schedule.planner import Planner


@dataclass(frozen=True)
class _Setting:
    """One line of the form. `name` is the schedule's field, and `parse` reads its value from the text.

    The line is shown only in its `order`, if it has one. `change` sets a value that other fields follow.
    """

    caption: str
    name: str
    parse: Callable[[str], Any]
    tip: str = ""
    placeholder: str = ""
    order: Order | None = None
    change: Callable[[Schedule, Any], Schedule] | None = None

    def read(self, schedule: Schedule) -> str:
        value = getattr(schedule, self.name)
        if value is None:
            return ""
        return value if isinstance(value, str) else format_number(value)

    def write(self, schedule: Schedule, text: str) -> Schedule:
        value = self.parse(text)
        if self.change is not None:
            return self.change(schedule, value)
        return replace(schedule, **{self.name: value})


def _optional_number(text: str) -> Number | None:
    return None if text.lower() in ("", "none") else parse_typed(text)


def _word(text: str) -> str:
    if not text:
        raise InputError("type a word, such as week or hours")
    return text


def _days(text: str) -> int:
    return whole_number(parse_typed(text), "the days")


def _reach(text: str) -> int:
    return whole_number(parse_typed(text), "how far a date may move", least=0)


def _with_period_days(schedule: Schedule, days: int) -> Schedule:
    """The schedule in periods of so many days. Exact days stay, and their periods are found again."""
    undated = replace(schedule, start=None, period_days=days)
    if schedule.start is None:
        return undated
    return undated.with_start(schedule.start)


_SETTINGS = (
    _Setting("Title", "title", str, "It heads the exported page, and names the calendar."),
    _Setting(
        "Dates move up to",
        "reach",
        _reach,
        "By how many periods a due date may move, either way. A task can have its own limits.",
        order="free",
    ),
    _Setting(
        "A module takes",
        "group_hours",
        str,
        "The assessed work in one module. Tasks with estimated hours share it by their share of the mark.",
        change=with_module_hours,
    ),
    _Setting("Work is in", "unit", _word, "Such as hours, days or credits"),
    _Setting(
        "Smallest step", "step", _optional_number, "The least work that anyone does at a time", "automatic"
    ),
    _Setting("A period is a", "period_name", _word, "Such as week, sprint or term"),
    _Setting("Days in a period", "period_days", _days, change=_with_period_days),
    _Setting(
        "Reward",
        "reward",
        _optional_number,
        "What finishing is worth. A period of 5 hours costs 25.",
        "none: nobody gives up",
        order="fixed",
    ),
)


def _is_shown(setting: _Setting, schedule: Schedule) -> bool:
    if setting.name == "group_hours" and schedule.order == "fixed":
        return schedule.group_hours is not None or any(task.estimated for task in schedule.tasks)
    return setting.order in (None, schedule.order)


def _about_estimates(schedule: Schedule) -> str:
    if schedule.group_hours is None:
        return how_estimated(schedule)
    unused = "No hours are estimated, so a module's hours change nothing. Tick that in the Task panel."
    return how_estimated(schedule) or unused


class SettingsPanel(QWidget):
    """A form of the settings, over the notes. `fields` has them by their names in the schedule."""

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner = planner
        self.fields: dict[str, Field] = {}
        self._form = QFormLayout()
        self._units = {name: ElidedLabel() for name in ("reach", "group_hours")}
        self._estimates = label(role="muted")
        for setting in _SETTINGS:
            spoken_name = setting.name.replace("_", " ")
            field = schedule_field(planner, spoken_name, setting.write, setting.placeholder, setting.tip)
            self.fields[setting.name] = field
            line = row(field)
            if setting.name in self._units:
                field.setFixedWidth(self.fontMetrics().horizontalAdvance("00000") + 20)
                line.addWidget(self._units[setting.name], 1)
            self._form.addRow(setting.caption, line)
        self.notes = QTextBrowser()
        self.notes.setAccessibleName("Notes")
        self.notes.setStyleSheet("background: transparent")
        column = panel_layout(self)
        column.addLayout(self._form)
        column.addWidget(self._estimates)
        column.addWidget(self.notes, 1)
        planner.document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        schedule = self._planner.schedule
        for line, setting in enumerate(_SETTINGS):
            self.fields[setting.name].show_value(setting.read(schedule))
            self._form.setRowVisible(line, _is_shown(setting, schedule))
        plural_ending = "" if schedule.reach == 1 else "s"
        self._units["reach"].setText(schedule.period_name + plural_ending)
        self._units["group_hours"].setText(schedule.unit)
        self._estimates.setText(_about_estimates(schedule))
        self._estimates.setVisible(bool(self._estimates.text()))
        self.notes.setPlainText(schedule.notes)
