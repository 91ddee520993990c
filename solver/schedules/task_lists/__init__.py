"""Any list of tasks that T-Path reads, as a schedule."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from typing import Any

from solver.errors import InputError
from solver.formats.choices import Ambiguous, Choices, Report, ScheduleChoices, listing, some
from solver.formats.meaning.units import SECONDS
from solver.formats.tables.tasks import TaskLink, TaskList, closing_cycles
from solver.model.numbers import Number, format_number, quote
from solver.runtime.collector import collector_paused
from solver.schedules.model import MAX_PERIODS, Period, Schedule, Task, check_counts
from solver.schedules.task_lists import order
from solver.schedules.task_lists.times import period_of, times_of

__all__ = ["Imported", "period_of", "read", "whole_schedule", "with_pasted"]

# What is guessed where a file does not say how long its tasks have.
_USUAL_WEEKS, _USUAL_TERMS = 12, 8
_TERM_DAYS = 182


@dataclass(frozen=True)
class Imported:
    """`missing` names what the file does not say, so that the schedule has a guess: "periods", "effort"."""

    schedule: Schedule
    missing: tuple[str, ...] = ()


def read(data: bytes, suffix: str, choices: Choices, report: Report) -> Imported | None:
    """None if the file is no list of tasks."""
    told = ScheduleChoices(**asdict(choices))
    listed = _listed(data, suffix, told, report)
    return None if listed is None else _imported(listed, None, told, report)


def whole_schedule(data: bytes, suffix: str, choices: Choices, report: Report) -> Schedule:
    """Like `read`, for a caller that cannot show a guess at the number of periods."""
    imported = read(data, suffix, choices, report)
    if imported is None and "task" in report.offers and not report.chosen["header"]:
        raise Ambiguous("the rows look like arcs, since no column has the tasks and their effort", "task")
    if imported is None:
        raise InputError("this is a graph, not a schedule or a list of tasks with a row for each")
    if "periods" in imported.missing:
        raise Ambiguous(
            f"the file does not say how many {imported.schedule.period_name}s there are", "periods"
        )
    return imported.schedule


def with_pasted(schedule: Schedule, text: str, report: Report) -> Schedule:
    """With the text's tasks at the end. Its dates and prerequisites may refer to the schedule."""
    from solver.formats.tables.delimited import delimiter_of

    if delimiter_of(text) in (None, " ") and "\t" not in text:
        text = f"Task\tHours\n{text}"
    choices = ScheduleChoices(first_day=schedule.start, periods=len(schedule.periods))
    listed = _listed(text.encode(errors="replace"), "", choices, report)
    if listed is None:
        raise InputError("the text is a graph, not a list of tasks with a row for each")
    if listed.effort_unit != schedule.unit and {listed.effort_unit, schedule.unit} <= SECONDS.keys():
        factor = Fraction(SECONDS[listed.effort_unit]) / SECONDS[schedule.unit]
        report.note(f"1 {listed.effort_unit[:-1]} counts as {format_number(factor)} {schedule.unit}")
        for task in listed.tasks.values():
            task.effort = task.effort and task.effort * factor
    return _imported(listed, schedule, choices, report).schedule


def _listed(data: bytes, suffix: str, choices: ScheduleChoices, report: Report) -> TaskList | None:
    from solver.formats import reading

    with collector_paused():
        listed = reading.stated(data, suffix, choices, report)
    return listed if isinstance(listed, TaskList) else None


