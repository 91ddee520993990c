"""Running an engine without taking its word for it."""

from contextlib import closing, suppress
from itertools import islice

from solver.engines import RANGE_ENGINES, load_engine
from solver.engines.problem import Problem
from solver.engines.search import RefutedBound, Search
from solver.errors import Cancelled, GaveUp

_OUTSIDE_SOLVER = "cp-sat"
_CHALLENGE_WORK = 100_000
"""In arcs, each counted once for every move of the search for a counter-plan."""
_MOST_CHALLENGE_MOVES = 60


def supervise(engine: str, problem: Problem, search: Search) -> str:
    """Run the engine until the bounds meet or it must stop, and give what the user should be told.

    If a plan refutes a bound, all bounds are dropped, since later ones build on earlier ones, and `auto`
    starts again from that plan without the method at fault.
    """
    ledger, notes = search.ledger, []
    while True:
        try:
            _prove(engine, problem, search)
        except RefutedBound as fault:
            culprit = _OUTSIDE_SOLVER if ledger.outside_help else fault.method
            notes.append(f"{RefutedBound(culprit)}, so its claims were dropped")
            search.lower_bound, ledger.outside_help = 0, False
            if culprit not in ledger.barred:
                ledger.barred.add(culprit)
                engine = "auto"
                continue
        except GaveUp as limit:
            notes.append(str(limit))
        except Cancelled:
            pass
        return "; ".join(notes)


def _prove(engine: str, problem: Problem, search: Search) -> None:
    search.ledger.method = engine
    if problem.betas and engine not in RANGE_ENGINES:
        raise GaveUp(
            f"the {engine} engine cannot solve for a range of β; use one of {', '.join(RANGE_ENGINES)}"
        )
    search.prove(problem.least_price)
    if not search.finished:
        search.check()
        load_engine(engine)(problem, search)
        search.prove(search.cutoff)
    if search.ledger.outside_help:
        _challenge(problem, search)


def _challenge(problem: Problem, search: Search) -> None:
    """A short search for a plan below the bound. Offering one raises Contradiction."""
    from solver.engines.auto import local_search

    moves = min(_MOST_CHALLENGE_MOVES, 5 + _CHALLENGE_WORK // len(problem.head))
    leads = [] if search.best is None else [list(search.best)]
    with suppress(GaveUp), closing(local_search.routine(problem, search, leads)) as annealing:
        for _ in islice(annealing, moves):
            search.check()
