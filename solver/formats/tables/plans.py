"""What the plans of Microsoft Project, GanttProject and Mermaid share: a table of tasks, and their days."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, timedelta

from solver.formats import limits
from solver.formats.choices import Choices, Report, ScheduleChoices, some
from solver.formats.raw import RawGraph
from solver.formats.tables import table
from solver.formats.tables.tasks import TaskList

DEADLINE = "Deadline"
OPENS = "Opens"
"""The column of the days before which the tasks may not start."""

# No schedule has more weeks, so a longer plan has a stray date.
_LONGEST_PLAN = timedelta(weeks=999)
_MOST_DAYS_WALKED = 4000
_DAY = timedelta(1)


@dataclass
class PlannedTask:
    """A task's cells by column, and the days on which the planner expects it to start and finish."""

    line: int
    cells: dict[str, str]
    start: date | None = None
    finish: date | None = None


@dataclass
class WorkingDays:
    """A plan's calendar. Weekdays count from 0 for Monday, and `exceptions` says if a day is worked."""

    weekdays_off: set[int] = field(default_factory=lambda: {5, 6})
    exceptions: dict[date, bool] = field(default_factory=dict)

    def __contains__(self, day: date) -> bool:
        return self.exceptions.get(day, day.weekday() not in self.weekdays_off)

    def count(self, first: date, last: date) -> int:
        """The working days from `first` to `last`, both included, in weeks without exceptions."""
        weeks, rest = divmod(max((last - first).days + 1, 0), 7)
        in_rest = sum((first.weekday() + day) % 7 not in self.weekdays_off for day in range(rest))
        return weeks * (7 - len(self.weekdays_off)) + in_rest

    def nth(self, first: date, count: int) -> date | None:
        """The last of so many working days from `first` on, or None if it is over ten years away."""
        if count > _MOST_DAYS_WALKED:
            return None
        day = first
        for _ in range(min(_MOST_DAYS_WALKED, (date.max - first).days)):
            if day in self:
                count -= 1
            if count <= 0:
                return day
            day += _DAY
        return None


def read_plan(
    tasks: list[PlannedTask],
    title: str,
    choices: Choices,
    report: Report,
    own_start: date | None = None,
    own_finish: date | None = None,
) -> RawGraph | TaskList:
    """The tasks as a list, which spans their days and the plan's own. All have the same columns."""
    limits.check_counts(vertices=len(tasks))
    task_days = [day for task in tasks for day in (task.start, task.finish)]
    days = [day for day in (own_start, own_finish, *task_days) if day]
    if days and isinstance(choices, ScheduleChoices) and (own_start or any(task.start for task in tasks)):
        _clear_dates_before(min(days), tasks, report)
    header = list(tasks[0].cells)
    has_opening_days = any(task.cells.get(OPENS) for task in tasks)
    if not has_opening_days:
        header = [name for name in header if name != OPENS]
    rows = [(task.line, [task.cells[name] for name in header]) for task in tasks]
    listed = table.read([(0, header), *rows], choices, report, unit="line")
    if not isinstance(listed, TaskList):
        return listed
    listed.title = " ".join(title.split())
    if days and max(days) - min(days) < _LONGEST_PLAN:
        listed.start = min(days)
        listed.finish = max(days)
    if has_opening_days and isinstance(choices, ScheduleChoices):
        _sort_by_start(listed, tasks, report)
    return listed


def _clear_dates_before(first_day: date, tasks: list[PlannedTask], report: Report) -> None:
    """Clear the dates before the plan begins. Some programs write 1 January 2000 for no date."""
    overdue = []
    for task in tasks:
        for column in (OPENS, DEADLINE):
            day = day_of(task.cells.get(column, ""))
            if day and day < first_day:
                task.cells[column] = ""
                if column == DEADLINE:
                    overdue.append(f"line {task.line}: {day}")
    if overdue:
        subject = some(len(overdue), "due date is", "due dates are")
        text = f"{subject} left out, as the project only starts on {first_day} ({overdue[0]})"
        report.note(text, kind="unused-dates")


def _sort_by_start(listed: TaskList, tasks: list[PlannedTask], report: Report) -> None:
    """Put the tasks in their planned order, since one that opens late would hold up all that are below it."""
    starts = {task.cells["ID"]: task.start for task in tasks if task.start}
    if not listed.tasks.keys() <= starts.keys():
        return
    order = sorted(listed.tasks, key=starts.__getitem__)
    if order != list(listed.tasks):
        listed.tasks = {task: listed.tasks[task] for task in order}
        report.note("some tasks may not start before a date, so all are put in the order of their starts")


def day_of(text: str) -> date | None:
    """The day of "2026-03-02" or "2026-03-02T08:00:00", or None for any other text."""
    try:
        return date.fromisoformat(text[:10])
    except ValueError:
        return None


def note_lags(lags: Iterable[str | None], report: Report) -> None:
    """Say how many links have a waiting time, which is not kept."""
    count = sum(lag not in (None, "", "0") for lag in lags)
    if count:
        report.note(f"{some(count, 'lag is', 'lags are')} left out")
