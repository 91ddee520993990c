"""One plan for a whole range of β."""

import itertools
import json
from dataclasses import replace
from fractions import Fraction

import pytest

from solver import InputError, generate, solve
from solver.agent.ranges import failing_beta
from solver.formats import native
from solver.model.indexed import IndexedGraph
from tests.oracle import (
    DATA,
    completes,
    least_plans,
    magnified,
    medium_instance,
    paper_example,
    random_instance,
    ranged,
)

ENGINES = ["auto", "branch", "cp-sat"]


def assert_answer(instance, result, cost):
    assert (result.status, result.cost) == ("infeasible" if cost is None else "optimal", cost)
    assert result.beta_range == instance.beta_range
    assert cost is None or completes(instance, result.plan.edits)


def recorded():
    for case in map(json.loads, (DATA / "ranges.jsonl").read_text("utf-8").splitlines()):
        instance = native.loads(json.dumps(case["instance"]))
        yield replace(instance, beta_range=(case["low"], case["high"])), case["optimum"]


@pytest.mark.parametrize("engine", ENGINES)
def test_recorded_cases(engine):
    for instance, cost in recorded():
        assert_answer(instance, solve(instance, engine=engine), cost)


def test_the_check_agrees_with_trying_every_breakpoint():
    between = 0
    made = [ranged(random_instance(seed, 6, 11, 9), seed) for seed in range(300)]
    for instance in made + [instance for instance, _ in recorded()]:
        graph = IndexedGraph(instance)
        for flipped in range(len(instance.arcs)):
            if instance.arcs[flipped].critical:
                continue
            present = [there != (e == flipped) for e, there in enumerate(graph.present)]
            beta, plan = failing_beta(graph, present, instance.beta_range), [instance.arcs[flipped].key]
            assert (beta is None) == completes(instance, plan)
            if beta is not None:
                assert instance.beta_range[0] <= beta <= instance.beta_range[1]
                assert not completes(replace(instance, beta=beta, beta_range=None), plan)
                between += beta not in instance.beta_range
    assert between >= 10


def test_agrees_with_enumeration_at_every_magnitude():
    for seed in range(120):
        instance, edits = random_instance(seed, 6, 9, 9), ["both", "both", "delete", "add"][seed % 4]
        instance = ranged(magnified(instance, seed) if seed % 3 == 0 else instance, seed)
        cost = least_plans(instance, edits)[0]
        for engine in ENGINES:
            result = solve(instance, engine=engine, edits=edits)
            if engine != "cp-sat" or not result.message:
                assert_answer(instance, result, cost)
        if cost:
            assert_answer(instance, solve(instance, edits=edits, budget=cost - 1), None)


def test_the_engines_agree_on_medium_graphs():
    for seed in range(8):
        instance = ranged(medium_instance(seed), seed)
        assert_answer(instance, solve(instance), solve(instance, engine="cp-sat").cost)


def test_a_single_named_agent_needs_all_that_the_range_does():
    single = 0
    for instance, cost in recorded():
        result = solve(instance)
        assert bool(result.betas) == (cost != 0)
        if len(result.betas) == 1:
            single += 1
            assert solve(replace(instance, beta=result.betas[0], beta_range=None)).cost == cost
    assert single >= 20


def test_the_named_agents_together_need_all_that_the_range_does():
    several = 0
    staged = [
        replace(generate("stages", stages=3, branches=2, critical=3, seed=seed), beta_range=("1/3", 1))
        for seed in range(40)
    ]
    for instance in staged + [instance for instance, _ in recorded()]:
        result = solve(instance)
        if len(result.betas) > 1:
            several += 1
            agents = [replace(instance, beta=beta, beta_range=None) for beta in result.betas]
            free = [arc for arc in instance.arcs if arc.editable()]
            for size in range(result.cost or len(free) + 1):
                for arcs in itertools.combinations(free, size):
                    if result.cost is None or sum(arc.edit_cost for arc in arcs) < result.cost:
                        assert not all(completes(agent, [arc.key for arc in arcs]) for agent in agents)
    assert several >= 20


def test_the_keyword_overrides_the_instance_and_a_point_is_one_agent():
    instance = replace(paper_example(), beta_range=(0.1, 1))
    result = solve(instance, beta_range=(instance.beta, instance.beta))
    assert result.cost == 2 and result.to_json()["beta_range"] == [0.5, 0.5]


@pytest.mark.parametrize("ends", [(0.9, 0.5), (0, 1), (0.5, 2), (0.5,), "12"])
def test_a_bad_range_is_refused(ends):
    with pytest.raises(InputError, match="β"):
        solve(paper_example(), beta_range=ends)


@pytest.mark.parametrize("engine", ["sweep", "treewidth", "vertex-cover"])
def test_an_engine_that_cannot_do_ranges_says_so(engine):
    result = solve(generate("grid", rows=3, columns=8), engine=engine, beta_range=(Fraction(1, 2), 1))
    assert result.status == "unknown" and "cannot solve for a range" in result.message
