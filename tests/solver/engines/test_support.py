"""A feature that a method does not declare keeps that method from running."""

from dataclasses import replace
from enum import Enum

import pytest

from solver import generate, solve
from solver.engines import ENGINES, auto, methods, reductions
from solver.engines.auto import tuning
from solver.engines.search import Search
from solver.engines.supervision import supervise
from solver.errors import GaveUp
from tests.methods import problem_of
from tests.oracle import paper_example

UNKNOWN = frozenset(Enum("Later", {"FORESIGHT": "an agent with foresight"}))


@pytest.mark.parametrize("engine", ENGINES)
def test_every_engine_refuses_a_feature_that_it_does_not_list(engine):
    problem = replace(problem_of(paper_example()), features=UNKNOWN)
    search = Search(problem)
    message = supervise(engine, problem, search)
    assert message == f"the {engine} engine cannot solve for an agent with foresight"
    assert (search.best, search.lower_bound) == (None, 0)


def test_the_reductions_refuse_it_and_solve_claims_nothing(monkeypatch):
    monkeypatch.setattr(reductions, "features_of", lambda instance: UNKNOWN)
    result = solve(paper_example())
    assert (result.status, result.plan) == ("unknown", None)
    assert result.message == "the graph reductions cannot solve for an agent with foresight"


def test_auto_runs_only_the_methods_that_list_it(monkeypatch):
    instance = generate("stages", stages=6, seed=1)
    problem = replace(problem_of(instance), features=UNKNOWN)
    search = Search(problem)
    with pytest.raises(GaveUp, match="no exact method is left"):
        auto.run(problem, search)
    assert (search.best, search.lower_bound) == (None, 0)

    least = solve(instance).cost
    monkeypatch.setattr(tuning, "BRANCH", tuning.RaceEntry(replace(methods.BRANCH, features=UNKNOWN)))
    auto.run(problem, search)
    assert search.finished and search.cutoff * problem.price_unit == least
