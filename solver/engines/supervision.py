"""Running an engine, and recovering if a plan refutes one of its bounds."""

from contextlib import closing, suppress
from itertools import islice

from solver.engines import load_engine, methods
from solver.engines.problem import Problem
from solver.engines.search import RefutedBound, Search
from solver.errors import Cancelled, GaveUp

_CHALLENGE_WORK = 100_000
"""In arcs, each counted once for every move of the search for a counter-plan."""
_FEWEST_CHALLENGE_MOVES = 5
_MOST_CHALLENGE_MOVES = 60


def supervise(engine: str, problem: Problem, search: Search) -> str:
    """Run the engine until the bounds meet or it must stop, and give what the user should be told.

    If a plan refutes a bound, all bounds are dropped, since later ones build on earlier ones, and `auto`
    starts again from that plan without the method at fault.
    """
    context = search.context
    notes = []
    while True:
        try:
            _run(engine, problem, search)
        except RefutedBound as fault:
            at_fault = methods.CP_SAT.name if context.used_outside_solver else fault.method
            notes.append(f"{RefutedBound(at_fault)}, so its claims were dropped")
            search.lower_bound = 0
            context.used_outside_solver = False
            if at_fault not in context.barred:
                context.barred.add(at_fault)
                engine = methods.AUTO.name
                continue
        except GaveUp as limit:
            notes.append(str(limit))
        except Cancelled:
            pass
        return "; ".join(notes)


def _run(engine: str, problem: Problem, search: Search) -> None:
    """Run the engine once, on a problem that needs at least one edit."""
    search.context.method = engine
    methods.require_engine(engine, problem.features)
    search.prove(problem.least_price)
    if not search.finished:
        search.check()
        load_engine(engine)(problem, search)
        search.prove(search.cutoff)
    if search.context.used_outside_solver and methods.ANNEALING.covers(problem.features):
        _challenge(problem, search)


def _challenge(problem: Problem, search: Search) -> None:
    """Search briefly for a plan below the bound. Finding one raises RefutedBound."""
    from solver.engines.auto import local_search

    moves = min(_MOST_CHALLENGE_MOVES, _FEWEST_CHALLENGE_MOVES + _CHALLENGE_WORK // len(problem.head))
    seeds = [] if search.best is None else [list(search.best)]
    with suppress(GaveUp), closing(local_search.routine(problem, search, seeds)) as annealing:
        for _ in islice(annealing, moves):
            search.check()
