"""The engines behind `auto`, against enumeration and against a model that shares no code with them."""

import random
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import islice

import pytest

from solver import Arc, Instance, Vertex, generate, least_reward, simulate, solve
from solver.engines import replay
from solver.engines.auto import local_search
from solver.engines.reductions import reduce
from solver.engines.search import Search
from solver.model.indexed import IndexedGraph
from tests.benchmarks.plain_model import solve_plainly
from tests.methods import check
from tests.oracle import (
    SETTINGS,
    completes,
    least_plans,
    medium_instance,
    paper_example,
    random_instance,
    recorded_cases,
)

ENGINES = ["auto", "branch", "sweep", "cp-sat"]
EDITS = ["both", "both", "delete", "add"]


def assert_answer(instance, result, cost):
    assert (result.status, result.cost) == ("infeasible" if cost is None else "optimal", cost)
    if cost is not None:
        assert completes(instance, result.plan.edits)
        assert sum(instance.arc[key].edit_cost for key in result.plan.edits) == cost == result.lower_bound


@pytest.mark.parametrize("engine", ENGINES)
def test_recorded_cases_in_all_six_settings(engine):
    for _, instance, optimum in recorded_cases()[:: 3 if engine == "cp-sat" else 1]:
        for ties, edits in SETTINGS:
            result = solve(instance, engine=engine, ties=ties, edits=edits)
            assert_answer(replace(instance, ties=ties), result, optimum[ties][edits])


@cache
def enumerated():
    instances = [(random_instance(seed, 7, 11, [2, 6, 30][seed % 3]), EDITS[seed % 4]) for seed in range(300)]
    return [(instance, edits, least_plans(instance, edits)[0]) for instance, edits in instances]


@pytest.mark.parametrize("engine", ENGINES)
def test_agrees_with_enumeration_and_respects_a_budget(engine):
    for instance, edits, cost in enumerated():
        assert_answer(instance, solve(instance, engine=engine, edits=edits), cost)
        if cost:
            assert_answer(instance, solve(instance, engine=engine, edits=edits, budget=cost), cost)
            assert_answer(instance, solve(instance, engine=engine, edits=edits, budget=cost - 1), None)


def test_reductions_keep_every_least_cost_plan():
    for instance, edits, cost in enumerated():
        if cost:
            problem = reduce(IndexedGraph(instance), edits)
            number = {instance.arcs[original].key: e for e, original in enumerate(problem.origin)}
            for plan in least_plans(instance, edits)[1]:
                assert replay.works(problem, replay.edited(problem, [number[key] for key in plan]))


@cache
def medium_cases():
    """Each instance as it is, with the least reward that any plan allows, and with a little less."""
    cases = []
    for seed in range(20):
        instance = medium_instance(seed)
        cases.append(instance)
        if least := least_reward(instance).reward:
            cases += [replace(instance, reward=least), replace(instance, reward=least - Fraction(1, 10))]
    answers = [solve_plainly(instance) for instance in cases]
    assert all(answer.proved for answer in answers)
    return [(instance, answer.cost) for instance, answer in zip(cases, answers, strict=True)]


def needs_a_lure(instance, plan):
    """Whether the agent would abandon its own walk if that were the whole graph."""
    walk = simulate(instance, plan).path
    bare = [replace(instance.arc[key], auxiliary=False) for key in walk]
    return simulate(replace(instance, arcs=bare)).outcome == "abandoned"


def test_agrees_with_the_plain_model_on_medium_graphs_and_tight_rewards():
    lures = 0
    for instance, cost in medium_cases():
        # Alone, branching is slow to prove that no lure can work, so there it only has to stay honest.
        checks = iter(range(300 if cost is None else 10**9))
        early = solve(instance, engine="branch", stop=lambda checks=checks: next(checks, None) is None)
        if early.status != "unknown":
            assert_answer(instance, early, cost)
        for engine in ("sweep", "cp-sat", "auto"):
            result = solve(instance, engine=engine)
            assert_answer(instance, result, cost)
        lures += cost is not None and needs_a_lure(instance, result.plan)
    assert lures >= 5


