"""The columns that describe a list of assessments: modules, kinds, shares of the mark and credits.

Only a schedule uses them. Each is the column that the user named, or else one whose name and cells both fit.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from fractions import Fraction
from itertools import groupby, pairwise
from typing import Any

from solver.formats.choices import NO_COLUMN, Report, ScheduleChoices, listing, some
from solver.formats.meaning import assessment_words as words
from solver.formats.meaning import cells, dates, roles, units, vocabulary
from solver.formats.meaning.roles import ColumnRole
from solver.formats.tables.grid import MOST_COLUMNS, Table
from solver.formats.tables.references import spelling
from solver.formats.tables.task_columns import code_columns
from solver.formats.tables.tasks import ListedTask, TaskList
from solver.model.numbers import Number, quote, simplest

_SAMPLE = 200
# T-Path's own exports have "yes" in this column where the hours are estimates.
_ESTIMATED = "Estimated"
OWN_ROLES: tuple[ColumnRole, ...] = ("module", "kind", "share", "credits", "opens", "due")
# "25%", "12,5 points" or "4 x 5%".
_NUMBER = re.compile(r"(?:(?P<count>\d{1,2}) ?[x×] ?)?(?P<number>\d{1,6}(?:[.,]\d{1,20})?)(?![\d/]|[.,]\d)")
# "Unit 3", "Module 2: Maps" or "4".
_NUMBERED_PART = re.compile(r"(?i)(?:(?:module|unit|part|week|chapter) ?)?\d\d?\b")
_ALL_OF_THE_MARK = range(98, 103)
_LONGEST_STEP_BACK = timedelta(weeks=2)


def take_choices(table: Table, choices: ScheduleChoices) -> dict[str, str]:
    """Give the columns that the user named their roles, so that no guess takes them. Returns them by role."""
    told: dict[str, str] = {}
    for role in OWN_ROLES:
        wanted = getattr(choices, role)
        if wanted not in (None, NO_COLUMN):
            told[role] = vocabulary.column(table.names, str(wanted))
            table.roles[told[role]] = role
    if choices.credits is not None:
        unwanted = [name for name in table.with_role("credits") if name != told.get("credits")]
        table.roles.update(dict.fromkeys(unwanted, "other"))
    return told


def settle(
    table: Table, used: dict[str, str], choices: ScheduleChoices, mentioned: set[str], task: str | None
) -> None:
    """Add to `used` the columns of the roles that the user left open.

    `mentioned` is what links name, and `task` the column of tasks if that is known.
    """
    if _ESTIMATED in table.names and set(table.filled_cells(_ESTIMATED)) == {"yes"}:
        table.roles[_ESTIMATED] = "other"
    taken = {task, *used.values(), vocabulary.find_name(table.names, str(choices.weight))}
    free = [
        name
        for name in table.names[:MOST_COLUMNS]
        if name not in taken and table.roles[name] not in roles.LINKS and table.filled_cells(name, _SAMPLE)
    ]

    def use(role: ColumnRole, candidates: Iterable[str]) -> None:
        column = next(iter(candidates), None)
        if getattr(choices, role) is None and column is not None:
            used[role] = column
            table.roles[column] = role

    if task is None:
        table.roles.update(dict.fromkeys(_work_in_words(table, free), "name"))
    use("kind", (name for name in free if words.names_kinds(name) and _holds_words(name, table)))
    shares = [name for name in free if _holds_shares(name, table, is_linked=bool(mentioned))]
    use("share", sorted(shares, key=lambda name: table.roles[name] == "points" and "%" not in name))
    modules = _module_columns(
        table, free, used, mentioned, task_is_told=task is not None and not _names_modules(task, table)
    )
    # A module's code and its title both name no task.
    table.roles.update(dict.fromkeys(modules, "module"))
    use("module", sorted(modules, key=lambda name: -len(set(table.filled_cells(name)))))
    if "module" in used or "share" in used:
        credits = [name for name in table.with_role("credits") if name in free]
        use("credits", (name for name in credits if _is_alike_within(name, used.get("module"), table)))


def _work_in_words(table: Table, free: list[str]) -> list[str]:
    """A column such as "Work" that says what the work is and not how much, if no other names the tasks."""
    if not all(map(words.names_modules, table.with_role("name"))):
        return []
    found = []
    for name in filter(words.names_work, free):
        sample = [cell for cell in table.filled_cells(name, _SAMPLE) if not cells.is_unknown(cell)]
        if table.roles[name] == "work" and 2 * sum(cell[0].isalpha() for cell in sample) > len(sample):
            found.append(name)
    return found


def _holds_words(name: str, table: Table) -> bool:
    return not all(map(cells.is_number, table.filled_cells(name, _SAMPLE)))


def _names_modules(name: str, table: Table) -> bool:
    """Whether the column is named for modules, and holds no units, flags or half of a code ("CS, 101")."""
    if not words.names_modules(name) or name in code_columns(table) or numbers_classes(name, table):
        return False
    sample = table.filled_cells(name, _SAMPLE)
    holds_units = all(units.unit_of(cell) in units.KNOWN for cell in sample)
    return not holds_units and any(cells.flag(cell, name) is None for cell in sample)


def numbers_classes(name: str, table: Table) -> bool:
    """Whether a column called "Class" counts the meetings of one course."""
    sample = table.filled_cells(name, _SAMPLE)
    numbers = [cell for cell in sample if cell.isdigit() and len(cell) <= 2]
    return vocabulary.plain(name).startswith("class") and 2 * len(numbers) > len(sample)


def _holds_shares(name: str, table: Table, *, is_linked: bool) -> bool:
    """Whether the column gives shares of the mark. Among linked tasks, a plain "Weight" is a cost."""
    if table.roles[name] in (*roles.EFFORT, *roles.NAMING, "spare", "due", "when"):
        return False
    sample = [cell for cell in table.filled_cells(name, _SAMPLE) if not cells.is_unknown(cell)]
    in_percent = any("%" in cell for cell in sample)
    is_named = words.names_shares(name) or (in_percent and words.names_assessments(name))
    if not is_named or (is_linked and table.roles[name] != "points" and not in_percent and "%" not in name):
        return False
    numbers = [_number_in(cell) for cell in sample]
    return 2 * sum(number is not None for number in numbers) > len(sample) and not set(numbers) <= {0, 1}


def _module_columns(
    table: Table, free: list[str], used: dict[str, str], mentioned: set[str], *, task_is_told: bool
) -> list[str]:
    """The columns that are named for modules, if another column names the tasks.

    In a degree plan, the modules are the tasks.
    """
    named = [name for name in free if _names_modules(name, table)]
    repeating = [name for name in named if _repeats(table.cells(name), mentioned)]
    naming = [name for name in free if name not in named and table.roles[name] in (*roles.NAMING, "")]
    is_dated = bool(table.with_role("due", "when", "finish")) or "share" in used
    if table.with_role("credits", "term", "alongside") and not is_dated:
        return named if "module" in used else []
    if any(words.names_work(name) or words.names_assessments(name) for name in naming) or task_is_told:
        return [
            name for name in named if name in repeating or not _is_mentioned(table.cells(name), mentioned)
        ]
    has_other_names = any(table.roles[name] == "name" for name in naming) or "kind" in used
    # After a module that has one row, "Title" may be its own. Before it, it is the task's.
    is_after_name = bool(named) and any(table.roles[name] == "name" for name in free[: free.index(named[0])])
    is_deadline = is_after_name and bool(table.with_role("due")) and not table.with_role("credits")
    return named if has_other_names and (repeating == named or is_deadline) else []


def _repeats(column: list[str], mentioned: set[str]) -> bool:
    """Whether rows share the column's names, or leave them out under the first, and links do not use them."""
    return len(set(filter(None, column))) < len(column) and not _is_mentioned(column, mentioned)


