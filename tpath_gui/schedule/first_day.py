"""How the user gives a schedule's first day: typed, or picked from a month."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from PySide6.QtCore import QDate, QPoint, QSize, Qt
from PySide6.QtGui import QTextCharFormat
from PySide6.QtWidgets import QCalendarWidget, QMenu, QToolButton, QVBoxLayout, QWidget, QWidgetAction

from solver import InputError
from solver.formats.choices import Report, ScheduleChoices
from solver.formats.meaning.dates import read_times
from solver.model.numbers import quote
from solver.schedules import Schedule, words
from tpath_gui.controls.widgets import label
from tpath_gui.icons import icon


def with_typed_start(schedule: Schedule, text: str) -> Schedule:
    """The schedule with this first day, or with none if the text is empty. Raises InputError."""
    if not text:
        return replace(schedule, start=None)
    (day,) = read_times([text], lambda _: "the first day", ScheduleChoices(), Report())
    if not isinstance(day, date):
        raise InputError(f"{quote(text)} is not a date such as 2 Mar 2026")
    return replace(schedule, start=day)


def pop_up_month(parent: QWidget, where: QPoint, schedule: Schedule, picked: Callable[[date], None]) -> None:
    """Show a month to pick the first day from, at a point of the screen. A click elsewhere closes it."""
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    month = _month(schedule.start, parent.fontMetrics().height())

    def pick(day: QDate) -> None:
        menu.close()
        picked(date(day.year(), day.month(), day.day()))

    month.clicked.connect(pick)
    month.activated.connect(pick)
    card = QWidget()
    column = QVBoxLayout(card)
    column.addWidget(label(f"When does {words.period(schedule, 1)} begin?", "heading"))
    column.addWidget(month)
    holder = QWidgetAction(menu)
    holder.setDefaultWidget(card)
    menu.addAction(holder)
    menu.popup(where)
    month.setFocus()


def _month(selected: date | None, line_height: int) -> QCalendarWidget:
    """Qt's calendar in the window's own look, without its week numbers and red weekends."""
    month = QCalendarWidget()
    month.setMinimumSize(QSize(21, 15) * line_height)
    month.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
    for day in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
        month.setWeekdayTextFormat(day, QTextCharFormat())
    for name, shape in (("prevmonth", "previous"), ("nextmonth", "next")):
        if arrow := month.findChild(QToolButton, f"qt_calendar_{name}"):
            arrow.setIcon(icon(shape))
    if selected:
        month.setSelectedDate(QDate(selected.year, selected.month, selected.day))
    return month