def _imported(listed: TaskList, base: Schedule | None, choices: ScheduleChoices, report: Report) -> Imported:
    """The list's tasks in a new schedule, or after those of `base`."""
    known = {task.name.casefold(): number for number, task in enumerate(base.tasks if base else (), 1)}
    strangers = (task.id for task in listed.tasks.values() if not task.has_row)
    numbers = {task: known[task.casefold()] for task in strangers if task.casefold() in known}
    hours = _hours(listed, numbers, report)
    links = _links(listed, hours, report)
    courses = listed.courses or (base is not None and base.unit == "credits")
    period_days = base.period_days if base else _TERM_DAYS if courses else 7
    times = times_of(listed, period_days, choices, report)
    planned = times.term if courses and times.term.keys() == hours.keys() else {}
    stated = max((*times.due.values(), *planned.values()), default=0)
    if stated > MAX_PERIODS and choices.periods is None:
        raise Ambiguous(f"a task is due in period {stated:,}, past the limit of {MAX_PERIODS:,}", "due")
    ids = order.by_due_dates(list(hours), links, times.due)
    chain = max(order.chains(ids, links).values()) if courses else 1
    # The last due date is the end only if no task is left after it.
    unsaid = choices.periods is None and (chain > stated or not (planned or ids[-1] in times.due))
    usual = (_USUAL_TERMS if courses else _USUAL_WEEKS) if unsaid else 1
    periods = min(max(stated, usual, chain), MAX_PERIODS) if choices.periods is None else choices.periods
    check_counts(periods)
    report.chosen["periods"] = periods
    if courses and not times.due:
        ids = order.by_terms(hours, links, periods, planned)
    _note_timing(ids == list(hours), courses, sum(due > periods for due in times.due.values()), report)
    if base is None:
        unit = listed.effort_unit or ("units" if listed.effort_column else "courses" if courses else "hours")
        base = Schedule((Period(),) * periods, title=listed.title, start=times.start, unit=unit)
        base = replace(base, period_days=period_days, period_name="term" if courses else "week")
    numbers |= {task: number for number, task in enumerate(ids, len(base.tasks) + 1)}
    links += [link for link in listed.links if link.earlier in numbers and link.earlier not in hours]
    needs = _needs(links, numbers, courses)
    tasks = (
        Task(name, hours[t], due=times.due.get(t), opens=times.opens.get(t, 1), whole=courses, **needs[t])
        for t, name in _told_apart(listed, ids)
    )
    missing = {"periods": unsaid, "effort": listed.effort_column is None}
    return Imported(replace(base, tasks=(*base.tasks, *tasks)), tuple(filter(missing.get, missing)))


def _needs(links: list[TaskLink], numbers: dict[str, int], courses: bool) -> dict[str, dict[str, Any]]:
    """Each task's `waits_for` and `after`."""
    needs: dict[str, dict[str, Any]] = defaultdict(lambda: defaultdict(list))
    for link in sorted(links, key=lambda link: numbers[link.earlier]):
        waits = courses and link.kind == "before"
        needs[link.later]["waits_for" if waits else "after"].append(numbers[link.earlier])
    return needs


def _told_apart(listed: TaskList, ids: list[str]) -> Iterator[tuple[str, str]]:
    """Each task and its name. A deadline for one of four electives must say which."""
    seen = Counter[str]()
    for task in ids:
        name = listed.tasks[task].name
        seen[name] += 1
        yield task, f"{name} ({seen[name]})" if seen[name] > 1 else name


def _hours(listed: TaskList, known: dict[str, int], report: Report) -> dict[str, Number]:
    """The effort of each task that the schedule gets."""
    tasks = [task for task in listed.tasks.values() if task.id not in known]
    # A list of pairs has no row for the tasks that come first.
    linked = {link.later for link in listed.links}
    pairs = listed.effort_column is None and all(task.id in linked for task in tasks if task.has_row)
    listed.note_strangers(
        [task for task in tasks if not task.has_row], "added" if pairs else "left out", report
    )
    tasks = [task for task in tasks if task.has_row or pairs]
    if not tasks:
        raise InputError("the list has no tasks")
    check_counts(1, len(tasks))
    if listed.effort_column is None:
        report.note("no column gives the effort, so each task counts 1", "weight")
        return dict.fromkeys((task.id for task in tasks), 1)
    if blank := [task for task in tasks if task.effort is None]:
        lacking = some(len(blank), "task has no effort and counts 0", "tasks have no effort and count 0")
        report.note(f"{lacking}: {listing([task.name for task in blank], 4)} (see {listed.where(blank[0])})")
    for task in tasks:
        if task.effort is not None and task.effort < 0:
            place = f"{listed.where(task)}: {quote(listed.effort_column)}"
            raise InputError(f"{place} must be at least 0, not {format_number(task.effort)}")
    return {task.id: task.effort or 0 for task in tasks}


def _links(listed: TaskList, hours: dict[str, Number], report: Report) -> list[TaskLink]:
    links = [link for link in listed.links if link.earlier in hours and link.later in hours]
    if closing := closing_cycles(list(hours), links):
        earlier, later = (quote(listed.tasks[task].name) for task in closing[0][:2])
        circle = some(len(closing), "link closes a circle and is", "links close circles and are")
        report.note(f"{circle} left out ({listed.where(closing[0])}: {later} after {earlier})")
    dropped = set(closing)
    return [link for link in links if link not in dropped]


def _note_timing(as_listed: bool, courses: bool, late: int, report: Report) -> None:
    if courses:
        ordered = "" if as_listed else "; they are put in an order that fits the terms"
        report.note(f"each course is taken within one term, after its prerequisites{ordered}")
    elif not as_listed:
        report.note("the tasks are put in the order of their prerequisites and due dates")
    if late:
        report.note(f"{some(late, 'task is', 'tasks are')} due after the last period", "periods")
