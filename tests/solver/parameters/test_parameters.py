import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise

import networkx as nx
import pytest

from solver import Arc, Instance, Vertex
from solver.generators import generate
from solver.parameters import graph_parameters
from solver.parameters.measuring import measure
from solver.parameters.structure import LABELS, Parameter, PathCostBound
from tests.oracle import paper_example


def instance_of(size, pairs, weights=None):
    arcs = [Arc(str(u), str(v), f"e{i}", weights[i] if weights else 1) for i, (u, v) in enumerate(pairs)]
    return Instance([Vertex(str(v)) for v in range(size)], arcs, "0", str(size - 1))


def from_networkx(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return instance_of(len(graph), map(sorted, graph.edges))


def random_graph(seed):
    rng = random.Random(seed)
    size = rng.randint(2, 9)
    pairs = [sorted(rng.sample(range(size), 2)) for _ in range(rng.randint(0, 3 * size))]
    unit = rng.choice([1, 6, Fraction(1, 3), 10**15 + 1])
    return instance_of(size, pairs, [rng.randint(0, 5) * unit + rng.randint(0, 1) for _ in pairs])


def covers(instance, chosen):
    return all(arc.source in chosen or arc.target in chosen for arc in instance.arcs)


def breaks_cycles(instance, chosen):
    trees = nx.utils.UnionFind()
    for arc in instance.arcs:
        if arc.source not in chosen and arc.target not in chosen:
            if trees[arc.source] == trees[arc.target]:
                return False
            trees.union(arc.source, arc.target)
    return True


@cache
def by_definition(seed):
    instance = random_graph(seed)
    names = frozenset(instance.vertex)
    around = {v: set() for v in names}
    for arc in instance.arcs:
        around[arc.source].add(arc.target)
        around[arc.target].add(arc.source)

    def reach(v, within):
        seen = {v}
        while fresh := set().union(*(around[u] for u in seen)) & within - seen:
            seen |= fresh
        return frozenset(seen)

    @cache
    def width(gone):
        def bag(v):
            return set().union(*(around[u] for u in reach(v, gone))) - gone

        return min((max(width(gone - {v}), len(bag(v))) for v in gone), default=0)

    @cache
    def depth(left):
        if not left:
            return 0
        piece = reach(min(left), left)
        return max(depth(left - piece), 1 + min(depth(piece - {v}) for v in piece))

    def least(works):
        return next(
            k for k in range(len(names) + 1) if any(works(instance, c) for c in combinations(names, k))
        )

    @cache
    def costs(v):
        if v == instance.goal:
            return {0}
        return {a.weight + rest for a in instance.arcs if a.source == v for rest in costs(a.target)}

    return {
        "treewidth": width(names),
        "vertex_cover": least(covers),
        "feedback_vertex_set": least(breaks_cycles),
        "tree_depth": depth(names),
        "longest_path": nx.dag_longest_path_length(nx.DiGraph((a.source, a.target) for a in instance.arcs)),
        "distinct_weights": len({arc.weight for arc in instance.arcs}),
        "path_costs": len(set().union(*map(costs, names))),
    }


def check_witnesses(instance, found):
    assert covers(instance, found["vertex_cover"].vertices)
    assert breaks_cycles(instance, found["feedback_vertex_set"].vertices)
    for key in ("vertex_cover", "feedback_vertex_set", "tree_depth"):
        assert len(set(found[key].vertices)) == found[key].high
    assert len(set(found["treewidth"].vertices)) == found["treewidth"].high + 1
    path = found["longest_path"]
    steps = [(instance.arc[key].source, instance.arc[key].target) for key in path.arcs]
    assert steps == list(pairwise(path.vertices)) and len(steps) == path.high


def test_small_graphs_are_exact():
    for seed in range(120):
        instance = random_graph(seed)
        structure = measure(instance)
        found = structure.parameters
        assert {key: (p.low, p.high) for key, p in found.items()} == {
            key: (value, value) for key, value in by_definition(seed).items()
        }, seed
        check_witnesses(instance, found)
        assert all(b.value is None or b.value >= found["path_costs"].low for b in structure.bounds), seed


@pytest.mark.parametrize("work", [0, 30, 150, 400, 1500])
def test_intervals_hold_wherever_the_work_ends(work):
    intervals = 0
    for seed in range(120):
        found = measure(random_graph(seed), work=work).parameters
        for key, value in by_definition(seed).items():
            assert found[key].low <= value <= found[key].high, (seed, key)
            intervals += not found[key].exact
        check_witnesses(random_graph(seed), found)
    assert intervals


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (nx.petersen_graph(), (4, 6, 3, 6)),
        (nx.complete_bipartite_graph(5, 9), (5, 5, 4, 6)),
        (nx.grid_2d_graph(4, 4), (4, 8, 4, 7)),
        (nx.cycle_graph(33), (2, 17, 1, 7)),
        (nx.path_graph(3000), (1, 1500, 0, 12)),
    ],
)
def test_known_graphs(graph, expected):
    found = measure(from_networkx(graph)).parameters
    keys = ("treewidth", "vertex_cover", "feedback_vertex_set", "tree_depth")
    assert [(found[key].low, found[key].high) for key in keys] == [(value, value) for value in expected]


def test_a_hard_graph_gets_intervals_with_witnesses():
    instance = generate("layered", layers=12, width=12)
    found = measure(instance, work=100_000).parameters
    assert found["treewidth"].low < found["treewidth"].high < 40
    assert " to " in str(found["treewidth"])
    check_witnesses(instance, found)


def test_auxiliary_arcs_count():
    assert measure(paper_example()).parameters["longest_path"].vertices[:3] == ("s", "a", "b")


def test_unfinished_drawings_get_what_is_defined():
    line = instance_of(3, [(0, 1), (1, 2)])
    assert measure(replace(line, goal=None)).undefined == {"path_costs": "no goal is set"}
    assert measure(instance_of(2, [(0, 1)], [-1])).undefined == {"path_costs": "a weight is negative"}
    cyclic = measure(instance_of(3, [(0, 1), (1, 0), (2, 2)]))
    assert set(cyclic.undefined) == {"longest_path", "path_costs"} and not cyclic.bounds
    assert cyclic.parameters["feedback_vertex_set"].low == cyclic.parameters["vertex_cover"].low == 2
    assert {str(parameter) for parameter in measure(Instance()).parameters.values()} == {"0"}


def test_progress_adds_one_parameter_at_a_time():
    reports = []
    measure(paper_example(), progress=reports.append)
    assert [len(report.parameters) for report in reports] == list(range(1, len(LABELS) + 1))


def test_long_numbers_are_written_short_and_never_rounded_down():
    assert PathCostBound.of("", 10, 3, plus=1) == PathCostBound("", 1001, "1,001")
    assert PathCostBound.of("", 533, 46).text == "533^46"
    assert PathCostBound.of("", 533, 2**5000).text == "533^(2^5000)"
    assert str(Parameter(5, 10**20 + 1)) == "5 to 10^21"
    assert str(Parameter(5, 10**20)) == "5 to 10^20"


def test_the_public_call_leaves_out_what_an_unfinished_graph_lacks():
    paper = paper_example()
    assert list(graph_parameters(paper)) == list(LABELS)
    found = graph_parameters(replace(paper, goal=None))
    assert (
        "path_costs" not in found and found["vertex_cover"].high == len(found["vertex_cover"].vertices) == 4
    )
