"""A list's columns of weeks, terms and dates, as the numbers of periods and the exact days in them.

`formats.tables.date_columns` has chosen the columns. All their cells are read together, and then the first
day is settled.
"""

import re
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import islice, pairwise
from typing import NamedTuple

from solver.errors import InputError
from solver.formats.choices import NoteKind, Report, ScheduleChoices, listing, some
from solver.formats.meaning import assessment_words as words
from solver.formats.meaning import cells, clock
from solver.formats.meaning.cells import is_number
from solver.formats.meaning.date_cells import parse, week_of, with_short_years
from solver.formats.meaning.dates import Context, Moment, first_monday, is_day, read_moments, read_times
from solver.formats.tables.tasks import ListedTask, TaskList
from solver.model.numbers import quote
from solver.schedules.model import Schedule

# How many Mondays, back from the first date, the user may pick the first day from.
_FIRST_DAYS_OFFERED = 8
# Weeks whose numbers begin later are those of the calendar, or of a whole year of study.
_LATEST_FIRST_WEEK = 20
_WEEKS_IN_A_YEAR = 53
_LONGEST_USUAL_GAP = timedelta(weeks=39)
_WITNESS_ROWS = 200

Time = int | Moment
"""The number of a period, or a day."""


@dataclass
class Times:
    """When each task opens and is due, by its id, and the term that it is planned for.

    `start` begins the first period, and `is_start_stated` says that more than the earliest date tells it.
    `ends` are times that the schedule must reach. With `has_end`, the file says when it is over.
    `unread` has the cells of due dates that give no time.
    """

    period_days: int
    start: date | None = None
    is_start_stated: bool = False
    due: dict[str, Time] = field(default_factory=dict)
    opens: dict[str, Time] = field(default_factory=dict)
    term: dict[str, int] = field(default_factory=dict)
    ends: list[Time] = field(default_factory=list)
    has_end: bool = False
    unread: list[str] = field(default_factory=list)

    def period(self, time: Time) -> int:
        """The period that a time falls in. A day before the first counts as period 1."""
        if isinstance(time, int):
            return time
        if self.start is None or time.day < self.start:
            return 1
        return (time.day - self.start).days // self.period_days + 1

    def due_periods(self) -> dict[str, int]:
        """The period in which each task is due, if it has a due date."""
        return {task: self.period(time) for task, time in self.due.items()}


class _Cell(NamedTuple):
    """A cell of times, with the week's number in its row. A class has neither a task nor a column."""

    text: str
    week: int | None
    task: ListedTask | None = None
    column: str = ""


def times_of(listed: TaskList, period_days: int, choices: ScheduleChoices, report: Report) -> Times:
    """The times of a list's tasks, for periods of so many days."""
    read = _read_together(listed, choices, report)
    by_task = {
        role: {cell.task.id: time for cell, time in pairs if cell.task and time is not None}
        for role, pairs in read.items()
    }
    times = Times(period_days, due=by_task["due"], opens=by_task["opens"], term=_terms(listed))
    _fill_from_windows(listed, times, by_task["closes"], report)
    _add_times_of_day(listed, times)
    times.ends += [time for _, time in read["classes"] if time is not None]
    if listed.finish is not None:
        times.ends.append(Moment(listed.finish, None))
    times.has_end = bool(listed.finish or listed.class_days)
    _settle_start(listed, times, read, choices, report)
    report.chosen["first_day"] = times.start
    _note_doubts(listed, times, report)
    times.unread = [cell.text for cell, time in read["due"] if time is None]
    return times


_Read = dict[str, list[tuple[_Cell, Time | None]]]
"""By role, each cell and its time."""


def _read_together(listed: TaskList, choices: ScheduleChoices, report: Report) -> _Read:
    """The cells of the columns of times, and the days of the classes, in one reading."""
    by_role = {role: _cells_of(listed, role) for role in ("due", "closes", "opens")}
    by_role["classes"] = [_Cell(day, parse(week).period) for day, week in listed.class_days]
    every = [cell for some_cells in by_role.values() for cell in some_cells]

    def place(index: int) -> str:
        cell = every[index]
        return f"{listed.where(cell.task)}: {quote(cell.column)}" if cell.task else "a class"

    first_opening = len(by_role["due"]) + len(by_role["closes"])
    first_class = first_opening + len(by_role["opens"])
    rows = [task.fields for task in list(listed.tasks.values())[:_WITNESS_ROWS]]
    year = re.search(r"(?<!\d)20\d\d(?!\d)", listed.title)
    context = Context(
        beginnings=range(first_opening, first_class),
        optional=range(first_class, len(every)),
        weeks=[cell.week for cell in by_role["due"]],
        witnesses=[cell for row in rows for cell in row.values() if "/" in cell and is_day(cell)],
        year=int(year[0]) if year else None,
    )
    texts = with_short_years([cell.text for cell in every])
    every = [cell._replace(text=text) for cell, text in zip(every, texts, strict=True)]
    moments = read_moments(texts, place, choices, report, context)
    pairs = zip(every, moments, strict=True)
    read = {role: list(islice(pairs, len(some_cells))) for role, some_cells in by_role.items()}
    for role in ("due", "closes", "opens"):
        _note_left_out(listed, read[role], role, report)
        read[role] = _with_days_as_weeks(read[role], report)
    return read


