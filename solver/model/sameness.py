"""Which parts of an instance make the problem, and whether two instances pose the same one.

Only the fields that serve the eye are listed. Every other field counts, so a new one cannot be forgotten.
"""

from dataclasses import fields
from operator import attrgetter

from solver.model.instance import Arc, Instance
from solver.model.settings import AGENT_SETTINGS

_ONLY_FOR_SHOW = frozenset({"label", "bend", "route", "title", "notes", "extra", "file_extra"})

GRAPH_SETTINGS = tuple(field.name for field in fields(Instance) if field.name not in ("vertices", "arcs"))
"""The fields of an instance besides its vertices and arcs."""
PROBLEM_SETTINGS = frozenset(GRAPH_SETTINGS) - _ONLY_FOR_SHOW
"""Those of them that can change a walk or a plan."""

_arc_in_problem = attrgetter(*(field.name for field in fields(Arc) if field.name not in _ONLY_FOR_SHOW))
_task_in_problem = attrgetter(*PROBLEM_SETTINGS.difference(AGENT_SETTINGS))


def same_arc(one: Arc, other: Arc) -> bool:
    """Whether two versions of an arc differ at most in how they are drawn and labelled."""
    return one is other or _arc_in_problem(one) == _arc_in_problem(other)


def same_problem(one: Instance, other: Instance) -> bool:
    """Whether the solver would answer both instances alike."""
    if _task_in_problem(one) != _task_in_problem(other):
        return False
    if one.agent_settings.as_solved() != other.agent_settings.as_solved():
        return False
    if one.arcs is other.arcs:
        return True
    return len(one.arcs) == len(other.arcs) and all(map(same_arc, one.arcs, other.arcs))
