"""How long it takes to work out what people do, so that only quick work is done on the window's thread.

The figures are milliseconds, fitted to timings of `spread` from 10 to 140 periods and 8 to 1,500 tasks.
"""

from math import lcm

from solver.schedules import Schedule
from solver.schedules.fixed.grid import MOST_STATES
from solver.schedules.free.term import most_ticks
from solver.schedules.steps import own_step

_MOST_MS_AT_ONCE = 50
_MS_PER_PERIOD = 0.3
_MS_PER_TASK = 0.01
_MS_PER_STATE = 0.0003
_SLOWDOWN_OF_LONG_NUMBERS = 10
_MOST_SHORT_HOURS = 2**31
"""Scaled to whole numbers. The squares of larger ones do not fit the processor's own integers."""


def is_quick(schedule: Schedule, times: int = 1) -> bool:
    """Whether what people do can be worked out so many times without the window seeming to stall."""
    periods = len(schedule.periods)
    milliseconds = periods * _MS_PER_PERIOD + len(schedule.tasks) * _MS_PER_TASK
    return times * (milliseconds + _weighted_states(schedule) * _MS_PER_STATE) <= _MOST_MS_AT_ONCE


def _weighted_states(schedule: Schedule) -> float:
    """Periods times steps of work, and more where each of them costs more."""
    periods = len(schedule.periods)
    step = own_step(schedule)
    commitments = [period.busy for period in schedule.periods]
    amounts = [step, *commitments, *(task.hours for task in schedule.tasks)]
    scale = lcm(*(amount.denominator for amount in amounts))
    scaled_hours = (schedule.hours + sum(commitments)) * scale
    if schedule.order == "free":
        return float(periods * min(scaled_hours, most_ticks(periods)))
    states = float(min(periods * (schedule.hours // step + len(schedule.tasks)), MOST_STATES))
    if scaled_hours > _MOST_SHORT_HOURS:
        return states * _SLOWDOWN_OF_LONG_NUMBERS
    return states
