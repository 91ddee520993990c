"""The mathematics of T-Path: a present-biased agent on a task graph, and the fewest edits that guide it.

The names in `__all__` are the public interface. The submodules are internal and may change.
"""

from solver.agent import Walk, simulate
from solver.errors import InputError, TPathError
from solver.formats import load, save
from solver.instance import Arc, Instance, Plan, Vertex
from solver.result import Result
from solver.solving import solve

__all__ = [
    "Arc",
    "InputError",
    "Instance",
    "Plan",
    "Result",
    "TPathError",
    "Vertex",
    "Walk",
    "load",
    "save",
    "simulate",
    "solve",
]
