"""`tpath convert`: write a graph in another format, or as a picture."""

import argparse
import os

from solver import InputError, Instance, Plan, save, solve
from solver.editing.repairs import positions_rescaled
from solver.formats import WRITERS
from solver.formats.reading import errors_naming_file
from solver.model.validation import faults
from tpath_gui.commands import complain
from tpath_gui.commands.inputs import add_input_flags, read_input
from tpath_gui.commands.solver_flags import add_solver_flags, solver_keywords
from tpath_gui.export import command as pictures
from tpath_gui.export.request import EXTENSIONS
from tpath_gui.layout import separated


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `tpath convert`."""
    parser.add_argument("file", metavar="IN", help="a graph in any format that T-Path reads")
    parser.add_argument(
        "output", metavar="OUT", help=f"a name that ends in {', '.join([*WRITERS, *EXTENSIONS])}"
    )
    parser.add_argument(
        "--solved", action="store_true", help="solve first, and write the edited graph or show the edits"
    )
    add_solver_flags(parser)
    add_input_flags(parser)
    pictures.add_picture_flags(parser)


def run(options: argparse.Namespace) -> int:
    """Read the graph, solve it if that is asked, and write it."""
    pictures.check_picture_flags(options.output, options)
    if not options.solved and solver_keywords(options):
        raise InputError("--engine, --edits, --budget, --time-limit and --reproducible need --solved")
    instance, report = read_input(options.file, options)
    plan = _plan(instance, options) if options.solved else None
    for fault in faults(instance):
        if fault.arcs:
            complain(f"{options.file}: warning: {fault.message}; every arc is kept")
    if os.path.splitext(options.output)[1].lower() in WRITERS:
        save(instance if plan is None else instance.edited(plan), options.output)
    else:
        shown = instance if report.native else separated(positions_rescaled(instance))
        pictures.write_picture(shown, options.output, options, plan)
    return 0


def _plan(instance: Instance, options: argparse.Namespace) -> Plan:
    """Solve, print the verdict, and give the plan. Raises InputError if there is none."""
    with errors_naming_file(options.file):
        result = solve(instance, **solver_keywords(options))
    if result.plan is None:
        raise InputError(f"{options.file}: {result.summary()}, so {options.output} is not written")
    print(result.summary())
    return result.plan
