from dataclasses import replace

import pytest

from solver import Arc, Instance, Vertex, solve
from solver.engines.reductions import reduce
from solver.engines.search import Search
from solver.engines.vertex_cover import _Pass
from solver.model.indexed import IndexedGraph
from tests.benchmarks.vertex_cover import hubs
from tests.oracle import completes, least_plans, random_instance


@pytest.mark.parametrize(("dear", "cut"), [("in", {"out1", "out2"}), ("out", {"in1", "in2"})])
def test_a_vertex_outside_the_cover_is_cut_on_its_cheaper_side(dear, cut):
    arcs = [Arc("s", "t", "wanted", 9, critical=True)]
    for side, ends in (("in", "sv"), ("out", "vt")):
        arcs += [Arc(*ends, f"{side}{i}", i, edit_cost=3 if side == dear else 1) for i in (1, 2)]
    instance = Instance([Vertex(name) for name in "svt"], arcs, "s", "t")
    assert set(solve(instance, engine="vertex-cover").delete) == cut


def test_a_least_cut_can_take_arcs_from_both_sides():
    weights = {"sv": (0, 6, 6, 6), "vt": (0, 8, 8, 8)}
    arcs = [Arc(*ends, f"{ends}{i}", w) for ends, each in weights.items() for i, w in enumerate(each)]
    instance = Instance(map(Vertex, "svt"), [*arcs, Arc("s", "t", "wanted", 9, critical=True)], "s", "t")
    assert least_plans(instance) == (2, [{"sv0", "vt0"}])
    assert solve(instance, engine="vertex-cover").delete == ("sv0", "vt0")


@pytest.mark.parametrize("ties", ["order", "any"])
def test_small_covers_with_many_arcs_agree_with_cp_sat(ties):
    for seed in range(8):
        instance = replace(hubs(3 + seed % 2, 60, seed), ties=ties, reward=2400 + 150 * seed)
        assert solve(instance, engine="vertex-cover").cost == solve(instance, engine="cp-sat").cost, seed


def test_any_cover_gives_the_optimum_and_little_room_gives_honest_bounds():
    cut_short = 0
    for seed in range(500, 620):
        instance = random_instance(seed, vertices=9, arcs=14, heaviest=2)
        if (problem := reduce(IndexedGraph(instance))) is None:
            continue
        least = solve(instance, engine="vertex-cover").cost
        cover = set(range(problem.size))
        for v in range(1 + seed % 2, problem.goal):
            if all(
                u in cover
                for e in problem.out[v] + problem.into[v]
                for u in (problem.tail[e], problem.head[e])
            ):
                cover.remove(v)
        search = Search(problem)
        for capacity in (1, 3, 10**9):
            _Pass(problem, search, cover, capacity).run()
            assert least is None or search.lower_bound <= least
            cut_short += not search.finished
        assert (
            search.finished and (None if search.best is None else search.cutoff * problem.price_unit) == least
        ), seed
        if search.best is not None:
            assert completes(instance, {instance.arcs[problem.origin[e]].key for e in search.best})
    assert cut_short > 10
