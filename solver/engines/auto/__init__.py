"""The default engine: a quick plan first, then a race of the exact methods that suit the graph."""

from contextlib import closing, suppress
from functools import partial
from importlib import import_module

from solver.engines import branch, replay
from solver.engines.auto import local_search, stages
from solver.engines.auto.race import Race
from solver.engines.branch.course import Course
from solver.engines.narrow import least_demanding
from solver.engines.order import narrow_order
from solver.errors import GaveUp
from solver.problem import Problem
from solver.search import Search, Steps

# These need heavy libraries, so they are imported only if the quick methods leave work for them.
_SWEEP, _CP_SAT = "solver.engines.sweep", "solver.engines.cp_sat"

_WIDEST_SWEEP = 12
_MOST_ARCS_FOR_CP_SAT = 60_000
_MOST_ARCS_TO_FINISH = 6_000


def run(problem: Problem, search: Search) -> None:
    search.follow(steps(problem, search))


def steps(problem: Problem, search: Search, split: bool = True) -> Steps:
    # About ten passes over the graph. A method joins once the others have had as long as it takes to start.
    moment = 0.001 + 3e-6 * len(problem.head)
    local_search.first_plan(problem, search)
    yield None
    leads: list[list[int]] = []
    with closing(Race(search)) as race:
        if split and (spans := stages.stages(problem)):
            race.enter(local_search.steps(problem, search, leads), exact=False, delay=10 * moment)
            race.enter(
                stages.steps(problem, search, spans, partial(steps, split=False)), exact=False, share=8
            )
            yield from race.run()
        else:
            race.enter(local_search.steps(problem, search, leads), exact=False, delay=3 * moment)
        finish = partial(_finish, problem, search) if len(problem.head) <= _MOST_ARCS_TO_FINISH else None
        race.enter(branch.steps(problem, search, finish))
        yield from race.run(seconds=8 * moment)
        if search.best is None and not search.finished:
            _decide_feasibility(problem, search, leads)
        if search.finished:
            return
        if order := narrow_order(problem, _WIDEST_SWEEP):
            search.load(_SWEEP)
            race.enter(import_module(_SWEEP).steps(problem, search, order), share=5)
        race.enter(_cp_sat(problem, search, leads), share=6, delay=(100 if order else 10) * moment)
        yield from race.run()


def _decide_feasibility(problem: Problem, search: Search, leads: list[list[int]]) -> None:
    """On a narrow graph, find some plan however dear, or prove that there is none."""
    with suppress(GaveUp):
        plan = least_demanding(problem, problem.p * problem.reward, search.check)
        if plan is not None and replay.works(problem, replay.edited(problem, plan)):
            search.offer(plan)
            leads.append(plan)
        else:
            search.prove(search.cutoff)


def _finish(problem: Problem, search: Search, course: Course, cuts: list[list[int]]) -> Steps:
    search.load(_CP_SAT)
    yield from import_module(_CP_SAT).finish(problem, search, course, cuts)


def _cp_sat(problem: Problem, search: Search, leads: list[list[int]]) -> Steps:
    search.load(_CP_SAT)
    yield from import_module(f"{__name__}.coarse").steps(problem, search, leads)
    if not search.finished and len(problem.head) > _MOST_ARCS_FOR_CP_SAT:
        raise GaveUp("the graph is too large for CP-SAT")
    yield from import_module(_CP_SAT).steps(problem, search)
