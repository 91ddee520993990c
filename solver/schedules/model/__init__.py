"""Tasks over periods, as immutable values. Tasks and periods are counted from 1."""

from solver.schedules.model.checks import MAX_PERIODS, MAX_TASKS, amount, check_counts, whole_number
from solver.schedules.model.parts import Change, Deadline, FirstDates, Milestone, PartDue, Period, Task
from solver.schedules.model.schedule import Order, Schedule

__all__ = [
    "MAX_PERIODS",
    "MAX_TASKS",
    "Change",
    "Deadline",
    "FirstDates",
    "Milestone",
    "Order",
    "PartDue",
    "Period",
    "Schedule",
    "Task",
    "amount",
    "check_counts",
    "whole_number",
]
