"""Schedules by the name of their file."""

import os
import warnings
from collections.abc import Callable
from dataclasses import fields, replace
from datetime import date
from typing import Any

from solver.errors import InputError
from solver.formats.choices import Ambiguous, Report, ScheduleChoices
from solver.formats.disk import PathLike, read_bytes, write_by_suffix
from solver.schedules import exports, file
from solver.schedules.model import Schedule, whole_number

_CHOICES_FOR_OWN_FILES = ("periods", "first_day", "order")

WRITERS: dict[str, Callable[[Schedule], bytes]] = {
    ".json": lambda schedule: file.dumps(schedule).encode(),
    ".ics": exports.calendar,
    # Without the byte-order mark, Excel reads the names in a legacy code page.
    ".csv": lambda schedule: exports.table(schedule).encode("utf-8-sig"),
    ".tsv": lambda schedule: exports.table(schedule, "\t").encode("utf-8-sig"),
}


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
    """Write a .json file that `load` reads as the same schedule, or its due dates as .ics, .csv or .tsv.

    If that fails, InputError is raised and the old file is whole.
    """
    write_by_suffix(path, WRITERS, lambda suffix: WRITERS[suffix](schedule))


def _with_choices(schedule: Schedule, choices: ScheduleChoices) -> Schedule:
    for field in fields(choices):
        if field.name not in _CHOICES_FOR_OWN_FILES and getattr(choices, field.name) != field.default:
            raise InputError(f'this is a schedule, and "{field.name}" is a choice for a list of tasks')
    if choices.first_day is not None:
        schedule = schedule.with_start(choices.first_day)
    if choices.periods is not None:
        schedule = schedule.with_periods(choices.periods)
    return replace(schedule, order=choices.order or schedule.order)
