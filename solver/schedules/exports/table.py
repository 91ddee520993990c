"""A schedule as two tables: its tasks with their old and new dates, and the load of each period."""

from datetime import date, time
from typing import NamedTuple

from solver.errors import InputError
from solver.model.numbers import Number, simplest
from solver.schedules import words
from solver.schedules.answers import spread
from solver.schedules.exports.dues import Due, milestone_dues, opening_day, taken_tasks, task_dues
from solver.schedules.model import Schedule

TableValue = str | Number | date | time | None


class ExportedTable(NamedTuple):
    """A table with a name, which its sheet takes."""

    name: str
    headings: list[str]
    rows: list[list[TableValue]]


def full_tables(schedule: Schedule, before: Schedule) -> list[ExportedTable]:
    """Every task that is taken, and every period. `before` is the schedule with its old dates."""
    return [_task_table(schedule, before, taken_tasks(schedule)), _load_table(schedule, before)]


def deadline_table(schedule: Schedule, before: Schedule) -> ExportedTable:
    """A row for each deadline, the earliest first, and no others."""
    dues = sorted(task_dues(schedule).values(), key=lambda due: due.period)
    return _task_table(schedule, before, [due.task for due in dues])


def _task_table(schedule: Schedule, before: Schedule, numbers: list[int]) -> ExportedTable:
    """Programs count on the first columns, up to the work that is done by then. New ones go after those."""
    if not numbers:
        raise InputError("every module is left out, so the table would be empty")
    tasks = [schedule.tasks[number - 1] for number in numbers]
    new = _due_columns(schedule, numbers)
    old = _due_columns(before, numbers)
    unit = words.sentence(schedule.unit)

    columns: list[_Column] = [
        _Column("Task", [schedule.task_name(number) for number in numbers]),
        _Column(f"Due {schedule.period_name}", new.periods),
    ]
    if schedule.start is not None or any(new.days):
        columns.append(_Column("Due date", new.days))
    if schedule.order == "fixed":
        columns.append(_Column(f"{unit} done by then", [schedule.ends[number] for number in numbers]))
    columns += _if_filled("Due time", new.times)
    columns += _if_filled("Module", [task.group for task in tasks])
    columns += _if_filled("Kind", [task.kind for task in tasks])
    # With tasks missing, a column of hours would add up to less than the work, and be read back so.
    if len(numbers) == len(taken_tasks(schedule)):
        columns.append(_Column(unit or "Effort", [task.hours for task in tasks]))
        columns += _if_filled("Estimated", ["yes" if task.estimated else "" for task in tasks])
    columns += _if_filled("Opens", [_opening(schedule, number) for number in numbers])
    columns.append(_Column(f"Old due {schedule.period_name}", old.periods))
    if any(new.days) or any(old.days):
        columns.append(_Column("Old due date", old.days))
    columns += _if_filled("Milestones", [_milestones(schedule, number) for number in numbers])
    return _table("Tasks", columns)


def _load_table(schedule: Schedule, before: Schedule) -> ExportedTable:
    numbers = range(1, len(schedule.periods) + 1)
    columns = [_Column(words.sentence(schedule.period_name), list(numbers))]
    columns += _if_filled("From", [_first_day(schedule, number) for number in numbers])
    columns += _if_filled("Note", [_note(schedule, number) for number in numbers])
    columns += _if_filled("Other commitments", [period.busy or None for period in schedule.periods])
    columns.append(_Column("Load before", _loads(before)))
    columns.append(_Column("Load after", _loads(schedule)))
    for side, heading in ((before, "Things due before"), (schedule, "Things due after")):
        counts = words.things_due(side)
        columns.append(_Column(heading, [counts[number] for number in numbers]))
    return _table("Load", columns)


class _Column(NamedTuple):
    """A heading, and a value for each row."""

    heading: str
    values: list[TableValue]


class _DueColumns(NamedTuple):
    """When each row's task is due."""

    periods: list[TableValue]
    days: list[TableValue]
    times: list[TableValue]


def _table(name: str, columns: list[_Column]) -> ExportedTable:
    rows = zip(*(column.values for column in columns), strict=True)
    return ExportedTable(name, [column.heading for column in columns], [list(row) for row in rows])


def _if_filled(heading: str, values: list[TableValue]) -> list[_Column]:
    """The column, unless all its cells are empty."""
    if all(value in (None, "") for value in values):
        return []
    return [_Column(heading, values)]


def _due_columns(schedule: Schedule, numbers: list[int]) -> _DueColumns:
    dues = task_dues(schedule)
    columns = _DueColumns([], [], [])
    for number in numbers:
        cells: tuple[TableValue, ...] = (None, None, None)
        if number in dues:
            due = dues[number]
            cells = (due.period, due.day, due.time_of_day)
        for column, cell in zip(columns, cells, strict=True):
            column.append(cell)
    return columns


def _first_day(schedule: Schedule, period: int) -> date | None:
    days = schedule.days(period)
    return days[0] if days else None


def _opening(schedule: Schedule, number: int) -> TableValue:
    """The day on which a task opens, or else the period. None if it is open from the start."""
    period = schedule.tasks[number - 1].opens
    day = opening_day(schedule, number)
    if day is None and period > 1:
        return period
    return day


def _milestones(schedule: Schedule, number: int) -> str:
    """Such as "4 hours by 2027-01-20; 8 hours by 2027-02-03"."""

    def in_words(due: Due) -> str:
        return f"{words.effort(schedule, due.part or 0)} by {due.day or words.period(schedule, due.period)}"

    return "; ".join(map(in_words, milestone_dues(schedule, number)))


def _note(schedule: Schedule, number: int) -> str:
    """A period's own name, or else what sets it apart."""
    period = schedule.periods[number - 1]
    if period.name:
        return period.name
    if period.closed:
        return "break"
    return "no deadlines" if period.no_deadlines else ""


def _loads(schedule: Schedule) -> list[TableValue]:
    """The most that anyone works in each period, with other commitments. Empty once nobody is at work."""
    work = zip(spread(schedule).most, schedule.periods, strict=False)
    loads: list[TableValue] = [simplest(hours + period.busy) for hours, period in work]
    return loads + [None] * (len(schedule.periods) - len(loads))
