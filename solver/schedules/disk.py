"""Schedules by the name of their file."""

import os
import re
import warnings
from dataclasses import fields, replace
from datetime import date
from pathlib import Path
from typing import Any

from solver.errors import InputError
from solver.formats.choices import Ambiguous, Report, ScheduleChoices
from solver.formats.disk import PathLike, read_bytes, write_atomically, write_by_suffix
from solver.schedules import file
from solver.schedules.exports.dues import modules_with_dues, printable
from solver.schedules.exports.spreadsheets import delimited, workbook
from solver.schedules.exports.table import deadline_table, full_tables
from solver.schedules.model import Schedule, whole_number

_CHOICES_FOR_OWN_FILES = ("periods", "first_day", "order")
_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_FORBIDDEN_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*]')
_LONGEST_MODULE_IN_FILE_NAME = 40

WRITERS = (".json", ".ics", ".xlsx", *_DELIMITERS)
"""The suffixes of the files that a schedule is written as."""


def load(path: PathLike, **choices: Any) -> Schedule:
    """Read a schedule, or any list of tasks that T-Path knows.

    The keywords are the input flags of `tpath schedule`, such as `periods=10` or `weight="Hours"`. Whatever
    is assumed or dropped is reported as a UserWarning. Raises InputError, with the place.
    """
    known = [field.name for field in fields(ScheduleChoices)]
    unknown = [name for name in choices if name not in known]
    if unknown:
        raise InputError(f"there is no keyword {unknown[0]}=; choose from {', '.join(known)}")
    if choices.get("periods") is not None:
        choices["periods"] = whole_number(choices["periods"], "periods=")
    if not isinstance(choices.get("first_day"), date | None):
        raise InputError("first_day= must be a datetime.date")
    report = Report()
    try:
        schedule = read_file(path, ScheduleChoices(**choices), report)
    except Ambiguous as error:
        keywords = " and ".join(f"{choice}=" for choice in error.choices)
        raise InputError(f"{error}; choose with {keywords}") from None
    for note in report.notes:
        warnings.warn(f"{os.fspath(path)}: {note.text}", UserWarning, stacklevel=2)
    return schedule


def read_file(path: PathLike, choices: ScheduleChoices, report: Report) -> Schedule:
    """A schedule, or a list of tasks as one. A schedule's own file takes only a few of the choices."""
    from solver.formats.reading import errors_naming_file
    from solver.schedules import task_lists

    data = read_bytes(path)
    with errors_naming_file(path):
        schedule = file.read(data)
        if schedule is None:
            return task_lists.whole_schedule(data, os.path.splitext(path)[1], choices, report)
        return _with_choices(schedule, choices)


def save(schedule: Schedule, path: PathLike) -> None:
    """Write a .json file that `load` reads as the same schedule, a calendar, or a table.

    The calendar is .ics, and the table .xlsx, .csv or .tsv. If writing fails, InputError is raised and the
    old file is whole.
    """
    export(schedule, path)


def export(schedule: Schedule, path: PathLike, before: Schedule | None = None, full: bool = False) -> None:
    """Like `save`, with the table's old dates and loads taken from `before`.

    In fixed order and with no modules, a .csv or .tsv file has only a row for each deadline, as programs
    expect, unless the `full` table is asked for.
    """
    old = schedule.as_first_set() if before is None else before

    def encoded(suffix: str) -> bytes:
        if suffix == ".json":
            return file.dumps(schedule).encode()
        if not schedule.tasks:
            raise InputError("the schedule has no tasks, so it has no deadlines")
        if suffix == ".ics":
            from solver.schedules.exports.calendar import whole_calendar  # icalendar is slow to load.

            return whole_calendar(schedule)
        if suffix == ".xlsx":
            return workbook(full_tables(schedule, old))
        if full or schedule.order == "free" or len(schedule.groups) > 1:
            return delimited(full_tables(schedule, old), _DELIMITERS[suffix])
        return delimited([deadline_table(schedule, old)], _DELIMITERS[suffix])

    write_by_suffix(path, WRITERS, encoded)


def module_calendar_paths(schedule: Schedule, path: PathLike) -> dict[str, Path]:
    """The file of each module that has anything due: for "term.ics", such as "term - History.ics"."""
    base = Path(path)
    paths: dict[str, Path] = {}
    used = set()
    for module in modules_with_dues(schedule):
        legal = " ".join(_FORBIDDEN_IN_FILE_NAMES.sub(" ", printable(module)).split())
        first_choice = legal[:_LONGEST_MODULE_IN_FILE_NAME].strip() or "No module"
        name = first_choice
        copy = 1
        # Windows and macOS take names that differ only in case for the same.
        while name.casefold() in used:
            copy += 1
            name = f"{first_choice} ({copy})"
        used.add(name.casefold())
        paths[module] = base.with_name(f"{base.stem} - {name}.ics")
    return paths


def export_module_calendars(schedule: Schedule, path: PathLike) -> list[Path]:
    """Write a calendar for each module, at its place in `module_calendar_paths`, and give the paths."""
    from solver.schedules.exports.calendar import module_calendars

    paths = module_calendar_paths(schedule, path)
    for module, data in module_calendars(schedule).items():
        write_atomically(paths[module], data)
    return list(paths.values())


def _with_choices(schedule: Schedule, choices: ScheduleChoices) -> Schedule:
    for field in fields(choices):
        if field.name not in _CHOICES_FOR_OWN_FILES and getattr(choices, field.name) != field.default:
            raise InputError(f'this is a schedule, and "{field.name}" is a choice for a list of tasks')
    if choices.first_day is not None:
        schedule = schedule.with_start(choices.first_day)
    if choices.periods is not None:
        schedule = schedule.with_periods(choices.periods)
    return replace(schedule, order=choices.order or schedule.order)
