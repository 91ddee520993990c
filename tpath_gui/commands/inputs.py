"""The flags that every command with an input file shares, and loading a file by them."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from datetime import date
from functools import partial
from typing import TYPE_CHECKING, Any, get_args

from solver import InputError, Instance
from solver.formats.choices import Ambiguous, Choices, Report, ScheduleChoices
from solver.formats.reading import read_file
from solver.model.numbers import Number, parse_typed, quote
from solver.model.settings import AGENT_SETTINGS, AgentSettings, Ties
from tpath_gui.commands import as_flag_error, complain

if TYPE_CHECKING:
    from solver.schedules import Schedule

# What a note's hint offers, where that is more than the flag of the same name.
_HINTS = {"start": "--start or --join", "goal": "--goal or --join"}
# What the column holds that each of these flags of `tpath schedule` names.
_ROLE_FLAGS = {
    "module": "modules or courses, which group the tasks",
    "kind": "kinds of task, such as exam",
    "weight": "hours or other effort",
    "share": "shares of the mark",
    "credits": "credits",
    "opens": "opening weeks or dates",
    "due": "due weeks or dates",
}


def add_input_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that override a graph's agent and ends, and those that say how to read its file."""
    flag = parser.add_argument_group("override the file").add_argument
    # A flag named like one of `AGENT_SETTINGS` overrides it. None is a value, so one not given is absent.
    setting = partial(flag, default=argparse.SUPPRESS)
    setting("--beta", type=_beta, metavar="NUMBER", help="the present bias, in (0, 1]: 0.5, 1/2 or 50%%")
    setting("--reward", type=_reward, metavar="NUMBER", help='a number, or "none"')
    flag("--start", metavar="VERTEX", help="by id or label")
    flag("--goal", metavar="VERTEX", help="by id or label")
    setting("--ties", choices=get_args(Ties), help="ties go to the earlier arc, or may go any way")

    flag = parser.add_argument_group("read other programs' files").add_argument
    flag(
        "--weight", metavar="ATTRIBUTE", help='the attribute or column with the weights, or "none" for 1 each'
    )
    flag("--vertex-weight", metavar="ATTRIBUTE", help="add each vertex's cost to the arcs that enter it")
    flag("--join", action="store_true", help="join all sources to a new start, and all sinks to a new goal")
    flag("--reverse", action="store_true", help="turn every arc around")
    flag("--skip-invisible", action="store_true", help="leave out a DOT file's invisible layout arcs")
    flag(
        "--source", metavar="COLUMN", help="in a list of arcs, where each starts (a name, or a number from 1)"
    )
    flag("--target", metavar="COLUMN", help="in a list of arcs, where each ends")
    _add_table_flags(flag)


def add_task_list_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say how to read a list of tasks as a schedule."""
    flag = parser.add_argument_group("read a list of tasks").add_argument
    flag("--periods", type=int, metavar="N", help="the number of weeks or terms")
    for choice, holds in _ROLE_FLAGS.items():
        flag(_flag(choice), metavar="COLUMN", help=f'the column of {holds}, or "none"')
    flag(
        "--module-hours",
        type=_hours,
        metavar="HOURS",
        help="the assessed work in a module, to share out where the list gives no effort",
    )
    flag("--first-day", type=_day, metavar="YYYY-MM-DD", help="the day on which the first period begins")
    flag("--dates", choices=["dmy", "mdy"], help="whether 03/04/2026 has the day or the month first")
    flag("--classes", choices=["count", "skip"], help="whether a calendar's repeating classes take up hours")
    _add_table_flags(flag)


def _add_table_flags(flag: Any) -> None:
    flag("--task", metavar="COLUMN", help="in a list of tasks, the task's id or name")
    flag("--predecessors", metavar="COLUMN", help="in a list of tasks, what comes before it")
    flag("--header", action=argparse.BooleanOptionalAction, help="whether the first row names the columns")
    flag("--sheet", metavar="NAME", help="the sheet of a workbook")
    flag("--encoding", metavar="NAME", help="the text's encoding, such as windows-1251")
    flag("--decimal", choices=["point", "comma"], help="the decimal mark, which settles 1,234 and 1.234")


def load_input(path: str, options: argparse.Namespace) -> Instance:
    """The file with the overrides applied. Errors name the file; import notes go to standard error."""
    return read_input(path, options)[0]


def read_input(path: str, options: argparse.Namespace) -> tuple[Instance, Report]:
    """The instance that `load_input` gives, and the report of its reading."""
    with _report_in_terms_of_flags(path) as report:
        instance = read_file(path, Choices(**_given_choices(Choices, options)), report)
    overrides = {name: getattr(options, name) for name in AGENT_SETTINGS if name in options}
    if "beta" in overrides:
        # Whoever asks for one β does not mean the file's range.
        overrides.setdefault("beta_range", None)
    if overrides:
        instance = replace(instance, **overrides)
    return instance, report


def read_task_list(path: str, options: argparse.Namespace) -> "Schedule":
    """A schedule, or a list of tasks as one, by the flags of `add_task_list_flags`."""
    # Schedules need NumPy, which would slow the start of every other command.
    from solver.schedules import disk

    with _report_in_terms_of_flags(path) as report:
        return disk.read_file(path, ScheduleChoices(**_given_choices(ScheduleChoices, options)), report)


def _given_choices(kind: type[Choices], options: argparse.Namespace) -> dict[str, Any]:
    return {field.name: getattr(options, field.name) for field in fields(kind) if field.name in options}


@contextmanager
def _report_in_terms_of_flags(path: str) -> Iterator[Report]:
    """A report for a reading, whose questions and notes are told with the flags that answer them."""
    report = Report()
    try:
        yield report
    except Ambiguous as error:
        raise InputError(f"{error}; choose with {' and '.join(map(_flag, error.choices))}") from None
    for note in report.notes:
        hint = f" (see {_HINTS.get(note.choice, _flag(note.choice))})" if note.choice else ""
        complain(f"{path}: note: {note.text}{hint}")


def _flag(choice: str) -> str:
    return f"--{choice.replace('_', '-')}"


def _beta(text: str) -> Number:
    with as_flag_error():
        return AgentSettings(beta=parse_typed(text)).beta


def _reward(text: str) -> Number | None:
    if text.strip().lower() in ("none", "null"):
        return None
    with as_flag_error():
        return AgentSettings(reward=parse_typed(text)).reward


def _hours(text: str) -> Number:
    with as_flag_error():
        return parse_typed(text)


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{quote(text)} is not a date such as 2026-03-02") from None