def _cells_of(listed: TaskList, role: str) -> list[_Cell]:
    column = listed.used.get(role, "")
    found = []
    for task in listed.tasks.values():
        text = task.fields.get(column)
        if column and not cells.is_blank(text):
            week = parse(str(text)).period or parse(task.fields.get(listed.used.get("week", ""), "")).period
            found.append(_Cell(str(text), week, task, column))
    return found


def _note_left_out(
    listed: TaskList, read: list[tuple[_Cell, Time | None]], role: str, report: Report
) -> None:
    """Name the cells of a column that give no time, and those that give more than one."""

    def note(found: list[_Cell], one: str, many: str, kind: NoteKind) -> None:
        if found and found[0].task:
            example = f"{listed.where(found[0].task)}: {quote(found[0].text)}"
            text = f"in {quote(found[0].column)}, {some(len(found), one, many)} ({example})"
            report.note(text, kind=kind)

    unread = [cell for cell, time in read if time is None]
    left_out = "neither a week's number nor a date, and left out"
    note(unread, f"cell is {left_out}", f"cells are {left_out}", "unused-dates")
    several = [cell for cell, _ in read if len(parse(cell.text).days) > 1]
    are_ranges = all(parse(cell.text).is_range for cell in several)
    counts = f"more than one date, of which the {'first' if role == 'opens' else 'last'} counts"
    note(several, f"cell has {counts}", f"cells have {counts}", "general" if are_ranges else "unused-dates")


def _with_days_as_weeks(
    read: list[tuple[_Cell, Time | None]], report: Report
) -> list[tuple[_Cell, Time | None]]:
    """The times of a column, whose numbers count days if its name says so, or no year has so many weeks."""
    numbers = [time for cell, time in read if isinstance(time, int) and is_number(cell.text)]
    if not numbers or words.names_weeks(read[0][0].column):
        return read
    column = read[0][0].column
    if not words.names_days(column) and not (words.names_dates(column) and max(numbers) > _WEEKS_IN_A_YEAR):
        return read
    report.note(f"the numbers in {quote(column)} count days, so days 1 to 7 are week 1", "due")
    return [
        (cell, week_of(time) if isinstance(time, int) and is_number(cell.text) else time)
        for cell, time in read
    ]


def _fill_from_windows(listed: TaskList, times: Times, closes: dict[str, Time], report: Report) -> None:
    """Give a task with a window and no due date the window's end. An exam may be on any day of its window."""
    exams = []
    for task in listed.tasks.values():
        if task.id in times.due or task.id not in closes:
            continue
        times.ends.append(closes[task.id])
        if task.id in times.opens and (words.names_exam(task.kind) or words.names_exam(task.name)):
            times.due[task.id] = times.opens.pop(task.id)
            exams.append(task.name)
        else:
            times.due[task.id] = closes[task.id]
    if exams:
        have = some(len(exams), "exam has only a window, and is", "exams have only a window, and are")
        report.note(f"{have} due when it opens, with revision before that: {listing(exams, 4)}")
    unused = [task for task in closes if times.due[task] != closes[task] and closes[task] not in times.ends]
    if unused:
        text = f"{quote(listed.used['closes'])} is used only for tasks with no other due date"
        report.note(text, "due", kind="unused-dates")


def _add_times_of_day(listed: TaskList, times: Times) -> None:
    if "time" not in listed.used:
        return
    for task, due in times.due.items():
        if isinstance(due, Moment) and due.time is None:
            cell = listed.tasks[task].fields.get(listed.used["time"], "")
            times.due[task] = Moment(due.day, clock.time_in(cell))


