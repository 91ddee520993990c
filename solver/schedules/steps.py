"""The step of work: the smallest amount after which someone can pause."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, count
from math import lcm

from solver.model.numbers import Number, simplest
from solver.schedules.model import Schedule

_ROUND_PARTS = (10**6, 10**5, 10**4, 1000, 100, 50, 20, 10, 4, 2)


def own_step(schedule: Schedule) -> Number:
    """The schedule's step, or else the largest part of one unit that divides every task."""
    if schedule.step is not None:
        return schedule.step
    parts = lcm(*(task.hours.denominator for task in schedule.tasks))
    return simplest(Fraction(1, parts))


def round_steps_above(step: Number) -> Iterator[Number]:
    """Ever larger round steps, such as 1/4, 1/2, 1, 2, 3, 5 and 10, without end."""
    fractions = (Fraction(1, parts) for parts in _ROUND_PARTS)
    wholes = (digit * 10**power for power in count() for digit in (1, 2, 3, 5))
    sizes: Iterator[Number] = chain(fractions, wholes)
    return (size for size in sizes if size > step)
