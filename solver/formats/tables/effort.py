"""Each task's effort.

It comes from the column that the user names, or else from the one that `effort_column` finds likeliest.
Failing both, a planner's chart gives a schedule the time from each task's start to its end.
"""

import re
from collections.abc import Callable
from datetime import date
from fractions import Fraction

from solver.formats.choices import Choices, Report, ScheduleChoices, listing, some
from solver.formats.meaning import cells, roles, units, vocabulary, weight_choice
from solver.formats.meaning.fields import SAMPLE_SIZE
from solver.formats.meaning.number_columns import AmountColumn, read_amounts
from solver.formats.meaning.vocabulary import matching
from solver.formats.tables import effort_column
from solver.formats.tables.effort_column import Samples
from solver.formats.tables.grid import MOST_COLUMNS, Table
from solver.formats.tables.tasks import ListedTask, TaskList, TaskSpan
from solver.model.numbers import quote, simplest

_LOWER_BOUND = re.compile("(?i)^min|min$|minimum|optimist|best|^low")
_UPPER_BOUND = re.compile("(?i)max|pess?imist|worst|^high")
# The tasks that are looked at to tell whether a column could be a bound.
_BOUNDS_SAMPLE = 12
_JIRA_COLUMNS = ("issuekey", "timeoriginalestimate")


def read_effort(listed: TaskList, table: Table, choices: Choices, report: Report) -> None:
    """Give the tasks their effort, and the list its `effort_column` and `effort_unit`."""
    _add_column_of_ranges(listed, table)
    column = _choose_column(listed, table, choices, report)
    weight_choice.record(report, on_vertices=column)
    if column is not None:
        _read_column(listed, table, column, choices, report)
    elif isinstance(choices, ScheduleChoices) and choices.weight is None and _is_chart(listed):
        _read_spans(listed, report)


def _is_chart(listed: TaskList) -> bool:
    """Whether starts and ends say when the work is done, rather than when it may be."""
    return not listed.is_assessed and {*listed.with_role("start"), *listed.with_role("finish")}.isdisjoint(
        listed.used.values()
    )


def _add_column_of_ranges(listed: TaskList, table: Table) -> None:
    """With no other estimate, the least and the most make a column of ranges."""
    if table.with_role(*roles.EFFORT):
        return
    free = [name for name in table.names[:MOST_COLUMNS] if table.roles[name] in ("", "spare")]
    low = next(filter(_LOWER_BOUND.search, free), "")
    high = next(filter(_UPPER_BOUND.search, free), "")
    rows = [task.fields for task in listed.tasks.values()]
    numeric = {
        name for name in free if any(cells.is_amount(row.get(name, "")) for row in rows[:_BOUNDS_SAMPLE])
    }
    if low == high or numeric != {low, high}:
        return
    name = f"{low} to {high}"
    table.roles[name] = "likely"
    # A new list, since the preview shares the old one.
    table.names = [*table.names, name]
    for row in rows:
        row[name] = "-".join(row[bound] for bound in (low, high) if bound in row)


def _choose_column(listed: TaskList, table: Table, choices: Choices, report: Report) -> str | None:
    samples = _samples(listed, table)
    offers = {
        name: sample
        for name, sample in samples.items()
        if effort_column.holds_amounts(sample, table.roles[name])
    }
    report.offers |= {"weight": [], "vertex_weight": list(offers)}
    for wanted in (choices.vertex_weight, choices.weight):
        if weight_choice.is_named(wanted):
            return vocabulary.column(table.names, str(wanted))
    if choices.weight is not None or choices.vertex_weight is not None:
        return None
    rows = [task.fields for task in listed.tasks.values()]
    scheduling = isinstance(choices, ScheduleChoices)
    offers = {name: sample for name, sample in offers.items() if name not in listed.used.values()}
    if "share" in listed.used:
        # Beside shares, a length of time for a few of the tasks is how long their exams last.
        enough = min(len(rows), SAMPLE_SIZE)
        offers = {name: sample for name, sample in offers.items() if 2 * len(sample) >= enough}
    column = effort_column.likeliest(
        table, rows, offers, report, scheduling=scheduling, linked=bool(listed.links)
    )
    unnamed = [name for name in offers if not table.roles[name]]
    if scheduling and column is None and unnamed and not listed.is_assessed:
        report.note(
            f"no effort is taken from {listing(unnamed, 4)}, since the name does not say effort", "weight"
        )
    unreadable = [name for name in table.with_role(*roles.EFFORT) if name in samples and name not in offers]
    unreadable = [name for name in unreadable if name not in listed.used.values()]
    weight_choice.note_unreadable(unreadable, samples, report)
    return column


def _samples(listed: TaskList, table: Table) -> Samples:
    samples: Samples = {name: [] for name in table.names[:MOST_COLUMNS]}
    for task in listed.tasks.values():
        for name, cell in task.fields.items():
            if name in samples and len(samples[name]) < SAMPLE_SIZE and not cells.is_unknown(cell):
                samples[name].append(cell)
    return samples