def _is_mentioned(column: list[str], mentioned: set[str]) -> bool:
    return any(spelling(cell) in mentioned for cell in column if cell and not cell.isdigit())


def _is_alike_within(name: str, module_column: str | None, table: Table) -> bool:
    """Whether each module has one value in the column. Credits that differ within it are the tasks' own."""
    modules = _filled_down(table.cells(module_column)) if module_column else [""] * len(table.rows)
    numbers = map(_number_in, table.cells(name))
    pairs = {(_module_key(module), number) for module, number in zip(modules, numbers, strict=True) if number}
    return len(pairs) == len({module for module, _ in pairs})


def _module_key(name: str) -> str:
    """A module's name as it is compared, so that "CS 101" and "cs101." are one module."""
    return "".join(vocabulary.folded(cells.name_in(name)).split()).rstrip(".")


def _filled_down(column: list[str]) -> list[str]:
    """The cells with each blank one as the one above, if every name is written only once, from the top."""
    names = list(filter(None, column))
    if not column or not column[0] or len(set(names)) < len(names):
        return column
    filled = column[:1]
    for cell in column[1:]:
        filled.append(cell or filled[-1])
    return filled


def read(listed: TaskList, naming: str, choices: ScheduleChoices, report: Report) -> None:
    """Give the tasks their module, kind, share and credits, from the columns in `listed.used`.

    `naming` is the column that the tasks have their names from.
    """
    tasks = [task for task in listed.tasks.values() if task.has_row]
    if "module" in listed.used:
        names = _filled_down([task.fields.get(listed.used["module"], "") for task in tasks])
        spellings: dict[str, str] = {}
        for task, name in zip(tasks, names, strict=True):
            if not cells.is_blank(name):
                task.group = spellings.setdefault(_module_key(name), cells.name_in(name))
    elif "share" in listed.used and words.names_modules(naming) and choices.module is None:
        # Assessments with no names of their own go by their module's.
        for task in tasks:
            task.group = task.name
    for task in tasks:
        task.kind = cells.name_in(task.fields.get(listed.used.get("kind", ""), ""))
        task.estimated = task.fields.get(_ESTIMATED) == "yes"
    if "share" in listed.used:
        _read_shares(listed, tasks, report)
    groups = _by_group(tasks)
    if choices.module is None and len(groups) > 1 and _are_parts_of_one_module(listed, groups):
        report.note(f"{listing(list(groups), 3)} are taken for the parts of one module", "module")
        listed.used.pop("module", None)
        for task in tasks:
            task.group = ""
    for members in _by_group(tasks).values():
        is_in_points = not any("%" in task.fields.get(listed.used.get("share", ""), "") for task in members)
        if is_in_points and round(_total(members)) > _ALL_OF_THE_MARK[-1]:
            _scale(members, Fraction(100) / _total(members))
    if "credits" in listed.used:
        for members in _by_group(tasks).values():
            stated = (_number_in(task.fields.get(listed.used["credits"], "")) for task in members)
            credits = next(filter(None, stated), None)
            for task in members:
                task.credits = credits


