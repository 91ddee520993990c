"""The Settings panel: the fields of the schedule as a whole, and its notes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtWidgets import QFormLayout, QTextBrowser, QWidget

from solver import InputError
from solver.model.numbers import Number, format_number, parse_typed
from solver.schedules import Schedule
from solver.schedules.model import whole_number
from tpath_gui.controls.widgets import Field
from tpath_gui.schedule.fields import panel_layout, schedule_field
from tpath_gui.schedule.planner import Planner


@dataclass(frozen=True)
class _Setting:
    """One line of the form. `name` is the schedule's field, and `parse` reads its value from the text."""

    caption: str
    name: str
    parse: Callable[[str], Any]
    tip: str = ""
    placeholder: str = ""

    def read(self, schedule: Schedule) -> str:
        value = getattr(schedule, self.name)
        if value is None:
            return ""
        return value if isinstance(value, str) else format_number(value)

    def write(self, schedule: Schedule, text: str) -> Schedule:
        return replace(schedule, **{self.name: self.parse(text)})


def _optional_number(text: str) -> Number | None:
    return None if text.lower() in ("", "none") else parse_typed(text)


def _word(text: str) -> str:
    if not text:
        raise InputError("type a word, such as week or hours")
    return text


def _days(text: str) -> int:
    return whole_number(parse_typed(text), "the days")


_SETTINGS = (
    _Setting("Title", "title", str, "It heads the exported page, and names the calendar."),
    _Setting("Work is in", "unit", _word, "Such as hours, days or credits"),
    _Setting(
        "Smallest step", "step", _optional_number, "The least work that anyone does at a time", "automatic"
    ),
    _Setting("A period is a", "period_name", _word, "Such as week, sprint or term"),
    _Setting("Days in a period", "period_days", _days),
    _Setting(
        "Reward",
        "reward",
        _optional_number,
        "What finishing is worth. A period of 5 hours costs 25.",
        "none: nobody gives up",
    ),
)


class SettingsPanel(QWidget):
    """A form of the settings, over the notes. `fields` has them by their names in the schedule."""

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner = planner
        self.fields: dict[str, Field] = {}
        form = QFormLayout()
        for setting in _SETTINGS:
            spoken_name = setting.name.replace("_", " ")
            field = schedule_field(planner, spoken_name, setting.write, setting.placeholder, setting.tip)
            self.fields[setting.name] = field
            form.addRow(setting.caption, field)
        self.notes = QTextBrowser()
        self.notes.setAccessibleName("Notes")
        self.notes.setStyleSheet("background: transparent")
        column = panel_layout(self)
        column.addLayout(form)
        column.addWidget(self.notes, 1)
        planner.document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        schedule = self._planner.schedule
        for setting in _SETTINGS:
            self.fields[setting.name].show_value(setting.read(schedule))
        self.notes.setPlainText(schedule.notes)
