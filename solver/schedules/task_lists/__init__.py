"""Any list of tasks that T-Path reads, as a schedule.

`formats.tables` reads the list, and `building` makes the schedule with these:

    times        the dates as periods and exact days, and the first day
    extent       the number of periods
    order        the order in which the tasks are worked on
    estimates    hours for a list that gives none
    kinds        which tasks are locked or split in free order
"""

from dataclasses import asdict, replace
from fractions import Fraction

from solver.errors import InputError
from solver.formats.choices import Ambiguous, Choices, Report, ScheduleChoices
from solver.formats.meaning.units import SECONDS
from solver.formats.tables.tasks import TaskList
from solver.model.numbers import format_number, quote
from solver.runtime.collector import collector_paused
from solver.schedules.model import Schedule
from solver.schedules.task_lists.building import Imported, build
from solver.schedules.task_lists.kinds import with_free_defaults
from solver.schedules.task_lists.times import period_of

__all__ = ["Imported", "period_of", "read", "whole_schedule", "with_free_defaults", "with_pasted"]


def read(
    data: bytes, suffix: str, choices: Choices, report: Report, *, prefer_free: bool = False
) -> Imported | None:
    """The schedule for a file's list of tasks, or None if the file is no such list.

    `prefer_free` is for the window, where a guess is one click to change. A module or a second due date is
    then enough for the free order, missing hours are always estimated, and so is a missing first day.
    """
    schedule_choices = ScheduleChoices(**asdict(choices))
    listed = _task_list(data, suffix, schedule_choices, report)
    if listed is None:
        return None
    return build(listed, None, schedule_choices, report, in_window=prefer_free)


def whole_schedule(data: bytes, suffix: str, choices: Choices, report: Report) -> Schedule:
    """The schedule that `read` gives, for a caller that cannot show a guess at the number of periods."""
    imported = read(data, suffix, choices, report)
    if imported is None and "task" in report.offers and not report.chosen["header"]:
        raise Ambiguous("the rows look like arcs, since no column has the tasks and their effort", "task")
    if imported is None:
        raise InputError("this is a graph, not a schedule or a list of tasks with a row for each")
    if "periods" in imported.missing:
        question = f"the file does not say how many {imported.schedule.period_name}s there are"
        if imported.unread_dates:
            question = f"due dates such as {quote(imported.unread_dates[0])} cannot be read, so {question}"
        raise Ambiguous(question, "periods")
    return imported.schedule


def with_pasted(schedule: Schedule, text: str, report: Report, choices: Choices | None = None) -> Schedule:
    """The schedule with the text's tasks at its end. Their dates and prerequisites may refer to it.

    It is lengthened to hold their dates, and takes their first day if it has none. An empty one also takes
    the order that the list would have in the window. `report.chosen["missing"]` is as in `Imported`.
    """
    from solver.formats.tables.delimited import delimiter_of

    if delimiter_of(text) in (None, " ") and "\t" not in text:
        text = f"Task\tHours\n{text}"
    choices = ScheduleChoices(**asdict(choices or Choices()))
    choices = replace(choices, first_day=schedule.start or choices.first_day)
    listed = _task_list(text.encode(errors="replace"), "", choices, report)
    if listed is None:
        raise InputError("the text is a graph, not a list of tasks with a row for each")
    _convert_effort(listed, schedule.unit, report)
    imported = build(listed, schedule, choices, report, in_window=not schedule.tasks)
    report.chosen["missing"] = imported.missing
    return imported.schedule


def _convert_effort(listed: TaskList, unit: str, report: Report) -> None:
    """Count the efforts in this unit, if both it and the list's own are units of time."""
    if listed.effort_unit == unit or listed.effort_unit not in SECONDS or unit not in SECONDS:
        return
    factor = Fraction(SECONDS[listed.effort_unit]) / SECONDS[unit]
    report.note(f"1 {listed.effort_unit[:-1]} counts as {format_number(factor)} {unit}")
    for task in listed.tasks.values():
        if task.effort:
            task.effort *= factor


def _task_list(data: bytes, suffix: str, choices: ScheduleChoices, report: Report) -> TaskList | None:
    from solver.formats import reading

    with collector_paused():
        listed = reading.read_stated(data, suffix, choices, report)
    return listed if isinstance(listed, TaskList) else None
