"""`tpath generate`: make a graph from one of the built-in families."""

import argparse
import io
import sys

import solver
from solver.formats import native
from solver.generators import FAMILIES, generate
from solver.generators.options import FamilyParameter


def configure(parser: argparse.ArgumentParser) -> None:
    """Add a subcommand for each family, with a flag for each of its parameters."""
    families = parser.add_subparsers(dest="family", required=True, metavar="FAMILY")
    for name, family in FAMILIES.items():
        flags = families.add_parser(name, help=family.summary, description=family.summary)
        flags.add_argument(
            "--output",
            metavar="FILE",
            help="any graph format, by extension (default: JSON on standard output)",
        )
        for option in family.options:
            _add_flag(flags, option)


def run(options: argparse.Namespace) -> int:
    """Make the graph, and save or print it."""
    given = {option.name: getattr(options, option.name) for option in FAMILIES[options.family].options}
    instance = generate(options.family, **given)
    if options.output is None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            # The same bytes as in a saved file, whatever the terminal's code page and line ends.
            sys.stdout.reconfigure(encoding="utf-8", newline="\n")
        print(native.dumps(instance), end="")
    else:
        solver.save(instance, options.output)
    return 0


def _add_flag(parser: argparse.ArgumentParser, option: FamilyParameter) -> None:
    if option.kind == "flag":
        default = f"--{option.name}" if option.default else f"--no-{option.name}"
        help = f"{option.help} (default: {default})"
        parser.add_argument(f"--{option.name}", action=argparse.BooleanOptionalAction, help=help)
        return
    parser.add_argument(
        f"--{option.name}",
        choices=option.choices if option.kind == "choice" else None,
        metavar={"whole": "N", "number": "NUMBER"}.get(option.kind),
        help=f"{option.help} (default: {option.default_text})".replace("%", "%%"),
    )
