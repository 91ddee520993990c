"""What a release offered to programs is still there. Add to released.txt at a release; never take from it."""

import inspect
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path

import solver
import tpath_gui
from solver import schedules
from tpath_gui.commands import COMMANDS, Parser


def public_names():
    yield from ((name, getattr(solver, name)) for name in solver.__all__)
    yield from ((f"schedules.{name}", getattr(schedules, name)) for name in schedules.__all__)
    yield "tpath_gui.draw", tpath_gui.draw


def library():
    """Lines of a name and its words: a parameter's place and default, and `.member`."""
    for name, value in public_names():
        words = []
        if inspect.isfunction(value) or is_dataclass(value):
            for place, each in enumerate(inspect.signature(value).parameters.values()):
                prefix = f"{place}:" if each.kind is each.POSITIONAL_OR_KEYWORD else ""
                default = "" if each.default is each.empty else f"={each.default!r}".replace(" ", "")
                words.append(prefix + each.name + default)
        if is_dataclass(value):
            members = {*vars(value), *(field.name for field in fields(value))}
            words += [f".{member}" for member in sorted(members) if not member.startswith("_")]
        yield name, words


def commands():
    for name in COMMANDS:
        import_module(f"tpath_gui.commands.{name}").configure(parser := Parser())
        yield from flags(f"tpath {name}", parser)


def flags(name, parser):
    words = []
    for action in parser._actions:
        if isinstance(action.choices, dict):
            for family, inner in action.choices.items():
                yield from flags(f"{name} {family}", inner)
        for flag in action.option_strings:
            words += [f"{flag}={choice}" for choice in action.choices] if action.choices else [flag]
    yield name, words


def test_every_released_name_keyword_command_and_flag_is_still_there():
    now = dict([*library(), *commands()])
    lost = []
    for line in Path(__file__).with_name("released.txt").read_text("utf-8").splitlines():
        name, _, words = line.partition(" | ")
        lost += [f"{name} {word}" for word in set(words.split()).difference(now[name])]
    assert lost == []