def _settle_start(
    listed: TaskList, times: Times, read: _Read, choices: ScheduleChoices, report: Report
) -> None:
    """Take the day that the user chose, or else the Monday of the first week that the file speaks of."""
    times.start = choices.first_day
    times.is_start_stated = True
    own = [time.day for time in (*times.due.values(), *times.opens.values()) if isinstance(time, Moment)]
    stated = [time.day for _, time in read["classes"] if isinstance(time, Moment)]
    if listed.start is not None:
        stated.append(listed.start)
    by_weeks = _monday_of_week_one(read)
    if not own and not stated:
        return
    monday = first_monday(min(own + stated))
    is_by_weeks = by_weeks is not None and by_weeks <= monday
    monday = min(monday, by_weeks or monday)
    report.offers["first_day"] = [str(monday - timedelta(weeks=n)) for n in range(_FIRST_DAYS_OFFERED)]
    if choices.first_day is not None:
        early = [
            f"{quote(listed.tasks[task].name)} ({time.day})"
            for task, time in times.due.items()
            if isinstance(time, Moment) and time.day < choices.first_day
        ]
        if early:
            lose = some(len(early), "task loses its exact day", "tasks lose their exact days")
            text = f"dates before the first day count as period 1, so {lose}, such as {early[0]}"
            report.note(f"{text}; begin by {monday} to keep all", "first_day", kind="unused-dates")
        return
    times.start = monday
    times.is_start_stated = is_by_weeks or bool(stated)
    reason = "the weeks' numbers" if is_by_weeks else "the first date"
    report.note(f"the first period is taken to begin on Monday {monday}, by {reason}", "first_day")


def _note_doubts(listed: TaskList, times: Times, report: Report) -> None:
    """Name what is more likely a slip in the file, or in its reading, than a plan."""
    due = times.due_periods()
    if backwards := [task for task in due if times.period(times.opens.get(task, 1)) > due[task]]:
        names = listing([listed.tasks[task].name for task in backwards], 4)
        report.note(f"{some(len(backwards), 'task is', 'tasks are')} due before opening: {names}", "opens")
    days = sorted(time.day for time in (*times.due.values(), *times.ends) if isinstance(time, Moment))
    for before, after in pairwise(days):
        if not listed.courses and after - before > _LONGEST_USUAL_GAP:
            report.note(f"no date falls between {before} and {after}, so one may have the wrong year")
            break
    terms = {task.fields.get(name) for task in listed.tasks.values() for name in listed.with_role("term")}
    if not listed.courses and len(terms - {None}) > 1 and due and not days:
        column = quote(listed.with_role("term")[0])
        report.note(f"{column} is not used, so the weeks of its terms lie side by side", kind="unused-dates")


def _monday_of_week_one(read: _Read) -> date | None:
    """The first day by the earliest date with a week's number beside it. Later numbers may skip a break."""
    columns = []
    for role in ("classes", "due", "opens"):
        pairs = [(time.day, cell.week) for cell, time in read[role] if isinstance(time, Moment) and cell.week]
        if pairs and min(pairs)[1] <= _LATEST_FIRST_WEEK:
            columns.append([first_monday(day, week) for day, week in sorted(pairs)])
    # The numbers go with the column that they fit best.
    return min(columns, key=lambda mondays: len(set(mondays)))[0] if columns else None


def period_of(text: str, schedule: Schedule) -> int | None:
    """The period that a typed cell such as "4", "week 4" or "3 Mar" names. None if it is blank."""
    if cells.is_blank(text):
        return None
    names = [period.name.casefold() for period in schedule.periods]
    if text.strip().casefold() in names:
        return names.index(text.strip().casefold()) + 1
    choices = ScheduleChoices(first_day=schedule.start)
    (time,) = read_times([text], lambda _: "the date", choices, Report())
    if time is None:
        raise InputError(f"{quote(text)} is neither the number of a {schedule.period_name} nor a date")
    if isinstance(time, int):
        return time
    if schedule.start is None:
        raise InputError(f"{quote(text)} is a date, and the schedule has no first day")
    if time < schedule.start:
        raise InputError(f"{quote(text)} is before the first day")
    return schedule.period_of(time)


def _terms(listed: TaskList) -> dict[str, int]:
    """The term that each course is planned for, from its number or its place among those of its year."""
    if not listed.with_role("term"):
        return {}
    columns = [*listed.with_role("year")[:1], listed.with_role("term")[0]]
    # A term is written as a tuple of cells: the year's, if there is one, and then its own.
    named = {
        task.id: tuple(task.fields[name] for name in columns)
        for task in listed.tasks.values()
        if all(name in task.fields for name in columns)
    }
    terms = list(dict.fromkeys(named.values()))
    own_cells = [term[-1] for term in terms]
    are_numbers = all(re.fullmatch("[1-9][0-9]?", cell) for cell in own_cells)
    if are_numbers and len(set(own_cells)) == len(terms):
        # The terms are numbered through, not afresh each year.
        return {task: int(term[-1]) for task, term in named.items()}
    numbers = {term: [int(n) for n in re.findall("[0-9]{1,9}", " ".join(term))] for term in terms}
    # Without a year, "Fall" says only when a course is offered, and -1 that it has no place yet.
    if not all(numbers.values()) or any(cell.startswith(("-", "0")) for cell in own_cells):
        return {}
    rank = {term: number for number, term in enumerate(sorted(terms, key=numbers.__getitem__), 1)}
    return {task: rank[term] for task, term in named.items()}
