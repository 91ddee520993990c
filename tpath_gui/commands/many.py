"""Running a command on one file after another."""

import argparse
import json
from collections.abc import Callable
from typing import Any

from solver import TPathError
from tpath_gui.commands import BAD_INPUT, complain


def add_file_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the files, and the flag that asks for JSON."""
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print one line of JSON for each file")


def for_each_file(options: argparse.Namespace, report: Callable[[str, argparse.Namespace], None]) -> int:
    """Report on each file, and give the exit status. Several get a heading each, and a bad one stops none."""
    if len(options.files) == 1:
        report(options.files[0], options)
        return 0
    status = 0
    for place, path in enumerate(options.files):
        if not options.json:
            if place > 0:
                print()
            print(f"{path}:", flush=True)
        try:
            report(path, options)
        except TPathError as error:
            message = naming_file(path, error)
            if options.json:
                print_json(path, {"error": message}, options)
            complain(message)
            status = BAD_INPUT
    return status


def print_json(path: str, line: dict[str, Any], options: argparse.Namespace) -> None:
    """Print a file's line of JSON, which names the file if there are several."""
    if len(options.files) > 1:
        line = {"file": path} | line
    print(json.dumps(line), flush=True)


def naming_file(path: str, error: TPathError) -> str:
    """The error's message, with the file's name before it unless it has that already."""
    return str(error) if path in str(error) else f"{path}: {error}"
