"""From a list of tasks to a schedule: each task's work and links, the number of periods, and the order."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver.errors import InputError
from solver.formats.choices import Ambiguous, Report, ScheduleChoices, listing, some
from solver.formats.tables.tasks import TaskLink, TaskList, closing_cycles
from solver.model.numbers import Number, format_number, quote
from solver.schedules.model import MAX_PERIODS, Period, Schedule, Task, check_counts
from solver.schedules.task_lists import order
from solver.schedules.task_lists.times import Times, times_of

# What is guessed where a file does not say how long its tasks have.
_USUAL_WEEKS = 12
_USUAL_TERMS = 8
_WEEK_DAYS = 7
_TERM_DAYS = 182


@dataclass(frozen=True)
class Imported:
    """A schedule from a list of tasks, with a guess for what is `missing`: "periods" or "effort"."""

    schedule: Schedule
    missing: tuple[str, ...] = ()


class _Length(NamedTuple):
    """The number of periods, and whether the user should be asked about it."""

    periods: int
    is_guess: bool


def build(listed: TaskList, base: Schedule | None, choices: ScheduleChoices, report: Report) -> Imported:
    """The list's tasks in a new schedule, or after those of `base`."""
    in_base = _numbers_in_base(listed, base)
    hours = _hours(listed, in_base, report)
    links = _acyclic_links(listed, hours, report)
    courses = listed.courses or (base is not None and base.unit == "credits")
    period_days = _TERM_DAYS if courses else _WEEK_DAYS
    if base is not None:
        period_days = base.period_days
    times = times_of(listed, period_days, choices, report)
    if not courses or times.term.keys() != hours.keys():
        # The file's terms are a plan only if every course has one.
        times.term = {}

    ids = order.by_due_dates(list(hours), links, times.due)
    if choices.periods is None:
        length = _length(ids, links, times, courses)
    else:
        length = _Length(choices.periods, is_guess=False)
    check_counts(length.periods)
    report.chosen["periods"] = length.periods
    if courses and not times.due:
        ids = order.by_terms(hours, links, length.periods, times.term)
    _note_order(report, reordered=ids != list(hours), courses=courses)
    late = sum(due > length.periods for due in times.due.values())
    if late:
        report.note(f"{some(late, 'task is', 'tasks are')} due after the last period", "periods")

    if base is None:
        base = Schedule(
            (Period(),) * length.periods, title=listed.title, start=times.start, unit=_unit(listed)
        )
        base = replace(base, period_days=period_days, period_name="term" if courses else "week")
    numbers = in_base | {task: number for number, task in enumerate(ids, len(base.tasks) + 1)}
    links += [link for link in listed.links if link.earlier in in_base]
    waits_for, after = _prerequisites(links, numbers, courses)
    tasks = [
        Task(
            name,
            hours[task],
            due=times.due.get(task),
            opens=times.opens.get(task, 1),
            whole=courses,
            waits_for=tuple(waits_for[task]),
            after=tuple(after[task]),
        )
        for task, name in _distinct_names(listed, ids)
    ]
    missing = []
    if length.is_guess:
        missing.append("periods")
    if listed.effort_column is None:
        missing.append("effort")
    return Imported(replace(base, tasks=(*base.tasks, *tasks)), tuple(missing))


def _numbers_in_base(listed: TaskList, base: Schedule | None) -> dict[str, int]:
    """The numbers of the schedule's tasks that the list mentions without giving them a row."""
    if base is None:
        return {}
    by_name = {task.name.casefold(): number for number, task in enumerate(base.tasks, 1)}
    rowless = [task.id for task in listed.tasks.values() if not task.has_row]
    return {task: by_name[task.casefold()] for task in rowless if task.casefold() in by_name}