def partial_searches(cases):
    for instance, cost in cases:
        problem = reduce(IndexedGraph(instance))
        if problem is not None and cost != 0:
            yield problem, Search(problem), cost and cost // problem.price_unit


@pytest.mark.parametrize(
    ("method", "stride", "least"),
    [
        ("coarse model", 1, 80),
        ("wide vertices", 5, 80),
        ("stages", 1, 5),
        ("any plan", 4, 80),
        ("paths from the goal", 3, 40),
        ("beam", 4, 80),
        ("slices", 9, 80),
    ],
)
def test_each_method_inside_auto_gives_true_bounds_and_plans(method, stride, least):
    small = [(instance, cost) for instance, edits, cost in enumerated() if edits == "both"]
    # Small weights make ties, by which a walk under "any" can leave its corridor and still succeed.
    tied = [replace(random_instance(seed, 7, 14, 1), ties="any") for seed in range(100)]
    cases = medium_cases()[::stride] + small + [(one, solve(one, engine="sweep").cost) for one in tied]
    assert sum(check(method, instance, cost) for instance, cost in cases) >= least


def test_local_search_offers_only_plans_that_work():
    offered = []

    def note(search):
        offered.append(replay.works(search.problem, replay.edited(search.problem, search.best)))

    for problem, _, _ in partial_searches(medium_cases()):
        search = Search(problem, changed=note)
        local_search.first_plan(problem, search)
        with closing(local_search.routine(problem, search, [])) as improving:
            list(islice(improving, 100))
    assert len(offered) >= 30 and all(offered)


def test_auto_settles_a_long_narrow_graph_at_and_below_its_least_reward():
    instance = generate("stages", stages=60, critical=15, auxiliary=10)
    least, reports = least_reward(instance).reward, []
    assert solve(replace(instance, reward=least - Fraction(1, 2))).status == "infeasible"
    tight = replace(instance, reward=least)
    result = solve(tight, progress=reports.append, stop=lambda: any(report.plan for report in reports))
    assert completes(tight, result.plan.edits)


def test_annealing_copes_with_a_common_denominator_past_any_float():
    instance, rng = generate("grid", rows=5, columns=9), random.Random(0)
    arcs = [
        replace(arc, weight=arc.weight + Fraction(1, rng.randrange(10**8, 10**9))) for arc in instance.arcs
    ]
    problem = reduce(IndexedGraph(replace(instance, arcs=arcs, reward=instance.reward * 8 // 10)))
    search = Search(problem)
    assert (
        len(list(islice(local_search.routine(problem, search, []), 300))) == 300
        and problem.infinite_distance > 10**308
    )


def huge_numbers():
    instance, factor = paper_example(), 10**25 + 1
    arcs = [
        replace(arc, weight=arc.weight * factor + arc.critical, edit_cost=10**20) for arc in instance.arcs
    ]
    return replace(instance, arcs=arcs, reward=instance.reward * factor)


def test_numbers_past_64_bits_are_solved_exactly():
    assert_answer(huge_numbers(), solve(huge_numbers()), 2 * 10**20)


@pytest.mark.parametrize("engine", ["sweep", "cp-sat"])
def test_an_engine_limited_to_64_bits_says_so(engine):
    result = solve(huge_numbers(), engine=engine)
    assert result.status == "unknown" and "64-bit" in result.message


def test_the_sweep_stops_at_its_memory_cap():
    result = solve(generate("layered", layers=8, width=6), engine="sweep", memory_limit=100_000)
    assert result.status == "unknown" and "states" in result.message


@pytest.mark.parametrize("engine", ["auto", "branch", "sweep"])
def test_nothing_recurses_on_a_long_graph(engine):
    chain = [Arc(str(i), str(i + 1), f"a{i}", critical=i == 1500) for i in range(3000)]
    instance = Instance(
        [Vertex(str(i)) for i in range(3001)], [*chain, Arc("1", "2999", "skip")], "0", "3000"
    )
    assert solve(instance, engine=engine).delete == ("skip",)
