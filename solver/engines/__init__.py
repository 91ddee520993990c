"""The exact algorithms. Each is a module or package with `run(problem, search)`; see `Search`."""

from collections.abc import Callable
from importlib import import_module

from solver.engines.problem import Problem
from solver.engines.search import Search
from solver.errors import GaveUp

Engine = Callable[[Problem, Search], None]

ENGINES = {
    "auto": "Picks and races the engines that suit the graph",
    "branch": "Branch and bound on the walk, with a bound from paths that tempt the agent",
    "sweep": "A sweep from the goal that keeps every state of a narrow frontier",
    "cp-sat": "A constraint model for OR-Tools CP-SAT",
    "treewidth": "The paper's dynamic program over a tree decomposition",
    "vertex-cover": "The paper's algorithm for graphs with a small vertex cover",
}
RANGE_ENGINES = ("auto", "branch", "cp-sat")
"""Those that can solve for a range of β."""


def load_engine(name: str) -> Engine:
    """Import an engine on first use, since some need heavy libraries."""
    try:
        engine: Engine = import_module(f"{__name__}.{name.replace('-', '_')}").run
    except ImportError as error:
        raise GaveUp(f"the {name} engine needs a package that cannot be loaded: {error}") from None
    return engine
