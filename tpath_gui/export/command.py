"""The picture half of `tpath convert`. It paints in a child process, so this one never loads Qt."""

import argparse
import os
import sys

from solver import InputError, Instance, Plan
from solver.formats import WRITERS
from solver.model.numbers import parse_typed, quote
from solver.runtime import worker
from tpath_gui.export import work
from tpath_gui.export.request import (
    EXTENSIONS,
    FORMATS,
    LEAST_SCALE,
    MOST_SCALE,
    SWITCHES,
    ExportView,
    Format,
    Options,
    Request,
    format_of,
)


def add_picture_flags(parser: argparse.ArgumentParser) -> None:
    """Give `tpath convert` its flags for pictures."""
    flag = parser.add_argument_group("pictures").add_argument
    flag("--scale", type=_scale, metavar="N", help="pixels per point in a PNG or GIF (default: 2)")
    flag("--transparent", action="store_true", help="leave out the white background")
    flag("--legend", action="store_true", help="add a key to the marks")
    flag("--walk", action="store_true", help="show the agent's walk")
    flag("--focus", action="store_true", help="draw only the part that explains the walk or the edits")
    flag("--mathematics", action="store_true", help="set names such as v_1 as mathematics")
    flag("--edited", action="store_true", help="with --solved, draw the graph as the edits leave it")
    flag("--slides", action="store_true", help="write the playback as a PDF, with a page for each decision")


def check_picture_flags(path: str, flags: argparse.Namespace) -> None:
    """Refuse a flag that this file would ignore. It is quick, so it can come before a long solve."""
    chosen = _format(path, flags)
    if flags.slides and chosen.name != "slides":
        raise InputError(f"--slides writes a PDF, so {path} must end in .pdf")
    if flags.edited and not flags.solved:
        raise InputError("--edited needs --solved")
    for name in ("scale", *SWITCHES):
        if getattr(flags, name) and name not in chosen.options:
            what = "--slides" if flags.slides else path
            raise InputError(f"--{name} does not apply to {what}, only to {_formats_heeding(name)}")


def write_picture(instance: Instance, path: str, flags: argparse.Namespace, plan: Plan | None) -> None:
    """Write the file that the flags ask for, and print its notes."""
    view: ExportView = "edited" if flags.edited else "edits"
    switches = {name: getattr(flags, name) for name in SWITCHES}
    options = Options(view, flags.scale or Options.scale, **switches)
    product = worker.run(work.write, Request(instance, plan, _format(path, flags), options), path)
    for note in product.notes:
        print(f"tpath: {path}: {note}", file=sys.stderr)


def _formats_heeding(option: str) -> str:
    """The formats that heed an option, each as it is asked for on the command line."""
    formats = [each for each in FORMATS.values() if option in each.options]
    return ", ".join("--slides" if each.name == "slides" else each.suffixes[0] for each in formats)


def _format(path: str, flags: argparse.Namespace) -> Format:
    chosen = format_of(os.path.splitext(path)[1], flags.slides)
    if chosen is None:
        raise InputError(f"cannot write {path}: the name must end in {', '.join([*WRITERS, *EXTENSIONS])}")
    return chosen


def _scale(text: str) -> float:
    try:
        scale = float(parse_typed(text.rstrip("x×")))
    except InputError:
        scale = 0.0  # Refused below, in the same words.
    if not LEAST_SCALE <= scale <= MOST_SCALE:
        raise argparse.ArgumentTypeError(
            f"{quote(text)} is not a number from {LEAST_SCALE} to {MOST_SCALE:g}"
        )
    return scale
