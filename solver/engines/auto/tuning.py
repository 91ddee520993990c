"""The numbers that steer `auto`. None of them can change what is proved, only how soon."""

from dataclasses import dataclass

from solver.engines.problem import Problem


@dataclass(frozen=True)
class RaceEntry:
    """How a method takes part in the race."""

    name: str
    share: int = 1
    """Of the time, beside the others' shares."""
    delay: int = 0
    """In moments. A method joins once the others have had about as long as it takes to start."""
    exact: bool = True
    """By ending, it proves that no plan beats the best."""


ANNEALING = RaceEntry("annealing", delay=3, exact=False)
ANNEALING_BESIDE_PARTS = RaceEntry("annealing", delay=10, exact=False)
STAGES = RaceEntry("stages", share=8, exact=False)
SINGLE_AGENTS = RaceEntry("single agents", share=8, exact=False)
BRANCH = RaceEntry("branch", share=2)
SWEEP = RaceEntry("sweep", share=20)
CP_SAT = RaceEntry("cp-sat", share=20, delay=6)
CP_SAT_BESIDE_SWEEP = RaceEntry("cp-sat", share=20, delay=40)

BRANCH_ALONE = 4
"""Moments before any library is loaded."""
WIDEST_SWEEP = 12
MOST_ARCS_FOR_CP_SAT = 60_000

TURN = 20_000
"""In units of `Ledger.work`, as are `PAUSE`, which each yield costs, and a moment."""
PAUSE = 50


def moment(problem: Problem) -> int:
    """About the time that a few nodes of `branch` take."""
    return 10_000 + 30 * len(problem.head)
