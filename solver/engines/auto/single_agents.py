"""The first thing to try for a range of β: one agent at a time.

Each one's optimum is a lower bound for the range, and the hardest one's plan often serves everybody.
"""

from collections.abc import Callable
from contextlib import closing

from solver.engines import replay
from solver.engines.auto.local_search import Seeds
from solver.engines.problem import Problem
from solver.engines.reductions import for_one_agent, with_agent
from solver.engines.search import Routine, Search
from solver.model.numbers import Number

_MOST_AGENTS = 4


class SingleAgents:
    """A search that solves for one agent of a range, then for one that this plan fails, and so on.

    Plans that fail for somebody become `seeds`, since a small change often mends them.
    """

    def __init__(self, problem: Problem, search: Search, seeds: Seeds) -> None:
        self._problem = problem
        self._search = search
        self._seeds = seeds
        self.hardest = problem
        """The problem for the whole range, with the agent that has needed the most as its own."""

    def routine(self, engine: Callable[[Problem, Search], Routine]) -> Routine:
        """Solve for a few agents in turn, each with this engine."""
        problem = self._problem
        search = self._search
        tried: list[Number] = []
        beta: Number | None = problem.beta
        greatest_bound = 0
        while beta is not None and beta not in tried and len(tried) < _MOST_AGENTS and not search.finished:
            tried.append(beta)
            search.context.betas.add(beta)
            agent = for_one_agent(problem, beta)
            assert agent is not None, "the lowest β abandons first, and it has a walk"
            if replay.works(agent, agent.present):
                beta = self._try_on_range([])
                continue
            part = search.subsearch(agent)
            cutoff = search.cutoff
            part.cutoff = min(part.cutoff, cutoff)
            yield from self._solve(engine, part, cutoff)
            bound = part.bound_or(cutoff)
            if bound > greatest_bound:
                greatest_bound = bound
                self.hardest = with_agent(problem, beta)
            if part.best is None:
                return
            beta = self._try_on_range([agent.origin[e] for e in part.best])

    def _solve(self, engine: Callable[[Problem, Search], Routine], part: Search, cutoff: int) -> Routine:
        """Run until the agent is solved below `cutoff`, or is seen to need no more than is already proved."""
        agent = part.problem
        already_proved = self._search.lower_bound
        best = None
        part.prove(agent.least_price)
        with closing(engine(agent, part)) as running:
            while True:
                pause = next(running, "ended")
                self._search.prove(part.bound_or(cutoff), agent.beta)
                if part.best is not None and part.best is not best:
                    best = part.best
                    plan = [agent.origin[e] for e in best]
                    if self._try_on_range(plan) is not None:
                        self._seeds[:] = [plan]
                if isinstance(pause, str) or part.finished:
                    return
                if best and part.cutoff <= already_proved:
                    return
                yield pause

    def _try_on_range(self, plan: list[int]) -> Number | None:
        """Give an agent that the plan fails. If there is none, offer the plan."""
        beta = replay.failing_beta(self._problem, replay.edited(self._problem, plan))
        if beta is None:
            self._search.offer(plan)
        return beta
