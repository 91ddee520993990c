"""`tpath fit`: the values of β that explain the walks that people took."""

import argparse
import json

from solver import InputError
from solver.analysis.fit import covering_range, fit_observed, summary
from solver.analysis.intervals import format_beta
from solver.analysis.walk_files import read_walks
from solver.formats.choices import Ambiguous, Choices, Report
from solver.model.numbers import to_json
from solver.model.validation import faults, refusal
from tpath_gui.commands import complain, one_line
from tpath_gui.commands.inputs import add_input_flags, load_input

_WIDEST_NAME = 30


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `tpath fit`."""
    flag = parser.add_argument
    flag("file", metavar="FILE")
    flag("walks", metavar="WALKS", help="a walk on each line, or a log with a row for each person and step")
    flag("--json", action="store_true", help="print one line of JSON")
    flag("--walks-sheet", metavar="NAME", help="the sheet of WALKS, if it is a workbook")
    flag("--walks-encoding", metavar="NAME", help="the encoding of WALKS, such as windows-1251")
    add_input_flags(parser)


def run(options: argparse.Namespace) -> int:
    """Print the values of β that explain each walk, and the range that covers them all."""
    instance = load_input(options.file, options)
    if faults(instance):
        raise InputError(f"{options.file}: {refusal(instance)}")
    choices = Choices(sheet=options.walks_sheet, encoding=options.walks_encoding)
    report = Report()
    try:
        fits = fit_observed(instance, read_walks(options.walks, instance, choices, report))
    except Ambiguous as error:
        raise InputError(f"{error}; choose with --walks-{error.choices[0]}") from None
    for note in report.notes:
        complain(f"{options.walks}: note: {note.text}")
    ends = covering_range(fits)
    if options.json:
        covered = list(map(to_json, ends)) if ends else None
        print(json.dumps({"walks": [fit.to_json() for fit in fits], "beta_range": covered}))
        return 0
    width = min(_WIDEST_NAME, max((len(fit.name) for fit in fits), default=0))
    for fit in fits:
        print(f"{one_line(fit.name):{width}}  {one_line(fit.sentence(instance))}")
    print(summary(fits))
    if ends:
        print(f"To solve for all who are explained: --beta-range {' '.join(map(format_beta, ends))}")
    return 0
