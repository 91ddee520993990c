"""Schedules: tasks over periods, and the few deadlines that keep people from cramming or giving up.

The names in `__all__` are the public interface. The submodules are internal and may change.
"""

from solver.schedules.answers import simulate, solve, spread, without_each
from solver.schedules.disk import load, save
from solver.schedules.fixed.unfolding import unfold
from solver.schedules.model import Deadline, Milestone, Period, Schedule, Task
from solver.schedules.results import Curve, Obstacle, Person, Row, Spread

__all__ = [
    "Curve",
    "Deadline",
    "Milestone",
    "Obstacle",
    "Period",
    "Person",
    "Row",
    "Schedule",
    "Spread",
    "Task",
    "load",
    "save",
    "simulate",
    "solve",
    "spread",
    "unfold",
    "without_each",
]
