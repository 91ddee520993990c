"""Work is counted instead of timed, so that a graph gets the same answers on every machine."""

from collections.abc import Callable

Spend = Callable[[int], None]
"""A counter that is told of work as it is done, roughly in set operations. It stops the work by raising."""

_CHECK_EVERY = 5000


class Exhausted(Exception):
    """The allowance is used up; what has been proved so far stands."""


def allowance(work: float, check: Callable[[], None] = lambda: None) -> Spend:
    """A counter of work that raises Exhausted past this much, and calls `check` every few milliseconds."""
    spent = 0
    next_check = _CHECK_EVERY

    def spend(amount: int) -> None:
        nonlocal spent, next_check
        spent += amount
        if spent > work:
            raise Exhausted
        if spent >= next_check:
            next_check = spent + _CHECK_EVERY
            check()

    return spend


def unlimited(amount: int) -> None:
    """A counter of work that never stops it, for the passes that take linear time."""
