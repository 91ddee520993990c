from collections import Counter
from dataclasses import replace

import pytest

from solver import least_reward, solve
from solver.engines.reductions import reduce
from solver.engines.search import Search
from solver.engines.treewidth import rows
from solver.engines.treewidth.decomposition import decompose
from solver.engines.treewidth.program import Program
from solver.generators import generate
from solver.model.indexed import IndexedGraph
from solver.parameters.effort import unlimited
from tests.oracle import completes, random_instance

SHAPES = [(2, 10**6), (2, 2), (0, 0)]


def problems(seeds, **size):
    for seed in seeds:
        instance = random_instance(seed, **size)
        if (problem := reduce(IndexedGraph(instance))) is not None:
            yield instance, problem


@pytest.mark.parametrize("shape", SHAPES)
def test_the_decomposition_is_nice(shape):
    for _, problem in problems(range(80), vertices=14, arcs=24):
        decomposition = decompose(problem, unlimited, *shape)
        bags, arcs, forgotten, widest = [], [], [], 0
        for kind, item in decomposition.nodes:
            if kind == "leaf":
                bags.append(set())
            elif kind == "introduce":
                assert item not in bags[-1] and item not in forgotten
                bags[-1].add(item)
            elif kind == "arc":
                assert {problem.tail[item], problem.head[item]} <= bags[-1]
                arcs.append(item)
            elif kind == "forget":
                bags[-1].remove(item)
                assert not any(item in bag for bag in bags)
                forgotten.append(item)
            else:
                right = bags.pop()
                left = bags[-1]
                assert left == right
            widest = max(widest, len(bags[-1]))
        assert bags == [{0}]
        assert sorted(arcs) == list(range(len(problem.tail)))
        assert sorted(forgotten) == list(range(1, problem.size))
        assert decomposition.width == widest - 1


def test_a_series_parallel_graph_gets_width_two_and_joins():
    problem = reduce(IndexedGraph(generate("series-parallel", arcs=300, auxiliary=0)))
    decomposition = decompose(problem, unlimited, *SHAPES[0])
    assert decomposition.width == 2
    assert Counter(kind for kind, _ in decomposition.nodes)["join"] > 5


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_is_exact_alone_and_honest_in_little_room(shape, monkeypatch):
    monkeypatch.setattr(rows, "_CELLS", 400)
    cut_short = 0
    for instance, problem in problems(range(100, 125), vertices=11, arcs=20):
        least = solve(instance, engine="vertex-cover").cost
        decomposition = decompose(problem, unlimited, *shape)
        search = Search(problem)
        program = Program(problem, search)
        for capacity in (2, 12, 10**9):
            search.follow(program.run(decomposition, rows.Store(search, program.largest, capacity)))
            assert least is None or search.lower_bound <= least
            cut_short += not search.finished
        assert search.finished
        assert (None if search.best is None else search.cutoff) == least
        if search.best is not None:
            assert completes(instance, {instance.arcs[problem.origin[e]].key for e in search.best})
    assert cut_short > 10


def test_an_optimistic_front_gives_a_true_bound_under_a_tight_reward():
    only_bounded = 0
    for seed in range(8):
        instance = generate("stages", stages=8, auxiliary=10, seed=seed, ties=("order", "any")[seed % 2])
        instance = replace(instance, reward=least_reward(instance).reward)
        least = solve(instance, engine="vertex-cover").cost
        problem = reduce(IndexedGraph(instance))
        search = Search(problem)
        program = Program(problem, search)
        search.follow(
            program.run(decompose(problem, unlimited, 0, 0), rows.Store(search, program.largest, 63))
        )
        assert search.lower_bound <= least
        only_bounded += search.best is None and search.lower_bound > 0
        assert solve(instance, engine="treewidth").cost == least
    assert only_bounded
