"""A schedule's first day: how it is typed or picked, and what a new one does to the other dates."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from PySide6.QtCore import QDate, QPoint, QSize, Qt
from PySide6.QtGui import QTextCharFormat
from PySide6.QtWidgets import QCalendarWidget, QMenu, QToolButton, QVBoxLayout, QWidget, QWidgetAction

from solver import InputError
from solver.model.numbers import quote
from solver.schedules import Period, Schedule, words
from tpath_gui.controls.widgets import label
from tpath_gui.icons import icon
from tpath_gui.notices import Notice
from tpath_gui.schedule.edits import typed_day
from tpath_gui.schedule.phrases import period_names
from tpath_gui.schedule.planner import Planner


def typed_start(text: str, schedule: Schedule) -> date | None:
    """The first day that the text names, or None if it is empty. Raises InputError."""
    if not text:
        return None
    day = typed_day(text, schedule)
    if day is None:
        raise InputError(f"{quote(text)} is not a date such as 2 Mar 2026")
    return day


def set_first_day(planner: Planner, start: date | None) -> bool:
    """Begin the schedule on another day, and say what became of its dates. Returns whether that was done.

    Real dates stay as they are. Moving them with the first day is only offered.
    """
    old = planner.schedule
    if start == old.start:
        return True
    if start is None or old.start is None or not _has_exact_days(old):
        return planner.edit("Set First Day", lambda schedule: schedule.with_start(start))

    def move_term() -> None:
        if planner.schedule not in (old, kept):
            planner.noticed.emit(Notice("The schedule has been edited since. Set the first day again."))
        elif planner.edit("Move the Whole Term", lambda _: with_term_moved(old, start)):
            moved = f"Every date has moved with the first day, to its weekday in the same {old.period_name}."
            planner.noticed.emit(Notice(moved))

    offer = ("Move the Whole Term", move_term)
    kept = old
    try:
        kept = _with_calendar_kept(old, start)
    except InputError as error:
        refusal = f"Nothing has changed, since due dates keep their days: {error}."
        planner.noticed.emit(Notice(refusal, "warning", (offer,)))
        return False
    planner.document.edit("Set First Day", kept)
    planner.noticed.emit(Notice(_what_was_kept(old, kept), offers=(offer,)))
    return True


def with_term_moved(schedule: Schedule, start: date) -> Schedule:
    """The schedule from another first day, with each exact day moved to its weekday in the same period."""
    moved = replace(schedule, start=start)
    first_set = replace(schedule.as_first_set(), start=start)
    tasks = []
    for task, first in zip(moved.tasks, first_set.tasks, strict=True):
        tasks.append(replace(task, was=first.dates) if task.was else task)
    return replace(moved, tasks=tuple(tasks))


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


def _has_exact_days(schedule: Schedule) -> bool:
    return any(task.due_on or task.opens_on for task in schedule.tasks)


def _with_calendar_kept(schedule: Schedule, start: date) -> Schedule:
    """The schedule from another first day. Its breaks, commitments and end keep their days, as tasks do."""
    gained = _periods_gained(schedule, start)
    if gained >= 0:
        periods = (Period(),) * gained + schedule.periods
    else:
        periods = schedule.periods[-gained:] or (Period(),)
    restarted = schedule.with_start(start)
    dues = zip(schedule.due_dates, restarted.due_dates, strict=True)
    last_due = max((new.period for old, new in dues if old.period <= len(schedule.periods)), default=1)
    return replace(restarted, periods=periods).with_periods(max(len(periods), last_due))


def _periods_gained(schedule: Schedule, start: date) -> int:
    """How many periods come before the old first one. It is negative if the new start is later."""
    assert schedule.start is not None
    return round((schedule.start - start).days / schedule.period_days)


def _what_was_kept(old: Schedule, new: Schedule) -> str:
    assert new.start is not None
    text = "Due dates and breaks keep their days"
    if len(new.periods) != len(old.periods):
        text += f", so the schedule now has {words.counted(len(new.periods), new.period_name)}"
    dropped = old.periods[: max(0, -_periods_gained(old, new.start))]
    marked = [number for number, period in enumerate(dropped, 1) if period != Period()]
    if marked:
        text += f". What was set for {period_names(old, marked)} is before the first day, and is dropped"
    return f"{text}."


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
