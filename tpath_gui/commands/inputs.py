"""The flags that every command with an input file shares, and loading a file by them."""

import argparse
from dataclasses import replace

import solver
from solver.numbers import parse_typed


def add_input_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("override the file")
    group.add_argument("--beta", type=parse_typed)
    group.add_argument("--reward", type=parse_typed)
    group.add_argument("--start")
    group.add_argument("--goal")
    group.add_argument("--ties", choices=["order", "any"])


def load_input(path: str, options: argparse.Namespace) -> solver.Instance:
    """The file with the overrides applied. Errors name the file; import notes go to standard error."""
    given = {name: getattr(options, name) for name in ("beta", "reward", "start", "goal", "ties")}
    return replace(solver.load(path), **{name: value for name, value in given.items() if value is not None})
