"""The best of what several searches have found for one question, and what that says of a limit. No Qt."""

from collections.abc import Sequence
from dataclasses import replace

from solver.model.numbers import Number
from solver.schedules import Row


def best_row(found: Sequence[Row], count: int) -> Row | None:
    """The best of the rows with at most this count, and all that is proved of it. Ties go to the first."""
    fitting = [row for row in found if row.count <= count]
    if not fitting:
        return None
    best = min(fitting, key=lambda row: (row.peak is None, row.peak or 0, len(row.deadlines), -row.count))
    # What holds for more changes holds for fewer too.
    proofs = [row for row in found if row.count >= count]
    proved = any(row.proved and row.peak == best.peak for row in proofs)
    return replace(best, count=count, proved=proved, bound=max((row.bound for row in proofs), default=0))


def first_within(rows: Sequence[Row], limit: Number) -> Row | None:
    """The first row that keeps a limit."""
    return next((row for row in rows if row.peak is not None and row.peak <= limit), None)


def is_fewest_proved(rows: Sequence[Row], first: Row, limit: Number) -> bool:
    """Whether it is proved that no row before the first one within a limit could keep it."""
    if first.count == 0:
        return True
    previous = rows[first.count - 1]
    return previous.proved or previous.bound > limit