def _read_column(listed: TaskList, table: Table, column: str, choices: Choices, report: Report) -> None:
    tasks = list(listed.tasks.values())

    def place(index: int) -> str:
        return listed.where(tasks[index])

    values = _cells_under(column, table, tasks)
    _empty_stray_words(values, column, place, report)
    values = _with_units_beside(values, column, table, tasks)
    efforts, written_unit = read_amounts(AmountColumn(values, column, place), table.marks, choices, report)
    unit = _unit(column, table, written_unit)
    is_clock_time = unit == "minutes" and any(":" in cell or "h" in cell for cell in values if cell)
    if isinstance(choices, ScheduleChoices) and (unit == "seconds" or is_clock_time):
        report.note(f"the effort in {quote(column)} is read as {unit}, and counted in hours")
        in_hours = Fraction(units.SECONDS[unit], units.SECONDS["hours"])
        efforts = [None if effort is None else simplest(effort * in_hours) for effort in efforts]
        unit = "hours"
    listed.effort_column = column
    listed.effort_unit = unit
    for task, effort in zip(tasks, efforts, strict=True):
        task.effort = effort


def _cells_under(column: str, table: Table, tasks: list[ListedTask]) -> list[str | None]:
    """Each task's cell in the column. Typed JSON may mix "credits" and "credit"."""
    singular = column.casefold().rstrip("s")
    names = [column, *(name for name in table.names if name.casefold().rstrip("s") == singular)]
    return [next(filter(None, map(task.fields.get, names)), None) for task in tasks]


def _empty_stray_words(
    values: list[str | None], column: str, place: Callable[[int], str], report: Report
) -> None:
    """Empty the cells such as "TBD". A column of mostly other words keeps them, and is refused later."""
    wordy = [
        row for row, cell in enumerate(values) if cell and not cells.is_blank(cell) and cells.is_wordy(cell)
    ]
    if not wordy:
        return
    mostly_words = 2 * len(wordy) > sum(map(bool, values))
    if mostly_words and not all(cells.is_unknown(values[row]) for row in wordy):
        return
    held = some(len(wordy), "cell holds no number and counts", "cells hold no number and count")
    example = f"{place(wordy[0])}: {quote(values[wordy[0]])}"
    report.note(f"in {quote(column)}, {held} as empty ({example})")
    for row in wordy:
        values[row] = None


def _with_units_beside(
    values: list[str | None], column: str, table: Table, tasks: list[ListedTask]
) -> list[str | None]:
    """The cells with their units, if the next column holds nothing but units of time."""
    following = table.names.index(column) + 1
    if following == len(table.names):
        return values
    words = [task.fields.get(table.names[following], "") for task in tasks]
    if not any(words) or not all(units.unit_of(word) in units.SECONDS for word in words if word):
        return values
    return [f"{cell} {word}" if cell else None for cell, word in zip(values, words, strict=True)]


def _unit(column: str, table: Table, written_unit: str) -> str:
    role = table.roles[column]
    if role == "credits":
        return "credits"
    unit = written_unit or units.named_in(column)
    if not unit and role in ("work", "spare") and matching(table.names, _JIRA_COLUMNS):
        # Jira exports its estimates in seconds.
        return "seconds"
    return unit


def _read_spans(listed: TaskList, report: Report) -> None:
    """Take the effort from each task's start and end, if most tasks have both, as in a Gantt chart."""
    spans = listed.spans()
    if 2 * len(spans) <= len(listed.tasks):
        return
    start = listed.with_role("start")[0]
    end = listed.with_role("finish")[0]
    listed.effort_column = f"{start} to {end}"
    if any(isinstance(span.first, date) for span in spans.values()):
        measure = "working days"
        listed.effort_unit = "days"
        for task, span in spans.items():
            listed.tasks[task].effort = _working_days(span.first, span.last)
    else:
        measure = "time"
        listed.effort_unit = units.named_in(end)
        last_period = 0 if _are_moments(list(spans.values())) else 1
        for task, span in spans.items():
            listed.tasks[task].effort = span.last - span.first + last_period
    report.note(
        f"no column gives the effort, so it is the {measure} from {quote(start)} to {quote(end)}", "weight"
    )


def _are_moments(spans: list[TaskSpan]) -> bool:
    """Whether the numbers are points in time rather than whole periods.

    They are if they begin at 0, or if one task starts as another ends and none ends as it starts.
    """
    starts = {span.first for span in spans}
    if 0 in starts:
        return True
    return any(span.last in starts for span in spans) and all(span.first != span.last for span in spans)


def _working_days(first: date, last: date) -> int:
    """The days from Monday to Friday, or all days of a task that lies within a weekend."""
    weeks, rest = divmod((last - first).days + 1, 7)
    weekdays = 5 * weeks + sum((first.weekday() + day) % 7 < 5 for day in range(rest))
    return weekdays or rest
