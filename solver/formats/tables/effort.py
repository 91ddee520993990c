"""Which column of a table of tasks is the effort, and each task's effort by it."""

import re
from datetime import date
from fractions import Fraction
from itertools import pairwise
from operator import ne

from solver.formats.choices import NO_WEIGHT, Ambiguous, Choices, Report, ScheduleChoices, listing, some
from solver.formats.meaning import cells, roles, units, vocabulary
from solver.formats.meaning.roles import ColumnRole
from solver.formats.meaning.vocabulary import matching, plain
from solver.formats.meaning.weights import differing, note_unread
from solver.formats.tables.shape import MOST_COLUMNS, Table
from solver.formats.tables.tasks import TaskList
from solver.model.numbers import quote, simplest

# A schedule is about the work that a task takes, while a graph's weight can be any cost.
_FOR_SCHEDULES: tuple[ColumnRole, ...] = (*roles.EFFORT, "cost", "", "spare")
_FOR_GRAPHS: tuple[ColumnRole, ...] = (
    *dict.fromkeys(("duration", *roles.EFFORT)),
    "cost",
    "",
    "points",
    "spare",
)
_THREE_POINTS = (("o", "m", "p"), ("a", "m", "b"), ("to", "tm", "tp"), ("min", "mode", "max"))
_BOUNDS = re.compile("(?i)^min|min$|minimum|optimist|best|^low"), re.compile("(?i)max|pess?imist|worst|^high")
_NO_EFFORT = re.compile("id$|^pri|prio|importan|urgen|term|year|perc|pct|complet|order|^seq|lvl|qtr|stage")
_SAMPLE, _FEW = 2000, 12


def read_effort(listed: TaskList, table: Table, choices: Choices, report: Report) -> None:
    _join_bounds(listed, table)
    samples: dict[str, list[str]] = {name: [] for name in table.names[:MOST_COLUMNS]}
    for task in listed.tasks.values():
        for name, cell in task.fields.items():
            if name in samples and len(samples[name]) < _SAMPLE and not cells.is_unknown(cell):
                samples[name].append(cell)
    offers = [name for name, sample in samples.items() if _holds_amounts(sample, table.roles[name])]
    report.offers |= {"weight": [], "vertex_weight": offers}
    told = next(
        (name for name in (choices.vertex_weight, choices.weight) if name not in (None, NO_WEIGHT)), None
    )
    column = None
    if told is not None:
        column = vocabulary.column(table.names, str(told))
        offers += [column] * (column not in offers)
    elif choices.weight is None and choices.vertex_weight is None:
        column = _choose(listed, table, {name: samples[name] for name in offers}, choices, report)
        named = (name for name in table.playing(*roles.EFFORT) if name in samples and name not in offers)
        note_unread({name: samples[name] for name in named}, report)
    report.chosen |= {"weight": NO_WEIGHT, "vertex_weight": column or NO_WEIGHT}
    if column is not None:
        _read(listed, table, column, choices, report)
    elif isinstance(choices, ScheduleChoices) and choices.weight is None:
        _from_spans(listed, report)


def _join_bounds(listed: TaskList, table: Table) -> None:
    """With no other estimate, the least and the most make a column of ranges."""
    free = [name for name in table.names[:MOST_COLUMNS] if table.roles[name] in ("", "spare")]
    low, high = (next(filter(bound.search, free), "") for bound in _BOUNDS)
    own = [task.fields for task in listed.tasks.values()]
    amounts = {name for name in free if any(cells.is_amount(fields.get(name, "")) for fields in own[:_FEW])}
    if amounts == {low, high} and low != high and not table.playing(*roles.EFFORT):
        table.roles[name := f"{low} to {high}"] = "likely"
        table.names = [*table.names, name]
        for fields in own:
            fields[name] = "-".join(fields[end] for end in (low, high) if end in fields)


