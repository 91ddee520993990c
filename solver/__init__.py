"""The mathematics of T-Path: a present-biased agent on a task graph, and the fewest edits that guide it.

The names in `__all__` are the public interface. The submodules are internal and may change.
"""

from solver.agent import Walk, simulate
from solver.analysis import all_plans, beta_ranges, compare_agents, diagnose, fit_beta, least_reward
from solver.batch import solve_many
from solver.errors import InputError, TPathError
from solver.formats import from_networkx, load, save, to_networkx
from solver.generators import generate
from solver.model.instance import Arc, Instance, Plan, Vertex
from solver.model.result import Result
from solver.parameters import graph_parameters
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
    "all_plans",
    "beta_ranges",
    "compare_agents",
    "diagnose",
    "fit_beta",
    "from_networkx",
    "generate",
    "graph_parameters",
    "least_reward",
    "load",
    "save",
    "simulate",
    "solve",
    "solve_many",
    "to_networkx",
]
