"""The default engine: a quick plan first, then a race of the exact methods that suit the graph.

Cheap methods go first, so that a quick answer never waits for NumPy or OR-Tools to load. A method that does
not support the problem's features (see `methods`) is left out.

The annealing runs beside all the others. They hand it *seeds*: sets of edits that work, or nearly do.
"""

from contextlib import closing, suppress
from functools import partial
from importlib import import_module

from solver.engines import branch, methods, replay
from solver.engines.auto import local_search, single_agents, stages, tuning
from solver.engines.auto.local_search import Seeds
from solver.engines.auto.race import Race
from solver.engines.frontier import frontier_order
from solver.engines.least_demand import least_demanding
from solver.engines.problem import Problem
from solver.engines.search import Routine, Search
from solver.errors import GaveUp

# These need heavy libraries, so they are imported only if the quick methods leave work for them.
_SWEEP = "solver.engines.sweep"
_CP_SAT = "solver.engines.cp_sat"
_COARSE = "solver.engines.auto.coarse"


def run(problem: Problem, search: Search) -> None:
    """Solve the problem with this engine."""
    search.follow(routine(problem, search))


def routine(problem: Problem, search: Search, split: bool = True) -> Routine:
    """The engine as a routine. With `split`, it first tries to solve the problem stage by stage."""
    spans = []
    if split and methods.STAGES.covers(problem.features):
        spans = stages.stages(problem)
    if not spans and methods.FIRST_PLAN.covers(problem.features):
        local_search.first_plan(problem, search)
    yield None
    seeds: Seeds = []
    has_many_agents = problem.betas is not None
    with closing(Race(search)) as race:
        annealing = tuning.ANNEALING_BESIDE_PARTS if spans or has_many_agents else tuning.ANNEALING
        race.enter(annealing, local_search.routine(problem, search, seeds))
        if spans:
            by_stages = stages.routine(problem, search, spans, partial(routine, split=False))
            yield from race.run_through(tuning.STAGES, by_stages)
        if has_many_agents:
            agents = single_agents.SingleAgents(problem, search, seeds)
            yield from race.run_through(tuning.SINGLE_AGENTS, agents.routine(routine))
            problem = agents.hardest
        yield from _race_exact_methods(problem, search, race, seeds)


def _race_exact_methods(problem: Problem, search: Search, race: Race, seeds: Seeds) -> Routine:
    """`branch` starts alone, and the sweep and CP-SAT join if that does not settle the problem."""
    race.enter(tuning.BRANCH, branch.routine(problem, search))
    with suppress(GaveUp):
        yield from race.run(periods=tuning.BRANCH_ALONE)
    if search.best is None and not search.finished:
        _decide_feasibility(problem, search, seeds)
    if search.finished:
        return
    cp_sat_entry = tuning.CP_SAT
    if methods.SWEEP.covers(problem.features):
        order = frontier_order(problem, tuning.WIDEST_SWEEP)
        if order is not None:
            race.enter(tuning.SWEEP, _sweep(problem, search, order))
            cp_sat_entry = tuning.CP_SAT_BESIDE_SWEEP
    race.enter(cp_sat_entry, _cp_sat(problem, search, seeds))
    yield from race.run()


def _decide_feasibility(problem: Problem, search: Search, seeds: Seeds) -> None:
    """On a narrow graph, find some plan whatever it costs, or prove that there is none."""
    search.context.method = methods.AUTO.name
    with suppress(GaveUp):
        plan = least_demanding(problem, None, search.check)
        if plan is None:
            search.prove(problem.infinite_cost)
            return
        seeds.append(plan)
        if replay.works(problem, replay.edited(problem, plan)):
            search.offer(plan)


def _sweep(problem: Problem, search: Search, order: list[int]) -> Routine:
    search.load(_SWEEP)
    yield from import_module(_SWEEP).routine(problem, search, order)


def _cp_sat(problem: Problem, search: Search, seeds: Seeds) -> Routine:
    """CP-SAT's three jobs in turn: any plan if there is none yet, the coarse model, and the full one."""
    search.load(_CP_SAT)
    cp_sat = import_module(_CP_SAT)
    small_enough = len(problem.head) <= tuning.MOST_ARCS_FOR_CP_SAT
    if small_enough and search.cutoff == problem.infinite_cost:
        yield from cp_sat.any_plan(problem, search, seeds)
    if methods.COARSE_MODEL.covers(problem.features):
        yield from import_module(_COARSE).routine(problem, search, seeds)
    if not small_enough and not search.finished:
        raise GaveUp("the graph is too large for CP-SAT")
    yield from cp_sat.routine(problem, search)
