"""The exact algorithms. Each is a module or a package with `run(problem, search)`, named after its engine.

`reductions` turns an instance into a `Problem`, and an engine reports its plans and bounds to a `Search`.
`methods` declares which features of an instance each algorithm can take, and `supervision` runs one.
`replay` tells an engine whether a plan works. Read `problem` and `search` first: all engines use their words.
"""

from collections.abc import Callable
from importlib import import_module

from solver.engines.methods import ENGINE_SUMMARIES
from solver.engines.problem import Problem
from solver.engines.search import Search
from solver.errors import GaveUp

Engine = Callable[[Problem, Search], None]

ENGINES = {engine.name: summary for engine, summary in ENGINE_SUMMARIES.items()}
"""Each engine's name, with a line that describes it."""


def load_engine(name: str) -> Engine:
    """Import an engine on first use, since some need heavy libraries."""
    try:
        engine: Engine = import_module(f"{__name__}.{name.replace('-', '_')}").run
    except ImportError as error:
        raise GaveUp(f"the {name} engine needs a package that cannot be loaded: {error}") from None
    return engine
