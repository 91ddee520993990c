import sys
from dataclasses import replace
from enum import Enum

import pytest

from solver import analysis, solve
from solver.analysis.intervals import who_fails
from solver.errors import Unsupported
from solver.model.indexed import IndexedGraph
from solver.verification import verify
from tests.oracle import paper_example


class FutureFeature(Enum):
    HINDSIGHT = "an agent with hindsight"


def arguments(function):
    instance = paper_example()
    result = solve(instance)
    ranged = IndexedGraph(replace(instance, beta_range=("1/2", 1)))
    return {
        analysis.fit_beta: (instance, [["s"]]),
        analysis.why_edit: (instance, result.plan, result.plan.edits[0]),
        verify: (instance, result),
        who_fails: (ranged,),
    }.get(function, (instance,))


ANALYSES = [getattr(analysis, name) for name in analysis.__all__ if name.islower()]


@pytest.mark.parametrize("function", [*ANALYSES, who_fails, verify], ids=lambda function: function.__name__)
def test_a_feature_that_it_has_not_been_taught_is_refused_in_words(function, monkeypatch):
    given = arguments(function)
    function(*given)
    monkeypatch.setattr(sys.modules[function.__module__], "features_of", lambda _: frozenset(FutureFeature))
    with pytest.raises(Unsupported, match="an agent with hindsight"):
        function(*given)