def _read_shares(listed: TaskList, tasks: list[ListedTask], report: Report) -> None:
    """Shares are in percent, so fractions of 1 are converted."""
    column = listed.used["share"]
    texts = [task.fields.get(column, "") for task in tasks]
    for task, text in zip(tasks, texts, strict=True):
        task.share = _number_in(text)
    if unread := [
        task for task in tasks if task.share is None and not cells.is_blank(task.fields.get(column))
    ]:
        held = some(len(unread), "cell holds no number and counts", "cells hold no number and count")
        example = f"{listed.where(unread[0])}: {quote(unread[0].fields[column])}"
        report.note(f"in {quote(column)}, {held} as empty ({example})", "share")
    if all(task.share is None or task.share <= 1 for task in tasks) and not any("%" in t for t in texts):
        _scale(tasks, 100)


def _are_parts_of_one_module(listed: TaskList, groups: dict[str, list[ListedTask]]) -> bool:
    """Whether the groups share one mark between them, or are a course's units, which follow each other."""
    if "share" in listed.used:
        totals = [_total(members) for members in groups.values()]
        return round(sum(totals)) in _ALL_OF_THE_MARK and max(totals) < _ALL_OF_THE_MARK[0]
    tasks = [task for task in listed.tasks.values() if task.has_row]
    texts = [day for day, _ in listed.class_days]
    if not texts and listed.effort_column is None and all(map(_NUMBERED_PART.match, filter(None, groups))):
        texts = [task.fields.get(listed.used.get("due", ""), "") for task in tasks]
    times: list[Any] = [time for time in dates.guess_times(texts) if time is not None]
    # A unit may come back once, but modules that run side by side take turns.
    runs = sum(1 for _ in groupby(task.group for task in tasks))
    if runs >= 2 * len(groups) or len(set(map(type, times))) != 1:
        return False
    if listed.class_days and isinstance(times[0], date):
        # Work may stand beside the class that sets it, and so above a class that comes before its day.
        return all(earlier - later <= _LONGEST_STEP_BACK for earlier, later in pairwise(times))
    return times == sorted(times)


def _total(tasks: list[ListedTask]) -> Number:
    return sum(task.share or 0 for task in tasks)


def _scale(tasks: list[ListedTask], factor: Number) -> None:
    for task in tasks:
        if task.share is not None:
            task.share = simplest(round(Fraction(task.share * factor), 2))


def _by_group(tasks: list[ListedTask]) -> dict[str, list[ListedTask]]:
    groups = defaultdict[str, list[ListedTask]](list)
    for task in tasks:
        groups[task.group].append(task)
    return groups


def _number_in(cell: str) -> Number | None:
    """The number that a cell begins with, such as the 25 of "25% (best 5 of 6)"."""
    found = _NUMBER.match(vocabulary.folded(cell).lstrip("~≈*( "))
    if not found or dates.is_day(cell):
        return None
    return simplest(int(found["count"] or 1) * Fraction(found["number"].replace(",", ".")))
