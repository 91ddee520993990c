"""The numbers that steer `auto`. None of them can change what is proved, only how soon."""

from dataclasses import dataclass

from solver.engines import methods
from solver.engines.problem import Problem
from solver.model.support import Support


@dataclass(frozen=True)
class RaceEntry:
    """How a method takes part in the race."""

    method: Support
    share: int = 1
    """Its part of the time, beside the others' shares."""
    delay: int = 0
    """How long it waits before it joins, in units of `period`: about as long as it takes to start."""
    exact: bool = True
    """Whether, by ending, it proves that no plan beats the best."""


ANNEALING = RaceEntry(methods.ANNEALING, delay=3, exact=False)
ANNEALING_BESIDE_PARTS = RaceEntry(methods.ANNEALING, delay=10, exact=False)
STAGES = RaceEntry(methods.STAGES, share=8, exact=False)
SINGLE_AGENTS = RaceEntry(methods.SINGLE_AGENTS, share=8, exact=False)
BRANCH = RaceEntry(methods.BRANCH, share=2)
SWEEP = RaceEntry(methods.SWEEP, share=20)
CP_SAT = RaceEntry(methods.CP_SAT, share=20, delay=6)
CP_SAT_BESIDE_SWEEP = RaceEntry(methods.CP_SAT, share=20, delay=40)

BRANCH_ALONE = 4
"""How long `branch` runs before any library is loaded, in units of `period`."""
WIDEST_SWEEP = 12
"""The largest frontier with which the sweep joins."""
MOST_ARCS_FOR_CP_SAT = 60_000

# In the units of `SearchContext.work`.
TURN = 20_000
"""How long a method runs before another may."""
WAITING_TURN = TURN / 4
"""What a method is charged for a turn in which it only waits for another thread."""
PAUSE = 50
"""What each pause of a routine costs."""


def period(problem: Problem) -> int:
    """The race's unit of delay: about the work that a few nodes of `branch` take."""
    return 10_000 + 30 * len(problem.head)
