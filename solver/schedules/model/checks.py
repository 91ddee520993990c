"""Checks on the fields of a schedule. Each raises InputError, and names the field as the file does."""

from collections.abc import Callable
from datetime import date, datetime, time

from solver.errors import InputError
from solver.model.numbers import Number, exact_named, format_number, quote

MAX_PERIODS = 1000
MAX_TASKS = 10_000

Checker = Callable[[object, str], object]
"""Takes a value and the words that name it, and gives the value in its exact form."""


def check_counts(periods: int, tasks: int = 0) -> None:
    """Refuse a schedule with no period, or past the limits."""
    if not 1 <= periods <= MAX_PERIODS:
        raise InputError(f"a schedule has from 1 to {MAX_PERIODS:,} periods, not {periods:,}")
    if tasks > MAX_TASKS:
        raise InputError(f"the schedule is past the limit of {MAX_TASKS:,} tasks")


def check_fields(value: object, **checkers: Checker) -> None:
    """Put each of these fields of a frozen dataclass through its checker."""
    for name, checker in checkers.items():
        object.__setattr__(value, name, checker(getattr(value, name), f'"{name}"'))


def check_optional_fields(value: object, **checkers: Checker) -> None:
    """Like `check_fields`, for fields that may be None."""
    for name, checker in checkers.items():
        if getattr(value, name) is not None:
            check_fields(value, **{name: checker})


def amount(value: object, what: str) -> Number:
    """An exact number of at least 0."""
    number = exact_named(value, what)
    if number < 0:
        raise InputError(f"{what} must be at least 0, not {format_number(number)}")
    return number


def whole_number(value: object, what: str, least: int = 1) -> int:
    """A whole number of at least `least`."""
    number = amount(value, what)
    if not isinstance(number, int) or number < least:
        raise InputError(f"{what} must be a whole number from {least}, not {format_number(number)}")
    return number


def task_numbers(value: object, what: str) -> tuple[int, ...]:
    """A list of tasks, by their numbers."""
    if not isinstance(value, tuple | list):
        raise InputError(f"{what} is a list of task numbers, such as [1, 2], not {quote(value)}")
    return tuple(whole_number(number, f"a task in {what}") for number in value)


def text(value: object, what: str) -> str:
    """A string."""
    if not isinstance(value, str):
        raise InputError(f"{what} must be text, not {quote(value)}")
    return value


def texts(value: object, what: str) -> tuple[str, ...]:
    """A list of strings."""
    if not isinstance(value, tuple | list):
        raise InputError(f'{what} is a list of names, such as ["History"], not {quote(value)}')
    return tuple(text(name, f"a name in {what}") for name in value)


def flag(value: object, what: str) -> bool:
    """True or False."""
    if not isinstance(value, bool):
        raise InputError(f"{what} must be true or false, without quotes, not {quote(value)}")
    return value


def day(value: object, what: str) -> date:
    """A date with no time."""
    if not isinstance(value, date) or isinstance(value, datetime):
        raise InputError(f"{what} must be a date, not {quote(value)}")
    return value


def time_of_day(value: object, what: str) -> time:
    """A time on the clock."""
    if not isinstance(value, time):
        raise InputError(f"{what} must be a time of day, not {quote(value)}")
    return value
