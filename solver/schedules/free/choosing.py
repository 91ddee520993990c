"""How much a student works in a period, without listing any plan.

The cheapest plan for the rest fills the later periods like water, within the pieces' windows. So a step of
work that is put off will be done at some *level*: the load of the period that it ends up in. A step that
brings a load to y costs y² − (y − s)² = s·(2y − s), where s is a step. The agent's rule then says:

    do the step now, at load y, if 2y − s < β·(2·level − s).

The level comes from Hall's condition. Suppose that no later load may pass L. A stretch of periods *holds* the
pieces whose windows lie inside it. The *overflow* is the work that then fits nowhere: the most by which any
separate stretches hold more work than they have room for. The *backlog* is the work that is released and not
done, and the *urgent* steps are as many as it adds to the overflow of the rest. Taken in the order in which
they are due, exactly that many of the backlog's steps would be done above L.

Two tables serve every question:

- `demand[a, b]` is the work that is released in period a or later, and due by period b.
- `shortfall[b]` is the overflow of what is released after period b, less all the room up to and including b.

The student's whole state is `unfinished[b]`: the work due by period b that is not done, released or not.

The arrays hold many *variants* at once: the same pieces under other due periods, such as a set of changes
gives them.
"""

from collections.abc import Callable

import numpy as np

from solver.schedules.arrays import Array
from solver.schedules.free.term import Term


def demand_table(term: Term, dues: Array) -> Array:
    """[release, due, variant]: the demand, for `dues` of [piece, variant]. The last release is past the end.

    A stranded piece counts as due when it is released. Most pieces are alike in all variants, so the first
    variant is copied to the others and then corrected.
    """
    periods = term.periods
    variants = dues.shape[1]
    release = np.minimum(term.release, periods - 1).astype(np.intp)
    dues = np.maximum(dues, release[:, None].astype(dues.dtype))
    first = np.zeros((periods + 1) * periods, term.step_type)
    np.add.at(first, release * periods + dues[:, 0], term.size)

    cells = first.repeat(variants)
    piece, variant = np.divmod(np.flatnonzero(dues != dues[:, :1]), variants)
    row = release[piece] * periods
    np.subtract.at(cells, (row + dues[piece, 0]) * variants + variant, term.size[piece])
    np.add.at(cells, (row + dues[piece, variant]) * variants + variant, term.size[piece])

    # Sums row by row are several times faster than `cumsum` along an outer axis.
    demand = cells.reshape(periods + 1, periods, variants)
    for b in range(1, periods):
        demand[: b + 1, b] += demand[: b + 1, b - 1]
    for a in reversed(range(periods - 1)):
        demand[a, a:] += demand[a + 1, a:]
    return demand


def shortfall_table(demand: Array, room: Array, check: Callable[[], None]) -> Array:
    """[period, level, variant]: the shortfall, for `room` of [period, level]."""
    periods, levels = room.shape
    shortfall = np.empty((periods, levels, demand.shape[2]), demand.dtype)
    shortfall[-1] = -room.sum(axis=0)[:, None]
    for a in reversed(range(1, periods)):
        check()
        with_a_stretch_from_here = (demand[a, a:, None] + shortfall[a:]).max(axis=0)
        np.maximum(shortfall[a] + room[a, :, None], with_a_stretch_from_here, out=shortfall[a - 1])
    return shortfall


def urgent_steps(unfinished: Array, shortfall: Array) -> Array:
    """The steps that would be done above the level if put off. Both tables start at the present period.

    The backlog lies only in a stretch that begins now, and `unfinished[b] + shortfall[b]` is the greatest
    overflow if that stretch ends at b. `shortfall[0]` is the overflow without the backlog. Both have the same
    room up to now taken off, which cancels.
    """
    return np.asarray((unfinished + shortfall).max(axis=0) - shortfall[0])


def after_work(unfinished: Array, work: Array, demand: Array, period: int) -> Array:
    """What is unfinished from the next period on, after this work on whatever is due first.

    `unfinished` starts at this period. Work cannot go to what is released later.
    """
    return np.asarray(np.maximum(unfinished[1:] - work, demand[period + 1, period + 1 :]))


def tolerated_level(load: Array, betas: Array, step_ticks: int) -> Array:
    """The highest level to which someone would rather put off a step than bring their load to this.

    `betas` is [numerator or denominator, …]. On a tie they put it off.
    """
    numerator, denominator = betas
    return np.asarray(((2 * load - step_ticks) * denominator + step_ticks * numerator) // (2 * numerator))


def highest_voluntary_load(peak: int, beta: tuple[int, int], step_ticks: int) -> int:
    """The most that someone who keeps this peak works by choice, rather than for a due date.

    What they go on to do is a plan within the peak, and no plan has a lower peak than the cheapest. So their
    last step of the period, if put off, would be done at a level of at most peak + s. By the rule, its load y
    then has 2y − s < β·(2·peak + s).
    """
    numerator, denominator = beta
    twice_the_limit = numerator * (2 * peak + step_ticks) + denominator * step_ticks
    return min(peak, (twice_the_limit - 1) // (2 * denominator))