def _from_spans(listed: TaskList, report: Report) -> None:
    """A Gantt chart may say only when each task starts and ends."""
    spans = listed.spans()
    if 2 * len(spans) <= len(listed.tasks):
        return
    starts, ends = zip(*spans.values(), strict=True)
    dated = isinstance(starts[0], date)
    # Where one task starts as another ends, and none ends as it starts, the numbers are moments.
    moments = not dated and (0 in starts or (bool({*starts} & {*ends}) and all(map(ne, starts, ends))))
    for task, (first, last) in spans.items():
        listed.tasks[task].effort = _working_days(first, last) if dated else last - first + (not moments)
    start, end = (listed.playing(role)[0] for role in ("start", "finish"))
    listed.effort_column = f"{start} to {end}"
    listed.effort_unit = "days" if dated else units.named_in(end)
    length = "working days" if dated else "time"
    report.note(
        f"no column gives the effort, so it is the {length} from {quote(start)} to {quote(end)}", "weight"
    )


def _working_days(first: date, last: date) -> int:
    """Monday to Friday, unless the task lies within a weekend."""
    weeks, rest = divmod((last - first).days + 1, 7)
    return 5 * weeks + sum((first.weekday() + day) % 7 < 5 for day in range(rest)) or rest


def _holds_amounts(sample: list[str], role: ColumnRole) -> bool:
    """Only a column that is named for effort may hold ranges, which elsewhere are lists or dates."""
    readable = cells.is_amount if role in (*roles.EFFORT, "cost") else cells.is_number
    return 2 * sum(map(readable, sample)) >= max(len(sample) + (role not in roles.EFFORT), 1)


def _choose(
    listed: TaskList, table: Table, samples: dict[str, list[str]], choices: Choices, report: Report
) -> str | None:
    scheduling = isinstance(choices, ScheduleChoices)
    order = _FOR_SCHEDULES if scheduling else _FOR_GRAPHS
    marks = {word for words in vocabulary.MARKS.values() for word in words}
    names = [name for name in table.playing(*order) if name in samples and plain(name) not in marks]
    # Planners export columns that nobody filled in, with a zero for every task.
    used = {
        name: sum(any(digit in cell for digit in "123456789") for cell in samples[name]) for name in names
    }
    names = [name for name in names if used[name]] or names
    names = [name for name in names if table.roles[name] or not _is_no_effort(name, samples[name], table)]
    if scheduling:
        # A share of the grade and a price are no work.
        names = [name for name in names if not any(sign in samples[name][0] for sign in "%$€£")]
        names = [name for name in names if table.roles[name] != "cost" or (listed.links and "%" not in name)]
        # Among the many fields of an export, an unknown number is hardly the effort.
        names = [name for name in names if table.roles[name] or (used[name] and len(table.names) <= _FEW)]
        fullest = max((used[name] for name in names if table.roles[name] in roles.EFFORT), default=0)
        names = [name for name in names if 3 * used[name] >= 2 * fullest]
    if not names:
        return None
    rivals = [name for name in names if table.roles[name] == table.roles[names[0]]]
    if not scheduling and (plainly := matching(names, vocabulary.WEIGHT)):
        rivals = [name for name in plainly if table.roles[name] == "duration"] or plainly
    elif three := next(
        (found for words in _THREE_POINTS if len(found := matching(samples, words)) == 3), None
    ):
        rivals = rivals if table.roles[rivals[0]] else [three[1]]
    elif len(hours := matching(rivals, ("c", "l", "t", "p"))) == 4:
        # Hours of lectures, tutorials and practice, and the credits for them.
        rivals, table.roles[hours[0]] = hours[:1], "credits"
    elif not table.headed:
        rivals = rivals[:1]
    rivals = [name for name in rivals if "total" in plain(name)] or rivals
    if table.roles[rivals[0]]:
        # ClickUp gives an estimate twice: in milliseconds, and with its unit.
        bare = [name for name in rivals if all(map(str.isdigit, samples[name]))]
        rivals = [n for n in rivals if n not in bare or not any(o.startswith(n) for o in {*rivals} - {*bare})]
        # "Credits" are the task's own, whatever "Credits per term" are.
        stem = min(map(plain, rivals), key=len)
        if all(plain(name).startswith(stem.removesuffix("s")) for name in rivals):
            rivals = [
                name for name in rivals if plain(name).rstrip("0123456789") == stem.rstrip("0123456789")
            ]
    if differing(rivals, [task.fields for task in listed.tasks.values()]):
        what, choice = ("effort", "weight") if scheduling else ("weight", "vertex_weight")
        raise Ambiguous(f"the {what} could be any of {listing(rivals)}", choice)
    passed = [name for name in names if name not in rivals and table.roles[name] in roles.EFFORT]
    guessed = table.headed and not table.roles[rivals[0]]
    if passed or guessed or (scheduling and table.roles[rivals[0]] not in ("credits", "work", "duration")):
        others = f", not from {listing(passed, 4)}" if passed else ", which is a guess" * guessed
        report.note(f"the effort is taken from {quote(rivals[0])}{others}", "weight")
    return rivals[0]


