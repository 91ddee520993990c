"""Each method inside `auto` on its own, so that a test can force it to run."""

from contextlib import suppress
from functools import partial
from unittest.mock import patch

from solver.engines import auto, branch, cp_sat, replay, sweep
from solver.engines.auto import coarse, stages
from solver.engines.branch import tree
from solver.engines.branch.packing import claimed, pack_lightest
from solver.engines.cp_sat import model
from solver.engines.reductions import reduce
from solver.engines.search import Search
from solver.errors import Cancelled, GaveUp
from solver.model.indexed import IndexedGraph


def problem_of(instance, edits="both"):
    graph = IndexedGraph(instance)
    return reduce(graph, edits, instance.beta_range) if graph.start != graph.goal else None


def _any_plan(problem, search):
    search.follow(cp_sat.any_plan(problem, search, []))
    assert search.best is not None or search.finished
    return True


def _paths_from_the_goal(problem, search):
    """Every node of the search packs these paths, and before the others."""
    found = []

    def pack(temptation, capacity, enough, check):
        found.extend(cores := pack_lightest(temptation.from_the_goal, capacity, enough, check))
        return cores + pack_lightest(temptation, capacity, enough - claimed(cores), check)

    with patch.object(branch, "pack_lightest", pack), patch.object(tree, "pack_lightest", pack):
        branch.run(problem, search)
    search.prove(search.cutoff)
    return bool(found)


def _beam(problem, search):
    with patch.multiple(sweep, _WORTH_A_BEAM=1, _THINNING=2):
        sweep.run(problem, search)
    return search.finished


def _reproducibly(problem, search):
    search.context.reproducible = True
    with patch.object(cp_sat, "_FIRST_SLICE", 1e-5):
        cp_sat.run(problem, search)
    return search.finished


def _coarse_model(problem, search):
    with patch.object(coarse, "_LEAST_SHRINKAGE", 0):
        search.follow(coarse.routine(problem, search, []))
    return search.finished


def _stages(problem, search):
    if spans := stages.stages(problem):
        search.follow(stages.routine(problem, search, spans, partial(auto.routine, split=False)))
    return search.finished


def _favourite_variable(problem, search):
    with patch.object(model, "_MOST_PAIRS", 0):
        cp_sat.run(problem, search)
    return search.finished


METHODS = {
    "any plan": _any_plan,
    "paths from the goal": _paths_from_the_goal,
    "beam": _beam,
    "slices": _reproducibly,
    "coarse model": _coarse_model,
    "stages": _stages,
    "wide vertices": _favourite_variable,
}


def check(method, instance, cost, edits="both", work=300_000):
    """Assert that the method claims nothing that the true least cost refutes. True if it ran to a proof."""
    if cost == 0 or (problem := problem_of(instance, edits)) is None:
        return False
    search, settled = Search(problem, stop=lambda: search.context.work > work), False
    with suppress(GaveUp, Cancelled):
        settled = METHODS[method](problem, search)
    assert cost is None or search.lower_bound * problem.price_unit <= cost
    assert search.best is None or replay.works(problem, replay.edited(problem, search.best))
    return settled
