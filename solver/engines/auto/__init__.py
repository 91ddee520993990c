"""The default engine: a quick plan first, then a race of the exact methods that suit the graph."""

from contextlib import closing, suppress
from functools import partial
from importlib import import_module

from solver.engines import branch, replay
from solver.engines.auto import local_search, single_agents, stages, tuning
from solver.engines.auto.race import Race
from solver.engines.frontier import frontier_order
from solver.engines.least_demand import least_demanding
from solver.engines.problem import Problem
from solver.engines.search import Routine, Search
from solver.errors import GaveUp

# These need heavy libraries, so they are imported only if the quick methods leave work for them.
_SWEEP, _CP_SAT = "solver.engines.sweep", "solver.engines.cp_sat"


def run(problem: Problem, search: Search) -> None:
    search.follow(routine(problem, search))


def routine(problem: Problem, search: Search, split: bool = True) -> Routine:
    if not (spans := stages.stages(problem) if split else []):
        local_search.first_plan(problem, search)
    yield None
    leads: list[list[int]] = []
    with closing(Race(search)) as race:
        annealing = tuning.ANNEALING_BESIDE_PARTS if spans or problem.betas else tuning.ANNEALING
        race.enter(annealing, local_search.routine(problem, search, leads))
        if spans:
            by_stages = stages.routine(problem, search, spans, partial(routine, split=False))
            yield from race.run_through(tuning.STAGES, by_stages)
        if problem.betas:
            agents = single_agents.SingleAgents(problem, search, leads)
            yield from race.run_through(tuning.SINGLE_AGENTS, agents.routine(routine))
            problem = agents.dearest
        race.enter(tuning.BRANCH, branch.routine(problem, search))
        with suppress(GaveUp):
            yield from race.run(moments=tuning.BRANCH_ALONE)
        if search.best is None and not search.finished:
            _decide_feasibility(problem, search, leads)
        if search.finished:
            return
        order = None if problem.betas else frontier_order(problem, tuning.WIDEST_SWEEP)
        if order:
            race.enter(tuning.SWEEP, _sweep(problem, search, order))
        race.enter(tuning.CP_SAT_BESIDE_SWEEP if order else tuning.CP_SAT, _cp_sat(problem, search, leads))
        yield from race.run()


def _decide_feasibility(problem: Problem, search: Search, leads: list[list[int]]) -> None:
    """On a narrow graph, find some plan however dear, or prove that there is none."""
    search.ledger.method = "auto"
    with suppress(GaveUp):
        if (plan := least_demanding(problem, None, search.check)) is None:
            search.prove(problem.dear)
            return
        leads.append(plan)
        if replay.works(problem, replay.edited(problem, plan)):
            search.offer(plan)


def _sweep(problem: Problem, search: Search, order: list[int]) -> Routine:
    search.load(_SWEEP)
    yield from import_module(_SWEEP).routine(problem, search, order)


def _cp_sat(problem: Problem, search: Search, leads: list[list[int]]) -> Routine:
    search.load(_CP_SAT)
    cp_sat, small = import_module(_CP_SAT), len(problem.head) <= tuning.MOST_ARCS_FOR_CP_SAT
    if small and search.cutoff == problem.dear:
        yield from cp_sat.any_plan(problem, search, leads)
    if not problem.betas:
        yield from import_module(f"{__name__}.coarse").routine(problem, search, leads)
    if not (small or search.finished):
        raise GaveUp("the graph is too large for CP-SAT")
    yield from cp_sat.routine(problem, search)