def _is_no_effort(name: str, sample: list[str], table: Table) -> bool:
    """Whether an unknown column looks like ids, terms, years, priorities or percentages."""
    if _NO_EFFORT.search(plain(name)) or "%" in sample[0]:
        return True
    if not all(re.fullmatch("[0-9]{1,20}", cell) for cell in sample):
        return False
    numbers = list(map(int, sample))
    steps, low, high = {b - a for a, b in pairwise(numbers)}, min(numbers), max(numbers)
    if min(steps, default=1) > 0 if name == table.names[0] else len(sample) > 3 and steps == {1}:
        return True
    shuffled = len(set(numbers)) == len(numbers) == high - low + 1 > 6
    terms = len(sample) > 4 and low == 1 and steps == {0, 1}
    return table.headed and (shuffled or terms or 1990 < low <= high < 2100 or (low, high) == (0, 100))


def _read(listed: TaskList, table: Table, column: str, choices: Choices, report: Report) -> None:
    tasks = list(listed.tasks.values())
    # Typed JSON has "credits" for one task and "credit" for the next.
    alike = [column, *(n for n in table.names if n.casefold().rstrip("s") == column.casefold().rstrip("s"))]
    values = [next(filter(None, map(task.fields.get, alike)), None) for task in tasks]
    words = [i for i, cell in enumerate(values) if cell and not cells.is_blank(cell) and cells.is_wordy(cell)]
    if 2 * len(words) <= sum(map(bool, values)) or all(cells.is_unknown(values[i]) for i in words):
        if words:
            held = some(len(words), "cell holds no number and counts", "cells hold no number and count")
            first = f"{listed.where(tasks[words[0]])}: {quote(values[words[0]])}"
            report.note(f"in {quote(column)}, {held} as empty ({first})")
        for index in words:
            values[index] = None
    for name in table.names[table.names.index(column) + 1 :][:1]:
        # The unit may be in the next column.
        written = [task.fields.get(name, "") for task in tasks]
        if any(written) and all(units.unit_of(word) in units.SECONDS for word in filter(None, written)):
            values = [cell and f"{cell} {word}" for cell, word in zip(values, written, strict=True)]
    efforts, unit = cells.read_amounts(
        values, column, lambda index: listed.where(tasks[index]), table.marks, choices, report
    )
    role = table.roles[column]
    unit = "credits" if role == "credits" else unit or units.named_in(column)
    if not unit and matching(table.names, ("issuekey", "timeoriginalestimate")) and role in ("work", "spare"):
        # Jira exports its estimates in seconds.
        unit = "seconds"
    clocked = unit == "minutes" and any(":" in cell or "h" in cell for cell in values if cell)
    if isinstance(choices, ScheduleChoices) and (unit == "seconds" or clocked):
        report.note(f"the effort in {quote(column)} is read as {unit}, and counted in hours")
        efforts = [each and simplest(Fraction(each * units.SECONDS[unit], 3600)) for each in efforts]
        unit = "hours"
    listed.effort_column, listed.effort_unit = column, unit
    for task, effort in zip(tasks, efforts, strict=True):
        task.effort = effort
