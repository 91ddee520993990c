"""The weights at which the agent chooses otherwise, against the simulator on both sides."""

from dataclasses import replace
from fractions import Fraction as F

import pytest

from solver import simulate
from solver.agent import Agent
from solver.analysis.weight_limits import weight_limits
from solver.model.indexed import IndexedGraph
from tests.oracle import magnified, random_instance

TINY = F(1, 10**200)


def taken(instance, key, weight):
    """The arcs that the agent may take when one arc has this weight."""
    arcs = [replace(arc, weight=F(weight)) if arc.key == key else arc for arc in instance.arcs]
    instance = replace(instance, arcs=arcs)
    if instance.ties == "order":
        return set(simulate(instance).path)
    graph = IndexedGraph(instance)
    return {arcs[e].key for tied in Agent(graph, graph.present).reachable_favourites().values() for e in tied}


@pytest.mark.parametrize("ties", ["order", "any"])
def test_the_walk_holds_up_to_each_limit_and_changes_past_it(ties):
    kinds = set()
    for seed in range(60):
        instance = replace(random_instance(seed), ties=ties)
        if seed % 4 == 0:
            instance = magnified(instance, seed)
        for arc in instance.arcs:
            now = taken(instance, arc.key, arc.weight)
            lower, upper = weight_limits(instance, arc.key)
            for limit, direction, far in ((lower, -1, 0), (upper, 1, 10**70)):
                if limit is None:
                    assert taken(instance, arc.key, far) == now
                    continue
                kinds.add((direction, limit.inclusive, bool(limit.arcs)))
                last_same = limit.weight - direction * TINY if limit.inclusive else limit.weight
                for share in (F(1, 3), F(2, 3), 1):
                    assert taken(instance, arc.key, arc.weight + share * (last_same - arc.weight)) == now
                then = taken(instance, arc.key, last_same + direction * TINY)
                assert then != now
                assert {key for key in then if instance.arc[key].source == limit.vertex} == set(limit.arcs)
    assert len(kinds) >= 5