def _hours(listed: TaskList, in_base: dict[str, int], report: Report) -> dict[str, Number]:
    """The effort of each task that the schedule gets."""
    tasks = [task for task in listed.tasks.values() if task.id not in in_base]
    rowless = [task for task in tasks if not task.has_row]
    # A list of pairs has no row for the tasks that come first.
    following = {link.later for link in listed.links}
    if listed.effort_column is None and all(task.id in following for task in tasks if task.has_row):
        listed.note_rowless(rowless, "added", report)
    else:
        listed.note_rowless(rowless, "left out", report)
        tasks = [task for task in tasks if task.has_row]
    if not tasks:
        raise InputError("the list has no tasks")
    check_counts(1, len(tasks))
    if listed.effort_column is None:
        report.note("no column gives the effort, so each task counts 1", "weight", kind="no-effort")
        return {task.id: 1 for task in tasks}
    if blank := [task for task in tasks if task.effort is None]:
        lacking = some(len(blank), "task has no effort and counts 0", "tasks have no effort and count 0")
        report.note(f"{lacking}: {listing([task.name for task in blank], 4)} (see {listed.where(blank[0])})")
    for task in tasks:
        if task.effort is not None and task.effort < 0:
            place = f"{listed.where(task)}: {quote(listed.effort_column)}"
            raise InputError(f"{place} must be at least 0, not {format_number(task.effort)}")
    return {task.id: task.effort or 0 for task in tasks}


def _acyclic_links(listed: TaskList, hours: dict[str, Number], report: Report) -> list[TaskLink]:
    """The links among the tasks that the schedule gets, but for those that close a circle."""
    links = [link for link in listed.links if link.earlier in hours and link.later in hours]
    closing = closing_cycles(list(hours), links)
    if closing:
        first = closing[0]
        example = f"{quote(listed.tasks[first.later].name)} after {quote(listed.tasks[first.earlier].name)}"
        circle = some(len(closing), "link closes a circle and is", "links close circles and are")
        report.note(f"{circle} left out ({listed.where(first)}: {example})")
    dropped = set(closing)
    return [link for link in links if link not in dropped]


def _length(ids: list[str], links: list[TaskLink], times: Times, courses: bool) -> _Length:
    """The number of periods that the file implies, or else a usual number that is enough."""
    last_stated = max((*times.due.values(), *times.term.values()), default=0)
    if last_stated > MAX_PERIODS:
        raise Ambiguous(f"a task is due in period {last_stated:,}, past the limit of {MAX_PERIODS:,}", "due")
    needed = max(order.chains(ids, links).values()) if courses else 1
    # The last due date is the end only if no task is left after it.
    if needed <= last_stated and (times.term or ids[-1] in times.due):
        return _Length(last_stated, is_guess=False)
    usual = _USUAL_TERMS if courses else _USUAL_WEEKS
    return _Length(min(max(last_stated, usual, needed), MAX_PERIODS), is_guess=True)


def _note_order(report: Report, *, reordered: bool, courses: bool) -> None:
    if courses:
        text = "each course is taken within one term, after its prerequisites"
        if reordered:
            text += "; they are put in an order that fits the terms"
        report.note(text)
    elif reordered:
        report.note("the tasks are put in the order of their prerequisites and due dates")


def _unit(listed: TaskList) -> str:
    if listed.effort_unit:
        return listed.effort_unit
    if listed.effort_column:
        return "units"
    return "courses" if listed.courses else "hours"


def _prerequisites(
    links: list[TaskLink], numbers: dict[str, int], courses: bool
) -> tuple[defaultdict[str, list[int]], defaultdict[str, list[int]]]:
    """Each task's `waits_for`, and each task's `after`."""
    waits_for = defaultdict[str, list[int]](list)
    after = defaultdict[str, list[int]](list)
    for link in sorted(links, key=lambda link: numbers[link.earlier]):
        if courses and link.kind == "before":
            waits_for[link.later].append(numbers[link.earlier])
        else:
            after[link.later].append(numbers[link.earlier])
    return waits_for, after


def _distinct_names(listed: TaskList, ids: list[str]) -> Iterator[tuple[str, str]]:
    """Each task and a name that no other has. A deadline for one of four electives must say which."""
    seen = Counter[str]()
    for task in ids:
        name = listed.tasks[task].name
        seen[name] += 1
        if seen[name] > 1:
            name = f"{name} ({seen[name]})"
        yield task, name
