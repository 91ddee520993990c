"""The first thing to try for a range of β: one agent at a time.

Each one's optimum is a lower bound for the range, and the dearest one's plan often serves everybody.
"""

from collections.abc import Callable
from contextlib import closing

from solver.engines import replay
from solver.engines.problem import Problem
from solver.engines.reductions import for_one_agent, led_by
from solver.engines.search import Routine, Search
from solver.model.numbers import Number

_MOST_AGENTS = 4


class SingleAgents:
    """Plans that fail for somebody go to `leads`, since a small change often mends them."""

    def __init__(self, problem: Problem, search: Search, leads: list[list[int]]) -> None:
        self._problem, self._search, self._leads = problem, search, leads
        self.dearest = problem
        """The problem, led by the agent that has needed the most."""

    def routine(self, engine: Callable[[Problem, Search], Routine]) -> Routine:
        """Goes on to an agent that the last one's plan fails."""
        problem, search = self._problem, self._search
        tried: list[Number] = []
        beta: Number | None = problem.beta
        most = 0
        while beta is not None and beta not in tried and len(tried) < _MOST_AGENTS and not search.finished:
            tried.append(beta)
            search.ledger.betas.add(beta)
            # The lowest β abandons first, and it has a walk.
            agent = for_one_agent(problem, beta)
            assert agent is not None
            if replay.works(agent, agent.present):
                beta = self._failing([])
                continue
            part = search.part(agent)
            part.cutoff = min(part.cutoff, search.cutoff)
            known, enough = search.cutoff, search.lower_bound
            yield from self._solve(engine, part, known, enough)
            if (bound := self._bound(part, known)) > most:
                most, self.dearest = bound, led_by(problem, beta)
            beta = None if part.best is None else self._failing([agent.origin[e] for e in part.best])

    def _solve(
        self, engine: Callable[[Problem, Search], Routine], part: Search, known: int, enough: int
    ) -> Routine:
        """Until the agent is solved, or is seen to need no more than `enough`."""
        agent, search, best = part.problem, self._search, None
        part.prove(agent.least_price)
        with closing(engine(agent, part)) as running:
            while True:
                pause = next(running, "ended")
                search.prove(self._bound(part, known), agent.beta)
                if part.best is not None and part.best is not best:
                    best = part.best
                    plan = [agent.origin[e] for e in best]
                    if self._failing(plan) is not None:
                        self._leads[:] = [plan]
                if isinstance(pause, str) or part.finished or (best and part.cutoff <= enough):
                    return
                yield pause

    def _bound(self, part: Search, known: int) -> int:
        return known if part.finished and part.best is None else part.lower_bound

    def _failing(self, plan: list[int]) -> Number | None:
        """An agent that the plan fails; if there is none, the plan is offered."""
        present = replay.edited(self._problem, plan)
        beta = replay.failing_beta(self._problem, present, replay.distances(self._problem, present))
        if beta is None:
            self._search.offer(plan)
        return beta
