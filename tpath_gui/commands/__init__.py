"""The subcommands. Each is a module with `configure(parser)` and `run(options) -> exit status`."""

import argparse
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NoReturn

from solver import InputError
from solver.model.numbers import Number, parse_typed, quote

# Exit statuses. Shells report a signal as 128 plus its number.
BAD_INPUT = 2
INTERRUPTED = 130
CLOSED_PIPE = 141

COMMANDS = {
    "solve": "Find the fewest edits that lead the agent over every critical arc.",
    "simulate": "Show what the agent does, decision by decision.",
    "analyse": "Show what other values of beta and the reward would do.",
    "fit": "Find the values of beta that explain walks that people took.",
    "schedule": "Find the few deadlines that keep people from cramming or giving up.",
    "inspect": "Show a graph's size, problems and parameters.",
    "convert": "Write a graph in another format, or as a picture.",
    "generate": "Make a graph from one of the built-in families.",
    "desktop": "Add T-Path to the desktop's applications, or remove it.",
}


def complain(message: str) -> None:
    """Print a message on standard error, as one line."""
    print(f"tpath: {' '.join(message.splitlines())}", file=sys.stderr)


@contextmanager
def interruptible() -> Iterator[Callable[[], bool]]:
    """A stop rule. Ctrl-C makes it true, so the work ends with what it has; a second ends the program."""
    pressed = threading.Event()

    def on_interrupt(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    in_main = threading.current_thread() is threading.main_thread()
    previous = signal.signal(signal.SIGINT, on_interrupt) if in_main else None
    try:
        yield pressed.is_set
    finally:
        if previous is not None:
            signal.signal(signal.SIGINT, previous)


class Parser(argparse.ArgumentParser):
    """A parser that reports bad flags in one line, like any other bad input."""

    def __init__(self, *args: object, **kwargs: object) -> None:
        super().__init__(*args, **kwargs)  # type: ignore[arg-type]
        # An abbreviation that works today would break when a flag is added.
        self.allow_abbrev = False

    def error(self, message: str) -> NoReturn:
        """Say what is wrong with the arguments, and exit."""
        complain(f"{message} (see {self.prog} --help)")
        sys.exit(BAD_INPUT)


def whole_number(least: int) -> Callable[[str], int]:
    """The type of a flag that takes a whole number of at least `least`."""

    def parse(text: str) -> int:
        value = _number(text)
        if not isinstance(value, int) or value < least:
            raise argparse.ArgumentTypeError(f"{quote(text)} is not a whole number of at least {least}")
        return value

    return parse


def seconds(text: str) -> float:
    """The type of a flag that takes a length of time."""
    value = _number(text)
    if value < 0:
        raise argparse.ArgumentTypeError(f"{quote(text)} is negative")
    return float(value)


@contextmanager
def as_flag_error() -> Iterator[None]:
    """Hand an InputError to argparse, which adds the name of the flag that has the bad value."""
    try:
        yield
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def one_line(text: str) -> str:
    """A name or a sentence with single spaces for its line breaks, fit for a row of a table."""
    return " ".join(text.split())


def _number(text: str) -> Number:
    with as_flag_error():
        return parse_typed(text)
