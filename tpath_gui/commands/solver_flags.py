"""The solver's flags, for every command that solves a graph."""

import argparse
from collections.abc import Sequence
from typing import Any, get_args

from solver import InputError
from solver.engines import ENGINES
from solver.model.instance import Edits
from solver.model.numbers import parse_typed
from solver.model.settings import exact_range
from tpath_gui.commands import seconds, whole_number

_KEYWORDS = ("engine", "edits", "budget", "time_limit", "reproducible")


def add_solver_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags for the keywords of `solve`, and --beta-range, which `inputs` applies."""
    flag = parser.add_argument_group("the solver").add_argument
    flag("--engine", choices=list(ENGINES), help="the algorithm (default: auto)")
    flag("--edits", choices=get_args(Edits), help="the kinds of edit to allow (default: both)")
    flag("--budget", type=whole_number(0), metavar="K", help="the most that the edits may cost")
    flag("--time-limit", type=seconds, metavar="SECONDS", help="for each file; gives the best plan so far")
    flag(
        "--reproducible", action="store_true", default=None, help="the same proved plan on every run; slower"
    )
    flag(
        "--beta-range",
        nargs=2,
        action=RangeFlag,
        default=argparse.SUPPRESS,
        metavar=("LOW", "HIGH"),
        help="serve every beta in a range",
    )


def solver_keywords(options: argparse.Namespace) -> dict[str, Any]:
    """The keywords of `solve` whose flags were given."""
    values = {name: getattr(options, name) for name in _KEYWORDS}
    return {name: value for name, value in values.items() if value is not None}


class RangeFlag(argparse.Action):
    """The action of --beta-range, which checks its two numbers together."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        options: argparse.Namespace,
        ends: Sequence[str] | None,
        flag: str | None = None,
    ) -> None:
        try:
            options.beta_range = exact_range([parse_typed(end) for end in ends or ()])
        except InputError as error:
            raise argparse.ArgumentError(self, str(error)) from None
