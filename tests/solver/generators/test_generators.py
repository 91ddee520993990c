import hashlib
import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

import networkx as nx
import pytest

from solver import InputError, Plan, generate, simulate, solve
from solver.formats import native
from solver.generators import FAMILIES
from solver.parameters.measuring import measure
from tests.oracle import least_plans

SEEDED = ["layered", "grid", "series-parallel", "stages"]


@pytest.mark.parametrize("parallel", [True, False])
def test_k_sum_costs_at_most_z_less_k_exactly_when_it_has_a_solution(parallel):
    answers = []
    for seed in range(45):
        rng = random.Random(seed)
        sets = [rng.sample(range(9), rng.randint(1, 3)) for _ in range(rng.randint(1, 3))]
        target = max(2, sum(map(rng.choice, sets)) + rng.randint(-1, 1))
        engine = ("treewidth", "vertex-cover", "cp-sat")[seed % 3]
        instance = generate("k-sum", sets=sets, target=target, parallel=parallel)
        result = solve(instance, engine=engine, ties=rng.choice(["order", "any"]))
        answers.append(target in map(sum, product(*sets)))
        assert result.status == "optimal"
        assert (result.cost <= sum(map(len, sets)) - len(sets)) == answers[-1], (sets, target)
    assert 10 < sum(answers) < 35


@pytest.mark.parametrize(("target", "solvable"), [(2, False), (3, True), (5, False), (6, True), (9, False)])
def test_k_sum_by_enumeration(target, solvable):
    assert (least_plans(generate("k-sum", sets="1 4; 2", target=target))[0] <= 1) == solvable


def test_k_sum_has_the_size_that_the_theorem_needs():
    k = 4
    assert len(generate("k-sum", k=k, size=5).vertices) == k + 5
    simple = generate("k-sum", k=k, size=5, parallel=False)
    assert len({(arc.source, arc.target) for arc in simple.arcs}) == len(simple.arcs)
    found = measure(simple).parameters
    assert found["treewidth"].high == 2
    assert found["longest_path"].high == 2 * k + 2
    assert found["vertex_cover"].high <= k + 5


def test_the_fan_is_put_off_to_the_last_day_only_by_a_biased_agent():
    assert simulate(generate("fan", days=7, due=0)).cost == 10 + 6
    assert simulate(generate("fan", days=7, due=0, beta=1)).cost == 10
    assert simulate(generate("fan", days=5, delay=0, growth="3/2")).cost == 10 * Fraction(3, 2) ** 4


def test_the_course_is_abandoned_and_one_deadline_cures_it():
    course = generate("course")
    assert simulate(course).outcome == "abandoned"
    idle = next(arc.key for arc in course.arcs if arc.target == "w2p0")
    assert simulate(course.edited(Plan(delete=(idle,)))).outcome == "complete"


@pytest.mark.parametrize("family", SEEDED)
def test_random_graphs_are_whole_and_solvable(family):
    made = set()
    for seed in range(8):
        instance = generate(family, seed=seed, auxiliary=20, beta="1/3")
        graph = nx.DiGraph((arc.source, arc.target) for arc in instance.arcs if not arc.auxiliary)
        assert nx.descendants(graph, "s") | {"s"} == nx.ancestors(graph, "t") | {"t"} == set(instance.vertex)
        assert any(arc.critical for arc in instance.arcs) and any(arc.auxiliary for arc in instance.arcs)
        assert solve(instance, engine="treewidth", edits="delete").status == "optimal"
        made.add(instance)
    assert len(made) == 8


@pytest.mark.parametrize(
    ("family", "digest"),
    [
        ("k-sum", "119f4b64b792"),
        ("layered", "e7736d420667"),
        ("grid", "20a12d7894dd"),
        ("series-parallel", "2592905c09cb"),
        ("stages", "56d4590fb802"),
    ],
)
def test_a_seed_keeps_its_graph(family, digest):
    instance = generate(family, seed=7)
    arcs = [(a.source, a.target, a.weight, a.critical, a.auxiliary) for a in instance.arcs]
    assert hashlib.sha256(repr((arcs, instance.reward)).encode()).hexdigest()[:12] == digest


@pytest.mark.parametrize("family", FAMILIES)
def test_the_smallest_member_is_an_instance_and_survives_a_save(family):
    least = {o.name: o.least for o in FAMILIES[family].options if o.kind == "whole"}
    instance = generate(family, **least)
    assert simulate(instance).steps
    assert native.loads(native.dumps(instance)) == instance


def test_a_reward_of_none_changes_nothing_else():
    without = generate("grid", reward=" None")
    assert without == replace(generate("grid"), reward=None, extra=without.extra)


@pytest.mark.parametrize(
    ("family", "parameters", "words"),
    [
        ("maze", {}, "there is no family"),
        ("grid", {"depth": 3}, "grid has no parameter"),
        ("grid", {"rows": 0}, "rows: must be at least 1"),
        ("grid", {"rows": "2.5"}, "rows: must be a whole number"),
        ("grid", {"rows": 1000, "columns": 1000}, "past the limit of 500,000"),
        ("grid", {"beta": 0}, "β must be above 0"),
        ("grid", {"ties": "first"}, "ties: must be order or any"),
        ("k-sum", {"sets": "1 2;; 3"}, "set 2 is empty"),
        ("k-sum", {"sets": "1 -2"}, "sets: must be at least 0"),
        ("k-sum", {"target": 1}, "target: must be at least 2"),
        ("k-sum", {"size": 30}, "cannot have 30 different numbers"),
        ("k-sum", {"sets": "1 2", "k": 3}, "k is for random sets"),
        ("fan", {"due": 6}, "cannot be due on day 6 of 5"),
        ("fan", {"days": 200, "growth": 2}, "past the limit of 30 digits"),
    ],
)
def test_bad_parameters_are_named(family, parameters, words):
    with pytest.raises(InputError, match=words):
        generate(family, **parameters)
